%% @private
%% Recognises the walks that one call of rand_nif_supply can do whole.
-module(rand_nif_idiom).

-export([gathers/1, sort_key/2, is_byte_of/2]).

-import(rand_nif_tree, [view/1]).

-include("rand_nif_walk.hrl").

-type tree() :: rand_nif_tree:tree().

%% For a batched walk that only collects its draws: the function, and its first arguments.
%% It is `mapped' if it makes a list of a term for each row, from that row alone.
-spec gathers(#walk{}) -> {list | reversed | bytes, [tree()]} | mapped | none.
gathers(#walk{round = Round, done = Done, carried = Carried, initial = Initial} = Walk) ->
    {var, Again} = view(Walk#walk.again),
    case
        {
            shape(Round),
            shape(Done),
            lists:map(fun shape/1, Carried),
            lists:map(fun shape/1, Initial)
        }
    of
        {{X, {draw, _}, {Rest, {apply, Again, []}, {cons, X, Rest}}}, {literal, []}, [], []} ->
            {list, []};
        {{X, {draw, _}, {Next, {cons, X, Acc}, {apply, Again, [Next]}}}, Acc, [Acc], _} ->
            {reversed, Initial};
        {{X, {draw, Kinds}, {Next, {append, Acc, X}, {apply, Again, [Next]}}}, Acc, [Acc], [empty]} when
            Kinds =:= {literal, [range]}; Kinds =:= {literal, [shifted]}
        ->
            {bytes, []};
        {_, {literal, []}, [], []} ->
            case view(Round) of
                {'let', _, Draw, Body} ->
                    IsMap =
                        cerl:is_c_primop(Draw) andalso rand_nif_thread:draws(Draw, #{}) andalso
                            ends_in_cell(shape(Body), Again, Body) andalso
                            rand_nif_tree:uses(Walk#walk.element, Body) =:= 0,
                    map_get(IsMap, #{true => mapped, false => none});
                _ ->
                    none
            end;
        _ ->
            none
    end.

-spec ends_in_cell(term(), rand_nif_tree:name(), tree()) -> boolean().
ends_in_cell({{var, Rest}, {apply, Again, []}, {cons, _, {var, Rest}}}, Again, Round) ->
    rand_nif_tree:uses(cerl:c_var(Rest), Round) =:= 2;
ends_in_cell({{var, _}, _, Body}, Again, Round) ->
    ends_in_cell(Body, Again, Round);
ends_in_cell(_, _, _) ->
    false.

%% The kind of draw in `[X || {_, X} <- sort([{draw(), X} || X <- L])]', the old way to shuffle.
-spec sort_key(Outer :: #walk{}, Inner :: #walk{}) -> {ok, rand_nif_step:kind()} | none.
sort_key(Outer, Inner) ->
    case {outline(Outer), outline(Inner)} of
        {
            {Pair, Again,
                {match, Pair, {pair, {var, _}, X}, {Xs, {apply, Again, []}, {cons, X, Xs}}}},
            {Y, Next, {Key, {call, M, F}, {Ys, {apply, Next, []}, {cons, {pair, Key, Y}, Ys}}}}
        } when element(1, X) =:= var ->
            case rand_nif_library_calls:describe(M, F, 0) of
                {draw, Kind, _} -> {ok, Kind};
                _ -> none
            end;
        _ ->
            none
    end.

%% Whether the code is `<<Var>>'.
-spec is_byte_of(tree(), tree()) -> boolean().
is_byte_of(Var, Code) ->
    [lists:droplast(segment(Part)) || cerl:is_c_binary(Code), Part <- rand_nif_tree:parts(Code)] =:=
        [[view(Var), {literal, 8}, {literal, 1}, {literal, integer}]].

-spec outline(#walk{}) -> {term(), term(), term()} | none.
outline(#walk{element = Element, again = Again, round = Round, done = Done}) ->
    case view(Done) of
        {literal, []} -> {shape(Element), cerl:var_name(Again), shape(Round)};
        _ -> none
    end.

%% As much of the code as these patterns need, with a `let' as `{Var, Value, Body}'.
-spec shape(tree()) -> term().
shape(Code) ->
    case {view(Code), rand_nif_tree:parts(Code)} of
        {{'let', [Var], Arg, Body}, _} -> {shape(Var), shape(Arg), shape(Body)};
        {{primop, draw, [Kinds]}, _} -> {draw, shape(Kinds)};
        {{primop, bs_init_writable, _}, _} -> empty;
        {{call, Module, Name, []}, _} -> {call, Module, Name};
        {{cons, Head, Tail}, _} -> {cons, shape(Head), shape(Tail)};
        {{other, values}, [Only]} -> shape(Only);
        {{other, tuple}, [First, Second]} -> {pair, shape(First), shape(Second)};
        {{other, binary}, [Start, Last]} -> appended(segment(Start), segment(Last));
        {{apply, Op, Args}, _} -> {apply, element(2, view(Op)), lists:map(fun shape/1, Args)};
        {{'case', Arg, [Clause | _]}, _} -> matched(Arg, cerl:subtrees(Clause));
        {{Leaf, _} = View, _} when Leaf =:= var; Leaf =:= literal -> View;
        _ -> other
    end.

-spec matched(tree(), [[tree()]]) -> term().
matched(Arg, [Patterns, [Guard], [Body]]) ->
    case {Patterns, view(Guard)} of
        {[Pattern], {literal, true}} -> {match, shape(Arg), shape(Pattern), shape(Body)};
        _ -> other
    end.

-spec segment(tree()) -> [term()].
segment(Segment) ->
    lists:map(fun shape/1, rand_nif_tree:parts(Segment)).

-spec appended([term()], [term()]) -> term().
appended([Start, {literal, all} | _], [Byte, {literal, 8}, {literal, 1}, {literal, integer}, _]) ->
    {append, Start, Byte};
appended(_, _) ->
    other.
