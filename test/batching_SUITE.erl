%% Optimised loops give the values, errors and final state of the loops as written.
-module(batching_SUITE).

-compile([export_all, nowarn_export_all]).

-include_lib("stdlib/include/assert.hrl").

-import(compiled, [both_ways/1, observed/4, same/4, harmless/4, single_draws/1]).

all() ->
    [
        common_shapes,
        carried_shapes,
        rare_words,
        thresholds,
        random_programs,
        random_programs_inlined,
        random_programs_reshaped,
        inlined_loops,
        draws_after_the_call,
        improper_lists,
        signed_zeros,
        closures_keep_their_order,
        little_to_gain,
        unseeded_process,
        unseeded_errors,
        ties,
        long_loops,
        late_errors
    ].

common_shapes(_) ->
    [
        begin
            [_, Batched] = Both = both_ways([["f({K, L}) -> _ = {K, L}, ", Loop, "."]]),
            [
                same(Both, f, {K, lists:seq(1, K)}, State)
             || K <- [0, 1, 3, 4, 8, 9, 1000, 4096, 4097, 9000],
                State <- [hd(plug_ins:repeatable()) | support:states()]
            ],
            rand:seed(exsss, 1),
            ?assertEqual(
                {Loop, 0},
                {Loop,
                    single_draws(fun() ->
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
            "[{X, rand:uniform(9)} || {X, 1} <- [{I, 1} || I <- L]]",
            "[X * rand:normal() || X <- L, X > 0]",
            "[rand_nif:choice(L) || _ <- L]",
            "[{rand_nif:choice({a, b, c}), rand_nif:choice(K)} || _ <- L]",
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
        "f({grid, K}) -> [{X, Y, rand:uniform(7)} || X <- lists:seq(1, K), Y <- \"ab\"];"
        "f({rows, K}) -> [[rand:normal() || _ <- lists:seq(1, 3)] || _ <- lists:seq(1, K)];"
        "f({long_rows, K}) -> [{rand:uniform(), [rand:normal() || _ <- lists:seq(1, I rem 50)]} || I <- lists:seq(1, K)];"
        "f({choices, K}) -> [rand_nif:choice([a, I]) || I <- lists:seq(1, K)];"
        "f({sometimes, K}) -> [rand:uniform() < 0.3 andalso rand:normal() || _ <- lists:seq(1, K)]."
    ]).

shapes() -> [pi, mutual, game, ranges, grid, rows, long_rows, choices, sometimes].

carried_shapes(_) ->
    [_, Optimised] = Both = carried(),
    [
        same(Both, f, {Shape, K}, S)
     || Shape <- shapes(), K <- [0, 1, 2, 9, 500], S <- support:states()
    ],
    rand:seed(exsss, 1),
    %% A recursion's first round runs as written.
    ?assertEqual([{pi, 2}, {mutual, 1}], [
        {Shape, Count}
     || Shape <- shapes(), Count <- [single_draws(fun() -> Optimised:f({Shape, 99}) end)], Count > 0
    ]).

%% Refused words, short mantissas and the Ziggurat's edges, in the inline step. Among them is
%% normal's negative zero, which rand has only from OTP 27 on; `=:=' sees it from then on too.
rare_words(_) ->
    [Plain, Optimised] = carried(),
    [
        support:assert_identical(
            observed(Plain, f, {Shape, 5}, State), observed(Optimised, f, {Shape, 5}, State)
        )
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
    {Optimised, Programs} = compare_programs(0, 400, []),
    Usual = {lists:seq(1, 30), 30, 6, -1},
    Draws = fun(Name) -> observed(Optimised, Name, Usual, rand:seed_s(exsss, 1)) end,
    Copied = [Name || {Name, _} <- Programs, single_draws(fun() -> Draws(Name) end) < 5],
    ?assertMatch(Count when Count > 100 andalso Count < 350, length(Copied)).

random_programs_inlined(_) ->
    compare_programs(1 bsl 20, 120, [inline]).

%% The other options that reshape Core Erlang.
random_programs_reshaped(_) ->
    Helpers = [{F, N} || {function, _, F, N, _} <- compiled:forms(loop_programs:preamble())],
    [
        compare_programs(Salt bsl 21, 40, Options)
     || {Salt, Options} <- lists:enumerate([
            [{inline, Helpers}],
            [inline_list_funcs],
            [inline, {inline_size, 400}, inline_list_funcs],
            [no_copt],
            [no_fold, no_alias]
        ])
    ].

%% Inlining puts two local functions of one name in a function.
inlined_loops(_) ->
    Roll = "roll(N) -> [rand:uniform(6) || _ <- lists:seq(1, N)].",
    [
        same(compiled:both_ways([Roll, "drop([_ | Rest]) -> lists:sum(Rest).", Loop], Options), f, K, State)
     || Loop <- [
            "f(K) -> [drop(lists:sort(roll(4))) || _ <- lists:seq(1, K)].",
            "f(K) -> [{roll(2), roll(I)} || I <- lists:seq(1, K)] ++ roll(K).",
            "f(K) -> lists:map(fun(_) -> lists:map(fun(X) -> X + rand:uniform() end, roll(5)) end, roll(K))."
        ] ++ ["f(K) -> [roll(X) || X <:- lists:seq(1, K)]." || support:otp() >= 28],
        Options <- [[{inline, [{roll, 1}]}], [inline_list_funcs], [inline, {inline, [{roll, 1}]}]],
        K <- [6, 30],
        State <- [rand:seed_s(exsss, 1)]
    ].

compare_programs(Salt, Count, Options) ->
    Programs = loop_programs:generate(Salt + list_to_integer(os:getenv("FUZZ_SEED", "1")), Count),
    Texts = loop_programs:preamble() ++ lists:append([Forms || {_, Forms} <- Programs]),
    {Optimised, Report} = compiled:report(Texts, [{parse_transform, rand_nif_transform} | Options]),
    ?assertEqual([], [Line || Line <- Report, re:run(Line, "fault|does not know") =/= nomatch]),
    Both = [compiled:load(Texts, Options), Optimised],
    {States, Usual} = {compiled:states(), compiled:usual_states()},
    Compare = fun(Name, Forms, Argument) ->
        [same(Both, Name, Argument, State) || State <- States],
        %% A loop that raises runs twice, also if the code around it then returns.
        %% Under some options, OTP 25's compiler takes an improper `++' for a list, and so hides one.
        Signs = ["Why" | ["++ tail" || Options =/= []]],
        Hides = lists:any(fun(Sign) -> string:find(Forms, Sign) =/= nomatch end, Signs),
        [harmless(Both, Name, Argument, State) || not Hides, State <- [undefined | Usual]]
    end,
    %% Every program is tried, so that one difference hides no other.
    Differences = fun({Name, Forms}) ->
        %% Other programs are quadratic as written.
        Large = [loop_programs:large_argument() || string:find(Forms, "Pairs") =/= nomatch],
        try [Compare(Name, Forms, Argument) || Argument <- Large ++ loop_programs:arguments()] of
            _ -> []
        catch
            error:Difference -> [{Forms, Difference}]
        end
    end,
    ?assertEqual([], lists:flatmap(Differences, Programs)),
    {Optimised, Programs}.

draws_after_the_call(_) ->
    [
        same(compiled:both_ways([Source], Options), f, lists:seq(1, K), rand:seed_s(exsss, 1))
     || {Round, K} <- [
            {"[rand:uniform(6), G(T), rand:uniform(6)]", 20},
            {"R = G(T), [rand:uniform(6) | R]", 20},
            {"[rand:uniform(6), G(T), G(T)]", 10},
            {"X = rand:uniform(6), R = G(T), [{X, length(R)} | R]", 5000}
        ],
        Source <- [["f(L) -> (fun G([]) -> []; G([_ | T]) -> ", Round, " end)(L)."]],
        Options <- [[], [inline]]
    ].

%% The compiler infers types only for functions that are not exported. A fault here kills the VM.
improper_lists(_) ->
    Helpers = [
        "-export([f/1, h/1]).",
        "g([H | T]) -> {H, lists:map(fun(X) -> X + rand:uniform(3) end, T)}.",
        "h([]) -> []; h([X | T]) -> [X + rand:uniform(3) | h(T)].",
        "join(N) -> lists:seq(1, N) ++ 0.",
        "rest([_ | T]) -> h(T)."
    ],
    Load = fun(Source, Options) ->
        [Name, _ExportAll | Forms] = compiled:forms(Helpers ++ [Source]),
        {ok, Module, Beam} = compile:forms([Name | Forms], Options),
        {module, _} = code:load_binary(Module, "", Beam),
        Module
    end,
    support:with_node(#{}, fun() ->
        [
            same(Both, f, N, rand:seed_s(exsss, 1))
         || Source <- [
                "f(N) -> g(lists:seq(1, N) ++ 0).",
                "f(N) -> [{rand:uniform(), g(lists:seq(1, N) ++ 0)} || _ <- \"abcde\"].",
                "f(N) -> [{rand:uniform(), g(join(N))} || _ <- \"abcde\"].",
                "f(N) -> [{rand:uniform(), rest(join(N))} || _ <- \"abcde\"]."
            ],
            Both <- [[Load(Source, Options) || Options <- [[], [{parse_transform, rand_nif_transform}]]]],
            N <- [1, 2, 30]
        ]
    end).

signed_zeros(_) ->
    Both = both_ways([
        "f(L) -> [{0.0, rand:uniform(X)} || X <- L].", "g(L) -> [{-0.0, rand:uniform(X)} || X <- L]."
    ]),
    [same(Both, Function, lists:seq(1, 20), rand:seed_s(exsss, 1)) || Function <- [f, g]].

%% Another order can cost a short fun half of its speed.
closures_keep_their_order(_) ->
    Both = both_ways(["f(Z, A, M) -> {fun() -> {A, M, Z} end, [rand:uniform(6) || _ <- M]}."]),
    [Plain, Optimised] = [erlang:fun_info(element(1, M:f(z, a, [])), env) || M <- Both],
    ?assertEqual(Plain, Optimised).

little_to_gain(_) ->
    [
        begin
            State =:= undefined orelse same(Both, f, lists:seq(1, K), State),
            harmless(Both, f, lists:seq(1, K), State)
        end
     || Source <- [
            "f(L) -> [rand:uniform(1 bsl 64) || _ <- L].",
            "f(L) -> [rand:normal(1 bsl 70, 1) + rand:uniform(6) || _ <- L].",
            "f(L) -> [[rand:uniform(1 bsl 64) || _ <- L] || _ <- \"abcd\"].",
            "f(L) -> [lists:nth(rand:uniform(length(lists:seq(1, 999))), L) || {hit, _} <- L].",
            "f(L) -> [rand:uniform(1 div (length(L) - 99)) || {hit, _} <- L].",
            "f(L) -> [X * rand:normal() || X <- L, X =:= 1].",
            "f(L) -> [{X, rand:uniform(9)} || {X, 1} <- [{I, I rem 2} || I <- L]].",
            "f(L) -> [{X, Y, rand:uniform(7)} || X <- L, Y <- \"ab\", X =/= 2].",
            "f(L) -> [[rand:normal() || _ <- lists:seq(1, I rem 50)] || I <- L].",
            "f(L) -> [{X, rand:uniform(6)} || {X, _} <- lists:keysort(2, [{I, I * 7 rem 9} || I <- L])].",
            "f(L) -> [rand_nif:choice(X) || X <- L].",
            "f(L) -> N = length(L), [rand_nif:choice(N) || {_, _} <- lists:zip(L, L)].",
            "f(L) -> [rand_nif:choice(X) || X <- [{I, I} || I <- L]].",
            "f(L) -> [rand_nif:choice(X) + rand:uniform(X) || X <- L].",
            "f([]) -> []; f([0 | T]) -> [rand:uniform(9) | f(T)]; f([X | T]) -> [X | f(T)].",
            "f(L) -> W = rand_nif:weighted([1, 2]), [rand_nif:choice(W) || _ <- L]."
        ],
        Both <- [both_ways([Source])],
        K <- [0, 1, 9, 99],
        State <- [undefined | compiled:usual_states()]
    ].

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

%% Half of the runs fail. If a failed copy had a second try, a quarter would.
unseeded_errors(_) ->
    [_, Optimised] = both_ways([
        "f(L) -> 1 = hd([1 div (rand:uniform(X) - 1) || X <- L]).",
        %% The inner loop's copy starts when the outer has failed, and declines the bignum.
        "g(L) -> [{[rand:uniform(X bsl 70) || _ <- L], 1 div (rand:uniform(X) - 1)} || X <- L]."
    ]),
    [_, OnLibrary] = both_ways(["f(L) -> 1 = hd([1 div (rand_nif:uniform(X) - 1) || X <- L])."]),
    Ranges = [2 | lists:duplicate(20, 1 bsl 50)],
    [
        ?assertMatch({_, Count} when Count > 850 andalso Count < 1150, {Function, length(Errors)})
     || {Module, Function} <- [{Optimised, f}, {Optimised, g}, {OnLibrary, f}],
        Runs <- [[observed(Module, Function, Ranges, undefined) || _ <- lists:seq(1, 2000)]],
        Errors <- [[Run || {{error, _, _}, _, _} = Run <- Runs]]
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
    ?assert(OurWork < 10 * Work),
    ?assertMatch({#{type := exsss}, _}, rand_nif_carry:open()).
