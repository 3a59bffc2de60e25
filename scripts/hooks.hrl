%% What the build hooks share.

-compile({nowarn_unused_function, [applications/0, library_file/0, replace/2]}).

%% Where rebar3 puts a project, a dependency or a checkout, and where Mix does.
-spec applications() -> [file:filename()].
applications() ->
    [os:getenv("REBAR_BARE_COMPILER_OUTPUT_DIR", ".")] ++
        [
            filename:join(os:getenv(Variable, "."), "rand_nif")
         || Variable <- ["REBAR_DEPS_DIR", "REBAR_CHECKOUTS_OUT_DIR"]
        ].

%% The BEAM wants .so on macOS too.
-spec library_file() -> file:filename().
library_file() ->
    case os:type() of
        {win32, _} -> "priv/rand_nif.dll";
        _ -> "priv/rand_nif.so"
    end.

%% Renames into place: writing into a library that a VM has loaded crashes it.
-spec replace(file:filename(), binary()) -> ok.
replace(Target, Library) ->
    Temporary = Target ++ "." ++ os:getpid(),
    ok = filelib:ensure_dir(Target),
    ok = file:write_file(Temporary, Library),
    ok = file:change_mode(Temporary, 8#755),
    case file:rename(Temporary, Target) of
        ok ->
            ok;
        {error, Reason} ->
            _ = file:delete(Temporary),
            io:format(
                standard_error,
                "rand_nif: cannot replace ~ts: ~ts. On Windows a loaded library is locked: stop "
                "the VMs that use it, an editor's language server too, and compile again.~n",
                [Target, file:format_error(Reason)]
            ),
            halt(1)
    end.
