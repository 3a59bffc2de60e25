%% @private
%% Terms from `weighted/1': `{weighted, 1, Table}', which gives positions, and
%% `{weighted, 1, Table, Items}', which gives the elements of a tuple.
-module(rand_nif_table).

-export([new/1, pairs/1, packed_weights/1, open/1, positions/3, packed_positions/4]).

-include("rand_nif_rows.hrl").
-include("rand_nif_table.hrl").

-define(MAX_TUPLE_SIZE, (1 bsl 24 - 1)).

-spec new(term()) -> rand_nif:weighted().
new(Rows) when ?IS_ROWS(Rows) ->
    {Binary, Type} = packed_weights(Rows),
    Length = byte_size(Binary) div rand_nif_packed_type:bytes(Type),
    ok = rand_nif_limit:check_binary(Length * ?ENTRY_BYTES),
    prepared(rand_nif_native:weighted_rows(Binary, Type));
new(Map) when is_map(Map) ->
    new(pairs(Map));
new([{_, _} | _] = Pairs) when length(Pairs) > ?MAX_TUPLE_SIZE ->
    rand_nif_error:fail(too_many_items);
new([{_, _} | _] = Pairs) when length(Pairs) > 0 ->
    ok = rand_nif_limit:check_list(8 * length(Pairs), ?ENTRY_BYTES * length(Pairs)),
    {Items, Weights} = unzip(lists:reverse(Pairs), [], []),
    erlang:append_element(table(Weights), rand_nif_population:to_tuple(Items, length(Pairs)));
new(Weights) ->
    table(Weights).

%% As maps, keys such as 1 and 1.0 compare unequal, and so in one order on every release.
-spec pairs(map()) -> [{term(), term()}].
pairs(Map) ->
    Add = fun(Item, Weight, Rest) -> [{Item, #{Item => []}, Weight} | Rest] end,
    Keyed = maps:fold(Add, [], Map),
    rand_nif_long:map(fun({Item, _, Weight}) -> {Item, Weight} end, lists:sort(Keyed)).

%% Rows of numbers, as a NIF can take them.
-spec packed_weights(term()) -> {binary(), rand_nif_packed_type:type()}.
packed_weights(Rows) ->
    case rand_nif_rows:open(Rows) of
        {_, {rows, Binary, Type}} when is_atom(Type) -> {rand_nif_rows:aligned(Binary), Type};
        _ -> rand_nif_error:fail(bad_weights)
    end.

-spec unzip(list(), list(), list()) -> {list(), list()}.
unzip([{Item, Weight} | Pairs], Items, Weights) -> unzip(Pairs, [Item | Items], [Weight | Weights]);
unzip([], Items, Weights) -> {Items, Weights};
unzip(_, _, _) -> rand_nif_error:fail(bad_weights).

-spec table(term()) -> {weighted, 1, binary()}.
table(Weights) ->
    case rand_nif_native:few_weighted(Weights) of
        {weighted, _, _} = Prepared -> Prepared;
        _ when length(Weights) > 0 -> table(Weights, length(Weights));
        _ -> rand_nif_error:fail(bad_weights)
    end.

-spec table(list(), pos_integer()) -> {weighted, 1, binary()}.
table(Weights, Length) ->
    ok = rand_nif_limit:check_binary(Length * ?ENTRY_BYTES),
    prepared(rand_nif_native:weighted(Weights, Length)).

-spec prepared({weighted, 1, binary()} | rand_nif_native:failure()) -> {weighted, 1, binary()}.
prepared({weighted, _, _} = Prepared) -> Prepared;
prepared(Failure) -> rand_nif_error:fail(Failure).

%% The table, and what its positions stand for.
-spec open(tuple()) -> {binary(), rand_nif_population:members()}.
open({weighted, 1, Table}) when bit_size(Table) rem (8 * ?ENTRY_BYTES) =:= 0, Table =/= <<>> ->
    {Table, {byte_size(Table) div ?ENTRY_BYTES, {range, 1, 1}}};
open({weighted, 1, Table, Items}) when
    bit_size(Table) =:= 8 * ?ENTRY_BYTES * tuple_size(Items), Items =/= {}
->
    {Table, {tuple_size(Items), {tuple, Items}}};
open(_) ->
    rand_nif_error:fail(bad_table).

-spec positions(binary(), non_neg_integer(), term()) -> {[pos_integer()], rand:state()}.
positions(Table, Count, State) ->
    case rand_nif_rows:is_aligned(Table) of
        true ->
            rand_nif_numbers:list({weighted, 1, Table}, Count, State);
        false ->
            Read = fun(N, Before) -> read(Table, N, Before) end,
            {Lists, NewState} = rand_nif_numbers:in_chunks(Read, Count, 1, State),
            {rand_nif_long:append(Lists), NewState}
    end.

%% Unlike items, positions have bounds, within which a narrow float must stay.
-spec packed_positions(tuple(), non_neg_integer(), rand_nif_packed_type:type(), term()) ->
    {binary(), rand:state()}.
packed_positions(Weighted, Count, Type, State) ->
    {Table, {Size, _}} = open(Weighted),
    case rand_nif_rows:is_aligned(Table) of
        true ->
            rand_nif_numbers:packed(Weighted, Count, Type, State);
        false ->
            _ = rand_nif_numbers:check_packed({uniform, Size}, Count, Type),
            Read = fun(N, Before) -> read(Table, N, Before) end,
            rand_nif_numbers:pack(Read, {{uniform, Size}, Count, Type}, State)
    end.

%% The NIF says where each draw lands, and the entries are read here.
-spec read(binary(), non_neg_integer(), term()) -> {[pos_integer()], rand:state()}.
read(Table, Count, State) ->
    Entries = byte_size(Table) div ?ENTRY_BYTES,
    Nif = fun(Alg, AlgState) -> rand_nif_native:landings(Alg, AlgState, Entries, Count) end,
    {Landings, NewState} = rand_nif_route:any_generator(Nif, State),
    Position = fun(Index, Unit) ->
        case binary_part(Table, Index * ?ENTRY_BYTES, ?ENTRY_BYTES) of
            <<Stay/float-little, Alias:32/little>> when Stay >= 0, Stay =< 1, Alias < Entries ->
                if
                    Unit < Stay -> Index + 1;
                    true -> Alias + 1
                end;
            _ ->
                rand_nif_error:fail(bad_table)
        end
    end,
    {[Position(trunc(Index), Unit) || [Index, Unit] <- Landings], NewState}.
