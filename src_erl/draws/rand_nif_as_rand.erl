%% @private
%% The draws that `rand' has: `uniform', `uniform_real', `normal' and `bytes'; and `chance'.
%%
%% The NIF draws what rand_nif_quick.hrl does not, and `rand' what the NIF does not take.
%% A function without `_s' is given the process's state, and stores the next one.
-module(rand_nif_as_rand).

-export([natively/1, natively/2, uniform_real/1, normal/1, normal/3]).
-export([uniform_s/1, uniform_s/2, wide_s/2]).
-export([uniform_real_s/1, normal_s/1, normal_s/3, bytes_s/2, chance_s/2]).

-compile({inline, [deviation/1, shift/2]}).

%% What to draw. An integer N stands for 1 to N.
-type goal() :: uniform | uniform_real | normal | pos_integer() | {bytes, non_neg_integer()}.

-include("rand_nif_quick.hrl").

-spec uniform_s(term()) -> {float(), rand:state()}.
uniform_s(State) ->
    case quickly(?UNIT, State, returned, ?PLAIN) of
        none -> natively(State);
        Drawn -> Drawn
    end.

-spec uniform_s(term(), term()) -> {pos_integer(), rand:state()}.
uniform_s(N, State) when ?IS_SIZE(N) ->
    case quickly({position, N}, State, returned, ?PLAIN) of
        none -> natively(N, State);
        Drawn -> Drawn
    end;
uniform_s(N, State) ->
    wide_s(N, State).

%% These two call no callback, and leave the state's handler as the one in use.
-spec natively(term()) -> {float(), rand:state()}.
natively(State) ->
    by_nif(uniform, State).

-spec natively(term(), term()) -> {number(), rand:state()}.
natively(N, State) when ?IS_SIZE(N) ->
    by_nif(N, State);
natively(N, State) ->
    wide_s(N, State).

%% For an N that does not fit a word.
-spec wide_s(term(), term()) -> {number(), rand:state()}.
wide_s(N, _) when not is_integer(N); N < 1 ->
    rand_nif_error:fail(function_clause, bad_range);
wide_s(N, {#{max := Max}, _} = State) when N > Max ->
    %% A deprecated generator scales a float, and hosts differ in how they round N for that.
    case generator(State) of
        {Own, _} -> scaled(N, uniform_s({Own, element(2, State)}));
        _ -> by_rand(N, State)
    end;
%% Here `rand' only joins words, in less time than the NIF takes to read a bignum.
wide_s(N, {#{bits := 58}, Words} = State) when
    N =:= 1 bsl 58 orelse (N >= 1 bsl 192 andalso N =< 1 bsl 256), ?IS_SOUND(Words)
->
    rand:uniform_s(N, State);
wide_s(N, State) ->
    by_nif(N, State).

-spec scaled(pos_integer(), {float(), rand:state()}) -> {pos_integer(), rand:state()}.
scaled(N, {X, State}) ->
    try
        {trunc(X * N) + 1, State}
    catch
        error:badarith -> rand_nif_error:fail(overflow)
    end.

-spec by_nif(goal(), term()) -> {term(), rand:state()}.
by_nif(Goal, State) ->
    case generator(State) of
        {Own, Alg} ->
            Words = element(2, State),
            Outcome =
                case Goal of
                    uniform -> rand_nif_native:uniform(Alg, Words);
                    uniform_real -> rand_nif_native:uniform_real(Alg, Words);
                    normal -> rand_nif_native:normal(Alg, Words);
                    {bytes, Size} -> rand_nif_native:bytes(Alg, Words, Size);
                    N when N =< ?MAX_WORD; N < 1 bsl 64; N >= 1 bsl 192 ->
                        rand_nif_native:uniform(Alg, Words, N);
                    N -> rand_nif_native:uniform_wide(Alg, Words, <<N:192/little>>)
                end,
            case Outcome of
                {Value, After} -> {Value, {Own, After}};
                _ when Outcome =:= irregular_state; Outcome =:= not_loaded -> by_rand(Goal, State);
                Failure -> rand_nif_error:fail(Failure)
            end;
        plug_in when Goal =/= uniform_real, not is_tuple(element(2, State)) ->
            as_otp_29(Goal, State);
        _ ->
            by_rand(Goal, State)
    end.

-spec by_rand(goal(), term()) -> {term(), rand:state()}.
by_rand(Goal, State) ->
    Uses =
        case Goal of
            uniform_real -> {next, 0};
            {bytes, Size} -> {callbacks, Size};
            _ -> {callbacks, 10 * erlang:external_size(Goal)}
        end,
    rand_nif_by_rand:draw(fun(Any) -> as_otp_29(Goal, Any) end, Uses, State).

-spec as_otp_29(goal(), term()) -> {term(), term()}.
as_otp_29(uniform, State) -> rand:uniform_s(State);
as_otp_29(uniform_real, State) -> rand:uniform_real_s(State);
as_otp_29(normal, State) -> rand:normal_s(State);
as_otp_29({bytes, Size}, {#{bytes := Bytes}, _} = State) -> Bytes(Size, State);
as_otp_29({bytes, Size}, State) -> rand:bytes_s(Size, State);
as_otp_29(N, State) -> rand:uniform_s(N, State).

-spec chance_s(term(), term()) -> {boolean(), rand:state()}.
chance_s(P, State) when is_number(P) ->
    {X, NewState} = by_nif(uniform, State),
    {X < P, NewState};
chance_s(_, _) ->
    rand_nif_error:fail(bad_probability).

-spec uniform_real(term()) -> float().
uniform_real(State) ->
    case quickly(?UNIT_REAL, State, process, ?PLAIN) of
        none -> keep(by_nif(uniform_real, State));
        X -> X
    end.

-spec uniform_real_s(term()) -> {float(), rand:state()}.
uniform_real_s(State) -> by_nif(uniform_real, State).

-spec normal(term()) -> float().
normal(State) ->
    case quick_normal(State, process) of
        none -> keep(by_nif(normal, State));
        X -> X
    end.

-spec normal_s(term()) -> {float(), rand:state()}.
normal_s(State) ->
    case quick_normal(State, returned) of
        none -> by_nif(normal, State);
        Drawn -> Drawn
    end.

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
    by_nif({bytes, Size}, State);
bytes_s(_, _) ->
    rand_nif_error:fail(function_clause, bad_size).
