%% @private
%% The functions that `rand' has: checks arguments, and sends the call to the
%% native code or to `rand'.
-module(rand_nif_mirror).

-export([
    seed_s/1, seed_s/2,
    uniform_s/1, uniform_s/2,
    uniform_real_s/1,
    normal_s/1, normal_s/3,
    normal_by_rand/1,
    deviation/1,
    shift/2,
    bytes_s/2,
    jump/1,
    exsp_jump/1,
    splitmix64_next/1,
    mwc59_seed/0, mwc59_seed/1,
    as_rand/3
]).

-compile({inline, [close/4]}).

-spec seed_s(term()) -> rand:state().
seed_s({Handler, _} = State) when is_map(Handler) ->
    State;
seed_s({_, _} = Exported) ->
    as_rand(seed_s, [Exported], bad_algorithm);
seed_s(default) ->
    seed_s(exsss);
seed_s(Alg) ->
    Handler = rand_nif_handler:lookup(Alg),
    case Handler =/= foreign andalso rand_nif_native:seed(Alg) of
        Failure when is_atom(Failure) -> as_rand(seed_s, [Alg], bad_algorithm);
        AlgState -> {Handler, AlgState}
    end.

-spec seed_s(term(), term()) -> rand:state().
seed_s(default, Seed) ->
    seed_s(exsss, Seed);
seed_s(Alg, Seed) ->
    Handler = rand_nif_handler:lookup(Alg),
    case Handler =/= foreign andalso rand_nif_native:seed(Alg, Seed) of
        false when Alg =/= dummy -> as_rand(seed_s, [Alg, Seed], bad_algorithm);
        Failure when is_atom(Failure) -> as_rand(seed_s, [Alg, Seed], bad_seed);
        AlgState -> {Handler, AlgState}
    end.

-spec uniform_s(term()) -> {float(), rand:state()}.
uniform_s(State) ->
    case rand_nif_handler:open(State) of
        {Alg, Own, AlgState} ->
            close(rand_nif_native:uniform(Alg, AlgState), Own, uniform_s, [State]);
        foreign ->
            rand_nif_fallback:call(uniform_s, [State])
    end.

-spec uniform_s(term(), term()) -> {pos_integer(), rand:state()}.
uniform_s(N, State) when is_integer(N), N >= 1 ->
    case rand_nif_handler:open(State) of
        {Alg, Own, AlgState} -> close(range(Alg, AlgState, N, Own), Own, uniform_s, [N, State]);
        foreign -> rand_nif_fallback:call(uniform_s, [N, State])
    end;
uniform_s(_, _) ->
    rand_nif_error:fail(function_clause, bad_range).

-spec range(atom(), term(), pos_integer(), rand:alg_handler()) ->
    {pos_integer(), term()} | rand_nif_native:failure().
range(Alg, AlgState, N, _) when N < 1 bsl 64 ->
    rand_nif_native:uniform(Alg, AlgState, N);
