%% The library survives reloading and restarts, and explains when it cannot load.
-module(lifecycle_SUITE).

-compile([export_all, nowarn_export_all]).

-include_lib("kernel/include/file.hrl").
-include_lib("stdlib/include/assert.hrl").

all() ->
    [
        reloading,
        deleting_and_purging,
        reloading_during_a_long_call,
        cover,
        restart,
        missing_library,
        foreign_library,
        other_version,
        replaced_library,
        upgrade,
        failed_upgrade,
        old_cache_is_freed,
        called_while_booting,
        rand_is_reloaded,
        a_later_rand,
        escripts
    ].

reloading(_) ->
    support:with_node(#{}, fun() ->
        [
            begin
                works(),
                {module, M} = c:l(M),
                works()
            end
         || _ <- [1, 2, 3], M <- modules()
        ],
        ok
    end).

deleting_and_purging(_) ->
    support:with_node(#{}, fun() ->
        Unload = fun(M) ->
            code:purge(M),
            code:delete(M),
            code:purge(M)
        end,
        [
            begin
                works(),
                Unload(M),
                works()
            end
         || M <- modules()
        ],
        lists:foreach(Unload, modules()),
        [persistent_term:erase(Key) || Key <- [rand_nif_generator, rand_nif_native]],
        works()
    end).

reloading_during_a_long_call(_) ->
    support:with_node(#{}, fun() ->
        works(),
        Worker = schedulers:watched(packed, [{zipf, 99, 2}, 100000000, u8]),
        Monitor = monitor(process, Worker),
        receive
            {trace, Worker, in, {rand_nif_native, packed, _}} -> ok
        end,
        {module, _} = c:l(rand_nif_native),
        ?assertMatch({_, {rand_nif_native, packed, _}}, process_info(Worker, current_function)),
        [{module, _} = c:l(rand_nif_native) || _ <- [2, 3]],
        receive
            {'DOWN', Monitor, _, _, Reason} -> ?assert(lists:member(Reason, [normal, killed]))
        end,
        works()
    end).

cover(_) ->
    support:with_node(#{}, fun() ->
        works(),
        [{ok, M} = cover:compile_beam(M) || M <- modules()],
        works(),
        ?assertMatch(
            {ok, {rand_nif, {Covered, _}}} when Covered > 0, cover:analyse(rand_nif, module)
        ),
        ok = cover:stop(),
        works()
    end).

%% A restart runs the -eval again; the environment outlives it.
restart(_) ->
    Script =
        "lifecycle_SUITE:works(), io:format(\"ran~n\"),"
        "case os:getenv(\"RUNS\", \"\") of \"xx\" -> halt(); Runs -> os:putenv(\"RUNS\", [$x | Runs]), init:restart() end.",
    Port = open_port({spawn_executable, os:find_executable("erl")}, [
        {args, ["-noshell", "-eval", Script, "-pa", ebin() | support:test_dirs()]},
        exit_status,
        stderr_to_stdout
    ]),
    Collect = fun Collect(Output) ->
        receive
            {Port, {data, More}} -> Collect(Output ++ More);
            {Port, {exit_status, Status}} -> {Status, Output}
        end
    end,
    ?assertEqual({0, "ran\nran\nran\n"}, Collect("")).

missing_library(Config) ->
    refused(
        Config, missing, fun(Library) -> ok = file:delete(Library) end, "No such file|no such file"
    ).

foreign_library(Config) ->
    refused(
        Config, junk, fun(Library) -> ok = file:write_file(Library, <<0:8000>>) end, "ELF|mach-o"
    ),
    Crypto = filename:join([code:priv_dir(crypto), "lib", "crypto.so"]),
    refused(
        Config, crypto, fun(Library) -> {ok, _} = file:copy(Crypto, Library) end, "does not match"
    ).

other_version(Config) ->
    refused(Config, version, fun(Library) -> relabel(native_beam(Library)) end, "another version").

native_beam(Library) ->
    filename:join([filename:dirname(Library), "..", "ebin", "rand_nif_native.beam"]).

%% Makes the library or its module those of a version that differs in one digit.
relabel(File) ->
    #{version := <<_, Rest/binary>> = Version} = rand_nif:info(),
    Other = <<"9", Rest/binary>>,
    Relabelled =
        case filename:extension(File) of
            ".beam" ->
                {ok, Source} = file:read_file(
                    filename:join([support:root(), "src_erl", "loader", "rand_nif_native.erl"])
                ),
                Copy = filename:rootname(File) ++ ".erl",
                ok = file:write_file(Copy, binary:replace(Source, Version, Other)),
                {ok, _, Beam} = compile:file(Copy, [binary]),
                Beam;
            ".so" ->
                {ok, Library} = file:read_file(File),
                %% The compiler may compare the first four bytes as one immediate.
                [Old, New] = [binary:part(V, 0, 4) || V <- [Version, Other]],
                binary:replace(Library, Old, New, [global])
        end,
    ok = file:write_file(File ++ ".new", Relabelled),
    ok = file:rename(File ++ ".new", File),
    Other.

