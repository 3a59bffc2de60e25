# Whole jobs, from the input to the answer: as the manual's recipes write them, with plain
# `:rand` or `Enum`, and with NumPy.
defmodule Bench.Recipes do
  @moduledoc false

  @spec bootstrap([float()]) :: {float(), float()}
  def bootstrap(values) do
    means = Enum.sort(RandNif.list({:mean, {:repeat, length(values), {:choice, values}}}, 1000))
    {Enum.at(means, 25), Enum.at(means, 974)}
  end

  @spec permutation_test({[float()], [float()]}) :: float()
  def permutation_test({treated, control}) do
    {group, seen} = {{:sample, length(treated), treated ++ control}, Enum.sum(treated)}
    (1 + Enum.count(RandNif.list({:sum, group}, 1000), &(&1 >= seen))) / 1001
  end

  @spec split({binary(), binary()}) :: [{binary(), binary()}]
  def split({features, labels}) do
    {state, train} = {RandNif.split(), div(byte_size(labels) * 4, 5)}

    for {binary, width} <- [{features, 64}, {labels, 1}] do
      {shuffled, _} = RandNif.packed_shuffle_s(RandNif.rows(binary, width), state)
      :erlang.split_binary(shuffled, train * width)
    end
  end

  @spec epoch(binary()) :: [binary()]
  def epoch(pixels) do
    for <<batch::binary-size(100 * 784) <- RandNif.packed_shuffle(RandNif.rows(pixels, 784))>>,
      do: batch
  end

  @spec gillespie(pos_integer()) :: {float(), integer()}
  def gillespie(events) do
    Enum.reduce(1..div(events, 1000), {0.0, 0}, fn _, {time, count} ->
      react(RandNif.list({:exponential, 1}, 1000), RandNif.list(:uniform, 1000), time, count)
    end)
  end

  @spec react([float()], [float()], float(), integer()) :: {float(), integer()}
  defp react([wait | waits], [pick | picks], time, count) do
    total = 10.0 + 0.1 * count

    react(
      waits,
      picks,
      time + wait / total,
      if(pick * total < 10.0, do: count + 1, else: count - 1)
    )
  end

  defp react([], [], time, count), do: {time, count}

  @spec token(non_neg_integer(), [float()]) :: :ok
  def token(0, _logits), do: :ok

  def token(left, logits) do
    RandNif.weighted_choice(RandNif.logits(logits))
    token(left - 1, logits)
  end

  @spec three_dice(non_neg_integer(), term()) :: :ok
  def three_dice(0, _), do: :ok

  def three_dice(left, _) do
    three_dice(left - 1, RandNif.draw({:sum, {:repeat, 3, {:uniform, 6}}}))
  end

  @spec pi(pos_integer()) :: float()
  def pi(points), do: 4 * hits(RandNif.packed(:uniform, 2 * points), 0) / points

  @spec hits(binary(), non_neg_integer()) :: non_neg_integer()
  defp hits(<<x::float-little, y::float-little, rest::binary>>, count),
    do: hits(rest, if(x * x + y * y < 1.0, do: count + 1, else: count))

  defp hits(<<>>, count), do: count
end

