#!/usr/bin/env escript
%% rebar3's pre-compile hook: puts the NIF library in priv/, built by cargo or
%% taken from the file that RAND_NIF_PREBUILT names.
-mode(compile).

-include("hooks.hrl").

-define(GET_RUST,
    "Install it with rustup (https://rustup.rs), or set RAND_NIF_PREBUILT to the path of a "
    "prebuilt library."
).

-spec main([string()]) -> ok.
main(_) ->
    ok = io:setopts(standard_error, [{encoding, unicode}]),
    case os:getenv("RAND_NIF_PREBUILT", "") of
        "" -> install(build(find_cargo()));
        Prebuilt -> install(Prebuilt)
    end.

-spec find_cargo() -> string().
find_cargo() ->
    {ok, Manifest} = file:read_file("Cargo.toml"),
    [Needed] = capture(Manifest, "rust-version = \"([0-9.]+)\""),
    Cargo = os:find_executable("cargo"),
    Cargo =:= false andalso
        fail("cargo is not on the PATH, and Rust ~s or later is needed. " ?GET_RUST, [Needed]),
    {_, Output} = run(Cargo, ["--version"]),
    case capture(Output, "^cargo ([0-9]+\\.[0-9]+)") of
        [Found] ->
            version(Found) < version(Needed) andalso
                fail(
                    "cargo is version ~s, and Rust ~s or later is needed. "
                    "Run \"rustup update\". Without rustup: "
                    ?GET_RUST,
                    [Found, Needed]
                ),
            Cargo;
        [] ->
            fail("~ts does not work, and Rust ~s or later is needed. " ?GET_RUST, [Cargo, Needed])
    end.

-spec version(string()) -> [integer()].
version(Text) ->
    [list_to_integer(Part) || Part <- string:lexemes(Text, ".")].

%% Cargo says where the library went, which covers CARGO_TARGET_DIR, a
%% configured target and each platform's name for it.
-spec build(string()) -> string().
build(Cargo) ->
    Args = ["build", "--release", "--locked", "--package", "rand_nif"],
    {Status, Messages} = run(Cargo, Args ++ ["--message-format=json-render-diagnostics"]),
    JsonPath = "\"((?:[^\"\\\\]|\\\\.)*rand_nif\\.(?:so|dylib|dll))\"",
    case {Status, capture(Messages, JsonPath)} of
        {0, [Escaped]} ->
            re:replace(Escaped, "\\\\(.)", "\\1", [global, unicode, {return, list}]);
        {0, []} ->
            fail("cargo built no shared library. On musl, set RUSTFLAGS=~s.", [
                "-Ctarget-feature=-crt-static"
            ]);
        _ ->
            fail("cargo failed with status ~b; its messages are above.", [Status])
    end.

-spec install(string()) -> ok.
install(Source) ->
    Target = library_file(),
    case {file:read_file(native_name(Source)), file:read_file(Target)} of
        {{error, Reason}, _} ->
            fail("cannot read the library ~ts: ~ts.", [Source, file:format_error(Reason)]);
        {Same, Same} ->
            ok;
        {{ok, Library}, _} ->
            replace(Target, Library)
    end.

-spec native_name(string()) -> file:filename_all().
native_name(Path) ->
    case file:native_name_encoding() =:= latin1 andalso not filelib:is_regular(Path) of
        true -> unicode:characters_to_binary(Path);
        false -> Path
    end.

-spec capture(binary(), string()) -> [string()].
capture(Text, Pattern) ->
    case re:run(Text, Pattern, [unicode, {capture, all_but_first, list}]) of
        {match, Groups} -> Groups;
        nomatch -> []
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

-spec fail(string(), [term()]) -> no_return().
fail(Format, Args) ->
    io:format(standard_error, "rand_nif: " ++ Format ++ "~n", Args),
    halt(1).
