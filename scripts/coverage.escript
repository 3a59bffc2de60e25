#!/usr/bin/env escript
%% coverage.escript FILE: prints each line of src_erl that the exported cover data never reached.
-mode(compile).

-spec main([string()]) -> ok.
main([File]) ->
    {ok, _} = cover:start(),
    ok = cover:import(File),
    _ = group_leader(spawn(fun discard/0), whereis(cover_server)),
    Counts = [lines(Source) || Source <- filelib:wildcard("src_erl/**/*.erl")],
    {Missed, All} = lists:unzip(Counts),
    io:format("~b of ~b lines were not reached.~n", [lists:sum(Missed), lists:sum(All)]).

-spec lines(file:filename()) -> {Missed :: non_neg_integer(), All :: non_neg_integer()}.
lines(Source) ->
    {ok, Calls} = cover:analyse(list_to_atom(filename:basename(Source, ".erl")), calls, line),
    {ok, Text} = file:read_file(Source),
    Lines = list_to_tuple(string:split(Text, "\n", all)),
    Reached = [Line || {{_, Line}, Count} <- Calls, Count > 0],
    Missed = lists:usort([Line || {{_, Line}, 0} <- Calls, Line > 0]) -- Reached,
    [io:format("~s:~b: ~ts~n", [Source, Line, string:trim(element(Line, Lines))]) || Line <- Missed],
    {length(Missed), length(Missed) + length(lists:usort(Reached))}.

%% cover says of every module that its data were imported.
-spec discard() -> no_return().
discard() ->
    receive
        {io_request, From, Tag, _} -> From ! {io_reply, Tag, ok}
    end,
    discard().
