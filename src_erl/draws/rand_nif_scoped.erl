%% @private
%% `state', and running a fun on a state that is not the process's own.
-module(rand_nif_scoped).

-export([state/1, checked/2, run/2]).

-dialyzer(no_improper_lists).

%% The words of `rand:seed_s(exsss, 0)'.
-define(ROOT, [153307352162749871 | 178066366098138612]).

-spec state(term()) -> rand:state().
state(Key) when is_integer(Key) ->
    rand_nif_seed:seed_s(exsss, Key);
state(Key) ->
    rand_nif_position:derive_s(Key, {rand_nif_known:handler(exsss), ?ROOT}).

-spec checked(term(), term()) -> rand:state().
checked({#{next := _}, _} = State, Fun) when is_function(Fun, 0) -> State;
checked({#{next := _}, _}, _) -> rand_nif_error:fail(bad_fun);
checked(_, _) -> rand_nif_error:fail(bad_scoped_state).

-spec run(rand:state(), fun(() -> Result)) -> {Result, rand:state()}.
run(State, Fun) ->
    Before = put(rand_seed, State),
    try
        Result = Fun(),
        case get(rand_seed) of
            undefined -> {Result, rand_nif_seed:first()};
            After -> {Result, After}
        end
    after
        case Before of
            undefined -> erase(rand_seed);
            _ -> put(rand_seed, Before)
        end
    end.
