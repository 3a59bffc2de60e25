defmodule Dice do
  @moduledoc "Checks that Enum shares our stream, and that errors explain themselves."

  @spec main([String.t()]) :: :ok
  def main(_arguments \\ []) do
    expected = draws(:rand)
    ^expected = draws(:rand_nif)
    true = explanation(fn -> :rand_nif.seed(:exs928ss) end) =~ "exsss, exro928ss"
    true = explanation(fn -> :rand_nif.draw({:gamma, -1, 1}) end) =~ "Shape must be"
    true = explanation(fn -> :rand_nif.draw({:log_normal, 999, 0}) end) =~ "not finite"
    true = explanation(fn -> :rand_nif.bytes(Bitwise.bsl(1, 40)) end) =~ "max_result_bytes"
    IO.puts("dice: #{byte_size(:rand_nif.packed(:normal, 1_000_000))}")
  end

  defp draws(module) do
    module.seed(:exsss, 42)

    [
      Enum.random(1..1000),
      module.bytes(99),
      Enum.shuffle(1..20),
      module.normal(),
      Enum.random(~w(a b c))
    ]
  end

  defp explanation(fun) do
    fun.()
  catch
    kind, reason -> Exception.format(kind, reason, __STACKTRACE__)
  end
end
