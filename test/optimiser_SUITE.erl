%% The optimiser among the compiler's other passes and OTP's tools.
-module(optimiser_SUITE).

-compile([export_all, nowarn_export_all]).

-include_lib("stdlib/include/assert.hrl").

-import(compiled, [both_ways/1, load/2, forms/1, same/4]).

-define(TRANSFORM, {parse_transform, rand_nif_transform}).
-define(PASS, {core_transform, rand_nif_optimiser}).
-define(LOOP, "f(L) -> [rand:uniform(6) || _ <- L].").

all() ->
    [
        emitted_step_is_the_engines,
        order_of_evaluation,
        assigning_filters,
        weights_used_once,
        later_transforms,
        peak_memory,
        dialyzer_sees_the_source,
        cover_counts_each_round,
        twice_is_once,
        no_draws_no_change,
        newer_releases,
        unknown_code,
        a_faulty_function_is_left_alone,
        turned_off,
        mocks,
        report,
        report_of_new_syntax,
        no_new_warnings
    ].

emitted_step_is_the_engines(_) ->
    Draws = [{"uniform()", []} | [{["uniform(", integer_to_list(N), ")"], [N]} || N <- [6, 64, 1 bsl 57 + 1]]],
    Corners = [0, 1, 1 bsl 34 - 1, 1 bsl 51, 1 bsl 57, 1 bsl 58 - 1],
    States =
        [rand:seed_s(exsss, [A, B]) || A <- Corners, B <- Corners, A + B > 0] ++
            [rand:seed_s(exsss, Seed) || Seed <- lists:seq(1, 200)] ++
            [craft:state(exsss, [1 bsl 58 - Gap], 1) || Gap <- lists:seq(1, 9)],
    [
        begin
            Loop = ["f(N) -> f(N, []).", ["f(0, L) -> L; f(N, L) -> f(N - 1, [rand:", Text, " | L])."]],
            {Module, [Report]} = compiled:report(Loop, []),
            ?assertEqual(nomatch, string:find(Report, "left")),
            Engine = fun(State) -> apply(rand_nif_as_rand, uniform_s, Args ++ [State]) end,
            [
                begin
                    put(rand_seed, State),
                    Values = lists:reverse(Module:f(40)),
                    ?assertEqual(support:singles(Engine, 40, State), {Values, get(rand_seed)})
                end
             || State <- States
            ]
        end
     || {Text, Args} <- Draws
    ].

order_of_evaluation(_) ->
    Rolls = "[rand:uniform(6) || _ <- lists:seq(1, K)]",
    Shuffle = "[X || {_, X} <- lists:sort([{rand:uniform(), X} || X <- lists:seq(1, K)])]",
    Sources =
        [
            [Left, " ++ ", Right]
         || Left <- [Rolls, Shuffle],
            Right <- ["[rand:uniform(60)]", "f(K div 2)", "[put(notes, rand:export_seed())]"]
        ] ++
            [
                "#r{_ = [rand:uniform(6) || _ <- lists:seq(1, rand:uniform(K))]}",
                "[rand:uniform() || _ <- lists:seq(1, K) ++ tail]",
                "[rand:uniform(X) || X <- lists:seq(1, K) ++ tail]",
                "<< <<(rand:uniform(9))>> || _ <- lists:seq(1, K) ++ tail >>"
            ],
    [
        same(Both, f, K, rand:seed_s(exsss, 42))
     || Source <- Sources,
        Both <- [both_ways(["-record(r, {a, b}).", ["f(0) -> [#r{}]; f(K) -> ", Source, "."]])],
        K <- [3, 20]
    ].

