%% @private
%% `state', and running a fun on a state that is not the process's own.
-module(rand_nif_scoped).

-export([state/1, is_seed/1, checked/2, run/2]).

-dialyzer(no_improper_lists).

%% The words of `rand:seed_s(exsss, 0)'.
-define(ROOT, [153307352162749871 | 178066366098138612]).

-spec state(term()) -> rand:state().
state(Key) when is_integer(Key) ->
    rand_nif_seed:seed_s(exsss, Key);
state(Key) ->
    rand_nif_position:derive_s(Key, {rand_nif_known:handler(exsss), ?ROOT}).

%% Whether `RandNif.seed/1' takes it as `rand:seed/1' does, and not as a key.
-spec is_seed(term()) -> boolean().
is_seed(Name) when is_atom(Name) ->
    lists:member(Name, [default, dummy | rand_nif_known:algorithms()]);
is_seed({#{next := _}, _}) ->
    true;
is_seed({Alg, [A | B]}) when Alg =:= exsss; Alg =:= exrop; Alg =:= exsp; Alg =:= exsplus ->
    are_words([A, B], 58);
is_seed({Alg, {[_ | _] = Ahead, Passed}}) when length(Ahead) + length(Passed) =:= 16 ->
    Bits = maps:get(Alg, #{exro928ss => 58, exs1024s => 64, exs1024 => 64}, 0),
    are_words(Ahead ++ Passed, Bits);
is_seed({exs64, Word}) ->
    are_words([Word], 64);
is_seed({dummy, Word}) ->
    Word =:= 0 orelse are_words([Word], 58);
is_seed(_) ->
    false.

-spec are_words(list(), Bits :: non_neg_integer()) -> boolean().
are_words(Words, Bits) ->
    lists:all(fun(Word) -> is_integer(Word) andalso Word bsr Bits =:= 0 end, Words) andalso
        lists:sum(Words) > 0.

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
