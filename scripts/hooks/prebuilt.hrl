%% The package's libraries. That for musl is kept as its difference from glibc's, a fifth
%% of the size: rebar3 3.19 refuses a package of over 8 MiB.

-compile({nowarn_unused_function, [write_prebuilt/3, read_prebuilt/2]}).

%% Each is deflated with the other library's blocks around it as the dictionary.
-define(BLOCK, 8192).

-spec write_prebuilt(file:filename(), Platform :: string(), binary()) -> ok.
write_prebuilt(Dir, Platform, Library) ->
    ok = filelib:ensure_path(Dir),
    case glibc_twin(Dir, Platform) of
        {ok, Twin} ->
            Blocks = [
                with_zlib(fun(Z) ->
                    ok = zlib:deflateInit(Z, 9, deflated, -15, 8, default),
                    _ = zlib:deflateSetDictionary(Z, dictionary(Twin, Start)),
                    zlib:deflate(Z, slice(Library, Start, ?BLOCK), finish)
                end)
             || Start <- lists:seq(0, byte_size(Library) - 1, ?BLOCK)
            ],
            ok = file:write_file(filename:join(Dir, Platform ++ ".delta"), term_to_binary(Blocks));
        none ->
            ok = file:write_file(filename:join(Dir, Platform ++ ".so"), Library)
    end.

-spec read_prebuilt(file:filename(), Platform :: string()) -> {ok, binary()} | {error, term()}.
read_prebuilt(Dir, Platform) ->
    case {glibc_twin(Dir, Platform), file:read_file(filename:join(Dir, Platform ++ ".delta"))} of
        {{ok, Twin}, {ok, Delta}} ->
            {ok, <<
                (with_zlib(fun(Z) ->
                    ok = zlib:inflateInit(Z, -15),
                    ok = zlib:inflateSetDictionary(Z, dictionary(Twin, Index * ?BLOCK)),
                    zlib:inflate(Z, Block)
                end))
             || {Number, Block} <- lists:enumerate(binary_to_term(Delta)), Index <- [Number - 1]
            >>};
        _ ->
            file:read_file(filename:join(Dir, Platform ++ ".so"))
    end.

-spec glibc_twin(file:filename(), string()) -> {ok, binary()} | none.
glibc_twin(Dir, Platform) ->
    case string:split(Platform, "-musl") of
        [Start, ""] ->
            case file:read_file(filename:join(Dir, Start ++ "-gnu.so")) of
                {ok, Twin} -> {ok, Twin};
                {error, _} -> none
            end;
        _ ->
            none
    end.

-spec dictionary(binary(), non_neg_integer()) -> binary().
dictionary(Twin, Start) ->
    slice(Twin, max(0, min(Start, byte_size(Twin)) - ?BLOCK), 3 * ?BLOCK).

-spec slice(binary(), non_neg_integer(), pos_integer()) -> binary().
slice(Binary, Start, Most) ->
    binary_part(Binary, Start, min(Most, byte_size(Binary) - Start)).

-spec with_zlib(fun((zlib:zstream()) -> iodata())) -> binary().
with_zlib(Work) ->
    Z = zlib:open(),
    Result = iolist_to_binary(Work(Z)),
    ok = zlib:close(Z),
    Result.