weights_used_once(_) ->
    Once = "rand_nif:choice(rand_nif:weighted(W))",
    Weights = [[1, 2.5, 0, 4], lists:seq(1, 16), lists:seq(1, 17), [1 bsl 70, 1], [{a, 1}, {b, 2}]],
    Bad = [[], [0], [1, -1], [1, two], [1 | 2], none],
    [
        begin
            [_, Optimised] = Both = both_ways([["f(W) -> ", Source, "."]]),
            [same(Both, f, W, State) || W <- Weights ++ Bad, State <- compiled:states(), _ <- "ab"],
            rand:seed(exsss, 1),
            Optimised:f([1, 2]),
            erlang:trace_pattern({rand_nif, weighted, 1}, true, [call_count]),
            Optimised:f([1, 2]),
            Count = erlang:trace_info({rand_nif, weighted, 1}, call_count),
            erlang:trace_pattern({rand_nif, weighted, 1}, false, [call_count]),
            ?assertEqual({Source, {call_count, Tables}}, {Source, Count})
        end
     || {Source, Tables} <- [
            {Once, 0},
            {["[{", Once, ", rand:uniform()} || _ <- lists:seq(1, 30)]"], 0},
            {["case ", Once, " of 1 -> first; Other -> Other end"], 0},
            {"T = rand_nif:weighted(W), {rand_nif:choice(T), T}", 1},
            {"T = rand_nif:weighted(W), rand:uniform(), rand_nif:choice(T)", 1}
        ]
    ].

assigning_filters(_) ->
    case lists:member(compr_assign, erl_features:all()) of
        true ->
            Texts = ["f(K) -> [B || _ <- lists:seq(1, K), B = rand:uniform() < 0.5]."],
            Both = [
                load(Texts, [{features, [compr_assign]} | Options])
             || Options <- [[], [?TRANSFORM]]
            ],
            ?assertEqual(9, length((lists:last(Both)):f(9))),
            same(Both, f, 9, rand:seed_s(exsss, 42));
        false ->
            %% Here it is a filter.
            Both = both_ways([
                "f(K) -> [B || _ <- lists:seq(1, K), true = (B = rand:uniform() < 2)]."
            ]),
            same(Both, f, 9, rand:seed_s(exsss, 42))
    end.

later_transforms(_) ->
    Borrowing = load(["f(X) -> do([X + rand:uniform(1) || _ <- no_list])."], [
        ?TRANSFORM, {parse_transform, ?MODULE}
    ]),
    ?assertEqual(2, Borrowing:f(1)),
    Query = load(
        [
            "-compile({parse_transform, qlc}).",
            "f(L) -> qlc:e(qlc:q([X + rand:uniform(1) || X <- L]))."
        ],
        [?TRANSFORM]
    ),
    ?assertEqual([2, 3], Query:f([1, 2])).

%% As erlando's does, this takes a comprehension for syntax of its own.
parse_transform({call, _, {atom, _, do}, [{lc, _, Body, _}]}, _) ->
    Body;
parse_transform(Tuple, _) when is_tuple(Tuple) ->
    list_to_tuple(parse_transform(tuple_to_list(Tuple), []));
parse_transform(List, _) when is_list(List) -> [parse_transform(Part, []) || Part <- List];
parse_transform(Leaf, _) ->
    Leaf.

peak_memory(_) ->
    [
        ?assertMatch(
            {_, [Plain, Ours]} when Ours =< 1.5 * Plain,
            {Source, [peak(M) || M <- both_ways([Source])]}
        )
     || Source <- [
            "f(K) -> [X + rand:uniform() || X <- lists:seq(1, K)], ok.",
            "f(K) -> [rand:uniform() || _ <- lists:seq(1, K)].",
            "f(K) -> [rand:uniform(X) || X <- lists:reverse(lists:seq(1, K))].",
            "f(K) -> lists:map(fun({X, Y}) -> {Y, X + rand:normal()} end, [{I, I} || I <- lists:seq(1, K)]).",
            "f(0) -> []; f(K) -> [rand:uniform(K) | f(K - 1)].",
            "f(0) -> 0; f(K) -> rand:uniform(K) + f(K - 1)."
        ]
    ].

%% The most words that the process's heaps had room for, at the start or end of a collection.
peak(Module) ->
    {Pid, Monitor} = spawn_monitor(fun() ->
        receive
            go ->
                rand:seed(exsss, 1),
                Module:f(500000)
        end
    end),
    erlang:trace(Pid, true, [garbage_collection]),
    Pid ! go,
    receive
        {'DOWN', Monitor, _, _, normal} -> ok
    end,
    Delivered = erlang:trace_delivered(Pid),
    Collect = fun Collect(Most) ->
        receive
            {trace, Pid, _, Info} ->
                Keys = [heap_block_size, old_heap_block_size, mbuf_size],
                Collect(max(Most, lists:sum([proplists:get_value(Key, Info) || Key <- Keys])));
            {trace_delivered, _, Delivered} ->
                Most
        end
    end,
    Collect(0).

