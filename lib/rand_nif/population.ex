defmodule RandNif.Population do
  @moduledoc false
  # Makes an enumerable something that `:rand_nif` can choose from. One that can slice, such as
  # a range of dates, is not listed: positions are drawn, and only their elements are made.

  defstruct [:size, :at]

  @typedoc "An enumerable that can slice, as the Erlang side reads it."
  @type t :: %__MODULE__{size: non_neg_integer(), at: (pos_integer() -> term())}

  @typedoc "What to draw from, and what then to make of the list of values."
  @type opened :: {:rand_nif.population(), (list() -> list())}

  # The structs that `:rand_nif` takes as they are.
  @native [Range, RandNif.Rows, RandNif.Logits, RandNif.Stratified]

  @spec sliced_or_listed(term()) :: t() | term()
  def sliced_or_listed(%module{} = struct) when module in @native, do: struct
  # The Erlang side refuses an atom, and the error points to `rows/2`.
  def sliced_or_listed(%{__struct__: Nx.Tensor}), do: :tensor
  def sliced_or_listed(%_{} = struct), do: sliced(struct) || Enum.to_list(struct)
  def sliced_or_listed(other) when is_map(other) or is_function(other, 2), do: Enum.to_list(other)
  def sliced_or_listed(population), do: population

  @spec within(RandNif.dist()) :: :rand_nif.dist()
  def within({:choice, population}), do: {:choice, sliced_or_listed(population)}
  def within({:sample, count, population}), do: {:sample, count, sliced_or_listed(population)}
  def within({name, vector}) when is_tuple(vector), do: {name, within(vector)}
  def within({name, n, dist}) when name in [:repeat, :quantile], do: {name, n, within(dist)}
  def within(dist), do: dist

  # For weights and alphabets, where every element counts. If the first is unfit, the rest are
  # not made, since it alone brings the error.
  @spec whole(Enumerable.t(), (term() -> boolean())) :: list()
  def whole(given, fits?) do
    case is_struct(given) && sliced(given) do
      %{size: size, at: at} when size > 0 ->
        cond do
          not fits?.(at.(1)) -> [at.(1)]
          :rand_nif_elixir.allows_list(size) -> Enum.to_list(given)
          true -> raise SystemLimitError, "#{size} elements are too many to list"
        end

      _ ->
        Enum.to_list(given)
    end
  end

  # A plug-in's sample of a list is not the one of its positions.
  @spec open_for_sample(term(), :rand.state()) :: opened()
  def open_for_sample(given, state) do
    if is_struct(given) and :rand_nif_elixir.is_built_in(state),
      do: open(given),
      else: {sliced_or_listed(given), & &1}
  end

  # Here the elements are made after the state has moved, in case making them draws.
  @spec open(term()) :: opened()
  def open(given) do
    case sliced_or_listed(given) do
      %__MODULE__{size: size, at: at} -> {size, &elements(&1, given, size, at)}
      population -> {population, & &1}
    end
  end

  # For drawing again and again, so a list is indexed once.
  @spec open_for_stream(term()) :: opened()
  def open_for_stream(given) do
    case open(given) do
      {[_ | _] = list, _} when is_integer(length(list)) ->
        {size, _} = members = :rand_nif_elixir.indexed(:rand_nif_elixir.open(list))
        {size, &:rand_nif_elixir.at(&1, members)}

      opened ->
        opened
    end
  end

  @spec sliced(struct()) :: t() | nil
  defp sliced(struct) do
    case Enumerable.slice(struct) do
      {:ok, size, slice} when not is_function(slice, 1) ->
        %__MODULE__{size: size, at: &at(slice, &1 - 1)}

      _ ->
        nil
    end
  end

  @spec elements([pos_integer()], Enumerable.t(), non_neg_integer(), function()) :: list()
  defp elements(positions, given, size, _at) when length(positions) > size,
    do: :rand_nif_elixir.at(positions, {size, Enum.to_list(given)})

  defp elements(positions, _given, _size, at), do: :rand_nif_elixir.map(at, positions)

  @spec at(function(), non_neg_integer()) :: term()
  defp at(slice, index) when is_function(slice, 3), do: hd(slice.(index, 1, 1))
  defp at(slice, index), do: hd(slice.(index, 1))
end
