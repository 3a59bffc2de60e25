%% Optimised loops give the values, errors and final state of the loops as written.
-module(batching_SUITE).

-compile([export_all, nowarn_export_all]).

-include_lib("stdlib/include/assert.hrl").

-import(compiled, [both_ways/1, observed/4, same/4, draws_singly/1]).

all() ->
    [
        common_shapes,
        carried_shapes,
        rare_words,
        thresholds,
        random_programs,
        unseeded_process,
        ties,
        long_loops,
        late_errors,
        compiled_by_0_2_0
    ].

common_shapes(_) ->
    [
        begin
            [_, Batched] = Both = both_ways([["f({K, L}) -> _ = {K, L}, ", Loop, "."]]),
            [
                same(Both, f, {K, lists:seq(1, K)}, State)
             || K <- [0, 1, 3, 4, 8, 9, 1000, 4096, 4097, 9000],
                State <- [hd(plug_in_SUITE:repeatable()) | support:states()]
            ],
            rand:seed(exsss, 1),
            ?assertEqual(
                {Loop, false},
                {Loop,
                    draws_singly(fun() ->
                        support:natively(fun() -> Batched:f({99, lists:seq(1, 99)}) end)
                    end)}
            )
        end
     || Loop <- [
            "[rand:uniform(K) || _ <- lists:seq(1, K)]",
            "[rand:uniform(6) * 2 - 1 || _ <- L]",
            "[$a + rand:uniform(26) - 1 || _ <- L]",
            "[{X, rand:uniform(), rand:uniform_real(), rand:normal(), rand:normal(X, 2), rand:normal(1, K)} || X <- L]",
            "<< <<(rand:uniform(256) - 1)>> || _ <- lists:seq(1, K) >>",
            "<< <<(rand:uniform(256)):8>> || _ <- lists:seq(1, K) >>",
            "<< <<(rand:uniform(8)):3>> || _ <- L >>",
            "[lists:nth(rand:uniform(length(\"abc\")), \"abc\") || _ <- lists:seq(1, K)]",
            "[X || {_, X} <- lists:sort([{rand:uniform(), X} || X <- L])]",
            "[X || {_, X} <- lists:keysort(1, [{rand:normal(), X} || X <- L])]",
            "[X || X <- L, rand:uniform() < K / 300]",
            "[{X, rand:uniform(9)} || {X, 1} <- [{I, I rem 2} || I <- L]]",
            "[{lists:nth(rand:uniform(length(L)), L), rand:uniform(3) + 7} || _ <- L]",
            "lists:foldl(fun(_, Sum) -> Sum + rand:uniform(6) end, 0, lists:seq(1, K))",
            "lists:foldl(fun(_, Acc) -> [rand:normal() | Acc] end, [last], L)",
            "lists:zipwith(fun(X, Y) -> X * rand:uniform() + Y end, L, L)",
            "lists:map(fun({X, _}) -> case rand:uniform(2) of 1 -> X; 2 -> none end end, lists:zip(L, L))"
        ]
    ].

carried() ->
    both_ways([
        "pi(0, Hits) -> Hits;"
        "pi(N, Hits) -> X = rand:uniform(), pi(N - 1, Hits + trunc(X * X + rand:uniform())).",
        "even(0) -> []; even(N) -> [rand:uniform_real() | odd(N - 1)].",
        "odd(0) -> []; odd(N) -> [rand:normal(N, 2) | even(N - 1)].",
        "die() -> rand:uniform(6).",
        "turn() -> case {die(), die()} of {S, S} -> S + turn(); {A, B} -> A + B end.",
        "f({pi, K}) -> pi(K, 0);"
        "f({mutual, K}) -> even(K);"
        "f({game, K}) -> lists:foldl(fun(_, Sum) -> Sum + turn() end, 0, lists:seq(1, K));"
        "f({ranges, K}) -> [rand:uniform(I bsl (I rem 70)) || I <- lists:seq(1, K)];"
        "f({grid, K}) -> [{X, Y, rand:uniform(7)} || X <- lists:seq(1, K), Y <- \"ab\", X =/= 2];"
        "f({rows, K}) -> [[rand:normal() || _ <- lists:seq(1, I rem 50)] || I <- lists:seq(1, K)];"
        "f({sometimes, K}) -> [rand:uniform() < 0.3 andalso rand:normal() || _ <- lists:seq(1, K)]."
    ]).

shapes() -> [pi, mutual, game, ranges, grid, rows, sometimes].

carried_shapes(_) ->
    [_, Optimised] = Both = carried(),
    [
        same(Both, f, {Shape, K}, S)
     || Shape <- shapes(), K <- [0, 1, 2, 9, 500], S <- support:states()
    ],
    rand:seed(exsss, 1),
    ?assertEqual([], [
        Shape
     || Shape <- shapes(), draws_singly(fun() -> Optimised:f({Shape, 99}) end)
    ]).

%% Refused words, short mantissas and the Ziggurat's edges, in the inline step.
rare_words(_) ->
    Both = carried(),
    [
        same(Both, f, {Shape, 3}, State)
     || Words <- craft:rare_words(exsss), State <- [craft:state(exsss, Words, 1)], Shape <- shapes()
    ].