%% To a copy under another version. `make test-upgrade' starts from a real release.
upgrade(Config) ->
    [
        begin
            {OldEbin, _} = Old = copy_application(Config, Where),
            Prepare = fun() ->
                {Ebin, Library} =
                    case Where of
                        in_place -> Old;
                        beside -> copy_application(Config, newer)
                    end,
                [relabel(File) || File <- [Library, native_beam(Library)]],
                Ebin
            end,
            ?assertMatch(
                #{native := true, version := <<"9", _/binary>>}, upgrade:live(OldEbin, Prepare)
            )
        end
     || Where <- [beside, in_place]
    ].

failed_upgrade(Config) ->
    [{OldEbin, _}, {NewEbin, Library}] = [copy_application(Config, Name) || Name <- [sound, broken]],
    ok = file:write_file(Library, <<0:24000>>),
    support:with_node(#{ebin => OldEbin}, fun() ->
        logger:set_primary_config(level, none),
        ?assertError({error, on_load_failure}, upgrade:as_the_manual_says(NewEbin)),
        ?assertMatch(#{native := true}, rand_nif:info()),
        ?assertEqual(filename:dirname(OldEbin), code:lib_dir(rand_nif))
    end).

old_cache_is_freed(Config) ->
    [{OldEbin, _}, {NewEbin, _}] = [copy_application(Config, Name) || Name <- [cached, fresh]],
    support:with_node(#{ebin => OldEbin}, fun() ->
        Held = fun() -> erlang:garbage_collect(), timer:sleep(100), erlang:memory(system) end,
        [rand_nif:packed({dirichlet, lists:duplicate(200000, Alpha)}, 1) || Alpha <- lists:seq(1, 8)],
        Before = Held(),
        ok = upgrade:as_the_manual_says(NewEbin),
        true = code:soft_purge(rand_nif_native),
        ?assertMatch(Freed when Freed > 4 bsl 20, Before - Held())
    end).

%% In embedded mode nothing is loaded on demand, and a module waits for its turn of `on_load'.
called_while_booting(_) ->
    support:with_node(#{}, fun() ->
        Loops = compiled:both_ways([
            "f(_) -> {rand:uniform(1 bsl 99), rand:normal(), rand:uniform_real(), rand:bytes(99),"
            " [rand:normal() || _ <- lists:seq(1, 999)], rand:seed(exrop, 3), rand:jump()}."
        ]),
        ok = code:ensure_modules_loaded(modules()),
        [code:ensure_loaded(M) || M <- [rand, support, compiled, string, unicode, io_lib_pretty]],
        true = code:delete(rand_nif_native),
        true = code:set_path(code:get_path() -- [ebin()]),
        ok = erl_prim_loader:set_path([]),
        erase(rand_seed),
        ?assert(is_float(rand_nif:normal())),
        [compiled:same(Loops, f, x, rand:seed_s(Alg, 1)) || Alg <- [exsss, exs1024s]],
        [
            support:same(F, Args)
         || {F, Args} <- [{seed, [exsss, 1]}, {normal, []}, {normal, [1, 2]}, {bytes, [99]}]
        ],
        ?assertEqual([a, b, c], lists:sort(rand_nif:shuffle([a, b, c]))),
        ?assertError({nif_not_loaded, _}, rand_nif:draw({gamma, 2, 1})),
        ?assertNot(erlang:module_loaded(rand_nif_native))
    end).

%% As cover or a mock does it: another build of the module, and then the first again.
rand_is_reloaded(_) ->
    support:with_node(#{}, fun() ->
        Source = filename:join([code:lib_dir(stdlib), "src", "rand.erl"]),
        {ok, rand, Other} = compile:file(Source, [binary, export_all, nowarn_export_all]),
        {rand, Original, _} = code:get_object_code(rand),
        code:unstick_mod(rand),
        [
            begin
                rand_nif:seed(exsss, 1),
                rand_nif:uniform(),
                {module, rand} = code:load_binary(rand, "", Beam),
                code:purge(rand),
                [
                    begin
                        ?assertEqual(rand:seed_s(Alg, 1), rand_nif:seed(Alg, 1)),
                        [support:same(F, []) || F <- [uniform, uniform, normal]],
                        support:natively(fun() -> rand_nif:list(normal, 9) end)
                    end
                 || Alg <- support:algs()
                ]
            end
         || Beam <- [Other, Original]
        ],
        ok
    end).

