defmodule Noisy do
  @moduledoc "A struct whose every protocol and callback draws, and so shows that it ran."

  defstruct items: [1, 2, 3]

  def draw do
    Process.put(:notes, [:rand.uniform(1000) | Process.get(:notes, [])])
    3
  end

  def drawing(result) do
    draw()
    result
  end

  def hp, do: draw()
  def fetch(_, _), do: {:ok, draw()}
  def compare(_, _), do: drawing(:eq)
  def stream, do: Stream.map(1..3, &(&1 + draw()))

  defimpl Enumerable do
    def count(_), do: Noisy.drawing({:error, __MODULE__})
    def member?(_, _), do: Noisy.drawing({:error, __MODULE__})
    def slice(_), do: Noisy.drawing({:error, __MODULE__})
    def reduce(noisy, acc, fun), do: Enumerable.reduce(Noisy.drawing(noisy.items), acc, fun)
  end

  defimpl Inspect do
    def inspect(_, _), do: Noisy.drawing("noisy")
  end

  defimpl String.Chars do
    def to_string(_), do: Noisy.drawing("noisy")
  end
end

defmodule Noisy.Error do
  @moduledoc "An exception whose making draws."

  defexception [:message]

  @impl true
  def exception(value), do: %__MODULE__{message: "#{value} #{:rand.uniform(1000) + Noisy.draw()}"}
end
