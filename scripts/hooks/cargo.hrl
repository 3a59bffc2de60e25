%% For before_compile.escript: builds the library from source.

-define(GET_RUST,
    "Install it with rustup (https://rustup.rs), or set RAND_NIF_PREBUILT to the path of a "
    "prebuilt library."
).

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
-spec build(string(), [string()], file:filename()) -> string().
build(Cargo, Target, BuildRoot) ->
    keep_our_flags(),
    %% Cargo goes by the files' times, so each source directory gets its own.
    Own = "rand_nif_cargo_" ++ integer_to_list(erlang:phash2(file:get_cwd())),
    Variable = "CARGO_BUILD_TARGET_DIR",
    os:putenv(Variable, os:getenv(Variable, filename:join(BuildRoot, Own))),
    Args = ["build", "--release", "--locked", "--package", "rand_nif" | Target] ++
        flags_for_target(Cargo, Target, os:getenv(Variable)),
    {Status, Messages} = run(Cargo, Args ++ ["--message-format=json-render-diagnostics"]),
    JsonPath = "\"((?:[^\"\\\\]|\\\\.)*rand_nif\\.(?:so|dylib|dll))\"",
    case {Status, capture(Messages, JsonPath)} of
        {0, [Escaped]} -> re:replace(Escaped, "\\\\(.)", "\\1", [global, unicode, {return, list}]);
        _ -> fail("cargo built no library (status ~b); its messages are above.", [Status])
    end.

%% Either variable would replace the flags of .cargo/config.toml.
-spec keep_our_flags() -> ok.
keep_our_flags() ->
    [
        os:putenv(Variable, string:join(our_flags() ++ [Set || Set =/= ""], Separator))
     || {Variable, Separator} <- [{"RUSTFLAGS", " "}, {"CARGO_ENCODED_RUSTFLAGS", "\x1f"}],
        Set <- [os:getenv(Variable)],
        Set =/= false
    ],
    ok.

-spec our_flags() -> [string()].
our_flags() ->
    {ok, Config} = file:read_file(".cargo/config.toml"),
    {match, Flags} = re:run(Config, "\"(-[-C].*)\"", [global, {capture, all_but_first, list}]),
    lists:append(Flags).

%% A user's `[target.*] rustflags' replace ours, and an empty crate shows whether they do. Ours
%% then join them. Always to do so would drop a user's `[build] rustflags'.
-spec flags_for_target(string(), [string()], file:filename()) -> [string()].
flags_for_target(Cargo, Target, TargetDir) ->
    Manifest = filename:join([TargetDir, "probe", "Cargo.toml"]),
    _ = filelib:ensure_dir(Manifest),
    _ = file:write_file(filename:join(filename:dirname(Manifest), "lib.rs"), ""),
    _ = file:write_file(Manifest, [
        "[workspace]\n[package]\nname = 'probe'\nedition = '2024'\n[lib]\npath = 'lib.rs'\n"
    ]),
    Args = ["rustc", "--quiet", "--manifest-path", Manifest | Target] ++ ["--", "--print=cfg"],
    {Status, Settings} = run(Cargo, Args),
    Quoted = lists:join(",", ["'" ++ Flag ++ "'" || Flag <- our_flags()]),
    [
        lists:flatten(["--config=target.'cfg(all())'.rustflags=[", Quoted, "]"])
     || Status =:= 0, binary:match(Settings, <<"rand_nif_flags">>) =:= nomatch
    ].

%% As under Rosetta, where one of the two can be for x86-64.
-spec other_cpu(string()) -> string().
other_cpu(Cargo) ->
    Cpu = fun
        ("arm64" ++ _) -> "aarch64";
        ("amd64" ++ _) -> "x86_64";
        ("win32") -> "x86_64";
        (Triple) -> hd(string:split(Triple, "-"))
    end,
    Own = Cpu(erlang:system_info(system_architecture)),
    lists:append([
        "\nRust builds for " ++ Cpu(Host) ++ ", and this VM is for " ++ Own ++ ": install both for one CPU."
     || Host <- capture(element(2, run(Cargo, ["-vV"])), "host: (\\S+)"), Cpu(Host) =/= Own
    ]).

-spec capture(binary(), string()) -> [string()].
capture(Text, Pattern) ->
    case re:run(Text, Pattern, [unicode, {capture, all_but_first, list}]) of
        {match, Groups} -> Groups;
        nomatch -> []
    end.
