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
  population. They draw from the process's state, which they share with `:rand`.
  For an explicit state, and for `:rand`'s own functions, see `:rand_nif`.

      iex> :rand.seed(:exsss, 42)
      iex> RandNif.list({:uniform, 6}, 5)
      [2, 3, 1, 6, 5]
  """

  @typedoc "A distribution; see `draw/1`."
  @type dist :: :rand_nif.dist() | {:choice, Enumerable.t()}

  @typedoc "What to choose from. An integer `n` stands for `1..n`."
  @type population :: Enumerable.t() | :rand_nif.population()

  @external_resource families = Path.expand("../src_erl/rand_nif_families.hrl", __DIR__)

  forms =
    for [form] <- Regex.scan(~r/^    (?:\| )?\K[a-z{].*[^.\n]/m, File.read!(families)) do
      form = String.replace(form, ~r/ :: \w+\(\)/, "")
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
  Returns what `Enum.random/1` would.

      iex> :rand.seed(:exsss, 42)
      iex> RandNif.random(1..100)
      94
  """
  @doc group: "As in Enum"
  @spec random(Enumerable.t()) :: term()
  defdelegate random(enumerable), to: :rand_nif_enum

  @doc """
  Returns what `Enum.shuffle/1` would.

      iex> 1..5 |> RandNif.shuffle() |> Enum.sort()
      [1, 2, 3, 4, 5]
  """
  @doc group: "As in Enum"
  @spec shuffle(Enumerable.t()) :: list()
  defdelegate shuffle(enumerable), to: :rand_nif_enum

  @doc """
  Returns what `Enum.take_random/2` would. `sample/2` is quicker.

      iex> 1..49 |> RandNif.take_random(6) |> Enum.uniq() |> length()
      6
  """
  @doc group: "As in Enum"
  @spec take_random(Enumerable.t(), non_neg_integer()) :: list()
  defdelegate take_random(enumerable, count), to: :rand_nif_enum

  @doc """
  Returns one element of a population, or one item of a `weighted/1` term.

      iex> :rand.seed(:exsss, 42)
      iex> RandNif.choice([:rock, :paper, :scissors])
      :paper
  """
  @doc group: "Choosing"
  @spec choice(population()) :: term()
  def choice(first..last//1) when is_integer(first) and is_integer(last) and first <= last do
    :rand_nif_process.between(first, last)
  end

  def choice(population), do: :rand_nif.choice(listed(population))

  @doc """
  Returns the elements at `count` different positions, in a random order.

  On a range or a tuple this takes O(count).

      iex> :rand.seed(:exsss, 42)
      iex> RandNif.sample(1..49, 3)
      [41, 16, 23]
  """
  @doc group: "Choosing"
  @spec sample(population(), non_neg_integer()) :: list()
  def sample(count, population) when is_integer(count) and not is_number(population) do
    raise ArgumentError, "RandNif.sample/2 takes the population first, and then the count"
  end

  def sample(population, count), do: :rand_nif.sample(count, listed(population))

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

  For a secret, call `:crypto.rand_seed/0` first.

      iex> :rand.seed(:exsss, 42)
      iex> RandNif.string("0123456789abcdef", 8)
      "dee529ff"
      iex> RandNif.string(?a..?z, 5) =~ ~r/^[a-z]{5}$/
      true
  """
  @doc group: "Choosing"
  @spec string(String.t() | Enumerable.t(), non_neg_integer()) :: String.t()
  def string(alphabet, length), do: :rand_nif.string(listed(alphabet), length)

  @doc """
  Prepares items to be drawn in proportion to their weights.

  It takes a map, `{item, weight}` pairs, or bare weights, which give positions from 1.

      iex> :rand.seed(:exsss, 42)
      iex> [common: 9, rare: 1] |> RandNif.weighted() |> RandNif.choice()
      :common
  """
  @doc group: "Choosing"
  @spec weighted(Enumerable.t()) :: :rand_nif.weighted()
  def weighted(weights) when is_struct(weights) or is_function(weights, 2) do
    :rand_nif.weighted(Enum.to_list(weights))
  end

  def weighted(weights), do: :rand_nif.weighted(weights)

  @doc """
  Returns one value from a distribution.

      iex> :rand.seed(:exsss, 42)
      iex> RandNif.draw({:poisson, 30})
      28

  A distribution is `{:choice, population}`, a term from `weighted/1`, or one of:

  #{forms}
  """
  @doc group: "Distributions"
  @spec draw(dist()) :: term()
  def draw(dist), do: :rand_nif.draw(dist(dist))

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
  def list(dist, count), do: :rand_nif.list(dist(dist), count)

  @doc """
  Returns the values of `list/2` in a binary, as little-endian 64-bit numbers.

      iex> :rand.seed(:exsss, 42)
      iex> for <<x::float-little <- RandNif.packed(:uniform, 2)>>, do: x
      [0.3672301478324621, 0.899364294071664]
  """
  @doc group: "Distributions"
  @spec packed(dist(), non_neg_integer()) :: binary()
  def packed(dist, count), do: :rand_nif.packed(dist(dist), count)

  @doc """
  Returns the values of `list/2` in a binary of one of Nx's types.

      iex> :rand.seed(:exsss, 42)
      iex> RandNif.packed({:uniform_int, 0, 255}, 4, {:u, 8})
      <<61, 222, 30, 149>>
  """
  @doc group: "Distributions"
  @spec packed(dist(), non_neg_integer(), :rand_nif.packed_type()) :: binary()
  def packed(dist, count, type), do: :rand_nif.packed(dist(dist), count, type)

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
  def stream(dist), do: RandNif.Streams.from_process(dist(dist))

  @doc """
  Returns an endless, lazy stream of the draws from `state`, made in bulk.

      iex> {:uniform, 6} |> RandNif.stream(:rand.seed_s(:exsss, 42)) |> Enum.take(5)
      [2, 3, 1, 6, 5]
  """
  @doc group: "Distributions"
  @spec stream(dist(), :rand.state()) :: Enumerable.t()
  def stream(dist, state), do: RandNif.Streams.from_state(dist(dist), state)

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

      iex> RandNif.derive(:worker) == RandNif.derive(:worker)
      true
  """
  @doc group: "Splitting"
  @spec derive(integer() | binary() | atom()) :: :rand.state()
  defdelegate derive(key), to: :rand_nif

  @compile {:inline, listed: 1, dist: 1}

  @spec listed(term()) :: term()
  defp listed(%Range{} = range), do: range
  defp listed(other) when is_map(other) or is_function(other, 2), do: Enum.to_list(other)
  defp listed(population), do: population

  @spec dist(dist()) :: :rand_nif.dist()
  defp dist({:choice, population}), do: {:choice, listed(population)}
  defp dist(dist), do: dist
end
