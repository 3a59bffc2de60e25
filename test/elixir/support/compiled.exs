defmodule Compiled do
  @moduledoc "Compiles a module's body with and without the optimiser, and observes calls."

  import ExUnit.CaptureIO

  def both_ways(body), do: {load(body), load("use RandNif; " <> body)}

  def load(body) do
    name = "Sample#{System.unique_integer([:positive])}"

    # The random programs have warnings of their own.
    {modules, _} =
      with_io(:stderr, fn -> Code.compile_string("defmodule #{name} do #{body}\nend") end)

    modules |> List.last() |> elem(0)
  end

  # For an error, also the line of the module's first frame.
  def observed(state, module \\ nil, fun) do
    Process.delete(:notes)
    Process.put(:rand_seed, state)

    outcome =
      try do
        fun.()
      catch
        kind, reason ->
          lines = for {^module, _, _, info} <- __STACKTRACE__, do: info[:line]
          {kind, reason, Enum.take(lines, 1)}
      end

    {outcome, Process.get(:rand_seed), Process.get(:notes)}
  end

  def states do
    {exsss, words} = :rand.seed_s(:exsss, 7)
    plug_in = {%{exsss | uniform_n: fn _, state -> {1, state} end}, words}
    [{exsss, words}, :rand.seed_s(:exs1024s, 7), :rand.seed_s(:exsplus, 7), plug_in]
  end

  # How often `fun` draws through `:rand`, or one value at a time.
  def single_draws(fun) do
    functions =
      for module <- [:rand, :rand_nif_process], arity <- 0..1, do: {module, :uniform, arity}

    :rand_nif_enum.is_known()
    :rand_nif.seed(:exsss, 1)
    Enum.each(functions, &(1 = :erlang.trace_pattern(&1, true, [:call_count])))
    fun.()
    counts = for function <- functions, do: elem(:erlang.trace_info(function, :call_count), 1)
    Enum.each(functions, &:erlang.trace_pattern(&1, false, [:call_count]))
    Enum.sum(counts)
  end
end
