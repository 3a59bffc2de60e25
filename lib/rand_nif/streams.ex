defmodule RandNif.Streams do
  @moduledoc false
  # Endless streams of draws, in chunks that grow, so that taking a few stays cheap.

  import RandNif.Errors, only: [worded: 3]

  @most_numbers 2048

  @spec from_state(RandNif.dist(), :rand.state()) :: Enumerable.t()
  def from_state(given, state), do: chunked(open(given), state, [given, state])

  @spec from_process(RandNif.dist()) :: Enumerable.t()
  def from_process(given) do
    {dist, elements} = opened = open(given)

    if :rand_nif_elixir.is_built_in(:rand_nif_elixir.current()) do
      chunked(opened, :rand_nif.split(), [given])
    else
      Stream.repeatedly(fn ->
        hd(elements.([worded(:stream, [given], do: :rand_nif_elixir.draw(dist))]))
      end)
    end
  end

  @typep opened :: {:rand_nif.dist(), (list() -> list())}

  @spec open(RandNif.dist()) :: opened()
  defp open({:choice, given}) do
    {population, elements} = RandNif.Population.open_for_stream(given)
    {{:choice, population}, elements}
  end

  defp open(dist), do: {RandNif.Population.within(dist), & &1}

  @spec chunked(opened(), :rand.state(), arguments :: list()) :: Enumerable.t()
  defp chunked({dist, elements}, state, arguments) do
    # A plug-in must give no word that is not used.
    growth = if :rand_nif_elixir.is_built_in(state), do: 4, else: 1

    next = fn place ->
      {values, later} = worded(:stream, arguments, do: chunk(dist, place))
      {elements.(values), later}
    end

    Stream.resource(fn -> {state, 1, growth} end, next, fn _ -> :ok end)
  end

  @typep place :: {:rand.state(), size :: pos_integer(), growth :: pos_integer()}

  @spec chunk(RandNif.dist(), place()) :: {list(), place()}
  defp chunk(dist, {state, 1, growth}) do
    {value, next} = :rand_nif_elixir.draw_s(dist, state)
    {[value], {next, min(growth, most(value)), growth}}
  end

  defp chunk(dist, {state, size, growth}) do
    {[first | _] = values, next} = :rand_nif_elixir.list_s(dist, size, state)
    {values, {next, min(size * growth, most(first)), growth}}
  catch
    # The values before one that overflows are still due.
    {:rand_nif_error, _} -> chunk(dist, {state, 1, growth})
  end

  @spec most(term()) :: pos_integer()
  defp most(vector) when length(vector) > 0, do: max(1, div(@most_numbers, length(vector)))
  defp most(_value), do: @most_numbers
end