%% OTP's own source, with another default, range, float or seeding.
a_later_rand(Config) ->
    {ok, Source} = file:read_file(filename:join([code:lib_dir(stdlib), "src", "rand.erl"])),
    File = filename:join(proplists:get_value(priv_dir, Config), "rand.erl"),
    States = fun() -> [rand:export_seed_s(rand_nif:state(Key)) || Key <- [7, {user, 7}]] end,
    [
        begin
            ?assertMatch({Old, {match, _}}, {Old, re:run(Source, Old)}),
            ok = file:write_file(File, re:replace(Source, Old, New, [global])),
            {ok, rand, Later} = compile:file(File, [binary]),
            ?assertEqual(States(), support:with_node(#{}, fun() -> draws_as(Later), States() end))
        end
     || {Old, New} <- [
            {"DEFAULT_ALG_HANDLER, exsss", "DEFAULT_ALG_HANDLER, exrop"},
            {"\\(V\\) rem \\(Range\\)", "((V) div 2) rem (Range)"},
            {"bsr \\(58-53\\)", "bsr (58-52)"},
            {"16#9e3779b97f4a7c15", "16#9e3779b97f4a7c17"}
        ]
    ].

draws_as(Rand) ->
    code:unstick_mod(rand),
    {module, rand} = code:load_binary(rand, "", Rand),
    [Plain, Optimised] = compiled:both_ways([
        "f(Alg) -> erase(rand_seed), rand:uniform(), {Default, _} = rand:export_seed(), rand:seed(Alg, 5),"
        " {Default, rand:uniform(6), rand:uniform(), rand:normal(), [rand:uniform(6) || _ <- lists:seq(1, 99)],"
        " [rand:uniform() + rand:uniform(I) || I <- lists:seq(1, 99)], rand:export_seed()}."
    ]),
    [?assertEqual(Plain:f(Alg), Optimised:f(Alg)) || Alg <- [default | support:algs()]],
    ?assertEqual(
        support:singles(fun(S) -> rand:uniform_s(6, S) end, 99, rand:seed_s(default, 5)),
        rand_nif:list_s({uniform, 6}, 99, rand_nif:seed_s(default, 5))
    ).

%% With just the modules, as rebar3 and Mix pack them. test/adoption runs those tools.
escripts(Config) ->
    Dir = filename:join(proplists:get_value(priv_dir, Config), "escripts"),
    Script = filename:join(Dir, "dice"),
    ok = filelib:ensure_dir(Script),
    {ok, Tokens, _} = erl_scan:string(
        "main(_) -> io:format(\"~w\", [{map_get(native, rand_nif:info()), rand_nif:draw({poisson, 0})}])."
    ),
    {ok, Main} = erl_parse:parse_form(Tokens),
    {ok, dice, Beam} = compile:forms([
        {attribute, 1, module, dice}, {attribute, 1, export, [{main, 1}]}, Main
    ]),
    Ours = [
        {"rand_nif/ebin/" ++ File, element(2, file:read_file(filename:join(ebin(), File)))}
     || File <- filelib:wildcard("*", ebin())
    ],
    ok = escript:create(Script, [shebang, {archive, [{"dice.beam", Beam} | Ours], []}]),
    Run = fun(Cache) ->
        Command = io_lib:format("cd / && XDG_CACHE_HOME='~s' TMPDIR='~s' escript '~s'", [
            Cache, Dir, Script
        ]),
        os:cmd(lists:flatten(["for i in 1 2 3 4; do (", Command, ") & done; wait"]))
    end,
    FourTimes = lists:append(lists:duplicate(4, "{true,0}")),
    ?assertEqual(FourTimes, Run(Dir)),
    [Unpacked] = filelib:wildcard(filename:join(Dir, "rand_nif/rand_nif-*/*")),
    ?assertEqual(file:read_file(support:library()), file:read_file(Unpacked)),
    {ok, #file_info{mode = Mode}} = file:read_file_info(filename:dirname(Unpacked)),
    ?assertEqual(8#700, Mode band 8#777),
    %% A damaged copy is replaced, and where the cache cannot be made, TMPDIR serves.
    ok = file:write_file(Unpacked, <<"damaged">>),
    ?assertEqual(FourTimes, Run(Dir)),
    ?assertEqual(FourTimes, Run(Script)),
    [Temporary] = filelib:wildcard(filename:join(Dir, "rand_nif-*/rand_nif.so")),
    %% A library that refuses to load leaves no further copy, nor does a name that is taken.
    Copies = fun() -> filelib:wildcard(filename:join(Dir, "**/rand_nif.so")) end,
    ok = file:del_dir_r(filename:dirname(Temporary)),
    Refused = Run(Dir ++ "' RAND_NIF_VECTOR_PATH='sse9"),
    ?assertNotEqual(nomatch, string:find(Refused, "nif_not_loaded")),
    ?assertEqual([Unpacked], Copies()),
    ok = file:write_file(filename:dirname(Temporary), <<"taken">>),
    ?assertEqual(FourTimes, Run(Script)),
    ?assertEqual([Unpacked], Copies()).

%% The build renames a new library into place, as here.
replaced_library(Config) ->
    {Ebin, Library} = copy_application(Config, replaced),
    support:with_node(#{ebin => Ebin}, fun() ->
        works(),
        {ok, _} = file:copy(Library, Library ++ ".new"),
        ok = file:rename(Library ++ ".new", Library),
        [
            begin
                {module, _} = c:l(rand_nif_native),
                works()
            end
         || _ <- [1, 2]
        ],
        ok
    end).

refused(Config, Name, Damage, Cause) ->
    {Ebin, Library} = copy_application(Config, Name),
    Damage(Library),
    Message = support:with_node(#{ebin => Ebin}, fun through_rand/0),
    ?assertNotEqual(nomatch, string:find(Message, Library)),
    [
        ?assertMatch({_, {match, _}}, {Message, re:run(Message, Part)})
     || Part <- [Cause, "rebar3 compile"]
    ].

%% Without the library: rand's numbers, and one warning, whose text is returned.
through_rand() ->
    ok = logger:remove_handler(default),
    ok = logger:add_handler(test, ?MODULE, #{config => self()}),
    Calls = [
        {uniform, []},
        {uniform, [6]},
        {uniform, [1 bsl 100]},
        {uniform_real, []},
        {normal, []},
        {normal, [1, 2]},
        {bytes, [99]},
        {jump, []},
        {export_seed, []},
        {exsp_jump, [[1 | 2]]},
        {splitmix64_next, [1]},
        {mwc59_seed, [1]},
        {uniform, [0]}
    ],
    [
        support:same(F, Args)
     || Alg <- support:algs(), {F, Args} <- [{seed, [Alg, 1]} | Calls ++ Calls]
    ],
    ?assertMatch({#{type := exrop}, _}, rand_nif:seed(exrop)),
    ?assert(is_integer(rand_nif:mwc59_seed())),
    ?assertEqual(support:data("shuffles.terms"), shuffle_cases:results(rand_nif)),
    [Plain, Batched] = compiled:both_ways([
        "f(_) -> [rand:uniform(9) || _ <- lists:seq(1, 99)]."
    ]),
    [Same, Same] = [
        begin
            rand:seed(exsss, 1),
            {M:f(x), rand:export_seed()}
        end
     || M <- [Plain, Batched]
    ],
    rand_nif:seed(exsss, 1),
    ?assertEqual(element(1, Same), rand_nif:list({choice, 9}, 99)),
    #{native := false, vector_path := none, load_error := Text} = rand_nif:info(),
    Message = unicode:characters_to_list(Text),
    [
        ?assertError({nif_not_loaded, Message}, apply(rand_nif, F, Args))
     || {F, Args} <- [
            {draw, [{gamma, 1, 1}]},
            {packed, [uniform, 1]},
            {sample, [1, [a]]},
            {weighted, [[1]]},
            {split, []}
        ]
    ],
    ?assertMatch({messages, [{warning, {_, [Message]}}]}, process_info(self(), messages)),
    Message.

log(#{level := Level, msg := Message}, #{config := Tester}) ->
    Tester ! {Level, Message}.

copy_application(Config, Name) ->
    Dir = filename:join([proplists:get_value(priv_dir, Config), Name, "rand_nif"]),
    Copy = fun(File, Subdir) ->
        Target = filename:join([Dir, Subdir, filename:basename(File)]),
        ok = filelib:ensure_dir(Target),
        {ok, _} = file:copy(File, Target),
        Target
    end,
    [Copy(File, "ebin") || File <- filelib:wildcard(filename:join(ebin(), "*"))],
    {filename:join(Dir, "ebin"), Copy(support:library(), "priv")}.

ebin() -> filename:join(code:lib_dir(rand_nif), "ebin").

modules() ->
    [list_to_atom(filename:rootname(File)) || File <- filelib:wildcard("rand_nif*.beam", ebin())].

works() ->
    State = rand_nif:seed_s(exsss, 1),
    ?assertEqual(rand:uniform_s(1 bsl 300, State), rand_nif:uniform_s(1 bsl 300, State)),
    ?assertEqual(
        support:singles(fun rand:normal_s/1, 500, State), rand_nif:list_s(normal, 500, State)
    ),
    ?assertMatch({<<_:2000000/binary>>, _}, rand_nif:bytes_s(2000000, State)),
    ?assertError(badarg, rand_nif:draw_s({gamma, -1, 1}, State)).
