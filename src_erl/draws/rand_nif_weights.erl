%% @private
%% Weights: as a table, or for one pick. `{weighted, 1, Table}' gives positions, and
%% `{weighted, 1, Table, Items}' the elements of a tuple. `{weighted, 2, Table, Items}' has rows or
%% a range in the tuple's place.
-module(rand_nif_weights).

-export([table/1, table/2, open/1, choice_s/2, choice_s/3]).

-include("rand_nif_terms.hrl").

-import(rand_nif_not_loaded, [unless_early/1]).

-type weights() :: [number(), ...] | [{term(), number()}, ...].

-define(MAX_TUPLE_SIZE, (1 bsl 24 - 1)).
%% Makes room for the sum of any floats, and changes no ratio.
-define(SHRINK, (1.0 / (1 bsl 64))).
-define(LEAST_NORMAL, 2.2250738585072014e-308).

-spec table(term()) -> rand_nif:weighted().
table(Rows) when ?IS_ROWS(Rows) ->
    {Binary, Type} = packed_weights(Rows),
    prepared(fun rand_nif_native:weighted_rows/2, Binary, Type,
        byte_size(Binary) div rand_nif_packed_type:bytes(Type));
table(?LOGITS(_, _) = Logits) ->
    rand_nif_logits:table(Logits);
table(Map) when is_map(Map) ->
    table(pairs(Map));
table([{_, _} | _] = Pairs) when length(Pairs) > ?MAX_TUPLE_SIZE ->
    rand_nif_error:fail(too_many_items);
table([{_, _} | _] = Pairs) when length(Pairs) > 0 ->
    ok = rand_nif_limit:check_list(8 * length(Pairs), ?ENTRY_BYTES * length(Pairs)),
    {Items, Weights} = unzip(lists:reverse(Pairs), [], []),
    erlang:append_element(bare(Weights), rand_nif_population:to_tuple(Items, length(Pairs)));
table(Weights) ->
    bare(Weights).

-spec table(term(), term()) -> rand_nif:weighted().
table(Items, Weights) ->
    Members = items(Items, Weights),
    {weighted, 1, Table} = table(Weights),
    case rand_nif_population:storable(Items, Members) of
        Tuple when is_tuple(Tuple) -> {weighted, 1, Table, Tuple};
        List when is_list(List) -> rand_nif_error:fail(too_many_items);
        Unlisted -> {weighted, 2, Table, Unlisted}
    end.

-spec items(term(), term()) -> rand_nif_population:members().
items(Items, Weights) ->
    {Size, _} = Members = rand_nif_population:open_plain(Items),
    Count =
        case Weights of
            [First | _] when not is_tuple(First), length(Weights) > 0 -> length(Weights);
            [] -> 0;
            ?LOGITS(_, _) -> rand_nif_logits:count(Weights);
            _ when ?IS_ROWS(Weights) -> element(1, rand_nif_population:open(Weights));
            _ -> rand_nif_error:fail(not_bare_weights)
        end,
    Count =:= Size orelse rand_nif_error:fail({other_size, "weights", Count, Size}),
    Members.

