%% @private
%% What is known of a module's own functions: which draw, which call themselves, and
%% which may be called from a loop's copy.
-module(rand_nif_functions).

-export([analyse/1, drawing/1, scope/1, prepared/2, is_recursive/2, is_checked/2, is_elixir/1]).
-export([model/2, model_of_code/3]).

-export_type([functions/0]).

-type tree() :: rand_nif_tree:tree().
-type name() :: rand_nif_tree:name().
-type outcome() :: {ok, tree()} | {error, rand_nif_report:obstacle()}.

%% A function of up to this many nodes, with those that it draws through, goes into its callers.
-define(SMALL, 100).

-record(functions, {
    calls :: #{name() => [name()]},
    drawing :: rand_nif_thread:drawing(),
    context :: rand_nif_model:context(),
    %% These two have the functions that draw, and all that those call.
    prepared :: #{name() => outcome()},
    models = #{} :: #{name() => outcome()},
    %% They do not draw, but a copy must check what they are given.
    checked = [] :: [name()]
}).
-opaque functions() :: #functions{}.

-spec analyse([{tree(), tree()}]) -> functions().
analyse(Defs) ->
    Code = maps:from_list([{cerl:var_name(Name), Fun} || {Name, Fun} <- Defs]),
    Calls = maps:map(fun(_, Fun) -> called(Fun, Code) end, Code),
    Callers = reverse(Calls),
    Draws = fun(_, Fun) -> rand_nif_tree:any(fun rand_nif_library_calls:is_draw/1, Fun) end,
    Names = reach(maps:keys(maps:filter(Draws, Code)), Callers),
    Drawing = maps:from_list([{Name, rand_nif_thread:copy_name(Name, carried)} || Name <- Names]),
    Prepared = maps:from_list([{Name, prepare(map_get(Name, Code))} || Name <- reach(Names, Calls)]),
    Small = [
        {Name, {small, Fun}}
     || Name <- Names,
        {ok, Fun} <- [map_get(Name, Prepared)],
        room(Name, ?SMALL, {Code, Drawing}) >= 0
    ],
    Known = maps:merge(maps:from_keys(maps:keys(Code), other), maps:from_list(Small)),
    Functions = #functions{
        calls = Calls,
        drawing = Drawing,
        context = rand_nif_model:new_context(Known, Drawing, is_map_key({'__info__', 1}, Code)),
        prepared = Prepared
    },
    Alone = maps:map(fun(_, Outcome) -> alone(Outcome, Functions) end, Prepared),
    Refused = lists:sort([{Name, Obstacle} || {Name, {error, Obstacle}} <- maps:to_list(Alone)]),
    Checking = [
        Name
     || {Name, {ok, Fun}} <- maps:to_list(Alone), rand_nif_tree:any(fun is_check/1, Fun)
    ],
    Functions#functions{
        models = spread(Refused, Callers, Alone),
        checked = [Name || Name <- reach(Checking, Callers), not is_map_key(Name, Drawing)]
    }.

