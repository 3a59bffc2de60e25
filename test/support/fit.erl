%% Whether numbers look as random as they should.
-module(fit).

-export([chi_squared/2, faults/1]).

%% Points are {X, P(value =< X)}.
chi_squared(Values, Points) ->
    {Edges, Cdf} = lists:unzip(Points),
    Counts = counters:new(length(Edges) + 1, []),
    EdgeTuple = list_to_tuple(Edges),
    lists:foreach(
        fun(X) -> counters:add(Counts, bin(X, EdgeTuple, 1, tuple_size(EdgeTuple) + 1), 1) end,
        Values
    ),
    Total = length(Values),
    lists:sum([
        math:pow(counters:get(Counts, I) - Expected, 2) / Expected
     || {I, {Below, Above}} <- lists:enumerate(lists:zip([0 | Cdf], Cdf ++ [1])),
        Expected <- [Total * (Above - Below)]
    ]).

bin(_, _, Only, Only) ->
    Only;
bin(X, Edges, Low, High) ->
    Middle = (Low + High) div 2,
    case X =< element(Middle, Edges) of
        true -> bin(X, Edges, Low, Middle);
        false -> bin(X, Edges, Middle + 1, High)
    end.

%% Looks at each state's first three floats, against those of states a few places on.
faults(States) ->
    Rows = [element(1, rand_nif:list_s(uniform, 3, State)) || State <- States],
    Columns = [[lists:nth(I, Row) - 0.5 || Row <- Rows] || I <- [1, 2, 3]],
    All = lists:append(Rows),
    [collision || length(lists:usort(All)) < length(All)] ++
        [
            {correlation, Lag}
         || Lag <- [1, 2, 100],
            Xs <- Columns,
            Ys <- Columns,
            is_correlated(Xs, lists:nthtail(Lag, Ys))
        ].

%% Beyond five deviations.
is_correlated(Xs, Ys) ->
    Products = lists:zipwith(fun erlang:'*'/2, lists:sublist(Xs, length(Ys)), Ys),
    abs(12 * lists:sum(Products)) > 5 * math:sqrt(length(Ys)).
