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

  # Below its top, a stack trace may differ.
  def observed(state, module \\ nil, fun) do
    Process.delete(:notes)
    Process.put(:rand_seed, state)

    outcome =
      try do
        {:returned, fun.()}
      catch
        kind, reason ->
          frames = Enum.take(__STACKTRACE__, 1)
          lines = for {^module, _, _, info} <- frames, do: info[:line]
          {kind, Exception.normalize(kind, reason, frames), lines}
      end

    {outcome, Process.get(:rand_seed), Process.get(:notes)}
  end

  def states do
    {exsss, words} = :rand.seed_s(:exsss, 7)
    plug_in = {%{exsss | uniform_n: fn _, state -> {1, state} end}, words}
    Enum.map(:rand_nif_generator.algorithms(), &:rand.seed_s(&1, 7)) ++ [plug_in]
  end

  # How often `fun` draws through `:rand`, or one value at a time.
  def single_draws(fun) do
    uniforms =
      for module <- [:rand, :rand_nif_renamed], arity <- 0..1, do: {module, :uniform, arity}

    :rand_nif_enum.is_known()
    :rand_nif_generator.of_state(:rand_nif.seed(:exsss, 1))
    choices = [{RandNif, :choice, 1}, {RandNif, :uniform, 1}, {:rand_nif_fused, :between, 2}]
    Enum.sum(calls(uniforms ++ choices, fun))
  end

  # Whether a loop's copy started in `fun`, and did not end.
  def gives_up?(fun), do: calls([{:rand_nif_carry, :failed, 1}], fun) != [0]

  def calls(functions, fun) do
    for {module, _, _} = function <- functions do
      Code.ensure_loaded!(module)
      1 = :erlang.trace_pattern(function, true, [:call_count])
    end

    fun.()
    counts = for function <- functions, do: elem(:erlang.trace_info(function, :call_count), 1)
    Enum.each(functions, &:erlang.trace_pattern(&1, false, [:call_count]))
    counts
  end
end
