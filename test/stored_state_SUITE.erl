%% States survive storage, a killed VM and another OTP release.
-module(stored_state_SUITE).

-compile([export_all, nowarn_export_all]).

-include_lib("stdlib/include/assert.hrl").

all() -> [resumable_simulation, seeds_from_other_releases, whole_states_travel].

%% Runs examples/resumable.erl, the manual's recipe.
resumable_simulation(Config) ->
    Dir = proplists:get_value(priv_dir, Config),
    Source = filename:join([support:root(), "examples", "resumable.erl"]),
    {ok, _} = compile:file(Source, [{outdir, Dir}, report, warnings_as_errors]),
    Log = filename:join(Dir, "walk.log"),
    Options = #{args => ["-pa", Dir]},
    First = support:start_node(Options),
    Monitor = monitor(process, First),
    OsPid = support:on(First, fun() ->
        {ok, Simulation} = resumable:start(Log, 42),
        [
            begin
                resumable:run_batch(Simulation),
                await_hibernation(Simulation)
            end
         || _ <- lists:seq(1, 4)
        ],
        os:getpid()
    end),
    case os:type() of
        {win32, _} -> os:cmd("taskkill /F /PID " ++ OsPid);
        _ -> os:cmd("kill -9 " ++ OsPid)
    end,
    receive
        {'DOWN', Monitor, _, _, _} -> ok
    after 30000 -> error(still_running)
    end,
    Results = support:with_node(Options, fun() ->
        {ok, Simulation} = resumable:start(Log, 0),
        ?assertEqual(lists:seq(5, 10), [resumable:run_batch(Simulation) || _ <- lists:seq(1, 6)]),
        resumable:results(Simulation)
    end),
    rand:seed(exsss, 42),
    ?assertEqual(
        [
            {Batch, lists:sum([rand:normal() || _ <- lists:seq(1, 1000)])}
         || Batch <- lists:seq(1, 10)
        ],
        Results
    ).

%% The function that shows differs between releases.
await_hibernation(Pid) ->
    case process_info(Pid, [status, current_function]) of
        [{status, waiting}, {_, {erlang, hibernate, _}}] ->
            ok;
        [{status, waiting}, {_, {gen_statem, loop_hibernate, _}}] ->
            ok;
        _ ->
            timer:sleep(1),
            await_hibernation(Pid)
    end.

seeds_from_other_releases(_) ->
    Recorded = support:data("seeds.terms"),
    ?assertEqual([], [25, 29] -- [Release || {Release, _, _} <- Recorded]),
    [
        ?assertEqual(
            Expected,
            stored_seeds:continue(rand_nif, rand_nif:seed_s(binary_to_term(base64:decode(Stored))))
        )
     || {_, Stored, Expected} <- Recorded
    ].

%% A copy of a handler is still recognised, and is swapped for the shared one.
whole_states_travel(_) ->
    Table = ets:new(states, []),
    [
        begin
            ets:insert(Table, {state, binary_to_term(term_to_binary(State))}),
            Copy = ets:lookup_element(Table, state, 2),
            {_, {Handler, _}} = Result = support:natively(fun() -> rand_nif:bytes_s(99, Copy) end),
            ?assertEqual(rand:bytes_s(99, State), Result),
            ?assert(erts_debug:same(Handler, element(1, rand_nif_generator:named(map_get(type, Handler)))))
        end
     || State <- support:states()
    ].
