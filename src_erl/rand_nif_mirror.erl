%% @private
%% The general case of the functions that `rand' has: checks arguments, and
%% sends the call to the native code or to `rand'.
-module(rand_nif_mirror).

-export([
    seed_s/1, seed_s/2,
    uniform_s/1, uniform_s/2,
    uniform_real_s/1,
    normal_s/1,
    bytes_s/2,
    scale/3,
    as_rand/3,
    resume/3
]).

-include("rand_nif_internal.hrl").

-spec seed_s(term()) -> rand:state().
seed_s({Handler, _} = State) when is_map(Handler) ->
    State;
seed_s({Alg, AlgState} = Exported) ->
    case rand_nif_handler:lookup(Alg) of
        foreign -> as_rand(seed_s, [Exported], bad_algorithm);
        Handler -> {Handler, AlgState}
    end;
seed_s(default) ->
    seed_s(exsss);
seed_s(Alg) ->
    case rand_nif_handler:lookup(Alg) of
        foreign -> as_rand(seed_s, [Alg], bad_algorithm);
        Handler -> {Handler, rand_nif_native:seed(Alg)}
    end.

-spec seed_s(term(), term()) -> rand:state().
seed_s(default, Seed) ->
    seed_s(exsss, Seed);
seed_s(Alg, Seed) ->
    case rand_nif_handler:lookup(Alg) of
        foreign when Alg =:= dummy ->
            as_rand(seed_s, [Alg, Seed], bad_seed);
        foreign ->
            as_rand(seed_s, [Alg, Seed], bad_algorithm);
        Handler ->
            case rand_nif_native:seed(Alg, Seed) of
                Failure when is_atom(Failure) -> as_rand(seed_s, [Alg, Seed], bad_seed);
                AlgState -> {Handler, AlgState}
            end
    end.

%% What `rand' makes of the call, with Cause to explain an error.
-spec as_rand(atom(), [term()], rand_nif_error:cause()) -> term().
as_rand(Function, Args, Cause) ->
    try
        apply(rand, Function, Args)
    catch
        error:Reason -> rand_nif_error:raise(Reason, Cause, Function, Args)
    end.

-spec uniform_s(term()) -> {float(), rand:state()}.
uniform_s(State) ->
    ?ROUTE(uniform_s, [State], rand_nif_native:uniform(Alg, AlgState)).

-spec uniform_s(term(), term()) -> {pos_integer(), rand:state()}.
uniform_s(N, State) when is_integer(N), N >= 1 ->
    ?ROUTE(uniform_s, [N, State], native_uniform(Alg, AlgState, N, Handler));
uniform_s(N, State) ->
    rand_nif_error:raise(function_clause, bad_range, uniform_s, [N, State]).

-compile({inline, [native_uniform/4]}).
-spec native_uniform(atom(), term(), pos_integer(), rand:alg_handler()) ->
    {pos_integer(), term()} | rand_nif_native:failure().
native_uniform(Alg, AlgState, N, _) when N < 1 bsl 64 ->
    rand_nif_native:uniform(Alg, AlgState, N);
%% A deprecated generator scales a float, and hosts differ in how they round N for that.
native_uniform(Alg, AlgState, N, #{max := _}) ->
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
native_uniform(Alg, AlgState, N, _) when N < 1 bsl 192 ->
    rand_nif_native:uniform_wide(Alg, AlgState, <<N:192/little>>);
native_uniform(Alg, AlgState, N, _) ->
    rand_nif_native:uniform(Alg, AlgState, N).

%% Finishes a draw whose first word, taken through the handler, was a rare one.
-spec resume(uniform_real_s | normal_s, rand:state(), {term(), term()}) -> {float(), rand:state()}.
resume(normal_s, State, FirstStep) ->
    ?ROUTE(
        normal_s, [State], rand_nif_native:normal(Alg, AlgState), replay(normal_s, State, FirstStep)
    );
resume(uniform_real_s, State, FirstStep) ->
    ?ROUTE(
        uniform_real_s,
        [State],
        rand_nif_native:uniform_real(Alg, AlgState),
        replay(uniform_real_s, State, FirstStep)
    ).

%% A plug-in may have side effects, so its step is replayed, not repeated.
-spec replay(uniform_real_s | normal_s, rand:state(), {term(), term()}) -> {float(), rand:state()}.
replay(Function, {#{next := Next} = Handler, _} = State, FirstStep) ->
    case rand_nif_handler:is_built_in(State) of
        true ->
            rand_nif_fallback:call(Function, [State]);
        false ->
            Tag = make_ref(),
            Replay = fun
                (AlgState) when AlgState =:= Tag -> FirstStep;
                (AlgState) -> Next(AlgState)
            end,
            {X, {Last, NewAlgState}} = rand_nif_fallback:call(Function, [
                {Handler#{next := Replay}, Tag}
            ]),
            {X, {Last#{next := Next}, NewAlgState}}
    end.

-spec uniform_real_s(term()) -> {float(), rand:state()}.
uniform_real_s(State) ->
    ?ROUTE(uniform_real_s, [State], rand_nif_native:uniform_real(Alg, AlgState)).

-spec normal_s(term()) -> {float(), rand:state()}.
normal_s(State) ->
    ?ROUTE(normal_s, [State], rand_nif_native:normal(Alg, AlgState)).

%% Mean + sqrt(Variance) * Draw(), in `rand''s order and with its errors.
-spec scale(fun(() -> float()), atom(), [term(), ...]) -> float().
scale(Draw, Function, [Mean, Variance | _] = Args) ->
    Deviation =
        try
            math:sqrt(Variance)
        catch
            error:Reason -> rand_nif_error:raise(Reason, bad_variance, Function, Args)
        end,
    Offset = Deviation * Draw(),
    try
        Mean + Offset
    catch
        error:badarith -> rand_nif_error:raise(badarith, bad_mean, Function, Args)
    end.

-spec bytes_s(term(), term()) -> {binary(), rand:state()}.
bytes_s(Size, State) when is_integer(Size), Size >= 0 ->
    ok = rand_nif_limit:check(Size, bytes_s, [Size, State]),
    ?ROUTE(bytes_s, [Size, State], rand_nif_native:bytes(Alg, AlgState, Size));
bytes_s(Size, State) ->
    rand_nif_error:raise(function_clause, bad_size, bytes_s, [Size, State]).
