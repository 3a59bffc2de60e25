defmodule RandNif.Rows do
  @moduledoc """
  A binary as a population, from `RandNif.rows/2`. Its fields are private.

  It is an `Enumerable` of its numbers or parts, and can slice.

      iex> Enum.to_list(RandNif.rows(<<1, 0, 2, 0>>, :u16))
      [1, 2]
  """

  @type t :: :rand_nif.rows()

  @derive {Inspect, only: [:form]}
  defstruct [:format, :binary, :form]

  defimpl Enumerable do
    @spec count(RandNif.Rows.t()) :: {:ok, non_neg_integer()}
    def count(rows), do: {:ok, elem(explained(fn -> :rand_nif_elixir.open(rows) end), 0)}

    @spec member?(RandNif.Rows.t(), term()) :: {:error, module()}
    def member?(_rows, _element), do: {:error, __MODULE__}

    @spec slice(RandNif.Rows.t()) :: {:ok, non_neg_integer(), Enumerable.slicing_fun()}
    def slice(rows) do
      {size, _} = members = explained(fn -> :rand_nif_elixir.open(rows) end)

      {:ok, size,
       fn start, count, step -> for n <- 1..count//1, do: at(members, start + (n - 1) * step) end}
    end

    @spec reduce(RandNif.Rows.t(), Enumerable.acc(), Enumerable.reducer()) :: Enumerable.result()
    def reduce(rows, acc, fun) do
      {size, _} = members = explained(fn -> :rand_nif_elixir.open(rows) end)
      Enumerable.reduce(0..(size - 1)//1, acc, &fun.(at(members, &1), &2))
    end

    @spec at(tuple(), non_neg_integer()) :: number() | binary()
    defp at(members, index), do: explained(fn -> :rand_nif_elixir.nth(index + 1, members) end)

    @spec explained((() -> result)) :: result when result: var
    defp explained(work) do
      work.()
    catch
      {:rand_nif_error, {:badarith, _}} -> raise ArithmeticError, "a row is a NaN or an infinity"
      {:rand_nif_error, _} -> raise ArgumentError, "not a term that RandNif.rows/2 returned"
    end
  end
end
