%% For before_compile.escript. The build tools do not know that a module depends on the
%% optimiser that compiled it, so a correction would never reach it.

%% Has the tool recompile each module that calls the library, wherever another optimiser was
%% the last. Each directory of applications has a file that says which that was.
-spec mark_outdated_modules(file:filename(), file:filename()) -> ok.
mark_outdated_modules(Application, BuildRoot) ->
    Sources = filelib:wildcard("src_erl/{optimiser,state}/*"),
    Optimiser = erlang:md5([Text || Source <- Sources, {ok, Text} <- [file:read_file(Source)]]),
    Profiles = [filename:join(BuildRoot, Dir) || Dir <- filelib:wildcard("*/{lib,checkouts}", BuildRoot)],
    lists:foreach(
        fun(Dir) -> mark_all(Dir, binary:encode_hex(Optimiser)) end,
        [Dir || Dir <- [filename:dirname(Application)], is_of_applications(Dir)] ++
            [Dir || BuildRoot =/= Application, Dir <- Profiles]
    ).

-spec is_of_applications(file:filename()) -> boolean().
is_of_applications(Dir) ->
    lists:member(filename:basename(Dir), ["lib", "checkouts"]).

-spec mark_all(file:filename(), binary()) -> ok | {error, term()}.
mark_all(Dir, Optimiser) ->
    Stamp = filename:join(Dir, ".rand_nif_optimiser"),
    case file:read_file(Stamp) of
        {ok, Optimiser} ->
            ok;
        _ ->
            lists:foreach(fun mark/1, [
                Beam
             || Found <- filelib:wildcard("*/{ebin,test}/*.beam", Dir),
                hd(filename:split(Found)) =/= "rand_nif",
                Beam <- [filename:join(Dir, Found)],
                calls_the_library(Beam)
            ]),
            file:write_file(Stamp, Optimiser)
    end.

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