defmodule Bench.Plain do
  @moduledoc false

  @spec bootstrap([float()]) :: {float(), float()}
  def bootstrap(values) do
    {data, n} = {List.to_tuple(values), length(values)}
    means = Enum.sort(for _ <- 1..1000, do: resampled(n, data, 0.0) / n)
    {Enum.at(means, 25), Enum.at(means, 974)}
  end

  @spec resampled(non_neg_integer(), tuple(), float()) :: float()
  defp resampled(0, _data, sum), do: sum

  defp resampled(left, data, sum),
    do: resampled(left - 1, data, sum + elem(data, :rand.uniform(tuple_size(data)) - 1))

  @spec permutation_test({[float()], [float()]}) :: float()
  def permutation_test({treated, control}) do
    {pooled, k, seen} = {treated ++ control, length(treated), Enum.sum(treated)}
    n = length(pooled)
    (1 + Enum.count(1..1000, fn _ -> sampled(pooled, n, k, 0.0) >= seen end)) / 1001
  end

  # Knuth's selection sampling.
  @spec sampled([float()], non_neg_integer(), non_neg_integer(), float()) :: float()
  defp sampled(_values, _left, 0, sum), do: sum

  defp sampled([value | values], left, wanted, sum) do
    if :rand.uniform(left) <= wanted,
      do: sampled(values, left - 1, wanted - 1, sum + value),
      else: sampled(values, left - 1, wanted, sum)
  end

  @spec split({binary(), binary()}) :: [{binary(), binary()}]
  def split({features, labels}) do
    {order, train} = {positions(byte_size(labels)), div(byte_size(labels) * 4, 5)}

    for {binary, width} <- [{features, 64}, {labels, 1}],
        do: :erlang.split_binary(gathered(binary, width, order), train * width)
  end

  @spec epoch(binary()) :: [binary()]
  def epoch(pixels) do
    for batch <- Enum.chunk_every(positions(div(byte_size(pixels), 784)), 100),
        do: gathered(pixels, 784, batch)
  end

  @spec gathered(binary(), pos_integer(), [non_neg_integer()]) :: binary()
  defp gathered(binary, width, order),
    do: IO.iodata_to_binary(for(row <- order, do: binary_part(binary, row * width, width)))

  # Fisher and Yates's shuffle, which is quicker than the sort in `Enum.shuffle`.
  @spec positions(pos_integer()) :: [non_neg_integer()]
  defp positions(count) do
    order = :atomics.new(count, [])
    Enum.each(1..count, &:atomics.put(order, &1, &1 - 1))

    Enum.reduce(count..1//-1, [], fn last, taken ->
      [:atomics.exchange(order, :rand.uniform(last), :atomics.get(order, last)) | taken]
    end)
  end

  @spec gillespie(non_neg_integer(), float(), integer()) :: {float(), integer()}
  def gillespie(events, time \\ 0.0, count \\ 0)
  def gillespie(0, time, count), do: {time, count}

  def gillespie(events, time, count) do
    total = 10.0 + 0.1 * count
    later = time - :math.log(:rand.uniform_real()) / total

    gillespie(
      events - 1,
      later,
      if(:rand.uniform() * total < 10.0, do: count + 1, else: count - 1)
    )
  end

  @spec token(non_neg_integer(), [float()]) :: :ok
  def token(0, _logits), do: :ok

  def token(left, logits) do
    largest = :lists.max(logits)
    weights = for logit <- logits, do: :math.exp(logit - largest)
    scan(weights, :rand.uniform() * :lists.sum(weights), 1)
    token(left - 1, logits)
  end

  @spec three_dice(non_neg_integer(), term()) :: :ok
  def three_dice(0, _), do: :ok

  def three_dice(left, _) do
    three_dice(left - 1, :rand.uniform(6) + :rand.uniform(6) + :rand.uniform(6))
  end

  @spec scan([float()], float(), pos_integer()) :: pos_integer()
  defp scan([weight | rest], left, at) when left >= weight, do: scan(rest, left - weight, at + 1)
  defp scan(_weights, _left, at), do: at

  @spec pi(pos_integer()) :: float()
  def pi(points), do: 4 * hits(points, 0) / points

  @spec hits(non_neg_integer(), non_neg_integer()) :: non_neg_integer()
  defp hits(0, count), do: count

  defp hits(left, count) do
    {x, y} = {:rand.uniform(), :rand.uniform()}
    hits(left - 1, if(x * x + y * y < 1.0, do: count + 1, else: count))
  end
end

{python, version, _} = :bench_python.open()
columns = ["job", "our ms", "plain ms", "NumPy ms", "times plain", "times NumPy"]
:bench_timer.heading(["Whole jobs, against plain Elixir and NumPy ", version], columns)

for {name, job, input, data, call} <- [
      {"bootstrap", :bootstrap, RandNif.list(:normal, 1000), "data.random(1000)",
       "bootstrap(rng, a)"},
      {"permutation test", :permutation_test,
       {RandNif.list(:normal, 100), RandNif.list(:normal, 100)}, "data.random(200)",
       "permutation_test(rng, a, 1000)"},
      {"train and test split", :split, {RandNif.bytes(6_400_000), RandNif.bytes(100_000)},
       "data.random((100000, 16), np.float32), data.integers(0, 9, 100000, np.uint8)",
       "split(rng, *a)"},
      {"epoch", :epoch, RandNif.bytes(60_000 * 784),
       "data.integers(0, 256, (60000, 784), np.uint8)", "epoch(rng, a, 100)"},
      {"Gillespie", :gillespie, 100_000, "100000", "gillespie(rng, a)"},
      {"pi", :pi, 100_000, "100000", "pi(rng, a)"}
    ],
    :bench_timer.is_selected(name) do
  local =
    for module <- [Bench.Recipes, Bench.Plain] do
      :bench_timer.local(fn calls ->
        Enum.each(1..calls, fn _ -> apply(module, job, [input]) end)
      end)
    end

  peers =
    for generator <- [~c"PCG64", ~c"SFC64"] do
      :bench_python.expression(python, generator, to_charlist(data), ~c"jobs.#{call}")
    end

  [ours, plain | others] = :bench_timer.race(local ++ peers)
  numpy = :bench_python.fastest(others)
  ratios = for peer <- [plain, numpy], do: :bench_timer.ratio(peer, ours)
  times = for rounds <- [ours, plain, numpy], do: :bench_timer.per_value(rounds, 1_000_000)
  :bench_timer.row([name | times ++ ratios])
