defmodule Huge do
  @moduledoc false
  # Can slice, and cannot be listed.
  defstruct [:element, size: 10 ** 12]

  defimpl Enumerable do
    def count(%{size: size}), do: {:ok, size}
    def member?(_, _), do: {:error, __MODULE__}
    def reduce(_, _, _), do: raise("listed")

    def slice(%{size: size, element: element}),
      do: {:ok, size, fn index, 1, _step -> [element.(index + 1)] end}
  end
end
