%% @private
%% The OS loads a library only from a real file, so an escript writes its copy to a
%% directory that only the user can write.
-module(rand_nif_unpack).

-export([load/2]).
-export_type([load/0, outcome/0]).

-include_lib("kernel/include/file.hrl").

-type outcome() :: ok | {file:filename(), {atom(), string()}}.
-type load() :: fun((file:filename()) -> outcome()).

%% Writes the library as Name, and loads it from the first directory that serves.
-spec load(string(), load()) -> outcome().
load(Name, Load) ->
    Content = "rand_nif-" ++ hex(rand_nif_embedded:md5()),
    Temporary = hd(
        [Dir || Variable <- ["TMPDIR", "TEMP"], [_ | _] = Dir <- [os:getenv(Variable)]] ++ ["/tmp"]
    ),
    User = hex(erlang:md5(term_to_binary([os:getenv(Variable) || Variable <- ["USER", "HOME"]]))),
    [Usual, Spare] = [filename:join(Temporary, Content ++ "-" ++ End) || End <- [User, unique()]],
    Cached = [filename:join(Cache, Content) || Cache <- user_cache()],
    %% The spare is for when someone else has taken the usual name. No later run can find it.
    try
        load_first(Cached ++ [Usual, Spare], Name, Load)
    after
        discard(Spare, Name)
    end.

%% The first directory's error is the one to report.
-spec load_first([file:filename(), ...], string(), load()) -> outcome().
load_first([Dir | Others], Name, Load) ->
    case load_in(Dir, Name, Load) of
        %% Where the library itself refuses, another directory would not help.
        {_, {Kind, _}} = Failure when Others =/= [], Kind =:= unpack orelse Kind =:= load_failed ->
            case load_first(Others, Name, Load) of
                ok -> ok;
                _ -> Failure
            end;
        Outcome ->
            Outcome
    end.

-spec load_in(file:filename(), string(), load()) -> outcome().
load_in(Dir, Name, Load) ->
    case into(Dir, Name) of
        ok ->
            case Load(Dir) of
                {_, {load_failed, _}} = Failure ->
                    discard(Dir, Name),
                    Failure;
                Outcome ->
                    Outcome
            end;
        {error, Text} ->
            {Dir, {unpack, Text}}
    end.

-spec discard(file:filename(), string()) -> ok.
discard(Dir, Name) ->
    _ = file:delete(filename:join(Dir, Name)),
    _ = file:del_dir(Dir),
    ok.

-spec user_cache() -> [file:filename_all()].
user_cache() ->
    try
        [filename:basedir(user_cache, "rand_nif")]
    catch
        %% There is no home directory.
        error:_ -> []
    end.

-spec into(file:filename(), string()) -> ok | {error, string()}.
into(Dir, Name) ->
    Mine = filename:join(Dir, unique()),
    try
        Library = zlib:uncompress(rand_nif_embedded:compressed()),
        ok = filelib:ensure_dir(Dir),
        _ = file:make_dir(Dir) =:= ok andalso file:change_mode(Dir, 8#700),
        %% Owning a new file is the portable way to learn who we are.
        ok = file:write_file(Mine, <<>>, [exclusive]),
        {ok, #file_info{uid = Me}} = file:read_link_info(Mine),
        ok = keep_private(Dir, Me),
        ok = place(Library, filename:join(Dir, Name), Mine, Me)
    catch
        error:{badmatch, {error, Reason}} ->
            {error, complaint(Reason)};
        error:data_error ->
            {error, "this build of rand_nif carries no copy of it. Build it with rebar3 or Mix."}
    after
        file:delete(Mine)
    end.

-spec keep_private(file:filename(), term()) -> ok | {error, term()}.
keep_private(Dir, Me) ->
    case file:read_link_info(Dir) of
        {ok, #file_info{type = directory, uid = Me}} -> file:change_mode(Dir, 8#700);
        _ -> {error, not_private}
    end.

%% By renaming, so that two escripts that start at once each see a whole file.
-spec place(binary(), file:filename(), file:filename(), term()) -> ok | {error, term()}.
place(Library, Target, Mine, Me) ->
    IsThere = fun() ->
        case file:read_link_info(Target) of
            {ok, #file_info{type = regular, uid = Me}} -> file:read_file(Target) =:= {ok, Library};
            _ -> false
        end
    end,
    case IsThere() of
        true ->
            ok;
        false ->
            %% Made again, now that nobody else can have it open.
            ok = file:delete(Mine),
            ok = file:write_file(Mine, Library, [exclusive]),
            ok = file:change_mode(Mine, 8#700),
            file:rename(Mine, Target)
    end.

-spec complaint(term()) -> string().
complaint(not_private) ->
    "the directory belongs to another user. Set XDG_CACHE_HOME or TMPDIR to one of your own.";
complaint(Reason) ->
    file:format_error(Reason) ++
        ". Set XDG_CACHE_HOME or TMPDIR to a directory that you can write.".

-spec unique() -> string().
unique() ->
    hex(erlang:md5(term_to_binary({os:getpid(), os:system_time(), make_ref()}))).

-spec hex(binary()) -> string().
hex(Bytes) ->
    string:lowercase(binary_to_list(binary:encode_hex(Bytes))).
