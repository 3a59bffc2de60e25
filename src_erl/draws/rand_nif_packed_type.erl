%% @private
%% The types of a packed number.
-module(rand_nif_packed_type).

-export([named/1, find/1, bytes/1, kind/1, holds/2, nearest_float/1, first/2]).

-export_type([type/0]).

%% `natural' is f64 for floats and s64 for integers.
-type type() :: natural | f16 | bf16 | f32 | f64 | s8 | s16 | s32 | s64 | u8 | u16 | u32 | u64.

-define(IN_NX, #{
    f16 => {f, 16}, bf16 => {bf, 16}, f32 => {f, 32}, f64 => {f, 64},
    s8 => {s, 8}, s16 => {s, 16}, s32 => {s, 32}, s64 => {s, 64},
    u8 => {u, 8}, u16 => {u, 16}, u32 => {u, 32}, u64 => {u, 64}
}).

-spec named(term()) -> type().
named(Given) ->
    case find(Given) of
        [Type] -> Type;
        [] -> rand_nif_error:fail(bad_type)
    end.

%% By its name, or by the tuple that Nx has for it.
-spec find(term()) -> [type()].
find(Given) when is_map_key(Given, ?IN_NX) -> [Given];
find(Given) -> [Type || is_tuple(Given), {Type, InNx} <- maps:to_list(?IN_NX), InNx =:= Given].

%% Of a type, or of the parts of rows.
-spec bytes(type() | pos_integer()) -> pos_integer().
bytes(Width) when is_integer(Width) -> Width;
bytes(natural) -> 8;
bytes(Type) -> element(2, map_get(Type, ?IN_NX)) div 8.

-spec kind(type()) -> integers | floats.
kind(Type) ->
    case map_get(Type, ?IN_NX) of
        {Kind, _} when Kind =:= s; Kind =:= u -> integers;
        _ -> floats
    end.

%% Whether the type has enough digits for the integer.
-spec holds(type(), integer()) -> boolean().
holds(Type, N) ->
    Digits = maps:get(Type, #{f16 => 11, bf16 => 8, f32 => 24, f64 => 53}, all),
    Digits =:= all orelse abs(N) =< (N band -N) bsl Digits.

%% Hosts round a long integer in steps. Its first 63 bits, and whether any follow, round once.
-spec nearest_float(number()) -> float().
nearest_float(N) when is_integer(N), N >= 1 bsl 64 ->
    Dropped = length(integer_to_list(N, 2)) - 63,
    ((N bsr Dropped) bor min(1, N band (1 bsl Dropped - 1))) * math:pow(2, Dropped);
nearest_float(N) when is_integer(N), N < 0 ->
    -nearest_float(-N);
nearest_float(Number) ->
    Number * 1.0.

%% The BEAM has no float that is not finite.
-spec first(binary(), type()) -> number() | infinity | neg_infinity | nan.
first(<<Top:16/little, _/bits>>, bf16) ->
    first(<<0:16, Top:16/little>>, f32);
first(Binary, Type) ->
    {Kind, Bits} = map_get(Type, ?IN_NX),
    case {Kind, Binary} of
        {u, <<Number:Bits/little, _/bits>>} -> Number;
        {s, <<Number:Bits/signed-little, _/bits>>} -> Number;
        {f, <<Number:Bits/float-little, _/bits>>} -> Number;
        {f, <<Word:Bits/little, _/bits>>} -> not_finite(Word, Bits)
    end.

-spec not_finite(non_neg_integer(), pos_integer()) -> infinity | neg_infinity | nan.
not_finite(Word, Bits) ->
    Mantissa = map_get(Bits, #{16 => 10, 32 => 23, 64 => 52}),
    case {Word bsr (Bits - 1), Word band (1 bsl Mantissa - 1)} of
        {0, 0} -> infinity;
        {1, 0} -> neg_infinity;
        _ -> nan
    end.
