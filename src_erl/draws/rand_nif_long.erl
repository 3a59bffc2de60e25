%% @private
%% Builds lists of any length. A comprehension, like `lists:map' and `lists:append', builds
%% its result as it returns, and cannot be scheduled out then.
-module(rand_nif_long).

-export([map/2, mapfoldl/3, append/1]).

-spec map(fun((A) -> B), [A]) -> [B].
map(Map, List) ->
    map(Map, List, []).

-spec map(fun((A) -> B), [A], [B]) -> [B].
map(_, [], Done) -> lists:reverse(Done);
map(Map, [Element | Rest], Done) -> map(Map, Rest, [Map(Element) | Done]).

-spec mapfoldl(fun((A, Acc) -> {B, Acc}), Acc, [A]) -> {[B], Acc}.
mapfoldl(Map, Start, List) ->
    Step = fun(Element, {Done, Before}) ->
        {Value, After} = Map(Element, Before),
        {[Value | Done], After}
    end,
    {Reversed, Last} = lists:foldl(Step, {[], Start}, List),
    {lists:reverse(Reversed), Last}.

%% Of short lists.
-spec append([[Element]]) -> [Element].
append(Lists) ->
    lists:foldl(fun erlang:'++'/2, [], lists:reverse(Lists)).
