%% @private
%% Makes states, from seeds and from keys, and lends one to a fun.
-module(rand_nif_seed).

-export([seed_s/1, seed_s/2, first/0, state/1, check_scope/2, with_state/2]).
-export([jump/1, exsp_next/1, exsp_jump/1, splitmix64_next/1, mwc59_seed/0, mwc59_seed/1]).

-include("../state/rand_nif_guards.hrl").
-include("../loader/rand_nif_early.hrl").

%% rand calls the state of exsp opaque.
-dialyzer([no_improper_lists, {nowarn_function, [exsp_next/1]}]).

%% The words of `rand:seed_s(exsss, 0)'.
-define(ROOT, [153307352162749871 | 178066366098138612]).

-spec seed_s(term()) -> rand:state().
seed_s({Alg, _} = Exported) when ?IS_BUILT_IN(Alg) ->
    rand:seed_s(Exported);
seed_s({Handler, _} = State) when is_map(Handler) ->
    State;
seed_s({_, _} = Exported) ->
    as_rand(seed_s, [Exported], bad_algorithm);
seed_s(Name) ->
    Generator = rand_nif_generator:named(Name),
    case is_tuple(Generator) andalso rand_nif_native:seed(element(2, Generator)) of
        Failure when is_atom(Failure) -> as_rand(seed_s, [Name], bad_algorithm);
        AlgState -> {element(1, Generator), AlgState}
    end.

-spec seed_s(term(), term()) -> rand:state().
%% `rand' takes these two nearly as they are, in less time than a NIF call.
seed_s(Alg, [Word] = Seed) when ?IS_BUILT_IN(Alg), ?IS_WORD(Word), Word > 0 ->
    rand:seed_s(Alg, Seed);
seed_s(Alg, {A, B, C} = Seed) when
    Alg =:= exsp orelse Alg =:= exrop orelse Alg =:= exsplus, is_integer(A + B + C), abs(A) < 1 bsl 27
->
    rand:seed_s(Alg, Seed);
seed_s(Name, Seed) ->
    Generator = rand_nif_generator:named(Name),
    case is_tuple(Generator) andalso rand_nif_native:seed(element(2, Generator), Seed) of
        false when not ?IS_BUILT_IN(Name), Name =/= default, Name =/= dummy ->
            as_rand(seed_s, [Name, Seed], bad_algorithm);
        Failure when is_atom(Failure) ->
            as_rand(seed_s, [Name, Seed], bad_seed);
        AlgState ->
            {element(1, Generator), AlgState}
    end.

%% For a process that has no state.
-spec first() -> rand:state().
first() ->
    seed_s(default).

%% These words are ours, even where `rand' no longer seeds or draws as we do.
-spec state(term()) -> rand:state().
state(Key) ->
    case rand_nif_generator:named(exsss) of
        {Handler, _} when not is_integer(Key) -> {Handler, rand_nif_position:child(exsss, ?ROOT, Key)};
        {Handler, _} ->
            case rand_nif_native:seed(exsss, Key) of
                [_ | _] = Words -> {Handler, Words};
                _ -> seed_s(exsss, Key)
            end;
        plug_in when is_integer(Key) -> rand:seed_s({exsss, rand_nif_native:seed(exsss, Key)});
        plug_in -> rand:seed_s({exsss, rand_nif_position:child(exsss, ?ROOT, Key)});
        _ when is_integer(Key) -> seed_s(exsss, Key);
        Obstacle -> rand_nif_error:fail(Obstacle)
    end.

-spec check_scope(term(), term()) -> rand:state().
check_scope({#{next := _}, _} = State, Fun) when is_function(Fun, 0) -> State;
check_scope({#{next := _}, _}, _) -> rand_nif_error:fail(bad_fun);
check_scope(_, _) -> rand_nif_error:fail(bad_scoped_state).

-spec with_state(rand:state(), fun(() -> Result)) -> {Result, rand:state()}.
with_state(State, Fun) ->
    Before = put(rand_seed, State),
    try
        Result = Fun(),
        case get(rand_seed) of
            undefined -> {Result, first()};
            After -> {Result, After}
        end
    after
        case Before of
            undefined -> erase(rand_seed);
            _ -> put(rand_seed, Before)
        end
    end.

-spec jump(term()) -> rand:state().
jump(State) ->
    case rand_nif_generator:run(fun rand_nif_native:jump/2, State) of
        {ok, NewState} -> NewState;
        _ -> rand_nif_by_rand:jump(State)
    end.

-spec exsp_next(term()) -> {rand:uint58(), rand:exsplus_state()}.
exsp_next([A | B] = AlgState) when is_integer(A), is_integer(B) -> rand:exsp_next(AlgState);
exsp_next(Other) -> as_rand(exsp_next, [Other], bad_exsp_state).

-spec exsp_jump(term()) -> term().
exsp_jump(AlgState) ->
    case ?UNLESS_EARLY(rand_nif_native:jump(exsp, AlgState)) of
        {ok, NewAlgState} -> NewAlgState;
        _ -> as_rand(exsp_jump, [AlgState], bad_exsp_state)
    end.

-spec splitmix64_next(term()) -> {rand:uint64(), rand:splitmix64_state()}.
splitmix64_next(Word) ->
    case ?UNLESS_EARLY(rand_nif_native:splitmix64_next(Word)) of
        {_, _} = Drawn -> Drawn;
        _ -> as_rand(splitmix64_next, [Word], bad_integer)
    end.

-spec mwc59_seed() -> rand:mwc59_state().
mwc59_seed() ->
    case ?UNLESS_EARLY(rand_nif_native:mwc59_seed()) of
        not_loaded -> rand:mwc59_seed();
        State -> State
    end.

-spec mwc59_seed(term()) -> rand:mwc59_state().
mwc59_seed(Seed) ->
    case ?UNLESS_EARLY(rand_nif_native:mwc59_seed(Seed)) of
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
