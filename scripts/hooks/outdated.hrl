%% For before_compile.escript. The build tools do not know that a module depends on the
%% optimiser that compiled it, so a correction would never reach it.

-include_lib("kernel/include/file.hrl").

%% Has the tool recompile each module that calls the library and is older than the optimiser.
-spec mark_outdated_modules(file:filename(), file:filename()) -> ok.
mark_outdated_modules(Application, BuildRoot) ->
    Fetched = lists:max([
        max(Modified, Changed)
     || Source <- filelib:wildcard("src_erl/{optimiser,state}/*"),
        #file_info{mtime = Modified, ctime = Changed} <- info(Source)
    ]),
    lists:foreach(fun mark/1, [
        Beam
     || {Dir, Apps} <- [{filename:dirname(Application), "*"}, {BuildRoot, "*/{lib,checkouts}/*"}],
        Found <- filelib:wildcard(Apps ++ "/{ebin,test}/*.beam", Dir),
        not lists:member("rand_nif", filename:split(Found)),
        Beam <- [filename:join(Dir, Found)],
        #file_info{mtime = Compiled} <- info(Beam),
        Compiled < Fetched,
        calls_the_library(Beam)
    ]).

-spec info(file:filename()) -> [file:file_info()].
info(File) ->
    [Info || {ok, Info} <- [file:read_file_info(File, [raw, {time, posix}])]].

-spec calls_the_library(file:filename()) -> boolean().
calls_the_library(Beam) ->
    IsOurs = fun({_, Atom}) -> lists:prefix("rand_nif", atom_to_list(Atom)) end,
    case beam_lib:chunks(Beam, [atoms]) of
        {ok, {_, [{atoms, Atoms}]}} -> lists:any(IsOurs, Atoms);
        {error, _, _} -> false
    end.

%% Erlang's modules go by their times, and Elixir's by their application's manifest.
-spec mark(file:filename()) -> ok | {error, term()}.
mark(Beam) ->
    case filename:basename(Beam) of
        "Elixir." ++ _ -> file:delete(filename:dirname(Beam) ++ "/../.mix/compile.elixir");
        _ -> file:change_time(Beam, {{1980, 1, 1}, {0, 0, 0}})
    end.