%% Words on both sides of a constant, and on it.
thresholds(_) ->
    [
        same(Both, f, lists:seq(1, 9), craft:state(exsss, [Bits bsl 5], 1))
     || Op <- ["<", ">", "=<", ">="],
        P <- [0.25, 0.1, 1.0e-17],
        Both <- [
            both_ways([io_lib:format("f(L) -> [X || X <- L, rand:uniform() ~s ~w].", [Op, P])])
        ],
        Bits <- lists:seq(max(0, trunc(P * (1 bsl 53)) - 1), trunc(P * (1 bsl 53)) + 1)
    ].

%% FUZZ_SEED makes a different run. The transform runs twice, as it can in a real build.
random_programs(_) ->
    Programs = loop_programs:generate(list_to_integer(os:getenv("FUZZ_SEED", "1")), 400),
    Texts = loop_programs:preamble() ++ lists:append([Forms || {_, Forms} <- Programs]),
    {Optimised, Report} = compiled:report(Texts, [{parse_transform, rand_nif_transform}]),
    ?assertEqual([], [Line || Line <- Report, re:run(Line, "fault|does not know") =/= nomatch]),
    Both = [compiled:load(Texts, []), Optimised],
    [
        try
            same(Both, Name, Argument, State)
        catch
            error:Difference -> error({Forms, Difference})
        end
     || {Name, Forms} <- Programs, Argument <- loop_programs:arguments(), State <- compiled:states()
    ],
    Usual = {lists:seq(1, 30), 30, 6, -1},
    Copied = [
        Name
     || {Name, _} <- Programs,
        not draws_singly(fun() -> observed(Optimised, Name, Usual, rand:seed_s(exsss, 1)) end)
    ],
    ?assertMatch(Count when Count > 100 andalso Count < 350, length(Copied)).

unseeded_process(_) ->
    Modules = both_ways(["f(L) -> [1 / X + rand:uniform() || X <- L]."]),
    [
        ?assertEqual({L, Seeded}, {L, element(2, observed(Module, f, L, undefined)) =/= undefined})
     || Module <- Modules,
        {L, Seeded} <- [
            {[], false},
            {lists:seq(0, 20), false},
            {lists:seq(-5, 20), true},
            {lists:seq(1, 20), true}
        ]
    ].

%% Equal keys leave the order to the elements, or for keysort to their places.
ties(_) ->
    State = craft:state(exro928ss, lists:duplicate(6, 1 bsl 57), 1),
    [
        same(
            both_ways([
                ["f(L) -> [X || {_, X} <- lists:", Sort, "[{rand:uniform(), X} || X <- L])]."]
            ]),
            f,
            lists:seq(20, 1, -1),
            State
        )
     || Sort <- ["sort(", "keysort(1, "]
    ].

%% The heap is too small for all of the values, or for the list of integers.
long_loops(_) ->
    [_, Batched] =
        Both = both_ways([
            "few(K) -> [hit || _ <- lists:seq(1, K), rand:uniform() < 0.001].",
            "late(L) -> [rand:uniform(9) div X || X <- L]."
        ]),
    {Pid, Monitor} = spawn_opt(fun() -> exit(length(Batched:few(5000000))) end, [
        monitor, {max_heap_size, 500000}
    ]),
    receive
        {'DOWN', Monitor, _, Pid, Hits} ->
            ?assertMatch(_ when Hits > 4000 andalso Hits < 6000, Hits)
    end,
    same(Both, late, lists:seq(-9000, 9), rand:seed_s(exsss, 1)).

%% The rerun is not tried again in each round, and the stack is the source's.
late_errors(_) ->
    Modules = both_ways([
        "f(K) -> {walk(K, 0)}.",
        "walk(never, X) -> X; walk(K, X) when K > 0 -> walk(K - 1, X + rand:uniform(9))."
    ]),
    [{Work, Stack}, {OurWork, OurStack}] = [
        begin
            rand:seed(exsss, 1),
            {reductions, Before} = process_info(self(), reductions),
            {'EXIT', {function_clause, Frames}} =
                try
                    Module:f(20000)
                catch
                    error:Reason:Trace -> {'EXIT', {Reason, Trace}}
                end,
            {reductions, After} = process_info(self(), reductions),
            {After - Before, [
                {F, Args, proplists:get_value(line, Info)}
             || {_, F, Args, Info} <- lists:sublist(Frames, 2)
            ]}
        end
     || Module <- Modules
    ],
    ?assertEqual(Stack, OurStack),
    ?assert(OurWork < 10 * Work).

%% The calls that its transform left in users' modules.
compiled_by_0_2_0(_) ->
    L = lists:seq(1, 5000),
    Body = fun(Rows) -> [X + U + Z || {X, {U, Z}} <- Rows] end,
    Old = fun() ->
        [
            rand_nif_batch:loop(list, 5000, {{uniform, 6}}, as_drawn),
            rand_nif_batch:loop(binary, 9, {{uniform_int, 0, 255}}, as_bytes),
            rand_nif_batch:loop(list, L, {uniform, normal}, Body),
            rand_nif_batch:sort(L, uniform)
        ]
    end,
    rand:seed(exsss, 1),
    Rolls = [rand:uniform(6) || _ <- L],
    Bytes = <<<<(rand:uniform(256) - 1)>> || _ <- lists:seq(1, 9)>>,
    Sums = [X + rand:uniform() + rand:normal() || X <- L],
    Sorted = [X || {_, X} <- lists:sort([{rand:uniform(), X} || X <- L])],
    State = rand:export_seed(),
    rand:seed(exsss, 1),
    ?assertEqual([Rolls, Bytes, Sums, Sorted], support:natively(Old)),
    ?assertEqual(State, rand:export_seed()).
