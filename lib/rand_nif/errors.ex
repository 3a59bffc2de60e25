defmodule RandNif.Errors do
  @moduledoc false
  # Raises what the Erlang side throws as an error of the call of `RandNif` that the user made:
  # with its arguments, in its order, and in Elixir's spelling.

  # The arguments are the calling function's.
  @spec worded(atom(), [Macro.t()], keyword()) :: Macro.t()
  defmacro worded(function, arguments, do: call) do
    quote do
      try do
        unquote(call)
      catch
        {:rand_nif_error, failure} ->
          :rand_nif_elixir.raise(failure, unquote(function), unquote(arguments))
      end
    end
  end

  @spec format_error(term(), Exception.stacktrace()) :: %{(pos_integer() | :general) => binary()}
  def format_error(_reason, [{_, function, arguments, info} | _]) do
    cause = info[:error_info].cause
    {place, words} = :rand_nif_elixir.explain(cause, arguments)
    text = own_words(cause) || words |> List.flatten() |> Enum.map(&spelt/1) |> to_string()
    %{position(place, Atom.to_string(function), length(arguments)) => text}
  end

  @spec position(term(), String.t(), arity()) :: pos_integer() | :general
  defp position(place, name, arity) do
    takes_state? = String.ends_with?(name, "_s") or {name, arity} == {"stream", 2}

    case place do
      :state -> if takes_state?, do: arity, else: :general
      :last -> if takes_state?, do: arity - 1, else: arity
      :population -> 1
      :k -> 2
      _ -> place
    end
  end

  @spec spelt(term()) :: IO.chardata() | char()
  defp spelt({~c"K"}), do: "count"
  defp spelt({variable}), do: variable |> to_string() |> String.downcase()
  defp spelt(atom) when is_atom(atom), do: inspect(atom)
  defp spelt(text), do: text

  @spec own_words(term()) :: String.t() | nil
  defp own_words(:bad_sample_size),
    do: "count must be an integer from 0 to the size of the population"

  defp own_words(:bad_population),
    do:
      "a population is a finite Enumerable, a tuple, a positive integer or a weighted/1 term; " <>
        "give a binary, or a tensor's Nx.to_binary/1, to RandNif.rows/2"

  defp own_words(cause) when cause in [:bad_state, :bad_scoped_state],
    do: "not a generator state; make one with RandNif.state/1"

  defp own_words(:bad_alphabet) do
    "an alphabet is :digits, :hex, :alphanumeric, :url_safe, a string, a range of code points, " <>
      "or a list of code points, ranges and strings of one code point, and is not empty"
  end

  defp own_words(_cause), do: nil
end
