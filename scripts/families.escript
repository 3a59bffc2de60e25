#!/usr/bin/env escript
%% `make record-families': prints rand_nif_families.hrl, from the core's table of families.
-mode(compile).

-spec main([string()]) -> ok.
main(_) ->
    Forms = lists:join("\n    | ", lists:map(fun form/1, rand_nif_native:families())),
    io:put_chars([
        "%% Written by `make record-families'. The help for `draw' is made from these lines.\n"
        "-type family() ::\n    ",
        Forms,
        ".\n"
    ]).

-spec form({atom(), [binary()], boolean()}) -> iolist().
form({Name, [], _}) ->
    atom_to_list(Name);
form({Name, Parameters, IsVector}) ->
    Type = map_get(IsVector, #{true => " :: numbers()", false => " :: parameter()"}),
    ["{", lists:join(", ", [atom_to_list(Name) | [[P, Type] || P <- Parameters]]), "}"].
