defmodule RandNif.Population do
  @moduledoc false
  # Makes an enumerable something that `:rand_nif` can choose from. One that can slice, such as
  # a range of dates, is not listed: positions are drawn, and only their elements are made.

  @typedoc "What to draw from, and what then to make of the list of values."
  @type opened :: {:rand_nif.population(), (list() -> list())}

  # The structs that `:rand_nif` takes as they are.
  @native [Range, RandNif.Rows]

  @spec listed(term()) :: term()
  def listed(%module{} = struct) when module in @native, do: struct
  def listed(other) when is_map(other) or is_function(other, 2), do: Enum.to_list(other)
  def listed(population), do: population

  # A process with no state will get a built-in one.
  @spec built_in_process?() :: boolean()
  def built_in_process? do
    state = Process.get(:rand_seed)
    state == nil or :rand_nif_known.is_built_in(state)
  end

  # For drawing `count` values, which may be `:infinity`.
  @spec open(term(), term()) :: opened()
  def open(%module{} = struct, count) when module not in @native do
    case Enumerable.slice(struct) do
      {:ok, size, slice}
      when (count <= size or count == :infinity) and not is_function(slice, 1) ->
        {size, &:rand_nif_long.map(fn position -> at(slice, position - 1) end, &1)}

      _ ->
        {Enum.to_list(struct), & &1}
    end
  end

  def open(population, _count), do: {listed(population), & &1}

  # For drawing again and again, so a list is indexed once.
  @spec open_for_stream(term()) :: opened()
  def open_for_stream(population) do
    case open(population, :infinity) do
      {[_ | _] = list, _} when is_integer(length(list)) ->
        {size, _} = members = :rand_nif_population.indexed(:rand_nif_population.open(list))
        {size, &:rand_nif_population.at(&1, members)}

      opened ->
        opened
    end
  end

  @spec at(function(), non_neg_integer()) :: term()
  defp at(slice, index) when is_function(slice, 3), do: hd(slice.(index, 1, 1))
  defp at(slice, index), do: hd(slice.(index, 1))
end
