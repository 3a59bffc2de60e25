defmodule RandNif.Streams do
  @moduledoc false
  # Endless streams of draws, in chunks that grow, so that taking a few stays cheap.

  @most_numbers 2048

  @spec from_state(RandNif.dist(), :rand.state()) :: Enumerable.t()
  def from_state(dist, state) do
    # A plug-in must give no word that is not used.
    growth = if :rand_nif_handler.is_built_in(state), do: 4, else: 1
    Stream.resource(fn -> {state, 1, growth} end, &chunk(dist, &1), fn _ -> :ok end)
  end

  @spec from_process(RandNif.dist()) :: Enumerable.t()
  def from_process(dist) do
    if :rand_nif_handler.is_built_in(:rand_nif_process.current()) do
      from_state(dist, :rand_nif.split())
    else
      Stream.repeatedly(fn -> :rand_nif.draw(dist) end)
    end
  end

  @typep place :: {:rand.state(), size :: pos_integer(), growth :: pos_integer()}

  @spec chunk(RandNif.dist(), place()) :: {list(), place()}
  defp chunk(dist, {state, 1, growth}) do
    {value, next} = :rand_nif.draw_s(dist, state)
    {[value], {next, min(growth, most(value)), growth}}
  end

  defp chunk(dist, {state, size, growth}) do
    {[first | _] = values, next} = :rand_nif.list_s(dist, size, state)
    {values, {next, min(size * growth, most(first)), growth}}
  catch
    # The values before one that overflows are still due.
    :error, _ -> chunk(dist, {state, 1, growth})
  end

  @spec most(term()) :: pos_integer()
  defp most(vector) when length(vector) > 0, do: max(1, div(@most_numbers, length(vector)))
  defp most(_value), do: @most_numbers
end
