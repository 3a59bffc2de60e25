%% @private
%% `advance', `streams', `split' and `derive'.
-module(rand_nif_position).

-export([advance_s/2, streams_s/2, split_s/1, derive_s/2, child/3]).

-dialyzer(no_improper_lists).

-define(DEEPEST, 64).
%% Parts can be shared, so a small term can stand for any number of them.
-define(MOST_BYTES, (1 bsl 20)).
-define(HEADER(Kind, Size), <<Kind, (Size):64/little>>).
-define(HEADER_BYTES, 9).

-type written() :: {iodata(), Room :: integer()}.

-spec advance_s(term(), term()) -> rand:state().
advance_s(Steps, State) when is_integer(Steps) ->
    {ok, NewState} = natively(
        fun(Alg, AlgState) -> rand_nif_native:advance(Alg, AlgState, Steps) end, State
    ),
    NewState;
advance_s(_, _) ->
    rand_nif_error:fail(bad_integer).

-spec streams_s(term(), term()) -> {[rand:state()], rand:state()}.
streams_s(K, State) when is_integer(K), K >= 0 ->
    ok = rand_nif_limit:check_list(K * element_bytes(State), 0),
    Nif = fun(Alg, AlgState) ->
        rand_nif_native:streams(Alg, AlgState, K, element(1, rand_nif_generator:of_state(State)))
    end,
    case rand_nif_generator:run(Nif, State) of
        {_, _} = Streams -> Streams;
        bad_state -> rand_nif_error:fail(bad_state);
        _ -> by_jumping(K, State, [])
    end;
streams_s(_, _) ->
    rand_nif_error:fail(bad_size).

-spec split_s(term()) -> {rand:state(), rand:state()}.
split_s(State) ->
    case rand_nif_generator:of_state(State) of
        {Handler, Alg} ->
            case rand_nif_native:split(Alg, element(2, State)) of
                {Child, Parent} -> {{Handler, Child}, {Handler, Parent}};
                Failure -> rand_nif_error:fail(Failure)
            end;
        Obstacle ->
            rand_nif_error:fail(Obstacle)
    end.

-spec derive_s(term(), term()) -> rand:state().
derive_s(Key, State) ->
    case rand_nif_generator:of_state(State) of
        {Handler, Alg} -> {Handler, child(Alg, element(2, State), Key)};
        Obstacle -> _ = encode(Key), rand_nif_error:fail(Obstacle)
    end.

-spec child(rand:builtin_alg(), AlgState :: term(), Key :: term()) -> term().
child(Alg, AlgState, Given) ->
    {Key, Size} = encode(Given),
    element(1, rand_nif_generator:required(rand_nif_native:derive(Alg, AlgState, Key, Size))).

-spec natively(rand_nif_generator:nif(Value), term()) -> {Value, rand:state()}.
natively(Nif, State) ->
    rand_nif_generator:required(rand_nif_generator:run(Nif, State)).

%% A list cell, the state's tuple and its words; the handler is shared. A
%% plug-in is taken to be as large as the largest built-in generator.
-spec element_bytes(term()) -> pos_integer().
element_bytes({_, [_ | Word]}) when is_integer(Word) -> 56;
element_bytes({#{type := exro928ss}, _}) -> 320;
element_bytes(_) -> 576.

-spec by_jumping(non_neg_integer(), rand:state(), [rand:state()]) -> {[rand:state()], rand:state()}.
by_jumping(0, State, States) ->
    {lists:reverse(States), State};
by_jumping(K, State, States) ->
    by_jumping(K - 1, rand_nif_by_rand:jump(State), [State | States]).

%% A key as the NIF takes it, with the bytes to hash. Those of a tuple or a list are released, and
%% must never change. Each part starts with its kind and its size, so no two keys share them.
-spec encode(term()) -> {integer() | binary() | {binary()} | [binary()], non_neg_integer()}.
encode(Key) when is_integer(Key) ->
    {Key, 0};
encode(Key) when is_binary(Key) ->
    {Key, byte_size(Key)};
encode(Key) when is_atom(Key) ->
    {{atom_to_binary(Key)}, 0};
encode(Key) ->
    {Parts, Room} = part(Key, ?DEEPEST, [], ?MOST_BYTES),
    {[iolist_to_binary(Parts)], ?MOST_BYTES - Room}.

-spec part(term(), Depth :: integer(), iodata(), Room :: integer()) -> written().
part(Key, _, Before, Room) when is_integer(Key) ->
    Kind = if Key < 0 -> 2; true -> 1 end,
    _ = erlang:external_size(Key) < 2 * ?MOST_BYTES orelse rand_nif_error:fail(key_too_large),
    bytes(Kind, binary:encode_unsigned(abs(Key), little), Before, Room);
part(Key, _, Before, Room) when is_binary(Key) ->
    bytes(3, Key, Before, Room);
part(Key, _, Before, Room) when is_atom(Key) ->
    bytes(4, atom_to_binary(Key), Before, Room);
part(Key, 0, _, _) when is_tuple(Key); is_list(Key) ->
    rand_nif_error:fail(key_too_large);
part(Key, _, _, Room) when tuple_size(Key) * ?HEADER_BYTES > Room ->
    rand_nif_error:fail(key_too_large);
part(Key, Depth, Before, Room) when is_tuple(Key) ->
    parts(tuple_to_list(Key), Depth - 1, {[Before | ?HEADER(5, tuple_size(Key))], less(Room, 0)});
part(Key, Depth, Before, Room) when length(Key) >= 0 ->
    parts(Key, Depth - 1, {[Before | ?HEADER(6, length(Key))], less(Room, 0)});
part(_, _, _, _) ->
    rand_nif_error:fail(bad_key).

-spec parts(list(), integer(), written()) -> written().
parts([], _, Written) -> Written;
parts([Key | Keys], Depth, {Before, Room}) -> parts(Keys, Depth, part(Key, Depth, Before, Room)).

-spec bytes(byte(), binary(), iodata(), integer()) -> written().
bytes(Kind, Bytes, Before, Room) ->
    {[Before, ?HEADER(Kind, byte_size(Bytes)) | Bytes], less(Room, byte_size(Bytes))}.

-spec less(integer(), non_neg_integer()) -> non_neg_integer().
less(Room, Bytes) when Room >= ?HEADER_BYTES + Bytes -> Room - ?HEADER_BYTES - Bytes;
less(_, _) -> rand_nif_error:fail(key_too_large).
