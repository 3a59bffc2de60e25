%% @private
%% The functions of `rand' that make or move a state.
-module(rand_nif_seed).

-export([seed_s/1, seed_s/2, first/0, jump/1, exsp_next/1, exsp_jump/1]).
-export([splitmix64_next/1, mwc59_seed/0, mwc59_seed/1]).

-include("../state/rand_nif_guards.hrl").

%% rand calls the state of exsp opaque.
-dialyzer({nowarn_function, [exsp_next/1]}).

-spec seed_s(term()) -> rand:state().
seed_s({Alg, _} = Exported) when ?IS_BUILT_IN(Alg) ->
    rand:seed_s(Exported);
seed_s({Handler, _} = State) when is_map(Handler) ->
    State;
seed_s({_, _} = Exported) ->
    as_rand(seed_s, [Exported], bad_algorithm);
seed_s(default) ->
    seed_s(exsss);
seed_s(Alg) ->
    Handler = rand_nif_known:handler(Alg),
    case Handler =/= foreign andalso rand_nif_native:seed(Alg) of
        Failure when is_atom(Failure) -> as_rand(seed_s, [Alg], bad_algorithm);
        AlgState -> {Handler, AlgState}
    end.

-spec seed_s(term(), term()) -> rand:state().
%% `rand' takes these two nearly as they are, in less time than a NIF call.
seed_s(Alg, [Word] = Seed) when ?IS_BUILT_IN(Alg), ?IS_WORD(Word), Word > 0 ->
    rand:seed_s(Alg, Seed);
seed_s(Alg, {A, B, C} = Seed) when
    Alg =:= exsp orelse Alg =:= exrop orelse Alg =:= exsplus, is_integer(A + B + C), abs(A) < 1 bsl 27
->
    rand:seed_s(Alg, Seed);
seed_s(default, Seed) ->
    seed_s(exsss, Seed);
seed_s(Alg, Seed) ->
    Handler = rand_nif_known:handler(Alg),
    case Handler =/= foreign andalso rand_nif_native:seed(Alg, Seed) of
        false when Alg =/= dummy -> as_rand(seed_s, [Alg, Seed], bad_algorithm);
        Failure when is_atom(Failure) -> as_rand(seed_s, [Alg, Seed], bad_seed);
        AlgState -> {Handler, AlgState}
    end.

%% For a process that has no state. It may come before the library has loaded.
-spec first() -> rand:state().
first() ->
    try
        case erase(?NEXT_SEED) of
            undefined -> seed_s(default);
            State -> State
        end
    catch
        error:undef -> rand:seed_s(default)
    end.

-spec jump(term()) -> rand:state().
jump(State) ->
    case rand_nif_route:built_in(fun rand_nif_native:jump/2, State) of
        {ok, NewState} -> NewState;
        _ -> rand_nif_fallback:call(jump, [State])
    end.

-spec exsp_next(term()) -> {rand:uint58(), rand:exsplus_state()}.
exsp_next([A | B] = AlgState) when is_integer(A), is_integer(B) -> rand:exsp_next(AlgState);
exsp_next(Other) -> as_rand(exsp_next, [Other], bad_exsp_state).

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

%% What `rand' makes of the call, with Cause to explain an error.
-spec as_rand(atom(), [term()], rand_nif_error:cause()) -> term().
as_rand(Function, Args, Cause) ->
    try
        apply(rand, Function, Args)
    catch
        error:Reason -> rand_nif_error:fail(Reason, Cause)
    end.
