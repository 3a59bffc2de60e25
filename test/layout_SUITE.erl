%% The folders depend on each other one way, as docs/architecture.md shows.
-module(layout_SUITE).

-compile([export_all, nowarn_export_all]).

-include_lib("stdlib/include/assert.hrl").

all() -> [erlang_folders, optimiser_stands_apart, nif_folders, distr_folders].

erlang_folders(_) ->
    one_way(
        ["optimiser", "legacy", "compiled", "src_erl", "draws", "routes", "errors", "state", "loader"],
        calls()
    ).

optimiser_stands_apart(_) ->
    ?assertEqual([], [Call || {"optimiser", To} = Call <- calls(), To =/= "optimiser"]).

nif_folders(_) ->
    Uses = uses("native/nif/src/*/*.rs", "crate::(\\w+)"),
    one_way(["exports", "dist", "state", "codec", "limits", "beam", "failure"], Uses).

distr_folders(_) ->
    Layers = ["families", "runners", "methods", "words"],
    Uses = uses("native/core/src/distr/*/*.rs", ["distr::(", lists:join("|", Layers), ")"]),
    one_way(["weighted" | Layers], Uses).

uses(Files, Pattern) ->
    [
        {folder(File), Used}
     || File <- sources(Files),
        {ok, Text} <- [file:read_file(File)],
        {match, Found} <- [re:run(Text, Pattern, [global, {capture, all_but_first, list}])],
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
