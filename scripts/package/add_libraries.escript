#!/usr/bin/env escript
%% add_libraries.escript FROM INTO: writes each FROM/PLATFORM.so as the package keeps it.
-mode(compile).

-include("../hooks/prebuilt.hrl").

%% In their names' order, glibc's comes before musl's.
-spec main([string()]) -> ok.
main([From, Into]) ->
    Add = fun(Name) ->
        {ok, Library} = file:read_file(filename:join(From, Name)),
        write_prebuilt(Into, filename:rootname(Name), Library)
    end,
    lists:foreach(Add, lists:sort(filelib:wildcard("*.so", From))).