-spec called(tree(), #{name() => term()}) -> [name()].
called(Code, Functions) ->
    lists:usort([Name || {_, _} = Name <- rand_nif_tree:names(Code), is_map_key(Name, Functions)]).

-spec reverse(#{name() => [name()]}) -> #{name() => [name()]}.
reverse(Calls) ->
    Edges = lists:sort([{To, From} || {From, Tos} <- maps:to_list(Calls), To <- Tos]),
    maps:groups_from_list(fun({To, _}) -> To end, fun({_, From}) -> From end, Edges).

-spec reach([name()], #{name() => [name()]}) -> [name()].
reach(Start, Edges) ->
    Visit = fun
        Visit(Name, Seen) when not is_map_key(Name, Seen) ->
            lists:foldl(Visit, Seen#{Name => []}, maps:get(Name, Edges, []));
        Visit(_, Seen) ->
            Seen
    end,
    lists:sort(maps:keys(lists:foldl(Visit, #{}, Start))).

%% What is left of Room after it. Recursion and loops take all.
-spec room(name(), integer(), {#{name() => tree()}, rand_nif_thread:drawing()}) -> integer().
room(_, Room, _) when Room < 0 ->
    Room;
room(Name, Room, {Code, Drawing} = Module) ->
    Body = cerl:fun_body(map_get(Name, Code)),
    case rand_nif_tree:any(fun cerl:is_c_fun/1, Body) of
        true ->
            -1;
        false ->
            Callees = [Callee || Callee <- rand_nif_tree:names(Body), is_map_key(Callee, Drawing)],
            Less = fun(Callee, Left) -> room(Callee, Left, Module) end,
            lists:foldl(Less, Room - cerl_trees:size(Body), Callees)
    end.

-spec prepare(tree()) -> outcome().
prepare(Fun) ->
    try
        rand_nif_tree:is_understood(Fun) orelse rand_nif_tree:refuse({contains, node}),
        {ok, rand_nif_nest:sources(rand_nif_tree:rename(Fun))}
    catch
        throw:{obstacle, Obstacle} -> {error, Obstacle}
    end.

-spec alone(outcome(), functions()) -> outcome().
alone({ok, Fun}, #functions{context = Context} = Functions) ->
    case rand_nif_model:of_code(cerl:fun_body(Fun), scope(Functions), Context) of
        {ok, Body} -> {ok, cerl:c_fun(cerl:fun_vars(Fun), Body)};
        Refused -> Refused
    end;
alone(Refused, _) ->
    Refused.

-spec is_check(tree()) -> boolean().
is_check(Node) ->
    case rand_nif_tree:view(Node) of
        {primop, give_up, _} -> true;
        {call, rand_nif_enum, _, _} -> true;
        _ -> false
    end.

-spec spread([{name(), rand_nif_report:obstacle()}], #{name() => [name()]}, Models) -> Models when
    Models :: #{name() => outcome()}.
spread([], _, Models) ->
    Models;
spread([{Name, Obstacle} | Queue], Callers, Models) ->
    Through = through(Name, Obstacle),
    New = [C || C <- maps:get(Name, Callers, []), {ok, {ok, _}} <- [maps:find(C, Models)]],
    Refused = maps:merge(Models, maps:from_keys(New, {error, Through})),
    spread([{Caller, Through} || Caller <- New] ++ Queue, Callers, Refused).

-spec through(name(), rand_nif_report:obstacle()) -> rand_nif_report:obstacle().
through(Name, {through, _, Obstacle}) -> {through, Name, Obstacle};
through(Name, Obstacle) -> {through, Name, Obstacle}.

-spec drawing(functions()) -> rand_nif_thread:drawing().
drawing(#functions{drawing = Drawing}) ->
    Drawing.

-spec scope(functions()) -> rand_nif_scope:scope().
scope(#functions{drawing = Drawing}) ->
    rand_nif_scope:new(maps:keys(Drawing)).

%% With unique names, and the sources of its loops in place.
-spec prepared(name(), functions()) -> outcome().
prepared(Name, #functions{prepared = Prepared}) ->
    map_get(Name, Prepared).

-spec is_recursive(name(), functions()) -> boolean().
is_recursive(Name, #functions{calls = Calls}) ->
    lists:member(Name, reach(map_get(Name, Calls), Calls)).

-spec is_checked(name(), functions()) -> boolean().
is_checked(Name, #functions{checked = Checked}) ->
    lists:member(Name, Checked).

-spec is_elixir(functions()) -> boolean().
is_elixir(#functions{calls = Calls}) ->
    is_map_key({'__info__', 1}, Calls).

-spec model(name(), functions()) -> outcome().
model(Name, #functions{models = Models}) ->
    map_get(Name, Models).

-spec model_of_code(tree(), rand_nif_scope:scope(), functions()) -> outcome().
model_of_code(Code, Scope, #functions{context = Context, models = Models}) ->
    case rand_nif_model:of_code(Code, Scope, Context) of
        {ok, Model} ->
            case [{N, Why} || N <- called(Model, Models), {error, Why} <- [map_get(N, Models)]] of
                [] -> {ok, Model};
                [{Name, Obstacle} | _] -> {error, through(Name, Obstacle)}
            end;
        Refused ->
            Refused
    end.
