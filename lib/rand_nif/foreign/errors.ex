defmodule RandNif.Foreign.Errors do
  @moduledoc false
  # In Elixir the state comes first, so an error is raised again with the arguments in that order.

  @spec reworded(Macro.t()) :: Macro.t()
  defmacro reworded(call) do
    quote do
      try do
        unquote(call)
      catch
        :error, reason -> unquote(__MODULE__).again(reason, __STACKTRACE__, __MODULE__)
      end
    end
  end

  @spec again(term(), Exception.stacktrace(), module()) :: no_return()
  def again(reason, [{_, function, arguments, [error_info: info]} | callers] = stack, face) do
    [{place, text}] = Map.to_list(info.module.format_error(reason, stack))
    count = length(arguments)
    place = if place == :general, do: place, else: rem(place, count) + 1
    info = %{module: __MODULE__, cause: %{place => text}}
    top = {face, function, Enum.slide(arguments, -1, 0), [error_info: info]}
    :erlang.raise(:error, reason, [top | callers])
  end

  def again(reason, stack, _face), do: :erlang.raise(:error, reason, stack)

  @spec format_error(term(), Exception.stacktrace()) :: %{(pos_integer() | :general) => binary()}
  def format_error(_reason, [{_, _, _, info} | _]), do: info[:error_info].cause
end
