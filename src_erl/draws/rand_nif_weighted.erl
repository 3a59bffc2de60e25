%% @private
%% Terms from `weighted/1': `{weighted, 1, Table}', which gives positions, and
%% `{weighted, 1, Table, Items}', which gives the elements of a tuple.
-module(rand_nif_weighted).

-export([new/1, open/1, is_aligned/1, draw/2, list/3, sample/3]).

-include("rand_nif_weighted.hrl").

-define(MAX_TUPLE_SIZE, (1 bsl 24 - 1)).

-type items() :: tuple() | positions.

-spec new(term()) -> rand_nif:weighted().
new(Map) when is_map(Map) ->
    %% As maps, keys such as 1 and 1.0 compare unequal, and so in one order on every release.
    Add = fun(Item, Weight, Rest) -> [{Item, #{Item => []}, Weight} | Rest] end,
    Keyed = maps:fold(Add, [], Map),
    new(rand_nif_long:map(fun({Item, _, Weight}) -> {Item, Weight} end, lists:sort(Keyed)));
new([{_, _} | _] = Pairs) when length(Pairs) > ?MAX_TUPLE_SIZE ->
    rand_nif_error:fail(too_many_items);
new([{_, _} | _] = Pairs) when length(Pairs) > 0 ->
    ok = rand_nif_limit:check_list(8 * length(Pairs), ?ENTRY_BYTES * length(Pairs)),
    {Items, Weights} = unzip(lists:reverse(Pairs), [], []),
    erlang:append_element(table(Weights), rand_nif_population:to_tuple(Items, length(Pairs)));
new(Weights) ->
    table(Weights).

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
    case rand_nif_native:weighted(Weights, Length) of
        {weighted, _, _} = Prepared -> Prepared;
        Failure -> rand_nif_error:fail(Failure)
    end.

%% A table that is not aligned must not go to a NIF.
-spec open(tuple()) -> {IsAligned :: boolean(), binary(), items()}.
open({weighted, 1, Table}) when bit_size(Table) rem (8 * ?ENTRY_BYTES) =:= 0, Table =/= <<>> ->
    {is_aligned(Table), Table, positions};
open({weighted, 1, Table, Items}) when
    bit_size(Table) =:= 8 * ?ENTRY_BYTES * tuple_size(Items), Items =/= {}
->
    {is_aligned(Table), Table, Items};
open(_) ->
    rand_nif_error:fail(bad_table).

-spec is_aligned(binary()) -> boolean().
is_aligned(Table) ->
    %% A shorter part could be a fresh copy.
    byte_size(Table) =< ?SMALL_TABLE_BYTES orelse
        rand_nif_native:is_aligned(binary_part(Table, 0, 72)) =/= false.

-spec draw(tuple(), term()) -> {term(), rand:state()}.
draw(Weighted, State) ->
    case open(Weighted) of
        {true, Table, Items} ->
            {Position, NewState} = rand_nif_values:draw({weighted, 1, Table}, State),
            {item(Position, Items), NewState};
        {false, _, _} ->
            {[Item], NewState} = list(Weighted, 1, State),
            {Item, NewState}
    end.

-spec list(tuple(), non_neg_integer(), term()) -> {list(), rand:state()}.
list(Weighted, Count, State) ->
    case open(Weighted) of
        {true, Table, Items} ->
            items(rand_nif_values:list({weighted, 1, Table}, Count, State), Items);
        {false, Table, Items} ->
            ok = rand_nif_limit:check_list(16 * Count, 0),
            {Lists, NewState} = rand_nif_values:in_chunks(
                fun(N, S) -> read(Table, N, S) end, Count, 1, State
            ),
            items({rand_nif_long:append(Lists), NewState}, Items)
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

-spec sample(non_neg_integer(), tuple(), term()) -> {list(), rand:state()}.
sample(K, Weighted, State) ->
    {IsAligned, Given, Items} = open(Weighted),
    K * ?ENTRY_BYTES =< byte_size(Given) orelse rand_nif_error:fail(sample_too_large),
    ok = rand_nif_limit:check_list(16 * K, 0),
    Table =
        case IsAligned of
            true -> Given;
            false -> realign(Given, <<>>)
        end,
    Nif = fun(Alg, AlgState) -> rand_nif_native:sample_weighted(Alg, AlgState, K, Table) end,
    items(rand_nif_route:any_generator(Nif, State), Items).

%% In parts, between which the process can be scheduled out.
-spec realign(binary(), binary()) -> binary().
realign(Table, Done) when byte_size(Table) > 256 ->
    {Part, Rest} = split_binary(Table, 256),
    realign(Rest, <<Done/binary, Part/binary>>);
realign(Rest, Done) ->
    <<Done/binary, Rest/binary>>.

-spec items({[pos_integer()], State}, items()) -> {list(), State}.
items(Drawn, positions) ->
    Drawn;
items({Positions, State}, Items) ->
    {rand_nif_population:at(Positions, {tuple_size(Items), {tuple, Items}}), State}.

-spec item(pos_integer(), items()) -> term().
item(Position, positions) -> Position;
item(Position, Items) -> element(Position, Items).
