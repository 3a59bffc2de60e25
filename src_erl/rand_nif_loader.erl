%% @private
%% Finds the NIF library, and explains why it did not load.
-module(rand_nif_loader).

-export([path/0, version/0, remember/2, failure/0]).

-define(REBUILD,
    "Build it with \"rebar3 compile\" or \"mix deps.compile rand_nif --force\" on this kind "
    "of machine, or put a matching prebuilt library there; then restart the VM."
).

%% Without the extension, as erlang:load_nif/2 wants it.
-spec path() -> string().
path() ->
    Priv =
        case code:priv_dir(rand_nif) of
            {error, bad_name} -> priv_beside(code:where_is_file("rand_nif_native.beam"));
            Dir -> Dir
        end,
    filename:join(Priv, "rand_nif").

-spec priv_beside(file:filename() | non_existing) -> file:filename().
priv_beside(non_existing) -> "priv";
priv_beside(Beam) -> filename:join(filename:dirname(filename:dirname(Beam)), "priv").

%% The library refuses to load unless this is its own.
-spec version() -> binary().
version() ->
    <<"0.1.0">>.

-spec remember(string(), ok | {error, {atom(), string()}}) -> ok.
remember(_Path, ok) ->
    _ = persistent_term:erase(?MODULE),
    ok;
remember(Path, {error, {Kind, Text}}) ->
    Extension =
        case os:type() of
            {win32, _} -> ".dll";
            _ -> ".so"
        end,
    Message = ["rand_nif could not load ", Path, Extension, ": " | explain(Kind, Text)],
    persistent_term:put(?MODULE, lists:flatten(Message)).

%% The codes are those of on_load in about.rs.
-spec explain(atom(), string()) -> [string()].
explain(Kind, Text) ->
    Refused = Kind =:= load orelse Kind =:= upgrade,
    case Refused andalso string:find(Text, "(") of
        "(2)" ++ _ ->
            ["it is from another version of rand_nif. ", ?REBUILD];
        "(3)" ++ _ ->
            [
                "RAND_NIF_VECTOR_PATH is \"",
                os:getenv("RAND_NIF_VECTOR_PATH", ""),
                "\". Unset it, or set it to avx512, avx2 or portable."
            ];
        _ ->
            [string:trim(Text, trailing, "."), ". ", ?REBUILD]
    end.

-spec failure() -> {nif_not_loaded, string()}.
failure() ->
    {nif_not_loaded, persistent_term:get(?MODULE, "rand_nif_native is still loading")}.
