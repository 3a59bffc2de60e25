%% The library survives reloading and restarts, and explains when it cannot load.
-module(lifecycle_SUITE).

-compile([export_all, nowarn_export_all]).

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
        replaced_library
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
        [persistent_term:erase(Key) || Key <- [rand_nif_handlers, rand_nif_loader]],
        works()
    end).

reloading_during_a_long_call(_) ->
    support:with_node(#{}, fun() ->
        works(),
        {_, Monitor} = spawn_monitor(fun() -> rand_nif:packed({zipf, 99, 2}, 5000000) end),
        timer:sleep(20),
        [{module, _} = c:l(rand_nif_native) || _ <- [1, 2, 3]],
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
        {args, ["-noshell", "-pa", ebin(), filename:dirname(code:which(?MODULE)), "-eval", Script]},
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
    Bump = fun(Library) ->
        Source = filename:join([support:root(), "src_erl", "rand_nif_loader.erl"]),
        {ok, Forms} = epp:parse_file(Source, []),
        Version = erl_parse:abstract(<<"0.0.0">>),
        Older = [
            case Form of
                {function, A, version, 0, _} ->
                    {function, A, version, 0, [{clause, A, [], [], [Version]}]};
                _ ->
                    Form
            end
         || Form <- Forms
        ],
        {ok, _, Beam} = compile:forms(Older),
        ok = file:write_file(
            filename:join([filename:dirname(Library), "..", "ebin", "rand_nif_loader.beam"]), Beam
        )
    end,
    refused(Config, version, Bump, "another version").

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
    {{nif_not_loaded, Message}, _} =
        support:with_node(#{ebin => Ebin}, fun() ->
            support:explanation(fun() -> rand_nif:seed(exsss) end)
        end),
    ?assertNotEqual(nomatch, string:find(Message, Library)),
    [
        ?assertMatch({_, {match, _}}, {Message, re:run(Message, Part)})
     || Part <- [Cause, "rebar3 compile"]
    ].

copy_application(Config, Name) ->
    Dir = filename:join([proplists:get_value(priv_dir, Config), Name, "rand_nif"]),
    Copy = fun(File, Subdir) ->
        Target = filename:join([Dir, Subdir, filename:basename(File)]),
        ok = filelib:ensure_dir(Target),
        {ok, _} = file:copy(File, Target),
        Target
    end,
    [Copy(File, "ebin") || File <- filelib:wildcard(filename:join(ebin(), "*"))],
    {filename:join(Dir, "ebin"), Copy(rand_nif_loader:path() ++ ".so", "priv")}.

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
    ?assertError(badarg, rand_nif:draw_s({gamma, 0, 0}, State)).
