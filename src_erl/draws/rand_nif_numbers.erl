%% @private
%% `bytes', and `list' and `packed' for the distributions of numbers and of vectors. A built-in
%% generator takes one NIF call, and a plug-in one for each chunk.
-module(rand_nif_numbers).

-export([bytes/2, list/3, packed/4, pack/3, check_packed/3, in_chunks/4, joined/1]).

-type type() :: rand_nif_packed_type:type().
-type draw() :: fun((term()) -> {number(), rand:state()}).

-define(FLOAT_ELEMENT_BYTES, 32).
%% A list of no more numbers than this is not held against the limit.
-define(FEW, 8).
%% The numbers that are drawn at a time from a plug-in, whose every request starts them again.
-define(CHUNK, 512).

-spec bytes(term(), term()) -> {binary(), rand:state()}.
bytes(Size, State) when is_integer(Size), Size >= 0 ->
    ok = rand_nif_limit:check_binary(Size),
    Nif = fun(Alg, AlgState) -> rand_nif_native:bytes(Alg, AlgState, Size) end,
    case rand_nif_route:built_in(Nif, State) of
        {_, _} = Drawn -> Drawn;
        _ -> rand_nif_fallback:call(bytes_s, [Size, State])
    end;
bytes(_, _) ->
    rand_nif_error:fail(function_clause, bad_size).

-spec list(term(), non_neg_integer(), term()) -> {list(), rand:state()}.
list(Dist, Count, State) ->
    {ValueBytes, Elements, SetUpBytes} = describe(Dist),
    _ = Count * Elements > ?FEW andalso rand_nif_limit:check_list(Count * ValueBytes, SetUpBytes),
    case rand_nif_route:built_in(list_nif(Dist, Count, State), State) of
        {_, _} = Drawn ->
            Drawn;
        Obstacle ->
            case detour(Obstacle, Dist) of
                plug_in ->
                    Chunk = fun(N, S) -> rand_nif_plug_in:feed(list_nif(Dist, N, S), S) end,
                    {Lists, NewState} = in_chunks(Chunk, Count, Elements, State),
                    {rand_nif_long:append(Lists), NewState};
                Draw ->
                    collect(Draw, Count, State, [])
            end
    end.

-spec packed(term(), non_neg_integer(), type(), term()) -> {binary(), rand:state()}.
packed(Dist, Count, Type, State) ->
    Elements = check_packed(Dist, Count, Type),
    case rand_nif_route:built_in(packed_nif(Dist, Count, Type, State), State) of
        {_, _} = Drawn ->
            Drawn;
        Obstacle ->
            case detour(Obstacle, Dist) of
                plug_in ->
                    Chunk = fun(N, S) -> rand_nif_plug_in:feed(packed_nif(Dist, N, Type, S), S) end,
                    joined(in_chunks(Chunk, Count, Elements, State));
                Draw ->
                    pack(fun(N, S) -> collect(Draw, N, S, []) end, {Dist, Count, Type}, State)
            end
    end.

-spec list_nif(term(), non_neg_integer(), term()) -> rand_nif_route:nif(list()).
list_nif(Dist, Count, State) ->
    fun(Alg, AlgState) -> rand_nif_native:list(Alg, AlgState, for_host(Dist, State), Count) end.

-spec packed_nif(term(), non_neg_integer(), type(), term()) -> rand_nif_route:nif(binary()).
packed_nif(Dist, Count, Type, State) ->
    fun(Alg, Words) -> rand_nif_native:packed(Alg, Words, for_host(Dist, State), Count, Type) end.

%% Where one NIF call cannot draw: single draws, or the NIF on a plug-in's words.
-spec detour(rand_nif_route:obstacle(), term()) -> draw() | plug_in.
detour(Obstacle, Dist) ->
    case {Obstacle, by_rand(Dist)} of
        {plug_in, none} -> plug_in;
        {_, Draw} when Obstacle =:= bad_state; Draw =:= none -> rand_nif_error:fail(Obstacle);
        {_, Draw} -> Draw
    end.

