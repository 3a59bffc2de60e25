#!/usr/bin/env escript
%% `make record-families': writes the type of the core's families, and their list for the help.
-mode(compile).

-spec main([string()]) -> ok.
main(_) ->
    Families = rand_nif_native:families(),
    Types = #{true => " :: numbers()", false => " :: parameter()"},
    ok = file:write_file("src_erl/rand_nif_families.hrl", [
        "%% Written by `make record-families'.\n-type family() ::\n    ",
        lists:join("\n    | ", [form(N, Ps, map_get(IsVector, Types)) || {N, Ps, IsVector} <- Families]),
        ".\n"
    ]),
    Lines = [[form(Name, Parameters, ""), "\n"] || {Name, Parameters, _} <- Families],
    ok = file:write_file("src_erl/rand_nif_families.txt", Lines).

-spec form(atom(), [binary()], string()) -> iolist().
form(Name, [], _) ->
    atom_to_list(Name);
form(Name, Parameters, Type) ->
    ["{", lists:join(", ", [atom_to_list(Name) | [[P, Type] || P <- Parameters]]), "}"].
