%% Batched loops give the values, errors and final state of the loops as written.
-module(batching_SUITE).

-compile([export_all, nowarn_export_all]).

-include_lib("stdlib/include/assert.hrl").

-define(TRANSFORM, {parse_transform, rand_nif_transform}).

all() ->
    [
        common_shapes,
        random_programs,
        unseeded_process,
        ties,
        long_loops,
        report,
        turned_off,
        no_new_warnings,
        queries
    ].

%% Compiles the forms without and with the transform, and returns the two modules.
both_ways(Texts) ->
    [load(Texts, Options) || Options <- [[], [?TRANSFORM]]].

load(Texts, Options) ->
    {ok, Module, Beam} = compile:forms(forms(Texts), [report_errors | Options]),
    {module, _} = code:load_binary(Module, "", Beam),
    Module.

forms(Texts) ->
    Module = io_lib:format("-module(loops~b).", [erlang:unique_integer([positive])]),
    Form = fun(Text, Line) ->
        {ok, Tokens, {End, _}} = erl_scan:string(lists:flatten(Text), {Line, 1}),
        {element(2, {ok, _} = erl_parse:parse_form(Tokens)), End + 1}
    end,
    element(
        1, lists:mapfoldl(Form, 1, [Module, "-compile([export_all, nowarn_export_all])." | Texts])
    ).

%% All that can be seen of a call: for an error, also the lines of the module's frames.
observed(Module, Function, Argument, State) ->
    erase(notes),
    put(rand_seed, State),
    Outcome =
        try
            Module:Function(Argument)
        catch
            Class:Reason:Stack ->
                {Class, Reason,
                    lists:sublist(
                        [proplists:get_value(line, Info) || {M, _, _, Info} <- Stack, M =:= Module],
                        1
                    )}
        end,
    {Outcome, get(rand_seed), get(notes)}.

same([Plain, Batched], Function, Argument, State) ->
    support:assert_identical(
        {Function, Argument, observed(Plain, Function, Argument, State)},
        {Function, Argument, observed(Batched, Function, Argument, State)}
    ).

%% Whether Fun drew nothing singly.
in_bulk(Fun) ->
    Patterns = [
        {rand_nif, F, Arity}
     || {F, Arity} <- [{uniform, 0}, {uniform, 1}, {uniform_real, 0}, {normal, 0}, {normal, 2}]
    ],
    _ = rand_nif:seed_s(exsss, 1),
    [1 = erlang:trace_pattern(Pattern, true, [call_count]) || Pattern <- Patterns],
    Fun(),
    Counts = [element(2, erlang:trace_info(Pattern, call_count)) || Pattern <- Patterns],
    [erlang:trace_pattern(Pattern, false, [call_count]) || Pattern <- Patterns],
    lists:sum(Counts) =:= 0.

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
                {Loop, true},
                {Loop,
                    in_bulk(fun() ->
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
            "[X || X <- L, rand:uniform() < 0.3]",
            "lists:map(fun({X, _}) -> case rand:uniform(2) of 1 -> X; 2 -> none end end, lists:zip(L, L))"
        ]
    ].

%% FUZZ_SEED makes a different run.
random_programs(_) ->
    Loops = lists:enumerate(
        loop_programs:generate(list_to_integer(os:getenv("FUZZ_SEED", "1")), 400)
    ),
    Name = fun(Number) -> list_to_atom("f" ++ integer_to_list(Number)) end,
    Texts = [
        io_lib:format("~w({L, K, N, Bad}) -> _ = {L, K, N, Bad}, ~s.", [Name(I), Loop])
     || {I, Loop} <- Loops
    ],
    [_, Batched] = Both = both_ways(loop_programs:preamble() ++ Texts),
    Arguments =
        [
            {lists:seq(1, K), K, N, Bad}
         || K <- [0, 3, 20, 70], {N, Bad} <- [{6, -1}, {1, 15}, {0, 1}]
        ] ++
            [{lists:seq(1, 20), 20, N, -1} || N <- [2.0, six, 1 bsl 62, 1 bsl 70]] ++
            [{lists:seq(1, 20) ++ Tail, 20.0, 6, -1} || Tail <- [improper, [atom]]],
    States =
        [rand:seed_s(Alg, 1) || Alg <- [exsss, exs1024s, exsplus]] ++
            [
                proplists:get_value(other_uniform, plug_ins:all()),
                rand:seed_s({exsss, [1 bsl 58 + 5 | 7]}),
                not_a_state
            ],
    [
        try
            same(Both, Name(I), Argument, State)
        catch
            error:Difference -> error({Loop, Difference})
        end
     || {I, Loop} <- Loops, Argument <- Arguments, State <- States
    ],
    Usual = {lists:seq(1, 30), 30, 6, -1},
    InBulk = [
        I
     || {I, _} <- Loops, in_bulk(fun() -> observed(Batched, Name(I), Usual, hd(States)) end)
    ],
    ?assertMatch(Count when Count > 100 andalso Count < 350, length(InBulk)).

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

report(_) ->
    ct:capture_start(),
    load(
        [
            "a(L) -> [rand:uniform(6) || _ <- L].",
            "b(L) -> [rand:uniform(X) || X <- L].",
            "c(L) -> [X > 0 andalso rand:uniform(6) || X <- L].",
            "d(L) -> [a(X) || X <- L].",
            "e(L) -> [X || X <- L].",
            "f(L) -> lists:foreach(fun(P) -> P ! rand:uniform() end, L)."
        ],
        [?TRANSFORM, rand_nif_report, warnings_as_errors]
    ),
    ct:capture_stop(),
    ?assertMatch(
        [
            ":3: batched\n",
            ":4: not batched: a range may differ from round to round\n",
            ":5: not batched: it draws only in some rounds\n",
            ":6: not batched: it calls a/1, which may draw or have effects\n",
            ":8: not batched: " ++ _
        ],
        ct:capture_get()
    ).

turned_off(_) ->
    Loop = "f(L) -> [rand:uniform(6) || _ <- L].",
    [
        ?assertEqual(Expected, in_bulk(fun() -> Module:f(lists:seq(1, 99)) end))
     || {Texts, Options, Expected} <- [
            {[Loop], [], true},
            {[Loop], [rand_nif_no_batching], false},
            {["-compile(rand_nif_no_batching).", Loop], [], false}
        ],
        Module <- [load(Texts, [?TRANSFORM | Options])]
    ].

%% The random programs have warnings of their own, which must come once each.
no_new_warnings(_) ->
    Texts = [
        io_lib:format("f~b({L, K, N, Bad}) -> _ = {L, K, N, Bad}, ~s.", [I, Loop])
     || {I, Loop} <- lists:enumerate(loop_programs:generate(2, 200))
    ],
    Sloppy = [
        "unused(L) -> [case rand:uniform(2) of 1 -> a; Other -> b end || I <- L].",
        "shadows(X) -> [X + rand:uniform() || X <- X].",
        "ignored(L) -> [rand:uniform(6) || _ <- L], ok.",
        "constant() -> {[rand:uniform() || _ <- [a, b]], [rand:uniform() || _ <- lists:seq(1, 0)]}."
    ],
    Forms = forms(loop_programs:preamble() ++ Sloppy ++ Texts),
    [Plain, Batched] = [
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
    ?assertEqual([], Batched -- Plain).

%% qlc's own transform must find its argument as it was written.
queries(_) ->
    Forms = forms(["f(L) -> qlc:q([X + rand_nif:uniform(6) || X <- L])."]),
    ?assertEqual(Forms, rand_nif_transform:parse_transform(Forms, [])).
