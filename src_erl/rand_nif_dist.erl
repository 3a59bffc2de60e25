%% @private
%% `draw', `list' and `packed'.
-module(rand_nif_dist).

-export([draw_s/2, list_s/3, packed_s/3]).

-include("rand_nif_internal.hrl").

-type draw() :: fun((rand:state()) -> {number(), rand:state()}).

-define(PACKED_BYTES, 8).
-define(FLOAT_ELEMENT_BYTES, 32).
%% A list no longer than this is not held against the limit.
-define(FEW, 8).

-spec draw_s(term(), term()) -> {number(), rand:state()}.
draw_s(Dist, State) ->
    Args = [Dist, State],
    ?ROUTE(
        draw_s,
        Args,
        rand_nif_native:draw(Alg, AlgState, for_host(Dist, Handler)),
        (by_rand(draw_s, Args))(State)
    ).

-spec list_s(term(), term(), term()) -> {[number()], rand:state()}.
list_s(Dist, Count, State) when is_integer(Count), Count >= 0 ->
    Args = [Dist, Count, State],
    _ = Count > ?FEW andalso rand_nif_limit:check(Count * element_bytes(Args), list_s, Args),
    ?ROUTE(
        list_s,
        Args,
        rand_nif_native:list(Alg, AlgState, for_host(Dist, Handler), Count),
        collect(by_rand(list_s, Args), Count, State, [])
    );
list_s(Dist, Count, State) ->
    rand_nif_error:raise(bad_count, list_s, [Dist, Count, State]).

-spec packed_s(term(), term(), term()) -> {binary(), rand:state()}.
packed_s(Dist, Count, State) when is_integer(Count), Count >= 0 ->
    Args = [Dist, Count, State],
    ok = rand_nif_limit:check(Count * ?PACKED_BYTES, packed_s, Args),
    ?ROUTE(
        packed_s,
        Args,
        rand_nif_native:packed(Alg, AlgState, for_host(Dist, Handler), Count),
        case describe(packed_s, Args) of
            {_, Type} when is_atom(Type) -> pack(by_rand(packed_s, Args), Count, State, <<>>, Args);
            {_, TooWide} -> rand_nif_error:raise(TooWide, packed_s, Args)
        end
    );
packed_s(Dist, Count, State) ->
    rand_nif_error:raise(bad_count, packed_s, [Dist, Count, State]).

%% Where `rand' would turn a bignum into a float, the host must do it: hosts round differently.
-spec for_host(term(), rand:alg_handler()) -> term().
for_host({uniform, N}, #{max := _}) -> {uniform, host_rounded(N)};
for_host({normal, Mean, Variance}, _) -> {normal, host_rounded(Mean), host_rounded(Variance)};
for_host(Dist, _) -> Dist.

-spec host_rounded(Number) -> Number.
host_rounded(N) when is_integer(N), abs(N) >= 1 bsl 64 ->
    try
        trunc(float(N))
    catch
        error:badarg -> N
    end;
host_rounded(Other) ->
    Other.

%% A distribution without parameters is one of floats.
-spec element_bytes([term(), ...]) -> pos_integer().
element_bytes([Dist | _]) when is_atom(Dist) -> ?FLOAT_ELEMENT_BYTES;
element_bytes(Args) -> element(1, describe(list_s, Args)).

-spec describe(atom(), [term(), ...]) -> {pos_integer(), rand_nif_native:failure()}.
describe(Function, [Dist | _] = Args) ->
    case rand_nif_native:describe(Dist) of
        {_, _} = Description -> Description;
        Failure -> rand_nif_error:raise(Failure, Function, Args)
    end.

%% How to draw from a state that the native code does not know.
-spec by_rand(atom(), [term(), ...]) -> draw().
by_rand(Function, [Dist | _] = Args) ->
    _ = describe(Function, Args),
    case rand_nif_fallback:has_handler(lists:last(Args)) andalso Dist of
        uniform -> fun rand_nif:uniform_s/1;
        {uniform, N} -> fun(State) -> rand_nif:uniform_s(N, State) end;
        uniform_real -> fun rand_nif:uniform_real_s/1;
        normal -> fun rand_nif:normal_s/1;
        {normal, M, V} -> fun(State) -> rand_nif:normal_s(M, V, State) end;
        _ -> rand_nif_fallback:refuse(Function, Args)
    end.

-spec collect(draw(), non_neg_integer(), rand:state(), [number()]) -> {[number()], rand:state()}.
collect(_, 0, State, Values) ->
    {lists:reverse(Values), State};
collect(Draw, Count, State, Values) ->
    {Value, NewState} = Draw(State),
    collect(Draw, Count - 1, NewState, [Value | Values]).

-spec pack(draw(), non_neg_integer(), rand:state(), binary(), [term()]) -> {binary(), rand:state()}.
pack(_, 0, State, Packed, _) ->
    %% Appending leaves spare room, which the result must not hold on to.
    {binary:copy(Packed), State};
pack(Draw, Count, State, Packed, Args) ->
    case Draw(State) of
        {X, Next} when is_float(X) ->
            pack(Draw, Count - 1, Next, <<Packed/binary, X:64/float-little>>, Args);
        {X, Next} when is_integer(X), abs(X) < 1 bsl 63 ->
            pack(Draw, Count - 1, Next, <<Packed/binary, X:64/signed-little>>, Args);
        _ ->
            rand_nif_error:raise(overflow, packed_s, Args)
    end.
