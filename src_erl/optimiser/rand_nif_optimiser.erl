%% @private
%% The pass on Core Erlang that rand_nif_transform and Elixir's `use RandNif' turn on.
%% It renames the calls of `rand', and gives each loop that does nothing observable but
%% draw a quicker copy. Whatever goes wrong here, the module is still renamed and built.
-module(rand_nif_optimiser).

-export([core_transform/2, optimise/3]).

-type tree() :: rand_nif_tree:tree().
-type entries() :: [{[term()], rand_nif_report:verdict()}].

%% Core Erlang may change with any major release.
-define(NEWEST_TESTED, 29).
-define(MARKERS, [draw, carried, batched, give_up, assume, starts]).

-spec core_transform(tree(), [compile:option()]) -> tree().
core_transform(Module, Options) ->
    optimise(Module, Options, list_to_integer(erlang:system_info(otp_release))).

-spec optimise(tree(), [compile:option()], Release :: pos_integer()) -> tree().
optimise(Module, Options, Release) ->
    IsSet = fun(Option) -> proplists:get_bool(Option, Options) end,
    Unchanged = {Module, []},
    {Result, Entries} =
        case IsSet(rand_nif_off) orelse lists:member(?MODULE, cerl:get_ann(Module)) of
            true ->
                Unchanged;
            false ->
                attempt(Module, fun() ->
                    Renamed = rand_nif_rename:core(Module),
                    case IsSet(rand_nif_no_batching) of
                        true -> {Renamed, []};
                        false -> attempt(Renamed, fun() -> loops(Renamed, Release) end)
                    end
                end)
        end,
    _ = IsSet(rand_nif_report) andalso rand_nif_report:print(Entries),
    cerl:add_ann([?MODULE] -- cerl:get_ann(Result), Result).

-spec attempt(tree(), fun(() -> {tree(), entries()})) -> {tree(), entries()}.
attempt(Module, Work) ->
    try
        Work()
    catch
        throw:{obstacle, Obstacle} -> {Module, whole(Module, Obstacle)};
        _:Reason:Stack -> {Module, whole(Module, {fault, {Reason, hd(Stack)}})}
    end.

-spec whole(tree(), rand_nif_report:obstacle()) -> entries().
whole(Module, Obstacle) ->
    Files = [File || {_, Fun} <- cerl:module_defs(Module), {file, _} = File <- cerl:get_ann(Fun)],
    [{Files, {unbatched, Obstacle}}].

-spec loops(tree(), pos_integer()) -> {tree(), entries()}.
loops(Module, Release) ->
    Kinds = rand_nif_tree:fold(fun(Node, Found) -> noteworthy(Node) ++ Found end, [], Module),
    case lists:member(draw, Kinds) andalso not lists:member(entry, Kinds) of
        true ->
            Release =< ?NEWEST_TESTED orelse rand_nif_tree:refuse(new_release),
            lists:member(load_nif, Kinds) andalso rand_nif_tree:refuse(loads_nif),
            {Copied, Entries} = rand_nif_tree:with_fresh_names(Module, fun with_copies/1),
            {rand_nif_call_pairs:module(Copied), Entries};
        false ->
            {Module, []}
    end.

-spec noteworthy(tree()) -> [draw | entry | load_nif].
noteworthy(Node) ->
    case rand_nif_tree:callee(Node) of
        {rand_nif_carry, _, _} -> [entry];
        {rand_nif_enum, between, _} -> [entry];
        {rand_nif_fused, _, _} -> [entry];
        {erlang, load_nif, _} -> [load_nif];
        _ -> [draw || rand_nif_library_calls:is_draw(Node)]
    end.

-spec with_copies(tree()) -> {tree(), entries()}.
with_copies(Module) ->
    Defs = cerl:module_defs(Module),
    Functions = rand_nif_functions:analyse(Defs),
    Drawing = [
        Def
     || {Var, _} = Def <- Defs, is_map_key(cerl:var_name(Var), rand_nif_functions:drawing(Functions))
    ],
    Visits = [
        {Var, Fun, rand_nif_tree:attempt(fun() -> visit(cerl:var_name(Var), Functions) end)}
     || {Var, Fun} <- Drawing
    ],
    Visited = [{Var, Fun} || {Var, _, {ok, Fun}} <- Visits],
    Unread = [{cerl:get_ann(Fun), {unbatched, Obstacle}} || {_, Fun, {error, Obstacle}} <- Visits],
    Enters = fun({_, Fun}) -> [V || {_, V} <- rand_nif_entry:verdicts(Fun), is_atom(V)] =/= [] end,
    {Changed, Added} = rand_nif_copies:add(lists:filter(Enters, Visited), Functions),
    All = [{Var, proplists:get_value(Var, Changed, Fun)} || {Var, Fun} <- Defs] ++ Added,
    Result = rand_nif_tree:with_defs(All, Module),
    %% A copy that the compiler could not build must not reach it.
    _ = Changed =:= [] orelse ({ok, _} = core_lint:module(Result)),
    {Result, Unread ++ lists:append([rand_nif_entry:verdicts(Fun) || {_, Fun} <- Visited])}.

%% A function that fails the pass's own checks, before or after, is left as written.
-spec visit(rand_nif_tree:name(), rand_nif_functions:functions()) -> tree().
visit(Name, Functions) ->
    case rand_nif_functions:prepared(Name, Functions) of
        {ok, Prepared} -> checked(rand_nif_entry:function(Name, Prepared, Functions), Functions);
        {error, Obstacle} -> rand_nif_tree:refuse(Obstacle)
    end.

%% No marker is left, and no code has moved away from what its names stand for.
-spec checked(tree(), rand_nif_functions:functions()) -> tree().
checked(Fun, Functions) ->
    Strays = fun(Code) ->
        [Name || Name <- rand_nif_tree:unbound(Code), not rand_nif_functions:is_global(Name, Functions)]
    end,
    Add = fun(Node, Found) ->
        case rand_nif_tree:view(Node) of
            {primop, lifted, [Lifted]} -> Strays(Lifted) ++ Found;
            {primop, Name, _} -> [Name || lists:member(Name, ?MARKERS)] ++ Found;
            _ -> Found
        end
    end,
    case rand_nif_tree:fold(Add, Strays(Fun), Fun) of
        [] -> Fun;
        Faults -> rand_nif_tree:refuse({fault, lists:usort(Faults)})
    end.