%% A deprecated generator scales a float, and hosts differ in how they round N for that.
range(Alg, AlgState, N, #{max := _}) ->
    case rand_nif_native:uniform(Alg, AlgState) of
        {X, NewAlgState} ->
            try
                {trunc(X * N) + 1, NewAlgState}
            catch
                error:badarith -> overflow
            end;
        Failure ->
            Failure
    end;
range(Alg, AlgState, N, _) when N < 1 bsl 192 ->
    rand_nif_native:uniform_wide(Alg, AlgState, <<N:192/little>>);
range(Alg, AlgState, N, _) ->
    rand_nif_native:uniform(Alg, AlgState, N).

-spec uniform_real_s(term()) -> {float(), rand:state()}.
uniform_real_s(State) ->
    case rand_nif_handler:open(State) of
        {Alg, Own, AlgState} ->
            close(rand_nif_native:uniform_real(Alg, AlgState), Own, uniform_real_s, [State]);
        foreign ->
            rand_nif_fallback:call(uniform_real_s, [State])
    end.

-spec normal_s(term()) -> {float(), rand:state()}.
normal_s(State) ->
    case rand_nif_handler:open(State) of
        {Alg, Own, AlgState} ->
            close(rand_nif_native:normal(Alg, AlgState), Own, normal_s, [State]);
        foreign ->
            rand_nif_fallback:call(normal_s, [State])
    end.

-spec normal_by_rand(rand:state()) -> {float(), rand:state()}.
-if(?OTP_RELEASE >= 27).
normal_by_rand(State) ->
    rand:normal_s(State).
-else.
%% Older releases lose the sign of a zero, so for that one the NIF is asked too.
normal_by_rand(State) ->
    case rand:normal_s(State) of
        {X, _} = Drawn when X >= 0.0, X =< 0.0 ->
            case rand_nif_handler:is_built_in(State) of
                true -> normal_s(State);
                false -> Drawn
            end;
        Drawn ->
            Drawn
    end.
-endif.

-spec normal_s(term(), term(), term()) -> {float(), rand:state()}.
normal_s(Mean, Variance, State) when Variance >= 0 ->
    {X, NewState} = normal_s(State),
    {shift(Mean, deviation(Variance) * X), NewState};
normal_s(_, _, _) ->
    rand_nif_error:fail(function_clause, bad_variance).

%% The two steps that scale a normal, with `rand''s errors.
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
    case rand_nif_handler:open(State) of
        {Alg, Own, AlgState} ->
            close(rand_nif_native:bytes(Alg, AlgState, Size), Own, bytes_s, [Size, State]);
        foreign ->
            rand_nif_fallback:call(bytes_s, [Size, State])
    end;
bytes_s(_, _) ->
    rand_nif_error:fail(function_clause, bad_size).

-spec jump(term()) -> rand:state().
jump(State) ->
    case rand_nif_route:built_in(fun rand_nif_native:jump/2, State) of
        {ok, NewState} -> NewState;
        _ -> rand_nif_fallback:call(jump, [State])
    end.

%% For these four, `rand' has the last word on what the NIF refuses.
-spec exsp_jump(term()) -> term().
exsp_jump(AlgState) ->
    case rand_nif_native:jump(exsp, AlgState) of
        {ok, NewAlgState} -> NewAlgState;
        _ -> as_rand(exsp_jump, [AlgState], bad_exsp_state)
    end.

-spec splitmix64_next(term()) -> {rand:uint64(), rand:splitmix64_state()}.
splitmix64_next(AlgState) ->
    case rand_nif_native:splitmix64_next(AlgState) of
        {_, _} = Result -> Result;
        _ -> as_rand(splitmix64_next, [AlgState], bad_integer)
    end.

-spec mwc59_seed() -> rand:mwc59_state().
mwc59_seed() ->
    case rand_nif_native:mwc59_seed() of
        not_loaded -> rand:mwc59_seed();
        State -> State
    end.

-spec mwc59_seed(term()) -> rand:mwc59_state().
mwc59_seed(Seed) ->
    case rand_nif_native:mwc59_seed(Seed) of
        State when is_integer(State) -> State;
        _ -> as_rand(mwc59_seed, [Seed], bad_mwc59_seed)
    end.

-spec close({Value, term()} | rand_nif_native:failure(), rand:alg_handler(), atom(), [term(), ...]) ->
    {Value, rand:state()}.
close({Value, AlgState}, Handler, _, _) ->
    {Value, {Handler, AlgState}};
close(Failure, _, Function, Args) when Failure =:= irregular_state; Failure =:= not_loaded ->
    rand_nif_fallback:call(Function, Args);
close(Failure, _, _, _) ->
    rand_nif_error:fail(Failure).

%% What `rand' makes of the call, with Cause to explain an error.
-spec as_rand(atom(), [term()], rand_nif_error:cause()) -> term().
as_rand(Function, Args, Cause) ->
    try
        apply(rand, Function, Args)
    catch
        error:Reason -> rand_nif_error:fail(Reason, Cause)
    end.
