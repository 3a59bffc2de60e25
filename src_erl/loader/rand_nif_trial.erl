%% @private
%% Whether the running `rand' draws as the library does. A later OTP may change a method and
%% keep the generator's name.
-module(rand_nif_trial).

-export([agrees/1]).

-define(DRAWS, 12).
-define(SEEDS, [1, -(1 bsl 70), {1, 2, 3}, [5]]).

%% Without the library, there is nothing to compare.
-spec agrees(rand:builtin_alg()) -> boolean().
agrees(Alg) ->
    try
        {#{type := Alg}, _} = rand:seed_s(Alg, 1),
        rand_nif_native:nothing() =:= not_loaded orelse
            ([rand_nif_native:seed(Alg, Seed) || Seed <- ?SEEDS] =:=
                [element(2, rand:seed_s(Alg, Seed)) || Seed <- ?SEEDS] andalso
                lists:all(fun({Ours, {Value, {_, Words}}}) -> Ours =:= {Value, Words} end, pairs(Alg)))
    catch
        error:_ -> false
    end.

-spec pairs(rand:builtin_alg()) -> [{Ours :: term(), Theirs :: {term(), rand:state()}}].
pairs(Alg) ->
    {Handler, Words} = State = rand:seed_s(Alg, 1),
    List = lists:seq(1, 20),
    Draws = [
        {uniform, uniform_s, []},
        {uniform_real, uniform_real_s, []},
        {normal, normal_s, []},
        {{normal, 1, 2}, normal_s, [1, 2]}
        | [{{uniform, N}, uniform_s, [N]} || N <- [6, 3 bsl 56, 1 bsl 100]]
    ],
    Repeat = fun(Function, Args) ->
        Draw = fun(_, Before) -> apply(rand, Function, Args ++ [Before]) end,
        lists:mapfoldl(Draw, State, lists:seq(1, ?DRAWS))
    end,
    [{rand_nif_native:list(Alg, Words, Dist, ?DRAWS), Repeat(F, Args)} || {Dist, F, Args} <- Draws] ++
        [{rand_nif_native:bytes(Alg, Words, 20), rand:bytes_s(20, State)}] ++
        [{rand_nif_native:jump(Alg, Words), {ok, rand:jump(State)}} || is_map_key(jump, Handler)] ++
        [
            {rand_nif_native:shuffle(Alg, Words, List, 20), apply(rand, F, [List, State])}
         || F <- [shuffle_s], erlang:function_exported(rand, F, 2)
        ].
