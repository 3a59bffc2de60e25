defmodule Rolls do
  @moduledoc "Unchanged source, which the tracer in mix.exs speeds up."

  @spec roll(pos_integer()) :: [1..6]
  def roll(count \\ 5) do
    for _ <- 1..count do
      Enum.random(1..6)
    end
  end

  @spec optimised?() :: boolean()
  def optimised? do
    Enum.any?(__MODULE__.module_info(:functions), &(to_string(elem(&1, 0)) =~ "rand_nif"))
  end
end
