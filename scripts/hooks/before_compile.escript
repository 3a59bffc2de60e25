#!/usr/bin/env escript
%%! +sbwt none +sbwtdcpu none +sbwtdio none
%% Puts the NIF library in the build's priv/. That is the file which RAND_NIF_PREBUILT
%% names, or else the package's own for this platform, or else cargo's.
-mode(compile).

-include("common.hrl").
-include("cargo.hrl").
-include("outdated.hrl").
-include("platform.hrl").
-include("prebuilt.hrl").

-type platform() :: {native | cross, string()}.

-spec main([string()]) -> ok.
main(_) ->
    ok = io:setopts(standard_error, [{encoding, unicode}]),
    unlink_priv(),
    Platform = platform(),
    Library =
        case {os:getenv("RAND_NIF_PREBUILT", ""), is_set("RAND_NIF_FROM_SOURCE")} of
            {"", true} -> from_source(Platform);
            {"", false} -> packaged(Platform);
            {File, _} -> named(File, Platform)
        end,
    file:read_file(library_file()) =:= {ok, Library} orelse replace(library_file(), Library),
    mark_outdated_modules(application_dir(), build_root()).

%% The tools make it a link into the source directory.
-spec unlink_priv() -> ok.
unlink_priv() ->
    Priv = filename:dirname(library_file()),
    case file:read_link(Priv) of
        %% Windows removes a link to a directory as a directory.
        {ok, _} -> _ = file:delete(Priv) =:= ok orelse file:del_dir(Priv), ok;
        {error, _} -> ok
    end.

%% What the builds of all profiles, environments and targets share.
-spec build_root() -> file:filename().
build_root() ->
    Upwards = lists:reverse(filename:split(application_dir())),
    case lists:dropwhile(fun(Name) -> Name =/= "_build" end, Upwards) of
        [] -> application_dir();
        Names -> filename:join(lists:reverse(Names))
    end.

-spec named(string(), platform()) -> binary().
named(File, Platform) ->
    Library = read(File),
    case check(Library, Platform) of
        ok ->
            Library;
        {error, Cause} ->
            fail(
                "RAND_NIF_PREBUILT is ~ts, which does not work in this VM: ~ts~nIf it is for "
                "another machine, set RAND_NIF_SKIP_CHECK=1.",
                [File, Cause]
            )
    end.

%% Only the Hex package has a prebuilt directory.
-spec packaged(platform()) -> binary().
packaged({_, Name} = Platform) ->
    case read_prebuilt("prebuilt", Name) of
        {ok, Library} ->
            case check(Library, Platform) of
                ok ->
                    Library;
                {error, Cause} ->
                    say("building from source, as the library for ~s does not work here: ~ts", [
                        Name, Cause
                    ]),
                    from_source(Platform)
            end;
        {error, _} ->
            filelib:is_dir("prebuilt") andalso
                say("building from source, as the package has no library for ~ts.", [Name]),
            from_source(Platform)
    end.

-spec from_source(platform()) -> binary().
from_source(Platform) ->
    Cargo = find_cargo(),
    Library = read(build(Cargo, target_arguments(Platform), build_root())),
    case file:read_file(library_file()) =:= {ok, Library} orelse check(Library, Platform) of
        {error, Cause} ->
            fail("the library that cargo built does not work in this VM: ~ts~ts",
                [Cause, other_cpu(Cargo)]);
        _ ->
            Library
    end.

-spec check(binary(), platform()) -> ok | {error, unicode:chardata()}.
check(_, {cross, Name}) ->
    say("this is a cross build for ~ts, so the library is not tried here.", [Name]);
check(Library, {native, _}) ->
    case is_set("RAND_NIF_SKIP_CHECK") of
        true -> ok;
        false -> try_out(Library)
    end.

%% In a VM of its own, which a bad library may crash, and from where it will be loaded.
-spec try_out(binary()) -> ok | {error, unicode:chardata()}.
try_out(Library) ->
    Stem = filename:rootname(library_file()) ++ "_candidate_" ++ os:getpid(),
    File = Stem ++ filename:extension(library_file()),
    replace(File, Library),
    os:putenv("ERL_CRASH_DUMP_SECONDS", "0"),
    Outcome = run(escript(), ["scripts/hooks/check_library.escript", Stem]),
    _ = file:delete(File),
    case Outcome of
        {0, _} ->
            ok;
        {1, Cause} ->
            {error, Cause};
        {Status, _} ->
            {error, io_lib:format("the VM that tried it ended with status ~b.", [Status])}
    end.

-spec read(string()) -> binary().
read(File) ->
    case file:read_file(native_name(File)) of
        {ok, Library} ->
            Library;
        {error, Reason} ->
            fail("cannot read the library ~ts: ~ts.", [File, file:format_error(Reason)])
    end.

-spec native_name(string()) -> file:filename_all().
native_name(Path) ->
    case file:native_name_encoding() =:= latin1 andalso not filelib:is_regular(Path) of
        true -> unicode:characters_to_binary(Path);
        false -> Path
    end.

-spec is_set(string()) -> boolean().
is_set(Variable) ->
    not lists:member(string:lowercase(os:getenv(Variable, "")), ["", "0", "false", "no"]).
