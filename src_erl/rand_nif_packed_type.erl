%% @private
%% The types of a packed number.
-module(rand_nif_packed_type).

-export([named/1, bytes/1]).

-export_type([type/0]).

%% `natural' is f64 for floats and s64 for integers.
-type type() :: natural | f16 | bf16 | f32 | f64 | s8 | s16 | s32 | s64 | u8 | u16 | u32 | u64.

%% Each with the tuple that Nx has for it.
-define(TYPES, [
    {f32, {f, 32}}, {f64, {f, 64}}, {f16, {f, 16}}, {bf16, {bf, 16}},
    {s8, {s, 8}}, {s16, {s, 16}}, {s32, {s, 32}}, {s64, {s, 64}},
    {u8, {u, 8}}, {u16, {u, 16}}, {u32, {u, 32}}, {u64, {u, 64}}
]).

-spec named(term()) -> type().
named(Given) ->
    case [Type || {Type, InNx} <- ?TYPES, Given =:= Type orelse Given =:= InNx] of
        [Type] -> Type;
        [] -> rand_nif_error:fail(bad_type)
    end.

-spec bytes(type()) -> pos_integer().
bytes(natural) ->
    8;
bytes(Type) ->
    {_, {_, Bits}} = lists:keyfind(Type, 1, ?TYPES),
    Bits div 8.