end

columns = ["job", "our µs", "NumPy µs", "times NumPy"]
:bench_timer.heading(["Logits, statistics and strata, against NumPy ", version], columns)

token = fn size, type, options ->
  logits = RandNif.rows(RandNif.packed({:normal, 0, 9}, size, type), type)

  fn ->
    RandNif.weighted_choice(0..(size - 1), RandNif.logits(logits, [temperature: 0.8] ++ options))
  end
end

bootstrap = fn size, statistic ->
  values = RandNif.list(:normal, size)
  fn -> RandNif.list({statistic, {:repeat, size, {:choice, values}}}, 1000) end
end

asian_option = fn paths ->
  days = {:repeat, 252, {:log_normal, 0.0001, 0.0126}}

  fn ->
    means = RandNif.list({:mean, {:running_product, days}}, paths)
    Enum.reduce(means, 0.0, &(&2 + max(100.0 * &1 - 100.0, 0.0))) / paths
  end
end

resample = fn size ->
  particles = RandNif.rows(RandNif.packed(:normal, 4 * size), 32)
  log_weights = RandNif.rows(RandNif.packed(:normal, size), :f64)
  fn -> RandNif.packed(RandNif.weighted(particles, RandNif.logits(log_weights)), size) end
end

folds = fn size ->
  features = RandNif.rows(RandNif.bytes(32 * size), 32)

  {labels, fold} =
    {RandNif.rows(RandNif.packed({:uniform, 10}, size, :u8), :u8), div(32 * size, 5)}

  fn ->
    for <<rows::binary-size(fold) <- RandNif.packed_shuffle(RandNif.stratified(features, labels))>>,
      do: rows
  end
end

dice = fn count -> fn -> RandNif.packed({:sum, {:repeat, 3, {:uniform, 6}}}, count, :u8) end end
sparse = fn count -> fn -> RandNif.packed_sample(300_000_000, count) end end
logits = &"data.normal(0, 3, #{&1}).astype(np.float32)"

# Each job's size, and then our side, NumPy's data and NumPy's side at a size.
jobs = [
  {"token, f32", 128_000, &token.(&1, :f32, []), logits, "token(rng, a)"},
  {"token, bf16", 128_000, &token.(&1, :bf16, []), logits, "token(rng, a)"},
  {"token, top_k and top_p", 128_000, &token.(&1, :f32, top_k: 50, top_p: 0.9), logits,
   "token_of_best(rng, a, 50)"},
  {"token, top_p", 128_000, &token.(&1, :f32, top_p: 0.9), logits, "token_of_best(rng, a, None)"},
  {"bootstrap means", 1000, &bootstrap.(&1, :mean), &"data.random(#{&1})",
   "resampled(rng, a, jobs.means)"},
  {"bootstrap medians", 1000, &bootstrap.(&1, :median), &"data.random(#{&1})",
   "resampled(rng, a, jobs.medians)"},
  {"Asian option", 2000, asian_option, &"#{&1}", "asian_option(rng, a)"},
  {"resampling particles", 10_000, resample, &"data.random((#{&1}, 4)), data.normal(0, 1, #{&1})",
   "resample(rng, *a)"},
  {"stratified folds", 200_000, folds,
   &"data.random((#{&1}, 4)), data.integers(0, 10, #{&1}, np.uint8)", "folds(rng, *a)"},
  {"sums of 3d6", 100_000, dice, &"#{&1}", "dice(rng, a)"},
  {"sparse sample", 50_000, sparse, &"#{&1}", "sparse_sample(rng, a)"}
]

