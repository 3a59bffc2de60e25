%% Other languages' streams, against runs of the originals. FOREIGN_RUNS names fresh ones.
-module(foreign_SUITE).

-compile([export_all, nowarn_export_all]).

-include_lib("stdlib/include/assert.hrl").

all() -> [runs, stored_states, damaged_states, errors, long_work_is_dirty, any_term].

runs(_) ->
    Pattern = os:getenv("FOREIGN_RUNS",
        filename:join([support:root(), "test", "data", "foreign", "*.terms"])),
    Runs = [Run || File <- filelib:wildcard(Pattern), Run <- element(2, {ok, _} = file:consult(File))],
    ?assertEqual([rand_nif_java, rand_nif_numpy, rand_nif_python],
        lists:usort([M || {M, _, _, _} <- Runs])),
    [
        lists:foldl(fun(Call, State) -> check(Module, Call, State) end, Module:Maker(Seed), Calls)
     || {Module, Maker, Seed, Calls} <- Runs
    ].

check(Module, {Function, Given, Expected}, State) ->
    Args = [case Arg of {seq, From, To} -> lists:seq(From, To); _ -> Arg end || Arg <- Given],
    {Outcome, After} =
        try call(Module, Function, Args, State) of
            {Value, Next} -> {erlang:crc32(lists:map(fun bytes/1, numbers(Function, Value))), Next}
        catch
            error:badarg -> {refused, State}
        end,
    ?assertEqual({element(1, State), Function, Given, Expected},
        {element(1, State), Function, Given, Outcome}),
    After.

call(Module, Function, [{times, Count}], State) -> support:singles(fun Module:Function/1, Count, State);
call(Module, Function, Args, State) -> apply(Module, Function, Args ++ [State]).

numbers(Function, Packed) when is_binary(Packed), Function =:= integers orelse Function =:= choice ->
    [X || <<X:64/signed-little>> <= Packed];
numbers(_, Packed) when is_binary(Packed) -> [X || <<X/float-little>> <= Packed];
numbers(_, Value) -> lists:flatten([Value]).

bytes(Float) when is_float(Float) -> <<Float/float>>;
bytes(Other) -> io_lib:format("~w,", [Other]).

%% Their forms, which users store.
stored_states(_) ->
    ?assertEqual({java, 1, 25214903879, none}, rand_nif_java:new(42)),
    ?assertMatch({python, 1, <<(1 bsl 31):32/little, 3564348608:32/little, _:2488/binary>>, 624,
        none}, rand_nif_python:new(42)),
    ?assertMatch({random_state, 1, <<42:32/little, _:2492/binary>>, 624, none},
        rand_nif_numpy:random_state(42)),
    Words = <<274674114334540486603088602300644985544:128/little,
        332724090758049132448979897138935081983:128/little>>,
    ?assertEqual({default_rng, 1, Words, none}, rand_nif_numpy:default_rng(42)).

fails(Reason, Text, Module, Function, Args) ->
    {Raised, Shown} = support:explanation(fun() -> apply(Module, Function, Args) end),
    ?assertEqual({Function, Reason}, {Function, Raised}),
    ?assertNotEqual({nomatch, Shown}, {string:find(Shown, Text), Shown}).

states() ->
    [rand_nif_python:new(1), rand_nif_numpy:random_state(1), rand_nif_numpy:default_rng(1),
        rand_nif_java:new(1)].

damaged_states(_) ->
    [Python, Legacy, Pcg, Java] = All = states(),
    [
        fails(badarg, "damaged", Module, Function, Args ++ [Bad])
     || {Module, Calls, Own} <- [
            {rand_nif_python, [{random, []}, {gauss, [0, 1]}, {normalvariate, [0, 1]},
                {sample, [lists:seq(1, 99), 2]}], [Python]},
            {rand_nif_numpy, [{random, [none]}, {normal, [0, 1, 9]}], [Legacy, Pcg]},
            {rand_nif_java, [{next_double, []}, {next_gaussian, []}], [Java]}
        ],
        {Function, Args} <- Calls,
        Bad <- [{}, rand:seed_s(exsss, 1) | All -- Own] ++
            [setelement(Place, State, Part) || State <- Own, Place <- [2, 3, 4], Part <-
                [-1, 1 bsl 48, <<0:256>>, <<0:19968>>]]
    ].

errors(_) ->
    [Python, Legacy, Pcg, _] = states(),
    fails(badarg, "argument 2: Stop must be", rand_nif_python, randrange, [1, 1, Python]),
    fails(badarg, "argument 3: p must add up", rand_nif_numpy, choice, [2, none, #{p => [0.5, 0.6]}, Pcg]),
    fails(badarg, "argument 1: Seed", rand_nif_numpy, random_state, [1 bsl 32]),
    fails(badarg, "argument 1: Seed", rand_nif_java, new, [1 bsl 63]),
    fails(badarith, "not finite", rand_nif_numpy, normal, [1.7e308, 1.7e308, 99, Pcg]),
    fails(system_limit, "the limit", rand_nif_numpy, random, [{packed, 1 bsl 40}, Pcg]),
    fails(system_limit, "the limit", rand_nif_numpy, permutation, [1 bsl 40, Pcg]),
    fails(system_limit, "the limit", rand_nif_numpy, choice, [1 bsl 40, 1, [{replace, false}], Legacy]).

%% A NIF that moves to a dirty scheduler is scheduled in under its own name.
long_work_is_dirty(_) ->
    Moves = fun(Function, Args) ->
        {Worker, Monitor} =
            spawn_monitor(fun() -> receive go -> apply(rand_nif_numpy, Function, Args) end end),
        erlang:trace(Worker, true, [running]),
        Worker ! go,
        receive {'DOWN', Monitor, _, _, normal} -> ok end,
        Delivered = erlang:trace_delivered(Worker),
        receive {trace_delivered, _, Delivered} -> ok end,
        receive {trace, Worker, in, {rand_nif_native, foreign_draw, _}} -> true after 0 -> false end
    end,
    State = rand_nif_numpy:default_rng(1),
    [
        ?assertEqual({false, true},
            {Moves(Function, Args(9) ++ [State]), Moves(Function, Args(300000) ++ [State])})
     || {Function, Args} <- [
            {random, fun(N) -> [{packed, N}] end},
            {normal, fun(N) -> [0, 1, N] end},
            {permutation, fun(N) -> [N] end},
            {choice, fun(N) -> [N, N, [{replace, false}]] end}
        ]
    ].

%% Any arguments give a result, or an error of the function that was called.
any_term(_) ->
    any_term:seed(1),
    [
        try
            apply(Module, Function, Args)
        catch
            error:Reason:Stack ->
                ?assertMatch({_, _, {Module, Function, Args, [{error_info, _}]}}, {Reason, Args, hd(Stack)})
        end
     || {Module, State} <-
         lists:zip([rand_nif_python, rand_nif_numpy, rand_nif_numpy, rand_nif_java], states()),
        {Function, Arity} <- Module:module_info(exports),
        Function =/= module_info,
        _ <- lists:seq(1, 60),
        Args <- [
            [any_term:argument(lists:nth(any_term:up_to(4), [count, count, number, list])) || _ <-
                lists:seq(2, Arity)] ++ [State]
        ]
    ].