%% This is how Dialyzer gets its Core Erlang.
dialyzer_sees_the_source(Config) ->
    [{ok, Renamed}, {ok, Optimised}] = [
        dialyzer_utils:get_core_from_beam(beam(Config, [?LOOP], [?TRANSFORM, debug_info | Options]))
     || Options <- [[rand_nif_no_batching], []]
    ],
    ?assertEqual([{rand_nif_renamed, uniform, 1}], [C || {M, _, _} = C <- callees(Optimised), M =/= erlang]),
    ?assertEqual(callees(Renamed), callees(Optimised)).

callees(Core) ->
    lists:usort(
        cerl_trees:fold(fun(Node, Found) -> [rand_nif_tree:callee(Node) | Found] end, [], Core)
    ) -- [none].

beam(Config, Texts, Options) ->
    Dir = proplists:get_value(priv_dir, Config),
    Name = "sample" ++ integer_to_list(erlang:unique_integer([positive])),
    Source = filename:join(Dir, Name ++ ".erl"),
    ok = file:write_file(
        Source, lists:join("\n", ["-module(" ++ Name ++ ").", "-export([f/1])." | Texts])
    ),
    {ok, _} = compile:file(Source, [report_errors, {outdir, Dir} | Options]),
    filename:rootname(Source) ++ ".beam".

cover_counts_each_round(Config) ->
    Beam = beam(Config, ["f(L) -> lists:map(fun(_) ->", "rand:uniform(6)", "end, L)."], [
        ?TRANSFORM, debug_info
    ]),
    Lines = support:with_node(#{}, fun() ->
        {ok, Module} = cover:compile_beam(Beam),
        Module:f(lists:seq(1, 100)),
        {ok, Counts} = cover:analyse(Module, calls, line),
        [{Line, Count} || {{_, Line}, Count} <- Counts]
    end),
    ?assertEqual([{3, 1}, {4, 100}], Lines).

code(Forms, Options) ->
    {ok, _, Beam} = compile:forms(Forms, [report_errors | Options]),
    beam_lib:md5(Beam).

twice_is_once(_) ->
    Nested = "g(K) -> [X + rand:uniform() || X <- [rand:uniform(6) || _ <- lists:seq(1, K)]].",
    [Module | Rest] = Forms = forms([Nested, "h(0) -> 0; h(K) -> rand:uniform(K) + h(K - 1)."]),
    Once = code(Forms, [?TRANSFORM]),
    ?assertNotEqual(Once, code(Forms, [?TRANSFORM, rand_nif_no_batching])),
    ?assertEqual(Once, code([Module, {attribute, 1, compile, ?TRANSFORM} | Rest], [?TRANSFORM])),
    ?assertEqual(Once, code(Forms, [?TRANSFORM, ?PASS, ?PASS])),
    {ok, _, Core} = compile:forms(Forms, [?TRANSFORM, to_core]),
    Unmarked = cerl:set_ann(Core, []),
    ?assertEqual(
        cerl:module_defs(Core), cerl:module_defs(rand_nif_optimiser:core_transform(Unmarked, []))
    ).

no_draws_no_change(_) ->
    [
        ?assertEqual({App, code(Forms, [])}, {App, code(Forms, [?TRANSFORM, ?PASS])})
     || {App, File} <- [
            {stdlib, "src/gb_trees.erl"}, {stdlib, "src/maps.erl"}, {kernel, "src/pg.erl"}
        ],
        {ok, Forms} <- [
            epp:parse_file(filename:join(code:lib_dir(App), File), [
                {includes, [filename:join(code:lib_dir(App), "include")]}
            ])
        ]
    ].

core(Texts) ->
    {ok, _, Core} = compile:forms(forms(Texts), [to_core]),
    Core.

ours(Core) ->
    lists:usort([Module || {Module, _, _} <- callees(Core), Module =/= erlang]).

newer_releases(_) ->
    ?assertEqual([rand_nif_renamed], ours(rand_nif_optimiser:optimise(core([?LOOP]), [], 30))),
    ?assert(
        lists:member(rand_nif_supply, ours(rand_nif_optimiser:optimise(core([?LOOP]), [], 29)))
    ).

