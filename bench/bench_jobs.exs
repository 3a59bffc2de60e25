# Whole jobs, from the input to the answer: as the manual's recipes write them, with plain
# `:rand` or `Enum`, and with NumPy.
defmodule Bench.Recipes do
  @moduledoc false

  @spec bootstrap([float()]) :: {float(), float()}
  def bootstrap(values) do
    {data, n} = {List.to_tuple(values), length(values)}
    means = Enum.sort(for _ <- 1..1000, do: Enum.sum(RandNif.list({:choice, data}, n)) / n)
    {Enum.at(means, 25), Enum.at(means, 974)}
  end

  @spec permutation_test({[float()], [float()]}) :: float()
  def permutation_test({treated, control}) do
    {pooled, k, seen} = {List.to_tuple(treated ++ control), length(treated), Enum.sum(treated)}
    (1 + Enum.count(1..1000, fn _ -> Enum.sum(RandNif.sample(pooled, k)) >= seen end)) / 1001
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
    (1 + Enum.count(1..1000, fn _ -> Enum.sum(Enum.take_random(pooled, k)) >= seen end)) / 1001
  end

  @spec split({binary(), binary()}) :: [{binary(), binary()}]
  def split({features, labels}) do
    {order, train} = {Enum.shuffle(0..(byte_size(labels) - 1)), div(byte_size(labels) * 4, 5)}

    for {binary, width} <- [{features, 64}, {labels, 1}] do
      rows = for row <- order, do: binary_part(binary, row * width, width)
      :erlang.split_binary(IO.iodata_to_binary(rows), train * width)
    end
  end

  @spec epoch(binary()) :: [binary()]
  def epoch(pixels) do
    images = for <<image::binary-size(784) <- pixels>>, do: image
    images |> Enum.shuffle() |> Enum.chunk_every(100) |> Enum.map(&IO.iodata_to_binary/1)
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
       "bootstrap(rng, a, 1000)"},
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
  :bench_timer.record(name, "whole job", :any, hd(ratios))
  times = for rounds <- [ours, plain, numpy], do: :bench_timer.per_value(rounds, 1_000_000)
  :bench_timer.row([name | times ++ ratios])
end
