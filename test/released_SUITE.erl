%% Modules that a release's optimiser compiled keep working. data/released has them as they were.
-module(released_SUITE).

-compile([export_all, nowarn_export_all]).

-include_lib("stdlib/include/assert.hrl").

all() -> [calls_exist, programs_keep_their_meaning, removal_is_noticed, change_is_noticed].

file(Parts) -> filename:join([support:root(), "test", "data", "released" | Parts]).

versions() -> ["0.2.0", "0.3.0", "0.4.0", "0.5.0" | _] = filelib:wildcard("[0-9]*", file([])).

calls(Version) -> support:data(filename:join(["released", Version, "calls.terms"])).

imports(Beam) ->
    {ok, {_, [{imports, Imports}]}} = beam_lib:chunks(Beam, [imports]),
    [Call || {Module, _, _} = Call <- Imports, lists:prefix("rand_nif", atom_to_list(Module))].

%% A list is that of its recorded modules, so it cannot shrink while they stay.
calls_exist(_) ->
    [
        begin
            Imports = lists:flatmap(fun imports/1, filelib:wildcard(file([Version, "*.beam"]))),
            ?assertEqual(lists:usort(Imports), calls(Version)),
            ?assertEqual([], [
                Call
             || {M, F, Arity} = Call <- calls(Version), not lists:member({F, Arity}, M:module_info(exports))
            ])
        end
     || Version <- versions()
    ].

programs_keep_their_meaning(_) ->
    [?assertEqual({Version, []}, {Version, faults(Version)}) || Version <- versions()].

removal_is_noticed(Config) ->
    ?assertEqual([{unreached, {rand_nif_batch, sort, 2}}], after_edit(Config, ", sort/2]", "]")).

change_is_noticed(Config) ->
    ?assertMatch([{differs, dice} | _], after_edit(Config, "{range, N}", "{range, N + 1}")).

after_edit(Config, Old, New) ->
    [Path] = filelib:wildcard(filename:join(support:root(), "src_erl/**/rand_nif_batch.erl")),
    {ok, Text} = file:read_file(Path),
    [_, _] = Parts = string:split(Text, Old),
    support:with_node(#{}, fun() ->
        Edited = filename:join(proplists:get_value(priv_dir, Config), filename:basename(Path)),
        ok = file:write_file(Edited, lists:join(New, Parts)),
        {ok, Module, Beam} = compile:file(Edited, [binary]),
        {module, _} = code:load_binary(Module, "", Beam),
        faults("0.2.0")
    end).

%% The programs that differ from their source, and the functions that none reached.
faults(Version) ->
    {ok, _, Plain} = compile:file(file(["released.erl"]), [binary, {d, 'AS_WRITTEN'}]),
    {ok, Recorded} = file:read_file(file([Version, "released.beam"])),
    Expected = results(Plain),
    {Actual, Unreached} = support:reaching(imports(Recorded), fun() -> results(Recorded) end),
    lists:usort([{differs, Name} || {{Name, A}, {_, B}} <- lists:zip(Expected, Actual), A =/= B]) ++
        [{unreached, Call} || Call <- Unreached].

results(Beam) ->
    code:purge(released),
    {module, _} = code:load_binary(released, "", Beam),
    [
        begin
            rand:seed(State),
            {Name, {support:outcome(fun() -> Program(lists:seq(1, Length)) end), get(rand_seed)}}
        end
     || {Name, Program} <- released:all(),
        Length <- [0, 1, 5, 30, 5000],
        State <- compiled:usual_states()
    ].