%% A primop that is new, and a module that would not pass the compiler's own check.
unknown_code(_) ->
    Changed = fun(New) ->
        Replace = fun(Node) ->
            case rand_nif_tree:view(Node) of
                {call, erlang, abs, _} -> New;
                _ -> Node
            end
        end,
        Core = core(["f(L) -> [rand:uniform(6) + abs(X) || X <- L]."]),
        [Name, Exports, _, _] = cerl:subtrees(Core),
        Defs = [{Var, cerl_trees:map(Replace, Fun)} || {Var, Fun} <- cerl:module_defs(Core)],
        rand_nif_optimiser:core_transform(cerl:c_module(hd(Name), Exports, Defs), [])
    end,
    ?assertEqual([rand_nif_renamed], ours(Changed(rand_nif_tree:primop(from_the_future, [])))),
    ?assertEqual([rand_nif_renamed], ours(Changed(cerl:c_var(unbound)))),
    ?assertEqual(
        [rand_nif_renamed],
        ours(
            rand_nif_optimiser:core_transform(
                core([?LOOP, "g() -> erlang:load_nif(\"x\", 0)."]), []
            )
        )
    ).

%% As if a step had left a marker behind.
a_faulty_function_is_left_alone(_) ->
    Core = core([?LOOP, "g(L) -> {[rand:uniform(7) || _ <- L], abs(L)}."]),
    Marker = rand_nif_tree:primop(assume, []),
    Spoil = fun(Node) -> maps:get(rand_nif_tree:callee(Node), #{{erlang, abs, 1} => Marker}, Node) end,
    ct:capture_start(),
    _ = rand_nif_optimiser:core_transform(rand_nif_tree:map_module(Spoil, Core), [rand_nif_report]),
    ct:capture_stop(),
    ?assertEqual(
        [":3: batched", ":4: left as written: it met a fault in the optimiser ([assume])"],
        [string:trim(string:find(Line, ":")) || Line <- ct:capture_get()]
    ).

turned_off(_) ->
    [
        ?assertEqual({Texts, Options, Expected}, {Texts, Options, ours(Core)})
     || {Texts, Options, Expected} <- [
            {[?LOOP], [], [rand_nif_carry, rand_nif_renamed, rand_nif_supply]},
            {[?LOOP], [rand_nif_no_batching], [rand_nif_renamed]},
            {["-compile(rand_nif_no_batching).", ?LOOP], [], [rand_nif_renamed]},
            {[?LOOP], [rand_nif_off], [rand]},
            {["-compile([rand_nif_off]).", ?LOOP], [?PASS], [rand]}
        ],
        {ok, _, Core} <- [compile:forms(forms(Texts), [to_core, ?TRANSFORM | Options])]
    ].

mocks(_) ->
    {ok, rand, Mock} = compile:forms([
        {attribute, 1, module, rand} | tl(forms(["uniform(_) -> 4."]))
    ]),
    {ok, Module, Beam} = compile:forms(forms([?LOOP]), [?TRANSFORM, rand_nif_off]),
    Rolls = support:with_node(#{}, fun() ->
        code:unstick_mod(rand),
        [
            {module, _} = code:load_binary(M, "", Code)
         || {M, Code} <- [{rand, Mock}, {Module, Beam}]
        ],
        Module:f(lists:seq(1, 20))
    end),
    ?assertEqual(lists:duplicate(20, 4), Rolls).

report(_) ->
    {_, Lines} = compiled:report(
        [
            "a(L) -> [rand:uniform(6) || _ <- L].",
            "b(L) -> [rand:uniform(X) || X <- L, _ <- L].",
            "c(0) -> 0; c(N) -> rand:uniform(N) + c(N - 1).",
            "d(L) -> [log(rand:uniform()) || _ <- L].",
            "e(L) -> [X || X <- L].",
            "f(L) -> lists:foreach(fun(P) -> P ! rand:uniform() end, L).",
            "g(F, L) -> [F(rand:uniform()) || _ <- L].",
            "h(M) -> maps:map(fun(_, _) -> rand:uniform() end, M).",
            "i(L) -> [try 1 / rand:normal() catch _:_ -> 0 end || _ <- L].",
            "j(N) -> rand:uniform(N) > 1 orelse throw(one), j(N).",
            "k([]) -> []; k([a | T]) -> [rand:uniform() | k(T)]; k([_ | T]) -> k(T).",
            "l(L) -> [rand_nif:draw({gamma, 2, 1}) || _ <- L].",
            "m(L) -> [rand:uniform() > 0.9 andalso [rand:uniform(Q) || {Q} <- L] || _ <- L].",
            "n(L) -> lists:foldl(fun(_, B) -> grow(B, rand:uniform(9)) end, <<>>, L).",
            "o(N) -> (fun Sum(0) -> 0; Sum(K) -> rand:uniform(K) + Sum(K - 1) end)(N).",
            "p(L) -> [many(X) || X <- L].",
            "q(N) -> [N < 0 andalso rand:uniform(X) || X <- [1, 2, 3, N]].",
            "r(N) -> [N < 0 andalso rand:uniform(X) || X <- [1, 2, 3, 4, N]].",
            "s(N) -> [rand:uniform(X) || X <- [1, 2, 3, N]].",
            [[io_lib:format("many(~b) -> rand:uniform(~b);", [I, I]) || I <- lists:seq(1, 64)],
                "many(_) -> rand:normal()."],
            "grow(B, X) -> <<B/binary, X>>.",
            "log(X) -> io:format(\"~p\", [X])."
        ],
        [warnings_as_errors]
    ),
    ?assertEqual(
        [
            ":3: batched",
            ":4: carries the state",
            ":5: carries the state",
            ":6: left as written: it calls log/1, which calls io:format/2, which may have effects",
            ":8: left as written: it sends a message",
            ":9: left as written: it calls a fun or a module that is not known here",
            ":10: left as written: it draws inside maps:map/2",
            ":11: left as written: it catches exceptions",
            ":12: left as written: it can end by throw",
            ":13: left as written: it may go round without drawing",
            ":14: left as written: it calls rand_nif:draw/1; list/2 makes many such draws at once",
            ":15: carries the state",
            ":15: left as written: it has an inner loop whose elements would all have to be checked first",
            ":16: left as written: it calls grow/2, which appends to a binary",
            ":17: left as written: it calls itself only through a fun",
            ":18: left as written: it calls many/1, which would make too large a copy",
            ":19: left as written: it may go round without drawing",
            ":20: carries the state",
            ":21: carries the state"
        ],
        [string:find(Line, ":") || Line <- Lines]
    ).

report_of_new_syntax(_) ->
    Cases = [
        {28, ["f(L) -> [X + Y + rand:uniform() || X <- L && Y <- L]."], [
            ":3: left as written: it has a zip generator"
        ]},
        {29, ["-record #pt{x}.", "g(L) -> [#pt{x = rand:uniform()} || _ <- L].", ?LOOP], [
            ":4: left as written: it holds code that the optimiser does not know (record)",
            ":5: batched"
        ]},
        {25, [?LOOP], [":3: batched"]}
    ],
    [
        ?assertEqual(Expected, [string:find(L, ":") || L <- element(2, compiled:report(Texts, []))])
     || {Release, Texts, Expected} <- Cases, Release =< support:otp()
    ].

%% The random programs have warnings of their own, which must come once each.
no_new_warnings(_) ->
    Texts = lists:append([Forms || {_, Forms} <- loop_programs:generate(2, 150)]),
    Sloppy = [
        "unused(L) -> [case rand:uniform(2) of 1 -> a; Other -> b end || I <- L].",
        "shadows(X) -> [X + rand:uniform() || X <- X].",
        "ignored(L) -> [rand:uniform(6) || _ <- L], ok.",
        "constant() -> {[rand:uniform() || _ <- [a, b]], [rand:uniform() || _ <- lists:seq(1, 0)]}."
    ],
    Forms = forms(loop_programs:preamble() ++ Sloppy ++ Texts),
    [Plain, Optimised] = [
        lists:sort([
            W
         || {_, Ws} <- element(
                4, compile:forms(Forms, [return_warnings, warn_export_vars | Options])
            ),
            W <- Ws
        ])
     || Options <- [[], [?TRANSFORM]]
    ],
    ?assertMatch([_, _, _ | _], Plain),
    ?assertEqual([], Optimised -- Plain).
