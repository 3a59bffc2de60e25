defmodule RandNif.Errors do
  @moduledoc false
  # Restates an error of `:rand_nif` for the call of `RandNif` that the user made: with its
  # arguments, in its order, and in Elixir's spelling.

  # The arguments are the calling function's.
  @spec restating(atom(), [Macro.t()], keyword()) :: Macro.t()
  defmacro restating(function, arguments, do: call) do
    quote do
      try do
        unquote(call)
      catch
        :error, reason ->
          RandNif.Errors.restate(reason, __STACKTRACE__, unquote(function), unquote(arguments))
      end
    end
  end

  @spec restate(term(), Exception.stacktrace(), atom(), list()) :: no_return()
  def restate(reason, stack, function, arguments) do
    with [{:rand_nif, inner, given, [error_info: %{cause: cause}]} | _] <- stack,
         true <- own?(function, arguments, inner, given) do
      top = {RandNif, function, arguments, error_info: %{module: __MODULE__, cause: cause}}
      ours = [:rand_nif, :rand_nif_error, RandNif, RandNif.Population, RandNif.Streams]
      callers = Enum.drop_while(stack, &(elem(&1, 0) in ours))

      # Elixir never asks for an explanation of these two, but it prints a frame's arguments.
      shown =
        if reason in [:function_clause, :badarith],
          do: [{__MODULE__, :explanation, [elem(explain(cause), 1)], []}],
          else: []

      :erlang.raise(:error, reason, [top | shown] ++ callers)
    else
      _ -> :erlang.raise(:error, reason, stack)
    end
  end

  # The user's own code can call `:rand_nif` too: in a fun, or as an enumerable is listed.
  @spec own?(atom(), list(), atom(), list()) :: boolean()
  defp own?(function, arguments, inner, given) when function in [:with_state, :with_seed],
    do: {function, arguments} === {inner, given}

  defp own?(function, _, inner, _), do: inner == function or function in [:seed, :stream]

  @spec format_error(term(), Exception.stacktrace()) :: %{(pos_integer() | :general) => binary()}
  def format_error(_reason, [{_, function, arguments, info} | _]) do
    {place, text} = explain(info[:error_info].cause)
    %{position(place, function, length(arguments)) => text}
  end

  @spec position(term(), atom(), arity()) :: pos_integer() | :general
  defp position(:population, _function, _arity), do: 1
  defp position(1, function, _arity) when function in [:sample, :packed_sample], do: 2
  defp position(:type, _function, arity), do: arity
  defp position(:state, :stream, 2), do: 2
  defp position(:state, _function, _arity), do: :general
  defp position(place, _function, _arity), do: place

  @spec explain(:rand_nif_error.cause()) :: {term(), String.t()}
  defp explain(cause) do
    {place, text} = :rand_nif_error.explain(cause)
    {place, own_words(cause) || text |> IO.chardata_to_string() |> spelt()}
  end

  @spec own_words(:rand_nif_error.cause()) :: String.t() | nil
  defp own_words(:bad_sample_size),
    do: "count must be an integer from 0 to the size of the population"

  defp own_words(:sample_too_large),
    do: "count must be no more than the number of weights that are > 0"

  defp own_words(:bad_population),
    do: "a population is a finite Enumerable, a tuple, a positive integer or a weighted/1 term"

  defp own_words(cause) when cause in [:bad_state, :bad_scoped_state],
    do: "not a generator state; make one with RandNif.state/1"

  defp own_words(:bad_alphabet) do
    "an alphabet is :digits, :hex, :alphanumeric, :url_safe, a string, a range of code points, " <>
      "or a list of code points, ranges and strings of one code point, and is not empty"
  end

  defp own_words({:spelt_alphabet, name}),
    do: "this string would give only its own letters; use the atom #{inspect(name)}"

  defp own_words(_cause), do: nil

  # Erlang's variables become lower case, and its atoms get a colon.
  @spec spelt(String.t()) :: String.t()
  defp spelt(text) do
    families = with :not_loaded <- :rand_nif_native.families(), do: []
    parameters = Enum.flat_map(families, &elem(&1, 1))
    variables = Enum.join(~w(Count Weights Weight Item List Binary Type) ++ parameters, "|")

    text
    |> String.replace(~r/\b(#{variables})\b/, &String.downcase/1)
    |> String.replace(~r/\b(b?f16|f32|f64|[su](8|16|32|64)|(neg_)?infinity|each(?=,))\b/, ":\\0")
  end
end
