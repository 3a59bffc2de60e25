%% @private
%% The draws that `rand' has: `uniform', `uniform_real', `normal' and `bytes'; and `chance'.
%%
%% A NIF call costs more than one step of a 58-bit generator. So `exsss' steps here, and the
%% others in their own callbacks. The NIF draws all else, and `rand' what that does not take.
%% A function without `_s' is given the process's state, and stores the next one.
-module(rand_nif_as_rand).

-export([uniform/1, uniform/2, uniform_real/1, normal/1, normal/3]).
-export([chance/2, chance_s/2]).
-export([uniform_s/1, uniform_s/2, uniform_real_s/1, normal_s/1, normal_s/3, bytes_s/2]).

-include("../state/rand_nif_guards.hrl").
-include("../state/rand_nif_word.hrl").

-compile({inline, [word/1, keep/1, uniform_s/1, natively/4, deviation/1, shift/2]}).
-dialyzer(no_improper_lists).

%% One step of the process's `exsss', if its handler is the one in use. `rand' masks the words too.
-spec word(term()) -> rand:uint58() | none.
word(State) ->
    case {State, get(?IN_USE)} of
        {{Handler, [First | Second]}, {Own, exsss}} when
            Own =:= Handler, is_integer(First), is_integer(Second)
        ->
            {A, B} = {?LOW(58, First), ?LOW(58, Second)},
            _ = put(rand_seed, {Own, [B | ?NEXT(A, B)]}),
            ?OUTPUT(B);
        {{#{type := exsss} = Handler, _}, InUse} when InUse =:= undefined; element(1, InUse) =/= Handler ->
            first_word(State);
        _ ->
            none
    end.

-spec first_word(rand:state()) -> rand:uint58() | none.
first_word(State) ->
    case rand_nif_generator:of_state(State) of
        {_, exsss} -> word(State);
        _ -> none
    end.

-spec keep({Value, rand:state()}) -> Value.
keep({Value, State}) ->
    _ = put(rand_seed, State),
    Value.

-spec natively(rand_nif_generator:nif(Value), fun((term()) -> Drawn), tuple(), term()) -> Drawn when
    Drawn :: {Value, rand:state()}.
natively(Nif, ByRand, Uses, State) ->
    case rand_nif_generator:of_state(State) of
        {Own, Alg} ->
            case Nif(Alg, element(2, State)) of
                {Value, AlgState} -> {Value, {Own, AlgState}};
                Failure when Failure =:= irregular_state; Failure =:= not_loaded ->
                    rand_nif_by_rand:draw(ByRand, Uses, State);
                Failure -> rand_nif_error:fail(Failure)
            end;
        plug_in when element(1, Uses) =:= callbacks, not is_tuple(element(2, State)) -> ByRand(State);
        _ -> rand_nif_by_rand:draw(ByRand, Uses, State)
    end.

-spec uniform(term()) -> float().
uniform(State) ->
    case word(State) of
        none -> keep(uniform_s(State));
        Word -> ?FRACTION(Word)
    end.

-spec uniform_s(term()) -> {float(), rand:state()}.
uniform_s({#{uniform := Uniform}, AlgState} = State) when ?IS_SOUND(AlgState) ->
    Uniform(State);
uniform_s({#{max := ?MAX_WORD, next := _}, [A | B]} = State) when is_integer(A), is_integer(B) ->
    rand:uniform_s(State);
uniform_s(State) ->
    natively(fun rand_nif_native:uniform/2, fun rand:uniform_s/1, {callbacks, 0}, State).

-spec chance(term(), term()) -> boolean().
chance(P, State) ->
    case is_number(P) andalso word(State) of
        Word when is_integer(Word) -> ?FRACTION(Word) < P;
        none -> keep(uniform_s(State)) < P;
        false -> rand_nif_error:fail(bad_probability)
    end.

-spec chance_s(term(), term()) -> {boolean(), rand:state()}.
chance_s(P, State) when is_number(P) ->
    {X, NewState} = uniform_s(State),
    {X < P, NewState};
chance_s(_, _) ->
    rand_nif_error:fail(bad_probability).

-spec uniform(term(), term()) -> pos_integer().
uniform(N, State) when ?IS_WORD(N), N >= 1 ->
    case word(State) of
        none -> keep(uniform_s(N, State));
        Word when ?IS_ACCEPTED(Word, N) -> Word rem N + 1;
        _ -> uniform(N, get(rand_seed))
    end;
uniform(N, State) ->
    keep(uniform_s(N, State)).

-spec uniform_s(term(), term()) -> {pos_integer(), rand:state()}.
uniform_s(N, {#{uniform_n := UniformN}, AlgState} = State) when ?IS_WORD(N), N >= 1, ?IS_SOUND(AlgState) ->
    UniformN(N, State);
uniform_s(N, {#{max := ?MAX_WORD, next := _}, [A | B]} = State) when
    is_integer(N), N >= 1, N < 1 bsl 1000, is_integer(A), is_integer(B)
->
    rand:uniform_s(N, State);
uniform_s(N, State) when ?IS_WORD(N), N >= 1 ->
    range(N, State);
uniform_s(N, State) when is_integer(N), N >= 1 ->
    case rand_nif_generator:of_state(State) of
        %% A deprecated generator scales a float, and hosts differ in how they round N for that.
        {#{max := Max}, _} when N > Max ->
            scaled(N, uniform_s(State));
        %% Here `rand' only joins words, in less time than the NIF takes to read a bignum.
        {#{bits := 58}, _} when
            N =:= 1 bsl 58 orelse (N >= 1 bsl 192 andalso N =< 1 bsl 256), ?IS_SOUND(element(2, State))
        ->
            rand:uniform_s(N, State);
        _ ->
            range(N, State)
    end;
uniform_s(_, _) ->
    rand_nif_error:fail(function_clause, bad_range).

-spec range(pos_integer(), term()) -> {pos_integer(), rand:state()}.
range(N, State) ->
    Nif = fun
        (Alg, Words) when N < 1 bsl 64; N >= 1 bsl 192 -> rand_nif_native:uniform(Alg, Words, N);
        (Alg, Words) -> rand_nif_native:uniform_wide(Alg, Words, <<N:192/little>>)
    end,
    Size = if N < 1 bsl 256 -> 32; true -> erlang:external_size(N) end,
    natively(Nif, fun(Any) -> rand:uniform_s(N, Any) end, {callbacks, 10 * Size}, State).

-spec scaled(pos_integer(), {float(), rand:state()}) -> {pos_integer(), rand:state()}.
scaled(N, {X, State}) ->
    try
        {trunc(X * N) + 1, State}
    catch
        error:badarith -> rand_nif_error:fail(overflow)
    end.

-spec uniform_real(term()) -> float().
uniform_real(State) ->
    keep(uniform_real_s(State)).

-spec uniform_real_s(term()) -> {float(), rand:state()}.
uniform_real_s(State) ->
    case {State, get(?IN_USE)} of
        {{Handler, [A | B]}, {Own, exsss}} when Own =:= Handler, ?ARE_WORDS(A, B) ->
            case ?OUTPUT(?LOW(58, B)) of
                Word when ?HAS_53_BITS(Word) -> {?REAL(Word), {Own, [B | ?NEXT(?LOW(58, A), B)]}};
                _ -> any_real(State)
            end;
        _ ->
            any_real(State)
    end.

-spec any_real(term()) -> {float(), rand:state()}.
any_real(State) ->
    natively(fun rand_nif_native:uniform_real/2, fun rand:uniform_real_s/1, {next, 0}, State).

-spec normal(term()) -> float().
normal(State) ->
    case {State, get(?IN_USE)} of
        {{Handler, [A | B]}, {Own, exsss}} when Own =:= Handler ->
            case rand_nif_native:exsss_normal(A, B) of
                [X | Words] -> keep({X, {Own, Words}});
                _ -> keep(normal_s(State))
            end;
        _ ->
            keep(normal_s(State))
    end.

-spec normal_s(term()) -> {float(), rand:state()}.
normal_s(State) ->
    natively(fun rand_nif_native:normal/2, fun rand:normal_s/1, {callbacks, 0}, State).

%% As in `rand', a bad variance shows before the draw, and a bad mean after it.
-spec normal(term(), term(), term()) -> float().
normal(Mean, Variance, State) ->
    Deviation = deviation(Variance),
    shift(Mean, Deviation * normal(State)).

-spec normal_s(term(), term(), term()) -> {float(), rand:state()}.
normal_s(Mean, Variance, State) when is_float(Variance), Variance >= 0.0; Variance >= 0 ->
    {X, NewState} = normal_s(State),
    {shift(Mean, deviation(Variance) * X), NewState};
normal_s(_, _, _) ->
    rand_nif_error:fail(function_clause, bad_variance).

-spec deviation(term()) -> float().
deviation(Variance) ->
    try
        math:sqrt(Variance)
    catch
        error:Reason -> rand_nif_error:fail(Reason, bad_variance)
    end.

-spec shift(term(), float()) -> float().
shift(Mean, Offset) ->
    try
        Mean + Offset
    catch
        error:badarith -> rand_nif_error:fail(badarith, bad_mean)
    end.

-spec bytes_s(term(), term()) -> {binary(), rand:state()}.
bytes_s(Size, State) when is_integer(Size), Size >= 0 ->
    ok = rand_nif_limit:check_binary(Size),
    Nif = fun(Alg, AlgState) -> rand_nif_native:bytes(Alg, AlgState, Size) end,
    ByRand = fun
        %% OTP 29's callback, on every host.
        ({#{bytes := Bytes}, _} = Any) -> Bytes(Size, Any);
        (Any) -> rand:bytes_s(Size, Any)
    end,
    natively(Nif, ByRand, {callbacks, Size}, State);
bytes_s(_, _) ->
    rand_nif_error:fail(function_clause, bad_size).
