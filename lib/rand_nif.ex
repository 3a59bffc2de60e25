defmodule RandNif do
  @moduledoc """
  Quicker random numbers, with the same results as `:rand` and `Enum`.

  `use RandNif` speeds up a module with no other edit, and `RandNif.Tracer` does so
  for a project. Values, exceptions and the state afterwards stay as they were.

      defmodule Dice do
        use RandNif

        def roll(count), do: for(_ <- 1..count, do: Enum.random(1..6))
      end

  `@compile :rand_nif_report` prints what was done with each loop,
  `:rand_nif_no_batching` only renames the calls, and `:rand_nif_off` does nothing.

  The functions here take their subject first, and any finite `Enumerable` as a
  population. They draw from the process's state, which they share with `:rand`. Each has
  an `_s` form, which takes a state last and returns `{result, state}`.

      iex> :rand.seed(:exsss, 42)
      iex> RandNif.list({:uniform, 6}, 5)
      [2, 3, 1, 6, 5]
  """

  import RandNif.Errors, only: [worded: 3]
  import RandNif.Population, only: [sliced_or_listed: 1, within: 1]

  alias :rand_nif_elixir, as: Engine
  alias RandNif.Population

  @compile {:inline, keep: 1}

  defguardp is_swapped(count, population) when is_integer(count) and not is_number(population)

  @typedoc "A name for a state: an integer, a string, an atom, or a tuple or a list of keys."
  @type key :: :rand_nif.key()

  @typedoc """
  The characters of a string: a name, a string, a range of code points, or a list of code
  points, ranges and strings of one code point.

  | Name | Characters |
  |---|---|
  | `:digits` | 0-9 |
  | `:hex` | 0-9, a-f |
  | `:alphanumeric` | A-Z, a-z, 0-9 |
  | `:url_safe` | A-Z, a-z, 0-9, `-`, `_` |
  """
  @type alphabet :: :rand_nif.alphabet() | Enumerable.t()

  @typedoc "What an `_s` form returns: its result, and the state after it."
  @type drawn(result) :: {result, :rand.state()}

  @typedoc "A distribution; see `draw/1`."
  @type dist :: :rand_nif.dist() | {:choice, Enumerable.t()}

  @typedoc "What to choose from. An integer `n` stands for `1..n`."
  @type population :: Enumerable.t() | :rand_nif.population()

  @external_resource families = Path.expand("../src_erl/rand_nif_families.txt", __DIR__)

  forms =
    for form <- families |> File.read!() |> String.split("\n", trim: true) do
      "  * `#{form |> String.replace(~r/^{?/, "\\0:") |> String.downcase()}`\n"
    end

  @doc "Turns the optimiser on for the calling module."
  @spec __using__(keyword()) :: Macro.t()
  defmacro __using__(_options) do
    quote do
      RandNif.Tracer.enable(__MODULE__)
    end
  end

  @doc """
  Returns a state that depends on the key alone.

  For an integer it is `:rand.seed_s(:exsss, key)`, so only its low 64 bits count. Key by a
  128-bit id as `<<id::128>>`, by a date as `Date.to_iso8601(date)`, and by a float as
  `<<x::float>>`.

      iex> RandNif.state({:user, 7}) == RandNif.state({:user, 7})
      true
  """
  @doc group: "Seeds and states"
  @spec state(key()) :: :rand.state()
  def state(key), do: worded(:state, [key], do: Engine.state(key))

  @doc """
  Seeds the process, and returns its state.

  The name of one of `:rand`'s algorithms, `:default`, a state and an exported state mean what
  they do to `:rand.seed/1`. Anything else is a key, for `state/1`. A key that is surely a
  mistake, such as `nil`, `:crypto` or `:exss`, also logs a warning, once.

      iex> RandNif.seed(42)
      iex> Enum.random(1..100)
      94
      iex> RandNif.seed(:exsss) == RandNif.seed(:exsss)
      false
  """
  @doc group: "Seeds and states"
  @spec seed(key() | :rand.state() | :rand.export_state()) :: :rand.state()
  def seed(key) do
    if Engine.is_seed(key),
      do: :rand_nif.seed(key),
      else: :rand.seed(worded(:seed, [key], do: Engine.state_for_seed(key)))
  end

  @doc """
  Seeds the process with one of `:rand`'s algorithms, as `:rand.seed/2` does, and returns its state.

      iex> RandNif.seed(:exro928ss, 123_456_789)
      iex> RandNif.uniform()
      0.48303622772415256
  """
  @doc group: "Seeds and states"
  @spec seed(:rand.builtin_alg() | :default, :rand.seed()) :: :rand.state()
  def seed(algorithm, seed) do
    :rand.seed(worded(:seed, [algorithm, seed], do: Engine.seed_s(algorithm, seed)))
  end

  @doc """
  Runs `fun` with `state` as the process's, and returns its result and the state after it.

  The process then has its own state again, or none if it had none, also if `fun` raises.

      iex> {roll, _state} = RandNif.with_state(RandNif.state(42), fn -> Enum.random(1..100) end)
      iex> roll
      94
  """
  @doc group: "Seeds and states"
  @spec with_state(:rand.state(), (() -> result)) :: {result, :rand.state()} when result: var
  def with_state(state, fun) do
    Engine.with_state(worded(:with_state, [state, fun], do: Engine.check_scope(state, fun)), fun)
  end

  @doc """
  Returns the result of `with_state/2` on `state/1` of the key: the same for the same key.

      iex> RandNif.with_seed({:user, 7}, fn -> Enum.random(1..100) end)
      61
  """
  @doc group: "Seeds and states"
  @spec with_seed(key(), (() -> result)) :: result when result: var
  def with_seed(key, fun) do
    state = worded(:with_seed, [key, fun], do: Engine.check_scope(Engine.state(key), fun))
    elem(Engine.with_state(state, fun), 0)
  end

  @doc """
  Returns a float from 0.0 to below 1.0, as `:rand.uniform/0` does.

      iex> RandNif.seed(42)
      iex> RandNif.uniform()
      0.3672301478324621
  """
  @doc group: "As in :rand"
  @spec uniform() :: float()
  defdelegate uniform(), to: :rand_nif

  @doc """
  Returns an integer from 1 to `n`, as `:rand.uniform/1` does.

      iex> RandNif.seed(42)
      iex> RandNif.uniform(100)
      94
  """
  @doc group: "As in :rand"
  @spec uniform(pos_integer()) :: pos_integer()
  def uniform(n) when is_integer(n) and n >= 1, do: :rand_nif.uniform(n)
  def uniform(n), do: worded(:uniform, [n], do: keep(Engine.uniform_s(n, Engine.current())))

  @doc """
  Returns a float between 0.0 and 1.0 that is neither, as `:rand.uniform_real/0` does.

      iex> RandNif.seed(42)
      iex> RandNif.uniform_real()
      0.36723014783246216
  """
  @doc group: "As in :rand"
  @spec uniform_real() :: float()
  defdelegate uniform_real(), to: :rand_nif

  @doc """
  Returns a float from the standard normal distribution, as `:rand.normal/0` does.

      iex> RandNif.seed(4711)
      iex> RandNif.normal()
      0.5235119324419965
  """
  @doc group: "As in :rand"
  @spec normal() :: float()
  defdelegate normal(), to: :rand_nif

  @doc """
  Returns a float from the normal distribution with that mean and variance.

      iex> RandNif.seed(4711)
      iex> RandNif.normal(-3, 0.5)
      -2.6298211625381906
  """
  @doc group: "As in :rand"
  @spec normal(number(), number()) :: float()
  def normal(mean, variance) do
    worded(:normal, [mean, variance], do: Engine.normal(mean, variance))
  end

  @doc """
  Returns `size` random bytes, as `:rand.bytes/1` does. They are not for secrets.

      iex> RandNif.seed(42)
      iex> RandNif.bytes(4)
      <<120, 11, 46, 12>>
  """
  @doc group: "As in :rand"
  @spec bytes(non_neg_integer()) :: binary()
  def bytes(size), do: worded(:bytes, [size], do: keep(Engine.bytes_s(size, Engine.current())))

  @doc """
  Returns what `Enum.random/1` would.

  A seed's result follows the running Elixir. That of `choice/1` never changes.

      iex> :rand.seed(:exsss, 42)
      iex> RandNif.random(1..100)
      94
  """
  @doc group: "As in Enum"
  @spec random(Enumerable.t()) :: term()
  defdelegate random(enumerable), to: Engine

  @doc """
  Returns what `Enum.shuffle/1` would.

  A seed's result follows the running Elixir. That of `sample/2`, of all the elements,
  never changes.

      iex> 1..5 |> RandNif.shuffle() |> Enum.sort()
      [1, 2, 3, 4, 5]
  """
  @doc group: "As in Enum"
  @spec shuffle(Enumerable.t()) :: list()
  defdelegate shuffle(enumerable), to: Engine

  @doc """
  Returns what `Enum.take_random/2` would.

  It reads a lazy stream without holding it, so use it for the lines of a large file. On
  data in memory `sample/2` is quicker. A seed's result follows the running Elixir, and that
  of `sample/2` never changes.

      iex> 1..49 |> RandNif.take_random(6) |> Enum.uniq() |> length()
      6
  """
  @doc group: "As in Enum"
  @spec take_random(Enumerable.t(), non_neg_integer()) :: list()
  defdelegate take_random(enumerable, count), to: Engine

  @doc """
  Returns one element of a population, or one item of a `weighted/1` term.

  This takes O(1) from a tuple, and from whatever can slice, such as a range of dates.

      iex> :rand.seed(:exsss, 42)
      iex> RandNif.choice([:rock, :paper, :scissors])
      :paper

  * A lazy stream is held in memory. `take_random/2` holds only what it picks.
  * A map or a set is in the VM's order, which differs between OTP releases, and for atoms
    between runs. Sort it first, for a seed to repeat.
  * Any tuple is a population, so `{:exponential, 2}` or an `:array` gives one of its
    fields. Use `draw/1` for the first, and `:array.to_list/1` on the second.
  """
  @doc group: "Choosing"
  @spec choice(population()) :: term()
  def choice(first..last//1) when is_integer(first) and is_integer(last) and first <= last do
    first - 1 + :rand_nif.uniform(last - first + 1)
  end

  # No choice from these two can fail, so they need no errors of our own.
  def choice(list) when length(list) > 0, do: :rand_nif.choice(list)
  def choice(tuple) when elem(tuple, 0) != :weighted, do: :rand_nif.choice(tuple)

  def choice(%module{} = struct) when module not in [Range, RandNif.Rows] do
    {population, elements} = Population.open(struct)

    hd(
      elements.([
        worded(:choice, [struct], do: keep(Engine.choice_s(population, Engine.current())))
      ])
    )
  end

  def choice(population) do
    worded(:choice, [population],
      do: keep(Engine.choice_s(sliced_or_listed(population), Engine.current()))
    )
  end

  @doc """
  Returns the elements at `count` different positions, in a random order.

  This takes O(count) from a tuple, and from whatever can slice, such as a range of dates.
  A plug-in generator that can be seeded takes O(size), but for a tuple or a range of integers.

  A lazy stream is held in memory, which `take_random/2` avoids. Sort a map or a set first,
  for a seed to repeat: see `choice/1`.

      iex> :rand.seed(:exsss, 42)
      iex> RandNif.sample(1..49, 3)
      [41, 16, 23]
  """
  @doc group: "Choosing"
  @spec sample(population(), non_neg_integer()) :: list()
  def sample(count, population) when is_swapped(count, population), do: swapped("sample/2")

  def sample(n, 2) when is_integer(n) and n >= 2, do: :rand_nif.sample(2, n)

  def sample(tuple, 2) when tuple_size(tuple) >= 2 and elem(tuple, 0) != :weighted,
    do: :rand_nif.sample(2, tuple)

  def sample(given, count) do
    {population, elements} = Population.open_for_sample(given, Engine.current())

    worded :sample, [given, count] do
      keep(Engine.sample_s(count, population, :list, Engine.current()))
    end
    |> elements.()
  end

  @doc """
  Returns the integers from 1 to `n` in a random order.

      iex> RandNif.seed(42)
      iex> RandNif.permutation(5)
      [2, 3, 1, 5, 4]
  """
  @doc group: "Choosing"
  @spec permutation(non_neg_integer()) :: [pos_integer()]
  def permutation(n),
    do: worded(:permutation, [n], do: keep(Engine.permutation_s(n, Engine.current())))

  @doc """
  Returns `true` with that probability.

      iex> :rand.seed(:exsss, 42)
      iex> RandNif.chance(0.5)
      true
  """
  @doc group: "Choosing"
  @spec chance(number()) :: boolean()
  defdelegate chance(probability), to: :rand_nif

  @doc """
  Returns a string of `length` code points from the alphabet.

  It is not for secrets: whoever knows the seed, or sees enough values, can predict it.
  For those, use `secure_string/2`.

      iex> :rand.seed(:exsss, 42)
      iex> RandNif.string(:hex, 8)
      "dee529ff"
      iex> RandNif.string([?a..?z, ?0..?9, "-"], 5) =~ ~r/^[a-z0-9-]{5}$/
      true
  """
  @doc group: "Choosing"
  @spec string(alphabet(), non_neg_integer()) :: String.t()
  def string(alphabet, length) do
    worded :string, [alphabet, length] do
      keep(Engine.string_s(letters(alphabet), length, Engine.current()))
    end
  end

  @doc """
  Returns a token or a code that nobody can predict.

  It is as `string/2`, but from the operating system's secure generator. It neither reads nor
  moves the process's state, so no seed repeats it. It refuses a name spelt as a string, such
  as `"hex"`. Until the system has gathered entropy, the caller waits.

  It does not go through `:crypto`, so FIPS mode does not cover it. Where that is required,
  call `string/2` in `with_state(:crypto.rand_seed_s(), fun)`.

      iex> RandNif.secure_string(:digits, 6) =~ ~r/^[0-9]{6}$/
      true
  """
  @doc group: "Choosing"
  @spec secure_string(alphabet(), non_neg_integer()) :: String.t()
  def secure_string(alphabet, length) do
    worded :secure_string, [alphabet, length] do
      Engine.secure_string(letters(alphabet), length)
    end
  end

  @doc """
  Prepares items to be drawn in proportion to their weights.

  It takes a map, `{item, weight}` pairs, or bare weights, which give positions from 1.
  Those may be `rows/2` of numbers.

      iex> :rand.seed(:exsss, 42)
      iex> [common: 9, rare: 1] |> RandNif.weighted() |> RandNif.choice()
      :common
  """
  @doc group: "Choosing"
  @spec weighted(Enumerable.t()) :: :rand_nif.weighted()
  def weighted(weights) do
    weights = weights(weights)
    worded(:weighted, [weights], do: Engine.weighted(weights))
  end

  @doc """
  Returns one pick by weight, with no table to prepare.

  It takes what `weighted/1` takes, and is for weights that change: from the second pick or so,
  a table is quicker. It takes one `uniform/0`, and gives the first item whose running sum
  exceeds that share of the total. A zero weight is never picked. A map is sorted on each call,
  so a list is much quicker.

      iex> RandNif.seed(42)
      iex> RandNif.weighted_choice(birth: 0.5, death: 1.5)
      :death
      iex> RandNif.weighted_choice(RandNif.rows(<<2, 0, 1>>, :u8))
      3
  """
  @doc group: "Choosing"
  @spec weighted_choice(Enumerable.t()) :: term()
  def weighted_choice(weights) do
    weights = weights(weights)

    worded :weighted_choice, [weights] do
      keep(Engine.weighted_choice_s(weights, Engine.current()))
    end
  end

  @doc """
  As `weighted/1`, for the elements of a population, with one bare weight each.

  Rows and ranges are not listed, and rows stay rows in `packed/2`.

      iex> RandNif.seed(42)
      iex> RandNif.list(RandNif.weighted(0..2, [1, 0, 2.5]), 3)
      [2, 2, 0]
  """
  @doc group: "Choosing"
  @spec weighted(population(), Enumerable.t() | RandNif.Logits.t()) :: :rand_nif.weighted()
  def weighted(items, weights) do
    weights = weights(weights)
    worded(:weighted, [items, weights], do: Engine.weighted(sliced_or_listed(items), weights))
  end

  @doc """
  Returns the element of a population at the position that `weighted_choice/1` gives.

      iex> RandNif.seed(42)
      iex> RandNif.weighted_choice([:birth, :death], [0.5, 1.5])
      :death
  """
  @doc group: "Choosing"
  @spec weighted_choice(population(), Enumerable.t() | RandNif.Logits.t()) :: term()
  def weighted_choice(items, weights) do
    weights = weights(weights)

    worded :weighted_choice, [items, weights] do
      keep(Engine.weighted_choice_s(sliced_or_listed(items), weights, Engine.current()))
    end
  end

  @doc """
  Returns weights that are given by their natural logarithms, as a list or as `rows/2`.

  This takes O(1), and serves wherever weights do. `:neg_infinity` is never picked. A NaN or plus
  infinity raises `ArgumentError` once the weights are used. The options apply in this order,
  and among equal logits the earlier ranks first.

    * `:temperature`, from 0: a weight is exp((logit - the largest) / temperature). It is 1 if
      absent, and 0 picks the largest.
    * `:top_k`, from 1: keeps that many of the largest.
    * `:top_p`, above 0 and up to 1: of those, keeps the fewest of the largest whose share
      reaches it.
    * `:min_p`, from 0 to 1: of those, keeps the weights of at least that times the largest.

  For example:

      iex> RandNif.weighted_choice(0..2, RandNif.logits([1.0, 3.0, 3.0], top_k: 1))
      1
  """
  @doc group: "Choosing"
  @spec logits(Enumerable.t(), :rand_nif.logit_options()) :: RandNif.Logits.t()
  def logits(numbers, options \\ []) do
    worded(:logits, [numbers, options], do: Engine.logits(list_or_rows(numbers), options))
  end

  @doc """
  Returns a population that keeps each label's share in `sample/2`, `packed_sample/2` and
  `packed_shuffle/1`. Labels are any terms, or `rows/2`, one for each element.

  In any run of its shuffle, each label's count is within 2 of its share, so slices are stratified
  splits, folds and batches. A sample is the shuffle's start, and takes as long. Two populations
  with the same labels and state stay in step.

      iex> RandNif.seed(42)
      iex> 1..6 |> RandNif.stratified([:a, :a, :a, :a, :b, :b]) |> RandNif.sample(3)
      [1, 5, 3]
  """
  @doc group: "Choosing"
  @spec stratified(population(), Enumerable.t()) :: RandNif.Stratified.t()
  def stratified(population, labels) do
    worded :stratified, [population, labels] do
      Engine.stratified(sliced_or_listed(population), list_or_rows(labels))
    end
  end

  @doc """
  Returns a binary as a population: of its numbers of that type, or of its parts of that size.

  This takes O(1) and copies nothing, and the term can be stored or sent. Rows give the same
  elements and state as the tuple of their elements, and rows of numbers also serve as weights.
  A NaN or an infinity that must become a number raises `ArithmeticError`. A part of up to 64
  bytes is a copy; a wider one shares the binary, and keeps it alive.

      iex> RandNif.seed(42)
      iex> "onetwosixten" |> RandNif.rows(3) |> RandNif.sample(2)
      ["two", "ten"]
      iex> RandNif.packed({:choice, RandNif.rows(<<10, 20, 30>>, :u8)}, 4)
      <<10, 30, 20, 20>>
  """
  @doc group: "Packed data"
  @spec rows(binary(), :rand_nif.packed_type() | pos_integer()) :: RandNif.Rows.t()
  def rows(binary, type_or_size) do
    worded(:rows, [binary, type_or_size], do: Engine.rows(binary, type_or_size))
  end

  @doc """
  Returns what `sample/2` gives, in one binary.

  Rows keep their own form, and their bytes are copied unread. Other numbers are as in `packed/2`.

      iex> RandNif.seed(42)
      iex> "onetwosixten" |> RandNif.rows(3) |> RandNif.packed_sample(2)
      "twoten"
  """
  @doc group: "Packed data"
  @spec packed_sample(population(), non_neg_integer()) :: binary()
  def packed_sample(count, population) when is_swapped(count, population),
    do: swapped("packed_sample/2")

  def packed_sample(population, count) do
    worded :packed_sample, [population, count] do
      keep(Engine.sample_s(count, sliced_or_listed(population), :natural, Engine.current()))
    end
  end

  @doc """
  Returns what `sample/2` gives, in a binary of 16-, 32- or 64-bit floats, or of
  integers of 8 to 64 bits. The types have Nx's names.

      iex> RandNif.seed(42)
      iex> RandNif.packed_sample(1..49, 3, :u8)
      <<41, 16, 23>>
  """
  @doc group: "Packed data"
  @spec packed_sample(population(), non_neg_integer(), :rand_nif.packed_type()) :: binary()
  def packed_sample(count, population, _type) when is_swapped(count, population),
    do: swapped("packed_sample/3")

  def packed_sample(population, count, type) do
    worded :packed_sample, [population, count, type] do
      population = sliced_or_listed(population)
      keep(Engine.sample_s(count, population, Engine.type(type), Engine.current()))
    end
  end

  @doc """
  Returns `packed_sample/2` of all the elements.

  This is not the order of `shuffle/1`. Two populations of one size, shuffled from one state,
  stay in step.

      iex> RandNif.seed(42)
      iex> "onetwosixten" |> RandNif.rows(3) |> RandNif.packed_shuffle()
      "twotensixone"
  """
  @doc group: "Packed data"
  @spec packed_shuffle(population()) :: binary()
  def packed_shuffle(population) do
    worded :packed_shuffle, [population] do
      keep(Engine.all_s(sliced_or_listed(population), :natural, Engine.current()))
    end
  end

  @doc """
  Returns `packed_sample/3` of all the elements.

      iex> RandNif.seed(42)
      iex> RandNif.packed_shuffle(0..3, :u8)
      <<1, 3, 2, 0>>
  """
  @doc group: "Packed data"
  @spec packed_shuffle(population(), :rand_nif.packed_type()) :: binary()
  def packed_shuffle(population, type) do
    worded :packed_shuffle, [population, type] do
      keep(Engine.all_s(sliced_or_listed(population), Engine.type(type), Engine.current()))
    end
  end

  @doc """
  Returns one value from a distribution.

      iex> :rand.seed(:exsss, 42)
      iex> RandNif.draw({:poisson, 30})
      28

  A distribution is `{:choice, population}`, a term from `weighted/1`, or one of:

  #{forms}

  A vector of draws is one too: `{:repeat, n, dist}` is what `list/2` gives, `{:sample, k, population}`
  what `sample/2` gives, and `{:running_sum, vector}` and `{:running_product, vector}` go along
  another vector. So is a statistic of a vector: `{name, vector}` with `:sum`, `:min`, `:max`, `:mean`,
  `:variance` or `:median`, or `{:quantile, q, vector}`.

      iex> RandNif.seed(42)
      iex> RandNif.draw({:sum, {:repeat, 3, {:uniform, 6}}})
      6
      iex> RandNif.draw({:median, {:sample, 4, [1, 2, 4, 9]}})
      3.0
  """
  @doc group: "Distributions"
  @spec draw(dist()) :: term()
  def draw({:choice, given} = dist) do
    {population, elements} = Population.open(given)
    hd(elements.([worded(:draw, [dist], do: Engine.draw({:choice, population}))]))
  end

  def draw({:uniform_int, low, high} = dist)
      when is_integer(low) and is_integer(high) and low <= high,
      do: :rand_nif.draw(dist)

  def draw(dist), do: worded(:draw, [dist], do: Engine.draw(within(dist)))

  @doc """
  Returns the values of `count` calls of `draw/1`.

  A parameter of a family of numbers may be `{:each, list}` or `{:each, binary, type}`,
  with an element for each call.

      iex> :rand.seed(:exsss, 42)
      iex> RandNif.list({:binomial, 10, 0.5}, 4)
      [4, 1, 7, 6]
      iex> RandNif.list({:binomial, {:each, [0, 5, 7]}, 1}, 3)
      [0, 5, 7]
  """
  @doc group: "Distributions"
  @spec list(dist(), non_neg_integer()) :: list()
  def list({:choice, given} = dist, count) do
    {population, elements} = Population.open(given)

    worded :list, [dist, count] do
      keep(Engine.list_s({:choice, population}, count, Engine.current()))
    end
    |> elements.()
  end

  def list(dist, count) do
    worded(:list, [dist, count], do: keep(Engine.list_s(within(dist), count, Engine.current())))
  end

  @doc """
  Returns the values of `list/2` in a binary, as little-endian 64-bit numbers.

  Choices from `rows/2` keep their own form.

      iex> :rand.seed(:exsss, 42)
      iex> for <<x::float-little <- RandNif.packed(:uniform, 2)>>, do: x
      [0.3672301478324621, 0.899364294071664]
  """
  @doc group: "Distributions"
  @spec packed(dist(), non_neg_integer()) :: binary()
  def packed(dist, count) do
    worded :packed, [dist, count] do
      keep(Engine.packed_s(within(dist), count, :natural, Engine.current()))
    end
  end

  @doc """
  Returns the values of `list/2` in a binary of 16-, 32- or 64-bit floats, or of
  integers of 8 to 64 bits. The types have Nx's names.

      iex> :rand.seed(:exsss, 42)
      iex> RandNif.packed({:uniform_int, 0, 255}, 4, {:u, 8})
      <<61, 222, 30, 149>>
  """
  @doc group: "Distributions"
  @spec packed(dist(), non_neg_integer(), :rand_nif.packed_type()) :: binary()
  def packed(dist, count, type) do
    worded :packed, [dist, count, type] do
      keep(Engine.packed_s(within(dist), count, Engine.type(type), Engine.current()))
    end
  end

  @doc """
  Returns an endless, lazy stream of draws, from a `split/0` of the process's state.

  It gives the same values each time that it is run. On a plug-in generator it
  calls `draw/1` for each value instead.

      iex> waits = RandNif.stream({:exponential, 2})
      iex> Enum.take(waits, 3) == Enum.take(waits, 3)
      true
  """
  @doc group: "Distributions"
  @spec stream(dist()) :: Enumerable.t()
  def stream(dist), do: RandNif.Streams.from_process(dist)

  @doc """
  Returns an endless, lazy stream of the draws from `state`, made in bulk.

      iex> {:uniform, 6} |> RandNif.stream(:rand.seed_s(:exsss, 42)) |> Enum.take(5)
      [2, 3, 1, 6, 5]
  """
  @doc group: "Distributions"
  @spec stream(dist(), :rand.state()) :: Enumerable.t()
  def stream(dist, state), do: RandNif.Streams.from_state(dist, state)

  @doc """
  Returns a child state for `:rand.seed/1`, and moves the process's state one step on.

      iex> RandNif.split() == RandNif.split()
      false
  """
  @doc group: "Splitting"
  @spec split() :: :rand.state()
  defdelegate split(), to: :rand_nif

  @doc """
  Returns the child state that a key names. The process's state does not move.

      iex> RandNif.derive({:worker, 3}) == RandNif.derive({:worker, 3})
      true
  """
  @doc group: "Splitting"
  @spec derive(key()) :: :rand.state()
  def derive(key), do: worded(:derive, [key], do: Engine.derive_s(key, Engine.current()))

  @doc """
  Returns `uniform/0` on a given state.

      iex> {result, _state} = RandNif.uniform_s(RandNif.state(42))
      iex> result
      0.3672301478324621
  """
  @doc group: "On a given state"
  @spec uniform_s(:rand.state()) :: drawn(float())
  def uniform_s({%{uniform: uniform}, [a | b]} = state) when is_integer(a) and is_integer(b),
    do: uniform.(state)

  def uniform_s(state), do: worded(:uniform_s, [state], do: Engine.uniform_s(state))

  @doc """
  Returns `uniform/1` on a given state.

      iex> {result, _state} = RandNif.uniform_s(100, RandNif.state(42))
      iex> result
      94
  """
  @doc group: "On a given state"
  @spec uniform_s(pos_integer(), :rand.state()) :: drawn(pos_integer())
  def uniform_s(n, state) do
    worded(:uniform_s, [n, state], do: Engine.uniform_s(n, state))
  end

  @doc """
  Returns `uniform_real/0` on a given state.

      iex> {result, _state} = RandNif.uniform_real_s(RandNif.state(42))
      iex> result
      0.36723014783246216
  """
  @doc group: "On a given state"
  @spec uniform_real_s(:rand.state()) :: drawn(float())
  def uniform_real_s(state) do
    worded(:uniform_real_s, [state], do: Engine.uniform_real_s(state))
  end

  @doc """
  Returns `normal/0` on a given state.

      iex> {result, _state} = RandNif.normal_s(RandNif.state(4711))
      iex> result
      0.5235119324419965
  """
  @doc group: "On a given state"
  @spec normal_s(:rand.state()) :: drawn(float())
  def normal_s(state) do
    worded(:normal_s, [state], do: Engine.normal_s(state))
  end

  @doc """
  Returns `normal/2` on a given state.

      iex> {result, _state} = RandNif.normal_s(5, 0, RandNif.state(42))
      iex> result
      5.0
  """
  @doc group: "On a given state"
  @spec normal_s(number(), number(), :rand.state()) :: drawn(float())
  def normal_s(mean, variance, state) do
    worded(:normal_s, [mean, variance, state], do: Engine.normal_s(mean, variance, state))
  end

  @doc """
  Returns `bytes/1` on a given state.

      iex> {result, _state} = RandNif.bytes_s(4, RandNif.state(42))
      iex> result
      <<120, 11, 46, 12>>
  """
  @doc group: "On a given state"
  @spec bytes_s(non_neg_integer(), :rand.state()) :: drawn(binary())
  def bytes_s(size, state) do
    worded(:bytes_s, [size, state], do: Engine.bytes_s(size, state))
  end

  @doc """
  Returns `shuffle/1` on a given state.

      iex> {result, _state} = RandNif.shuffle_s([:only], RandNif.state(42))
      iex> result
      [:only]
  """
  @doc group: "On a given state"
  @spec shuffle_s(Enumerable.t(), :rand.state()) :: drawn(list())
  def shuffle_s(enumerable, state) do
    run = fn -> shuffle(enumerable) end
    Engine.with_state(worded(:shuffle_s, [enumerable, state], do: Engine.check_state(state)), run)
  end

  @doc """
  Returns `choice/1` on a given state.

      iex> {result, _state} = RandNif.choice_s([:rock, :paper, :scissors], RandNif.state(42))
      iex> result
      :paper
  """
  @doc group: "On a given state"
  @spec choice_s(population(), :rand.state()) :: drawn(term())
  def choice_s(population, state) do
    worded :choice_s, [population, state] do
      Engine.choice_s(sliced_or_listed(population), state)
    end
  end

  @doc """
  Returns `sample/2` on a given state.

      iex> {result, _state} = RandNif.sample_s(1..49, 3, RandNif.state(42))
      iex> result
      [41, 16, 23]
  """
  @doc group: "On a given state"
  @spec sample_s(population(), non_neg_integer(), :rand.state()) :: drawn(list())
  def sample_s(count, population, _state) when is_swapped(count, population),
    do: swapped("sample_s/3")

  def sample_s(population, count, state) do
    worded :sample_s, [population, count, state] do
      Engine.sample_s(count, sliced_or_listed(population), :list, state)
    end
  end

  @doc """
  Returns `permutation/1` on a given state.

      iex> {result, _state} = RandNif.permutation_s(5, RandNif.state(42))
      iex> result
      [2, 3, 1, 5, 4]
  """
  @doc group: "On a given state"
  @spec permutation_s(non_neg_integer(), :rand.state()) :: drawn([pos_integer()])
  def permutation_s(n, state) do
    worded(:permutation_s, [n, state], do: Engine.permutation_s(n, state))
  end

  @doc """
  Returns `chance/1` on a given state.

      iex> {result, _state} = RandNif.chance_s(0.5, RandNif.state(42))
      iex> result
      true
  """
  @doc group: "On a given state"
  @spec chance_s(number(), :rand.state()) :: drawn(boolean())
  def chance_s(probability, state) do
    worded(:chance_s, [probability, state], do: Engine.chance_s(probability, state))
  end

  @doc """
  Returns `string/2` on a given state.

      iex> {result, _state} = RandNif.string_s(:hex, 8, RandNif.state(42))
      iex> result
      "dee529ff"
  """
  @doc group: "On a given state"
  @spec string_s(alphabet(), non_neg_integer(), :rand.state()) :: drawn(String.t())
  def string_s(alphabet, length, state) do
    worded :string_s, [alphabet, length, state] do
      Engine.string_s(letters(alphabet), length, state)
    end
  end

  @doc """
  Returns `weighted_choice/1` on a given state.

      iex> {result, _state} = RandNif.weighted_choice_s([birth: 0.5, death: 1.5], RandNif.state(42))
      iex> result
      :death
  """
  @doc group: "On a given state"
  @spec weighted_choice_s(Enumerable.t(), :rand.state()) :: drawn(term())
  def weighted_choice_s(weights, state) do
    weights = weights(weights)

    worded :weighted_choice_s, [weights, state] do
      Engine.weighted_choice_s(weights, state)
    end
  end

  @doc """
  As `weighted_choice/2`, on a given state.

      iex> elem(RandNif.weighted_choice_s([:birth, :death], [0.5, 1.5], RandNif.state(42)), 0)
      :death
  """
  @doc group: "On a given state"
  @spec weighted_choice_s(population(), Enumerable.t() | RandNif.Logits.t(), :rand.state()) ::
          drawn(term())
  def weighted_choice_s(items, weights, state) do
    weights = weights(weights)

    worded :weighted_choice_s, [items, weights, state] do
      Engine.weighted_choice_s(sliced_or_listed(items), weights, state)
    end
  end

  @doc """
  Returns `packed_sample/2` on a given state.

      iex> {result, _state} = RandNif.packed_sample_s(1..49, 1, RandNif.state(42))
      iex> result
      <<41::little-64>>
  """
  @doc group: "On a given state"
  @spec packed_sample_s(population(), non_neg_integer(), :rand.state()) :: drawn(binary())
  def packed_sample_s(count, population, _state) when is_swapped(count, population),
    do: swapped("packed_sample_s/3")

  def packed_sample_s(population, count, state) do
    worded :packed_sample_s, [population, count, state] do
      Engine.sample_s(count, sliced_or_listed(population), :natural, state)
    end
  end

  @doc """
  Returns `packed_sample/3` on a given state.

      iex> {result, _state} = RandNif.packed_sample_s(1..49, 3, :u8, RandNif.state(42))
      iex> result
      <<41, 16, 23>>
  """
  @doc group: "On a given state"
  @spec packed_sample_s(population(), non_neg_integer(), :rand_nif.packed_type(), :rand.state()) ::
          drawn(binary())
  def packed_sample_s(count, population, _type, _state) when is_swapped(count, population),
    do: swapped("packed_sample_s/4")

  def packed_sample_s(population, count, type, state) do
    worded :packed_sample_s, [population, count, type, state] do
      Engine.sample_s(count, sliced_or_listed(population), Engine.type(type), state)
    end
  end

  @doc """
  Returns `packed_shuffle/1` on a given state.

      iex> {result, _state} = RandNif.packed_shuffle_s(RandNif.rows("abcd", 1), RandNif.state(42))
      iex> result
      "bdca"
  """
  @doc group: "On a given state"
  @spec packed_shuffle_s(population(), :rand.state()) :: drawn(binary())
  def packed_shuffle_s(population, state) do
    worded :packed_shuffle_s, [population, state] do
      Engine.all_s(sliced_or_listed(population), :natural, state)
    end
  end

  @doc """
  Returns `packed_shuffle/2` on a given state.

      iex> {result, _state} = RandNif.packed_shuffle_s(0..3, :u8, RandNif.state(42))
      iex> result
      <<1, 3, 2, 0>>
  """
  @doc group: "On a given state"
  @spec packed_shuffle_s(population(), :rand_nif.packed_type(), :rand.state()) :: drawn(binary())
  def packed_shuffle_s(population, type, state) do
    worded :packed_shuffle_s, [population, type, state] do
      Engine.all_s(sliced_or_listed(population), Engine.type(type), state)
    end
  end

  @doc """
  Returns `draw/1` on a given state.

      iex> {result, _state} = RandNif.draw_s({:poisson, 30}, RandNif.state(42))
      iex> result
      28
  """
  @doc group: "On a given state"
  @spec draw_s(dist(), :rand.state()) :: drawn(term())
  def draw_s(dist, state) do
    worded(:draw_s, [dist, state], do: Engine.draw_s(within(dist), state))
  end

  @doc """
  Returns `list/2` on a given state.

      iex> {result, _state} = RandNif.list_s({:uniform, 6}, 5, RandNif.state(42))
      iex> result
      [2, 3, 1, 6, 5]
  """
  @doc group: "On a given state"
  @spec list_s(dist(), non_neg_integer(), :rand.state()) :: drawn(list())
  def list_s(dist, count, state) do
    worded(:list_s, [dist, count, state], do: Engine.list_s(within(dist), count, state))
  end

  @doc """
  Returns `packed/2` on a given state.

      iex> {result, _state} = RandNif.packed_s({:uniform, 6}, 1, RandNif.state(42))
      iex> result
      <<2::little-64>>
  """
  @doc group: "On a given state"
  @spec packed_s(dist(), non_neg_integer(), :rand.state()) :: drawn(binary())
  def packed_s(dist, count, state) do
    worded :packed_s, [dist, count, state] do
      Engine.packed_s(within(dist), count, :natural, state)
    end
  end

  @doc """
  Returns `packed/3` on a given state.

      iex> {result, _state} = RandNif.packed_s({:uniform, 6}, 2, :u8, RandNif.state(42))
      iex> result
      <<2, 3>>
  """
  @doc group: "On a given state"
  @spec packed_s(dist(), non_neg_integer(), :rand_nif.packed_type(), :rand.state()) ::
          drawn(binary())
  def packed_s(dist, count, type, state) do
    worded :packed_s, [dist, count, type, state] do
      Engine.packed_s(within(dist), count, Engine.type(type), state)
    end
  end

  @doc """
  Returns a child of a given state, as `split/0` does, and that state one step on.

      iex> {child, parent} = RandNif.split_s(RandNif.state(42))
      iex> child == parent
      false
  """
  @doc group: "On a given state"
  @spec split_s(:rand.state()) :: drawn(:rand.state())
  def split_s(state), do: worded(:split_s, [state], do: Engine.split_s(state))

  @doc """
  Returns `derive/1` of a given state. That state does not move, so it is not returned.

      iex> RandNif.derive_s(:worker, RandNif.state(0)) == RandNif.state(:worker)
      true
  """
  @doc group: "On a given state"
  @spec derive_s(key(), :rand.state()) :: :rand.state()
  def derive_s(key, state), do: worded(:derive_s, [key, state], do: Engine.derive_s(key, state))

  @spec keep({value, :rand.state()}) :: value when value: var
  defp keep({value, state}) do
    :erlang.put(:rand_seed, state)
    value
  end

  @spec weights(Enumerable.t()) :: :rand_nif.weights()
  defp weights(%module{} = own) when module in [RandNif.Rows, RandNif.Logits], do: own

  defp weights(other) when is_struct(other) or is_function(other, 2),
    do: Population.whole(other, &(is_number(&1) or match?({_, _}, &1)))

  defp weights(weights), do: weights

  @spec list_or_rows(Enumerable.t()) :: term()
  defp list_or_rows(%{__struct__: Nx.Tensor}), do: :tensor
  defp list_or_rows(%RandNif.Rows{} = rows), do: rows
  defp list_or_rows(other) when is_struct(other) or is_function(other, 2), do: Enum.to_list(other)
  defp list_or_rows(list), do: list

  @spec letters(alphabet()) :: :rand_nif.alphabet()
  defp letters(%Range{} = range), do: range

  defp letters(other) when is_map(other) or is_function(other, 2),
    do: Population.whole(other, &(is_integer(&1) or is_binary(&1) or is_struct(&1, Range)))

  defp letters(alphabet), do: alphabet

  @spec swapped(String.t()) :: no_return()
  defp swapped(function) do
    raise ArgumentError, "RandNif.#{function} takes the population first, and then the count"
  end
end
