%% @private
%% What happens when the NIF library did not load.
-module(rand_nif_not_loaded).

-export([absent/0, unless_early/1, families/0, info/0, message/0]).

-include("rand_nif_early.hrl").

-define(REBUILD,
    "Build it with \"rebar3 compile\" or \"mix deps.compile rand_nif --force\" on this kind "
    "of machine, or put a matching prebuilt library there; then restart the VM."
).

%% What a NIF's stub returns. The first to be called warns.
-spec absent() -> term().
absent() ->
    case persistent_term:get(rand_nif_native, none) of
        #{warnings := Warnings, answer := Answer} ->
            _ =
                atomics:get(Warnings, 1) =:= 0 andalso atomics:exchange(Warnings, 1, 1) =:= 0 andalso
                    logger:warning(
                        "~ts Until then the functions that rand has give the same numbers through "
                        "rand, and the others raise nif_not_loaded.",
                        [message()]
                    ),
            Answer;
        none ->
            not_loaded
    end.

-spec unless_early(fun(() -> Result)) -> Result | not_loaded.
unless_early(Nif) -> ?UNLESS_EARLY(Nif()).

%% There are none without the library.
-spec families() -> [{atom(), Parameters :: [binary()], IsOfVectors :: boolean()}].
families() ->
    case unless_early(fun rand_nif_native:families/0) of
        not_loaded -> [];
        Families -> Families
    end.

%% `rand_nif:info/0', with the library or without.
-spec info() -> map().
info() ->
    case unless_early(fun rand_nif_native:info/0) of
        #{} = Info -> Info#{native => true};
        not_loaded -> without()
    end.

-spec without() -> map().
without() ->
    #{
        native => false,
        version => maps:get(version, persistent_term:get(rand_nif_native, #{}), <<>>),
        vector_path => none,
        vector_paths => [],
        load_error => unicode:characters_to_binary(message())
    }.

%% The cause and the remedy.
-spec message() -> string().
message() ->
    case persistent_term:get(rand_nif_native, none) of
        #{path := Path, error := {Kind, Text}, setting := Setting} ->
            lists:flatten(["rand_nif could not load ", Path, ": " | explain(Kind, Text, Setting)]);
        none ->
            "rand_nif_native is still loading."
    end.

%% The codes are those of on_load in about.rs.
-spec explain(atom(), string(), string()) -> [string()].
explain(unpack, Text, _) ->
    [Text];
explain(Kind, Text, Setting) ->
    Refused = Kind =:= load orelse Kind =:= upgrade,
    case Refused andalso string:find(Text, "(") of
        "(2)" ++ _ ->
            ["it is from another version of rand_nif. ", ?REBUILD];
        "(3)" ++ _ ->
            [
                "RAND_NIF_VECTOR_PATH is \"",
                Setting,
                "\". Unset it, or set it to avx512, avx2, sse4, neon or portable."
            ];
        _ ->
            [string:trim(Text, trailing, "."), ". ", ?REBUILD]
    end.
