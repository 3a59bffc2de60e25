%% @private
%% What the batched loops of 0.2.0 call. Compiled programs depend on these functions.
%%
%% Each changes the process's state only once the whole loop has succeeded. Where it
%% gives `single' or raises an error, the caller runs the loop as it was written.
-module(rand_nif_batch).

-export([loop/4, sort/2]).

%% The number of rounds, or the elements if the loop uses them.
-type source() :: non_neg_integer() | list().
%% Runs the loop on a list with a term for each round: a value, or a tuple of them
%% if there are several distributions; and that as `{Element, Drawn}' for elements.
-type body() :: fun((list()) -> list() | bitstring()) | as_drawn | as_bytes.

-spec loop(list | binary, source(), tuple(), body()) -> list() | bitstring() | single.
loop(Kind, Source, Dists, Body) ->
    Draws = list_to_tuple([draw(Dist) || Dist <- tuple_to_list(Dists)]),
    Count = if is_integer(Source) -> Source; true -> length(Source) end,
    Add = fun
        (Rows, {Parts, Left}) when is_integer(Left); is_atom(Body) ->
            {[part(Body, Rows) | Parts], Left};
        (Rows, {Parts, Left}) ->
            {Elements, Rest} = lists:split(length(Rows), Left),
            {[Body(lists:zip(Elements, Rows)) | Parts], Rest}
    end,
    Run = fun(Alg, State) ->
        rand_nif_supply:fold(Add, {[], Source}, rand_nif_supply:new(Draws, Count, Alg, State))
    end,
    case {on_process(Run), Kind} of
        {single, _} -> single;
        {{Parts, _}, list} -> lists:append(lists:reverse(Parts));
        {{Parts, _}, binary} -> list_to_bitstring(lists:reverse(Parts))
    end.

%% The list in the order of a float from Dist for each element.
-spec sort(list(), uniform | uniform_real | normal) -> list() | single.
sort(List, Dist) ->
    on_process(fun(Alg, State) -> rand_nif_supply:sort(Dist, List, Alg, State) end).

-spec on_process(fun((atom(), term()) -> nonempty_maybe_improper_list() | none)) -> term().
on_process(Run) ->
    case rand_nif_supply:open() of
        [Alg | {_, Words} = State] -> value(rand_nif_carry:close(State, Run(Alg, Words)));
        none -> single
    end.

-spec value(nonempty_maybe_improper_list() | none) -> term().
value([Value | _]) -> Value;
value(none) -> single.

-spec draw(term()) -> tuple().
draw({uniform, N}) -> {range, N};
draw({uniform_int, Low, High}) -> {shifted, High - Low + 1, Low - 1};
draw({normal, Mean, Variance}) -> {scaled_normal, Mean, Variance};
draw(Name) -> {Name}.

-spec part(body(), list()) -> list() | bitstring().
part(as_drawn, Rows) -> Rows;
part(as_bytes, Rows) -> <<<<Value>> || Value <- Rows>>;
part(Body, Rows) -> Body(Rows).
