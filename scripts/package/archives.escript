#!/usr/bin/env escript
%% `make package': writes a source archive and a prebuilt one to _build/package.
-mode(compile).

-define(OUT, "_build/package").
-define(BUILT, "_build/default/lib/rand_nif").

-spec main([string()]) -> ok.
main(_) ->
    {ok, [{application, rand_nif, Keys}]} = file:consult("src/rand_nif.app.src"),
    Top = "rand_nif-" ++ proplists:get_value(vsn, Keys),
    _ = [file:delete(Old) || Old <- filelib:wildcard(?OUT "/*.tar.gz")],
    write(Top ++ "-src", [{[Top, File], File} || File <- proplists:get_value(files, Keys)]),
    Built =
        filelib:wildcard("ebin/*", ?BUILT) ++ filelib:wildcard("priv/rand_nif.{so,dll}", ?BUILT),
    write(
        Top ++ "-" ++ erlang:system_info(system_architecture),
        [{[Top, File], filename:join(?BUILT, File)} || File <- Built] ++
            [{[Top, File], File} || File <- ["LICENSE", "NOTICE", "README.md"]] ++
            [{[Top, "THIRD-PARTY-LICENSES"], ?OUT "/THIRD-PARTY-LICENSES"}]
    ).

-spec write(string(), [{[string()], string()}]) -> ok.
write(Name, Entries) ->
    Archive = filename:join(?OUT, Name ++ ".tar.gz"),
    ok = filelib:ensure_dir(Archive),
    Files = [{filename:join(Inside), Source} || {Inside, Source} <- Entries],
    ok = erl_tar:create(Archive, Files, [compressed, dereference]),
    io:format("~s~n", [Archive]).