for {title, size, ours, data, call} <- jobs,
    {name, size} <- [{title, size}, {title <> ", ten times the size", 10 * size}],
    :bench_timer.is_selected(name) do
  job = ours.(size)
  local = :bench_timer.local(fn calls -> Enum.each(1..calls, fn _ -> job.() end) end)

  peers =
    for generator <- [~c"PCG64", ~c"SFC64"] do
      :bench_python.expression(python, generator, to_charlist(data.(size)), ~c"jobs.#{call}")
    end

  [ours | others] = :bench_timer.race([local | peers])
  numpy = :bench_python.fastest(others)
  times = for rounds <- [ours, numpy], do: :bench_timer.per_value(rounds, 1000)
  :bench_timer.row([name | times] ++ [:bench_timer.ratio(numpy, ours)])
end

:bench_timer.heading("One small call, against the same by hand", [
  "call",
  "our ns",
  "by hand ns",
  "times"
])

for {name, job} <- [{"five logits", :token}, {"one 3d6", :three_dice}],
    :bench_timer.is_selected(name) do
  [ours, plain] =
    :bench_timer.race(
      for module <- [Bench.Recipes, Bench.Plain] do
        :bench_timer.local(&apply(module, job, [&1, [0.3, -1.2, 2.0, 0.9, -0.4]]))
      end
    )

  times = for rounds <- [ours, plain], do: :bench_timer.per_value(rounds, 1)
  :bench_timer.row([name | times] ++ [:bench_timer.ratio(plain, ours)])
end

:bench_timer.heading(["Other languages' streams, against NumPy ", version], columns)

for {maker, original} <- [default_rng: "default_rng", random_state: "RandomState"],
    integers = if(maker == :default_rng, do: "integers", else: "randint"),
    {title, function, arguments, call} <- [
      {"packed random", :random, [{:packed, 100_000}], "random(100000)"},
      {"packed integers", :integers, [0, 1000, {:packed, 100_000}],
       "#{integers}(0, 1000, 100000)"},
      {"packed normal", :normal, [0, 1, {:packed, 100_000}], "normal(0, 1, 100000)"},
      {"packed exponential", :exponential, [2, {:packed, 100_000}], "exponential(2, 100000)"},
      {"list of random", :random, [100_000], "random(100000).tolist()"},
      {"permutation", :permutation, [100_000], "permutation(100000).tolist()"}
    ],
    name = "#{original}, #{title}",
    :bench_timer.is_selected(name) do
  all = [apply(RandNif.NumPy, maker, [1]) | arguments]
  local = :bench_timer.local(&Enum.each(1..&1, fn _ -> apply(RandNif.NumPy, function, all) end))
  peer = :bench_python.expression(python, ~c"PCG64", ~c"np.random.#{original}(1)", ~c"a.#{call}")
  [ours, numpy] = :bench_timer.race([local, peer])
  times = for rounds <- [ours, numpy], do: :bench_timer.per_value(rounds, 1000)
  :bench_timer.row([name | times] ++ [:bench_timer.ratio(numpy, ours)])
end

defmodule Bench.Singles do
  @moduledoc false

  for {name, call} <- [
        rand: quote(do: :rand.uniform_s(var!(state))),
        python: quote(do: :rand_nif_python.random(var!(state))),
        numpy: quote(do: :rand_nif_numpy.random(:none, var!(state))),
        java: quote(do: :rand_nif_java.next_double(var!(state)))
      ] do
    @spec unquote(name)(non_neg_integer(), term()) :: term()
    def unquote(name)(0, state), do: state
    def unquote(name)(left, state), do: unquote(name)(left - 1, elem(unquote(call), 1))
  end
end

:bench_timer.heading("One foreign float, against rand:uniform_s", [
  "call",
  "our ns",
  "rand ns",
  "times"
])

for {name, loop, state} <- [
      {"Python's random", :python, RandNif.Python.new(1)},
      {"default_rng's random", :numpy, RandNif.NumPy.default_rng(1)},
      {"RandomState's random", :numpy, RandNif.NumPy.random_state(1)},
      {"Java's next_double", :java, RandNif.Java.new(1)}
    ],
    :bench_timer.is_selected(name) do
  [ours, rand] =
    :bench_timer.race(
      for {loop, state} <- [{loop, state}, {:rand, RandNif.state(1)}] do
        :bench_timer.local(&apply(Bench.Singles, loop, [&1, state]))
      end
    )

  times = for rounds <- [ours, rand], do: :bench_timer.per_value(rounds, 1)
  :bench_timer.row([name | times] ++ [:bench_timer.ratio(rand, ours)])
end
