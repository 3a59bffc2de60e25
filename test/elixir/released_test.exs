defmodule ReleasedTest do
  use ExUnit.Case

  import Compiled

  @data Path.expand("../data/released", __DIR__)

  # 0.2.0 had no optimiser for Elixir.
  ["0.2.0" | [_ | _] = versions] = @data |> File.ls!() |> Enum.filter(&(&1 < "a")) |> Enum.sort()

  for version <- versions do
    test "what #{version} compiled gives the results of its source, and reaches all that it calls" do
      beam = File.read!(Path.join([@data, unquote(version), "Elixir.Released.beam"]))
      :code.purge(Released)
      {:module, recorded} = :code.load_binary(Released, ~c"", beam)
      {:ok, {_, imports: imports}} = :beam_lib.chunks(beam, [:imports])
      ours = for {module, _, _} = call <- imports, "#{module}" =~ ~r/^rand_nif/, do: call

      expected = results(load(File.read!(Path.join(@data, "released.exs"))))
      counts = calls(ours, fn -> assert results(recorded) == expected end)
      assert for({call, 0} <- Enum.zip(ours, counts), do: call) == []
    end
  end

  defp results(module) do
    for {name, program} <- module.all(), length <- [0, 1, 5, 30, 300], state <- states() do
      {name, length, observed(state, fn -> program.(Enum.to_list(1..length//1)) end)}
    end
  end
end
