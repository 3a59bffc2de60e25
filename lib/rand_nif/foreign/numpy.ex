defmodule RandNif.NumPy do
  @moduledoc """
  The numbers of NumPy's `default_rng` and `RandomState`, value for value.

  A function has NumPy's name, arguments and conventions. It takes a state first, and returns
  `{value, state}`. What NumPy refuses raises `ArgumentError`.

      iex> {values, _state} = RandNif.NumPy.integers(RandNif.NumPy.default_rng(42), 0, 10, 5)
      iex> values
      [0, 7, 6, 4, 4]
  """

  import RandNif.Foreign.Errors, only: [reworded: 1]

  @typedoc "A plain term that can be stored. It is not a state of `:rand`."
  @type state :: :rand_nif_numpy.state()

  @typedoc "`nil` for one value, a count for a list, or `{:packed, count}` for a binary of f64 or s64."
  @type size :: :rand_nif_numpy.size()

  @typedoc "What a size gives."
  @type values(value) :: value | [value] | binary()

  @doc "Returns the state of `numpy.random.default_rng(seed)`."
  @spec default_rng(non_neg_integer()) :: state()
  def default_rng(seed), do: reworded(:rand_nif_numpy.default_rng(seed))

  @doc "Returns the state of `numpy.random.RandomState(seed)`."
  @spec random_state(non_neg_integer()) :: state()
  def random_state(seed), do: reworded(:rand_nif_numpy.random_state(seed))

  @doc "Returns floats from 0 to below 1."
  @spec random(state(), size()) :: {values(float()), state()}
  def random(state, size), do: reworded(:rand_nif_numpy.random(size, state))

  @doc "Returns floats from `low` to below `high`."
  @spec uniform(state(), number(), number(), size()) :: {values(float()), state()}
  def uniform(state, low, high, size),
    do: reworded(:rand_nif_numpy.uniform(low, high, size, state))

  @doc "Returns integers from `low` to below `high`. On a `random_state/1`, this is its `randint`."
  @spec integers(state(), integer(), integer() | nil, size()) :: {values(integer()), state()}
  def integers(state, low, high, size),
    do: reworded(:rand_nif_numpy.integers(low, high, size, state))

  @doc "Returns normals. `scale` is the standard deviation."
  @spec normal(state(), number(), number(), size()) :: {values(float()), state()}
  def normal(state, loc, scale, size),
    do: reworded(:rand_nif_numpy.normal(loc, scale, size, state))

  @doc "Returns exponentials. `scale` is the mean."
  @spec exponential(state(), number(), size()) :: {values(float()), state()}
  def exponential(state, scale, size),
    do: reworded(:rand_nif_numpy.exponential(scale, size, state))

  @doc "Returns a list in random order. An integer `n` stands for 0 to `n - 1`."
  @spec permutation(state(), integer() | list()) :: {list(), state()}
  def permutation(state, a), do: reworded(:rand_nif_numpy.permutation(a, state))

  @doc "Returns elements of a list, or of 0 to `a - 1`. The options are `:replace` and `:p`."
  @spec choice(state(), integer() | list(), size(), :rand_nif_numpy.options()) ::
          {values(term()), state()}
  def choice(state, a, size, options),
    do: reworded(:rand_nif_numpy.choice(a, size, options, state))
end