%% Returns the numbers in a value.
-spec check_packed(term(), non_neg_integer(), type()) -> non_neg_integer().
check_packed(Dist, Count, Type) ->
    {_, Elements, SetUpBytes} = describe(Dist),
    ok = rand_nif_limit:check_binary(
        Count * Elements * rand_nif_packed_type:bytes(Type) + SetUpBytes
    ),
    Elements.

%% Packs what List draws, within Dist's bounds unless that is `any'.
-spec pack(
    fun((non_neg_integer(), State) -> {list(), State}), {term(), non_neg_integer(), type()}, State
) ->
    {binary(), State}.
pack(List, {Dist, Count, Type}, State) ->
    Chunk = fun(N, Before) ->
        {Values, After} = List(N, Before),
        case rand_nif_native:pack(Values, N, Dist, Type) of
            Packed when is_binary(Packed) -> {Packed, After};
            Failure -> rand_nif_error:fail(Failure)
        end
    end,
    joined(in_chunks(Chunk, Count, 1, State)).

%% Count values of that many Elements each. Even none is asked for, so that errors show.
-spec in_chunks(
    fun((non_neg_integer(), State) -> {Chunk, State}), non_neg_integer(), non_neg_integer(), State
) ->
    {[Chunk], State}.
in_chunks(Draw, Count, Elements, State) ->
    Most = max(1, ?CHUNK div max(1, Elements)),
    rand_nif_long:mapfoldl(Draw, State, [Count rem Most | lists:duplicate(Count div Most, Most)]).

-spec joined({[binary()], State}) -> {binary(), State}.
joined({Chunks, State}) ->
    {iolist_to_binary(Chunks), State}.

%% What a value takes in a list, the numbers in it, and what preparing takes.
-spec describe(term()) -> {non_neg_integer(), non_neg_integer(), non_neg_integer()}.
describe(Dist) when Dist =:= uniform; Dist =:= uniform_real; Dist =:= normal ->
    {?FLOAT_ELEMENT_BYTES, 1, 0};
describe({uniform, N}) when is_integer(N), N >= 1, N < 1 bsl 59 ->
    {16, 1, 0};
describe(Dist) ->
    case {rand_nif_native:describe(Dist), by_rand(Dist)} of
        {{Bytes, _, _} = Figures, _} when is_integer(Bytes) -> Figures;
        {not_loaded, Draw} when Draw =/= none ->
            {?FLOAT_ELEMENT_BYTES + erlang:external_size(Dist), 1, 0};
        {Failure, _} ->
            rand_nif_error:fail(Failure)
    end.

%% `rand''s own distributions follow a plug-in's callbacks, and need no native code.
-spec by_rand(term()) -> draw() | none.
by_rand(uniform) ->
    fun(State) -> rand_nif_engine:uniform(State, inner) end;
by_rand({uniform, N}) when is_integer(N), N >= 1 ->
    fun(State) -> rand_nif_engine:uniform(N, State, inner) end;
by_rand(uniform_real) ->
    fun(State) -> rand_nif_engine:uniform_real(State, inner) end;
by_rand(normal) ->
    fun(State) -> rand_nif_engine:normal(State, inner) end;
by_rand({normal, Mean, Variance}) when is_float(float(Mean)), float(Variance) >= 0 ->
    fun(State) -> rand_nif_engine:normal(Mean, Variance, State) end;
by_rand(_) ->
    none.

%% Where `rand' would turn a bignum into a float, the host must do it: hosts round differently.
-spec for_host(term(), term()) -> term().
for_host({uniform, N}, {#{max := _}, _}) -> {uniform, host_rounded(N)};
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

-spec collect(draw(), non_neg_integer(), term(), [number()]) -> {[number()], rand:state()}.
collect(_, 0, State, Values) ->
    {lists:reverse(Values), State};
collect(Draw, Count, State, Values) ->
    {Value, NewState} = Draw(State),
    collect(Draw, Count - 1, NewState, [Value | Values]).
