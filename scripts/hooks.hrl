%% What the build hooks share. Each turns off busy waiting, which on a loaded machine
%% stretches a second of file work to ten.

%% No hook uses all of it.
-compile({nowarn_unused_function, [
    applications/0, library_file/0, install/2, replace/2, escript/0, run/2, collect/2, say/2, fail/2
]}).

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

-spec install(file:filename(), binary()) -> ok.
install(Target, Library) ->
    case file:read_file(Target) of
        {ok, Library} -> ok;
        _ -> replace(Target, Library)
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
            fail(
                "cannot replace ~ts: ~ts. On Windows a loaded library is locked: stop "
                "the VMs that use it, an editor's language server too, and compile again.",
                [Target, file:format_error(Reason)]
            )
    end.

%% This VM's own, whatever the PATH has.
-spec escript() -> file:filename().
escript() ->
    case os:find_executable("escript", filename:join(code:root_dir(), "bin")) of
        false -> os:find_executable("escript");
        Own -> Own
    end.

-spec run(string(), [string()]) -> {integer(), binary()}.
run(Program, Args) ->
    collect(open_port({spawn_executable, Program}, [{args, Args}, exit_status, binary]), <<>>).

-spec collect(port(), binary()) -> {integer(), binary()}.
collect(Port, Output) ->
    receive
        {Port, {data, More}} -> collect(Port, <<Output/binary, More/binary>>);
        {Port, {exit_status, Status}} -> {Status, Output}
    end.

-spec say(string(), [term()]) -> ok.
say(Format, Args) ->
    io:format(standard_error, "rand_nif: " ++ Format ++ "~n", Args).

-spec fail(string(), [term()]) -> no_return().
fail(Format, Args) ->
    say(Format, Args),
    halt(1).
