%% What the build hooks share. Each turns off busy waiting, which on a loaded machine
%% stretches a second of file work to ten.

%% No hook uses all of it.
-compile({nowarn_unused_function, [
    application_dir/0, library_file/0, replace/2, escript/0, run/2, collect/2, say/2, fail/2
]}).

%% Where the tool builds the application. The source directory may be read-only, and shared
%% by builds for several targets, so the hooks write there only if the tool does.
-spec application_dir() -> file:filename().
application_dir() ->
    Under = fun(Variable) -> filename:join(os:getenv(Variable, ".."), "rand_nif") end,
    Default =
        case {os:getenv("REBAR_BUILD_DIR"), filelib:is_dir(Under("REBAR_CHECKOUTS_DIR"))} of
            {false, _} -> ".";
            {_, true} -> Under("REBAR_CHECKOUTS_OUT_DIR");
            {_, false} -> Under("REBAR_DEPS_DIR")
        end,
    filename:absname(os:getenv("REBAR_BARE_COMPILER_OUTPUT_DIR", Default)).

%% The BEAM wants .so on macOS too.
-spec library_file() -> file:filename().
library_file() ->
    case os:type() of
        {win32, _} -> filename:join(application_dir(), "priv/rand_nif.dll");
        _ -> filename:join(application_dir(), "priv/rand_nif.so")
    end.

%% Renames into place: writing into a library that a VM has loaded crashes it.
-spec replace(file:filename(), binary()) -> ok.
replace(Target, Library) ->
    Temporary = Target ++ "." ++ os:getpid(),
    Failed = fun(Advice, Reason) ->
        _ = file:delete(Temporary),
        fail("cannot write ~ts: ~ts. ~s", [Target, file:format_error(Reason), Advice])
    end,
    _ = filelib:ensure_dir(Target),
    [
        Failed("The build directory must be writable.", Reason)
     || {error, Reason} <- [file:write_file(Temporary, Library), file:change_mode(Temporary, 8#755)]
    ],
    [
        Failed(
            "On Windows a loaded library is locked: stop the VMs that use it, an editor's "
            "language server too, and compile again.",
            Reason
        )
     || {error, Reason} <- [file:rename(Temporary, Target)]
    ],
    ok.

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
