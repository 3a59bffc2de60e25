%% @private
%% `draw', `list' and `packed', for the distributions of numbers and of vectors.
-module(rand_nif_values).

-export([draw/2, list/3, packed/4, pack/3, check_packed/3, in_chunks/4, joined/1]).

-type type() :: rand_nif_packed_type:type().
-type draw() :: fun((term()) -> {number(), rand:state()}).

-define(FLOAT_ELEMENT_BYTES, 32).
%% A list of no more numbers than this is not held against the limit.
-define(FEW, 8).
%% The numbers that are drawn at a time from a plug-in, whose every request starts them again.
-define(CHUNK, 512).

-spec draw(term(), term()) -> {term(), rand:state()}.
draw(Dist, State) ->
    case {by_rand(Dist), rand_nif_handler:open(State)} of
        {none, {Alg, Handler, AlgState}} ->
            case rand_nif_native:draw(Alg, AlgState, Dist) of
                {Value, NewAlgState} -> {Value, {Handler, NewAlgState}};
                long_vector -> first_of_list(Dist, State);
                Failure -> rand_nif_error:fail(Failure)
            end;
        {none, foreign} ->
            first_of_list(Dist, State);
        {Draw, _} ->
            Draw(State)
    end.

-spec first_of_list(term(), term()) -> {term(), rand:state()}.
first_of_list(Dist, State) ->
    {[Value], NewState} = list(Dist, 1, State),
    {Value, NewState}.

-spec list(term(), non_neg_integer(), term()) -> {list(), rand:state()}.
list(Dist, Count, State) ->
    {ValueBytes, Elements, SetUpBytes} = describe(Dist),
    _ = Count * Elements > ?FEW andalso rand_nif_limit:check_list(Count * ValueBytes, SetUpBytes),
    Nif = fun(N) ->
        fun(Alg, AlgState) -> rand_nif_native:list(Alg, AlgState, for_host(Dist, State), N) end
    end,
    case {rand_nif_route:built_in(Nif(Count), State), by_rand(Dist)} of
        {{_, _} = Drawn, _} ->
            Drawn;
        {plug_in, none} ->
            Chunk = fun(N, S) -> rand_nif_plug_in:feed(Nif(N), S) end,
            {Lists, NewState} = in_chunks(Chunk, Count, Elements, State),
            {rand_nif_long:append(Lists), NewState};
        {Obstacle, Draw} when Obstacle =:= bad_state; Draw =:= none ->
            rand_nif_error:fail(Obstacle);
        {_, Draw} ->
            collect(Draw, Count, State, [])
    end.

-spec packed(term(), non_neg_integer(), type(), term()) -> {binary(), rand:state()}.
packed(Dist, Count, Type, State) ->
    Elements = check_packed(Dist, Count, Type),
    Nif = fun(N) ->
        fun(Alg, AlgState) ->
            rand_nif_native:packed(Alg, AlgState, for_host(Dist, State), N, Type)
        end
    end,
    case {rand_nif_route:built_in(Nif(Count), State), by_rand(Dist)} of
        {{_, _} = Drawn, _} ->
            Drawn;
        {plug_in, none} ->
            joined(
                in_chunks(fun(N, S) -> rand_nif_plug_in:feed(Nif(N), S) end, Count, Elements, State)
            );
        {Obstacle, Draw} when Obstacle =:= bad_state; Draw =:= none ->
            rand_nif_error:fail(Obstacle);
        {_, Draw} ->
            pack(fun(N, S) -> collect(Draw, N, S, []) end, {Dist, Count, Type}, State)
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
    fun rand_nif_mirror:uniform_s/1;
by_rand({uniform, N}) when is_integer(N), N >= 1 ->
    fun(State) -> rand_nif_mirror:uniform_s(N, State) end;
by_rand(uniform_real) ->
    fun rand_nif_mirror:uniform_real_s/1;
by_rand(normal) ->
    fun rand_nif_mirror:normal_s/1;
by_rand({normal, Mean, Variance}) when is_float(float(Mean)), float(Variance) >= 0 ->
    fun(State) -> rand_nif_mirror:normal_s(Mean, Variance, State) end;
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
