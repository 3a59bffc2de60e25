defmodule RandNif.Java do
  @moduledoc """
  The numbers of `java.util.Random`, value for value.

  A function takes a state first, and returns `{value, state}`. What Java refuses raises
  `ArgumentError`.

      iex> {value, _state} = RandNif.Java.next_int(RandNif.Java.new(42))
      iex> value
      -1_170_105_035
  """

  import RandNif.Foreign.Errors, only: [reworded: 1]

  @typedoc "A plain term that can be stored. It is not a state of `:rand`."
  @type state :: :rand_nif_java.state()

  @doc "Returns the state of `new Random(seed)`."
  @spec new(integer()) :: state()
  def new(seed), do: reworded(:rand_nif_java.new(seed))

  @doc "Returns any signed integer of 32 bits."
  @spec next_int(state()) :: {integer(), state()}
  def next_int(state), do: reworded(:rand_nif_java.next_int(state))

  @doc "Returns an integer from 0 to below `bound`."
  @spec next_int(state(), pos_integer()) :: {integer(), state()}
  def next_int(state, bound), do: reworded(:rand_nif_java.next_int(bound, state))

  @doc "Returns a signed integer of 64 bits."
  @spec next_long(state()) :: {integer(), state()}
  def next_long(state), do: reworded(:rand_nif_java.next_long(state))

  @doc "Returns a float from 0 to below 1."
  @spec next_double(state()) :: {float(), state()}
  def next_double(state), do: reworded(:rand_nif_java.next_double(state))

  @doc "Returns a float of 24 bits, from 0 to below 1."
  @spec next_float(state()) :: {float(), state()}
  def next_float(state), do: reworded(:rand_nif_java.next_float(state))

  @doc "Returns `true` or `false`."
  @spec next_boolean(state()) :: {boolean(), state()}
  def next_boolean(state), do: reworded(:rand_nif_java.next_boolean(state))

  @doc "Returns a standard normal."
  @spec next_gaussian(state()) :: {float(), state()}
  def next_gaussian(state), do: reworded(:rand_nif_java.next_gaussian(state))

  @doc "Returns the list in the order that `Collections.shuffle` leaves it in."
  @spec shuffle(state(), list()) :: {list(), state()}
  def shuffle(state, list), do: reworded(:rand_nif_java.shuffle(list, state))
end
