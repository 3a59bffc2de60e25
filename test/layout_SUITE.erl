%% The folders depend on each other one way, as docs/architecture.md shows.
-module(layout_SUITE).

-compile([export_all, nowarn_export_all]).

-include_lib("stdlib/include/assert.hrl").

all() ->
    [
        erlang_folders,
        optimiser_stands_apart,
        library_knows_no_optimiser,
        elixir_calls_one_module,
        packed_takes_a_short_way,
        no_suite_is_called,
        nif_folders,
        distr_folders
    ].

erlang_folders(_) ->
    one_way(
        ["optimiser", "legacy", "compiled", "foreign", "src_erl", "draws", "state", "errors", "loader"],
        calls()
    ).

optimiser_stands_apart(_) ->
    ?assertEqual([], [Call || {"optimiser", To} = Call <- calls(), To =/= "optimiser"]).

%% Nor by a name, or by a key in the dictionary.
library_knows_no_optimiser(_) ->
    Words = "(?i)optimis|renamed|declined|next_seed|copies_are|rand_nif_(carry|supply|fused|enum)",
    ?assertMatch([_ | _], uses("src_erl/compiled/*.erl", Words, first)),
    ?assertEqual([], uses("src_erl/{draws,state,errors,loader}/*", Words, first)).

%% The tracer only names the pass.
elixir_calls_one_module(_) ->
    Named = lists:usort([Module || {_, Module} <- lists:append([
        uses(Files, ":(rand_nif_\\w+)[.,]") || Files <- ["lib/*.ex", "lib/rand_nif/*.ex"]
    ])]),
    ?assertEqual(["rand_nif_elixir", "rand_nif_error"], Named),
    ?assertEqual([], uses("lib/**/*.ex", ":(rand_nif_error)\\.")).

packed_takes_a_short_way(_) ->
    Modules = [list_to_atom(filename:basename(File, ".erl")) || File <- sources("src_erl/**/*.erl")],
    Functions = [{M, F, Arity} || M <- Modules, {F, Arity} <- M:module_info(exports), F =/= module_info],
    _ = rand_nif:packed(uniform, 1),
    [
        begin
            {_, Spared} = support:reaching(Functions, fun() -> rand_nif:packed({gamma, 2, 1}, N) end),
            ?assertEqual(
                [rand_nif, rand_nif_distribution, rand_nif_limit, {rand_nif_native, packed}],
                lists:sort([
                    if M =:= rand_nif_native -> {M, F}; true -> M end
                 || {M, F, _} <- Functions -- Spared
                ])
            )
        end
     || N <- [1, 1000, 1000000]
    ].

no_suite_is_called(_) ->
    Beams = lists:usort([
        B || Dir <- support:test_dirs(), B <- filelib:wildcard(filename:join(Dir, "*.beam"))
    ]),
    ?assert(length(Beams) > 30),
    ?assertEqual([], [
        {Caller, Call}
     || Beam <- Beams,
        {ok, {Caller, [{imports, Imports}]}} <- [beam_lib:chunks(Beam, [imports])],
        {Called, _, _} = Call <- Imports,
        lists:suffix("_SUITE", atom_to_list(Called))
    ]).

nif_folders(_) ->
    Uses = uses("native/nif/src/*/*.rs", "crate::(\\w+)"),
    one_way(["exports", "dist", "state", "codec", "limits", "beam", "failure"], Uses).

distr_folders(_) ->
    Layers = ["families", "runners", "methods", "words"],
    Uses = uses("native/core/src/distr/*/*.rs", ["distr::(", lists:join("|", Layers), ")"]),
    one_way(["weighted" | Layers], Uses).

uses(Files, Pattern) -> uses(Files, Pattern, all_but_first).

uses(Files, Pattern, Capture) ->
    [
        {folder(File), Used}
     || File <- sources(Files),
        {ok, Text} <- [file:read_file(File)],
        {match, Found} <- [re:run(Text, Pattern, [global, {capture, Capture, list}])],
        [Used] <- Found
    ].

one_way(Folders, Uses) ->
    Rank = maps:from_list([{Folder, Number} || {Number, Folder} <- lists:enumerate(Folders)]),
    ?assert(length(lists:usort(Uses)) > length(Folders)),
    ?assertEqual(
        [], lists:usort([Use || {From, To} = Use <- Uses, map_get(From, Rank) > map_get(To, Rank)])
    ).

calls() ->
    Folders = maps:from_list([
        {list_to_atom(filename:basename(File, ".erl")), folder(File)}
     || File <- sources("src_erl/**/*.erl")
    ]),
    [
        {From, To}
     || {Module, From} <- maps:to_list(Folders),
        {ok, {_, [{imports, Imports}]}} <- [beam_lib:chunks(code:which(Module), [imports])],
        {Called, _, _} <- Imports,
        {ok, To} <- [maps:find(Called, Folders)]
    ].

sources(Pattern) -> filelib:wildcard(filename:join(support:root(), Pattern)).

folder(File) -> filename:basename(filename:dirname(File)).
