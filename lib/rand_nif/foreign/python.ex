defmodule RandNif.Python do
  @moduledoc """
  The numbers of CPython's `random.Random`, value for value.

  A function has Python's name, arguments and conventions. It takes a state first, and returns
  `{value, state}`. What Python refuses raises `ArgumentError`.

      iex> {value, _state} = RandNif.Python.random(RandNif.Python.new(42))
      iex> value
      0.6394267984578837
  """

  import RandNif.Foreign.Errors, only: [reworded: 1]

  @typedoc "A plain term that can be stored. It is not a state of `:rand`."
  @type state :: :rand_nif_python.state()

  @doc "Returns the state of `random.Random(seed)`."
  @spec new(integer() | String.t()) :: state()
  def new(seed), do: reworded(:rand_nif_python.new(seed))

  @doc "Returns a float from 0 to below 1."
  @spec random(state()) :: {float(), state()}
  def random(state), do: reworded(:rand_nif_python.random(state))

  @doc "Returns an integer of `k` random bits."
  @spec getrandbits(state(), non_neg_integer()) :: {non_neg_integer(), state()}
  def getrandbits(state, k), do: reworded(:rand_nif_python.getrandbits(k, state))

  @doc "Returns an integer from `a` to `b`, both included."
  @spec randint(state(), integer(), integer()) :: {integer(), state()}
  def randint(state, a, b), do: reworded(:rand_nif_python.randint(a, b, state))

  @doc "Returns an integer from `start` to below `stop`, or with `nil` from 0 to below `start`."
  @spec randrange(state(), integer(), integer() | nil) :: {integer(), state()}
  def randrange(state, start, stop), do: reworded(:rand_nif_python.randrange(start, stop, state))

  @doc "Returns a float between `a` and `b`."
  @spec uniform(state(), number(), number()) :: {float(), state()}
  def uniform(state, a, b), do: reworded(:rand_nif_python.uniform(a, b, state))

  @doc "Returns a normal by Box and Muller's method. `sigma` is the standard deviation."
  @spec gauss(state(), number(), number()) :: {float(), state()}
  def gauss(state, mu, sigma), do: reworded(:rand_nif_python.gauss(mu, sigma, state))

  @doc "Returns a normal by Kinderman and Monahan's method. `sigma` is the standard deviation."
  @spec normalvariate(state(), number(), number()) :: {float(), state()}
  def normalvariate(state, mu, sigma),
    do: reworded(:rand_nif_python.normalvariate(mu, sigma, state))

  @doc "Returns an exponential with a mean of 1 / `rate`."
  @spec expovariate(state(), number()) :: {float(), state()}
  def expovariate(state, rate), do: reworded(:rand_nif_python.expovariate(rate, state))

  @doc "Returns one element."
  @spec choice(state(), list()) :: {term(), state()}
  def choice(state, list), do: reworded(:rand_nif_python.choice(list, state))

  @doc "Returns `k` elements with replacement: by their weights, or with `nil` all alike."
  @spec choices(state(), list(), [number()] | nil, integer()) :: {list(), state()}
  def choices(state, list, weights, k),
    do: reworded(:rand_nif_python.choices(list, weights, k, state))

  @doc "Returns the list in the order that Python's `shuffle` leaves it in."
  @spec shuffle(state(), list()) :: {list(), state()}
  def shuffle(state, list), do: reworded(:rand_nif_python.shuffle(list, state))

  @doc "Returns `k` elements without replacement."
  @spec sample(state(), list(), non_neg_integer()) :: {list(), state()}
  def sample(state, list, k), do: reworded(:rand_nif_python.sample(list, k, state))
end
