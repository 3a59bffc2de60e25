%% For before_compile.escript: which platform the library is for, by Rust's name for it.

%% `cross' is a build for a platform other than this VM's.
-spec platform() -> {native | cross, string()}.
platform() ->
    Own = rust_name(erlang:system_info(system_architecture)),
    case lists:map(fun rust_name/1, named_targets()) of
        [Target | _] when Target =/= Own -> {cross, Target};
        _ -> {native, Own}
    end.

%% As cargo, Nerves, rebar3 and Buildroot each name the target of a cross build.
-spec named_targets() -> [string()].
named_targets() ->
    Parts = [os:getenv("TARGET_" ++ Part, "") || Part <- ["ARCH", "OS", "ABI"]],
    [Target || Target <- [os:getenv("CARGO_BUILD_TARGET", "")], Target =/= ""] ++
        [string:join(Parts, "-") || [[_ | _], [_ | _], _] <- [Parts]] ++
        [
            string:trim(filename:basename(Prefix), trailing, "-")
         || Variable <- ["REBAR_TARGET_ARCH", "CROSSCOMPILE", "CROSS_COMPILE"],
            Prefix <- [os:getenv(Variable, "")],
            string:find(filename:basename(Prefix), "-") =/= nomatch
        ].

%% The name as given, where it is neither Linux's nor macOS's.
-spec rust_name(string()) -> string().
rust_name(Name) ->
    Has = fun(Word) -> string:find(Name, Word) =/= nomatch end,
    Cpu =
        case hd(string:split(Name, "-")) of
            "amd64" -> "x86_64";
            "arm64" -> "aarch64";
            "riscv64" -> "riscv64gc";
            Other -> Other
        end,
    case {Has("darwin"), Has("linux") andalso not Has("android"), Has("musl")} of
        {true, _, _} when Cpu =:= "arm" -> "aarch64-apple-darwin";
        {true, _, _} -> Cpu ++ "-apple-darwin";
        {_, true, true} -> Cpu ++ "-unknown-linux-musl";
        {_, true, false} -> Cpu ++ "-unknown-linux-gnu";
        _ -> Name
    end.

%% Cargo's arguments for it. A cross build links with its own C compiler.
-spec target_arguments({native | cross, string()}) -> [string()].
target_arguments({native, _}) ->
    [];
target_arguments({cross, Target}) ->
    Linker = "CARGO_TARGET_" ++ string:uppercase([name_character(C) || C <- Target]) ++ "_LINKER",
    IsOurs = os:getenv("CARGO_BUILD_TARGET", "") =:= "",
    [
        os:putenv(Linker, Compiler)
     || IsOurs, os:getenv(Linker) =:= false, [_ | _] = Compiler <- [os:getenv("CC")]
    ],
    ["--target=" ++ Target || IsOurs].

-spec name_character(char()) -> char().
name_character($-) -> $_;
name_character(Character) -> Character.
