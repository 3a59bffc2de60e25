%% @private
%% A key of `derive' and `state', as the NIF takes it.
%%
%% A tuple or a list is hashed as the bytes below, which are released and must never change.
%% Each part starts with its kind and its size, so no two keys share them.
-module(rand_nif_key).

-export([encode/1]).

-dialyzer(no_improper_lists).

-define(DEEPEST, 64).
%% Parts can be shared, so a small term can stand for any number of them.
-define(MOST_BYTES, (1 bsl 20)).
-define(HEADER(Kind, Size), <<Kind, (Size):64/little>>).
-define(HEADER_BYTES, 9).

-type written() :: {iodata(), Room :: integer()}.

%% With the bytes that the NIF is to hash.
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
    Kind =
        case Key < 0 of
            false -> 1;
            true -> 2
        end,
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