-spec pairs(map()) -> [{term(), term()}].
pairs(Map) ->
    Sorted = lists:keysort(1, maps:fold(fun(Item, Weight, Rest) -> [{Item, Weight} | Rest] end, [], Map)),
    %% As maps, keys such as 1 and 1.0 compare unequal, and so in one order on every release.
    IsBefore = fun({A, _}, {B, _}) -> {A, #{A => []}} =< {B, #{B => []}} end,
    case has_tie(Sorted) of
        true -> lists:sort(IsBefore, Sorted);
        false -> Sorted
    end.

-spec has_tie([{term(), term()}]) -> boolean().
has_tie([{A, _} | [{B, _} | _] = Rest]) -> A == B orelse has_tie(Rest);
has_tie(_) -> false.

%% Rows of numbers, as a NIF can take them.
-spec packed_weights(term()) -> {binary(), rand_nif_packed_type:type()}.
packed_weights(Rows) ->
    case rand_nif_population:open(Rows) of
        {_, {rows, Binary, Type}} when is_atom(Type) -> {Binary, Type};
        _ -> rand_nif_error:fail(bad_weights)
    end.

-spec unzip(list(), list(), list()) -> {list(), list()}.
unzip([{Item, Weight} | Pairs], Items, Weights) -> unzip(Pairs, [Item | Items], [Weight | Weights]);
unzip([], Items, Weights) -> {Items, Weights};
unzip(_, _, _) -> rand_nif_error:fail(bad_weights).

-spec bare(term()) -> {weighted, 1, binary()}.
bare(Weights) ->
    case unless_early(fun() -> rand_nif_native:few_weighted(Weights) end) of
        {weighted, _, _} = Prepared -> Prepared;
        _ when length(Weights) > 0 ->
            prepared(fun rand_nif_native:weighted/2, Weights, length(Weights), length(Weights));
        _ -> rand_nif_error:fail(bad_weights)
    end.

-spec prepared(fun((A, B) -> term()), A, B, Length :: non_neg_integer()) -> {weighted, 1, binary()}.
prepared(Nif, Weights, Form, Length) ->
    ok = rand_nif_limit:check_binary(Length * ?ENTRY_BYTES),
    case unless_early(fun() -> Nif(Weights, Form) end) of
        {weighted, _, _} = Prepared -> Prepared;
        Failure -> rand_nif_error:fail(Failure)
    end.

%% The table, and what its positions stand for.
-spec open(tuple()) -> {binary(), rand_nif_population:members()}.
open({weighted, 1, Table}) when bit_size(Table) rem (8 * ?ENTRY_BYTES) =:= 0, Table =/= <<>> ->
    {rand_nif_population:aligned(Table), {byte_size(Table) div ?ENTRY_BYTES, {range, 1, 1}}};
open({weighted, 1, Table, Items}) when
    bit_size(Table) =:= 8 * ?ENTRY_BYTES * tuple_size(Items), Items =/= {}
->
    {rand_nif_population:aligned(Table), {tuple_size(Items), {tuple, Items}}};
open({weighted, 2, Table, Items}) when is_map(Items); is_integer(Items) ->
    {Aligned, {Size, _}} = open({weighted, 1, Table}),
    case rand_nif_population:open(Items) of
        {Size, _} = Members -> {Aligned, Members};
        _ -> rand_nif_error:fail(bad_table)
    end;
open(_) ->
    rand_nif_error:fail(bad_table).

%%% `weighted_choice': a sum and a scan. A list is added up here, as a NIF reads it no faster.

-spec choice_s(term(), term()) -> {term(), rand:state()}.
choice_s([_ | _] = Weights, State) ->
    try total(Weights) of
        %% A share of it would be rounded to a few values.
        Total when is_float(Total), Total < ?LEAST_NORMAL ->
            choice_s(scaled(Weights, 1.0 / ?SHRINK), State);
        Total ->
            {Unit, NewState} = rand_nif_as_rand:uniform_s(State),
            {pick(Weights, target(Unit, Total)), NewState}
    catch
        error:badarith -> choice_s(scaled(Weights, ?SHRINK), State)
    end;
choice_s(Rows, State) when ?IS_ROWS(Rows) ->
    {Binary, Type} = packed_weights(Rows),
    {Unit, NewState} = rand_nif_as_rand:uniform_s(State),
    case unless_early(fun() -> rand_nif_native:pick_by_weight(Binary, Type, float(Unit)) end) of
        Position when is_integer(Position) -> {Position, NewState};
        Failure -> rand_nif_error:fail(Failure)
    end;
choice_s(?LOGITS(_, _) = Logits, State) ->
    rand_nif_logits:choice_s(Logits, State);
choice_s(Map, State) when map_size(Map) > 0 ->
    choice_s(pairs(Map), State);
choice_s(_, _) ->
    rand_nif_error:fail(bad_weights).

-spec choice_s(term(), term(), term()) -> {term(), rand:state()}.
choice_s(Items, Weights, State) ->
    Members = items(Items, Weights),
    {Position, NewState} = choice_s(Weights, State),
    {rand_nif_population:nth(Position, Members), NewState}.

%% Raises `badarith' if no float can hold it.
-spec total(nonempty_maybe_improper_list()) -> number().
total(Weights) ->
    Total =
        case Weights of
            [{_, _} | _] -> sum_pairs(Weights, 0);
            _ -> sum(Weights, 0)
        end,
    case Total * 1.0 > 0.0 of
        true -> Total;
        false -> rand_nif_error:fail(bad_weights)
    end.

%% To compare a float with an integer takes a call, so each has a guard of its own.
-define(IS_WEIGHT(W), is_integer(W), W >= 0; is_float(W), W >= 0.0).

-spec sum(term(), number()) -> number().
sum([Weight | Rest], Sum) when ?IS_WEIGHT(Weight) -> sum(Rest, Sum + Weight);
sum([], Sum) -> Sum;
sum(_, _) -> rand_nif_error:fail(bad_weights).

-spec sum_pairs(term(), number()) -> number().
sum_pairs([{_, Weight} | Rest], Sum) when ?IS_WEIGHT(Weight) -> sum_pairs(Rest, Sum + Weight);
sum_pairs([], Sum) -> Sum;
sum_pairs(_, _) -> rand_nif_error:fail(bad_weights).

%% An integer exceeds a float just when it exceeds its whole part.
-spec target(float(), number()) -> number().
target(Unit, Total) when is_integer(Total), Total bsr 64 =:= 0 ->
    trunc(Unit * Total);
target(Unit, Total) when is_integer(Total) ->
    trunc(Unit * rand_nif_packed_type:nearest_float(Total));
target(Unit, Total) ->
    Unit * Total.

%% Rounding can leave no sum above the target.
-spec pick(weights(), number()) -> term().
pick([{_, _} | _] = Pairs, Target) ->
    case scan_pairs(Pairs, 0, Target) of
        [{Item, _} | _] -> Item;
        [] -> element(1, hd(lists:dropwhile(fun({_, W}) -> W == 0 end, lists:reverse(Pairs))))
    end;
pick(Weights, Target) ->
    case scan(Weights, 0, Target, 1) of
        none -> length(lists:dropwhile(fun(W) -> W == 0 end, lists:reverse(Weights)));
        Position -> Position
    end.

-spec scan([number()], number(), number(), pos_integer()) -> pos_integer() | none.
scan([Weight | Rest], Before, Target, Position) ->
    case Before + Weight of
        Sum when Sum > Target -> Position;
        Sum -> scan(Rest, Sum, Target, Position + 1)
    end;
scan([], _, _, _) ->
    none.

-spec scan_pairs([{Item, number()}], number(), number()) -> [{Item, number()}].
scan_pairs([{_, Weight} | Rest] = Pairs, Before, Target) ->
    case Before + Weight of
        Sum when Sum > Target -> Pairs;
        Sum -> scan_pairs(Rest, Sum, Target)
    end;
scan_pairs([], _, _) ->
    [].

-spec scaled(nonempty_maybe_improper_list(), float()) -> weights().
scaled(Weights, Factor) when length(Weights) > 0 ->
    Scale = fun
        ({Item, Weight}) when float(Weight) >= 0.0 -> {Item, Weight * Factor};
        (Weight) when float(Weight) >= 0.0 -> Weight * Factor;
        (_) -> rand_nif_error:fail(bad_weights)
    end,
    rand_nif_population:map(Scale, Weights);
scaled(_, _) ->
    rand_nif_error:fail(bad_weights).
