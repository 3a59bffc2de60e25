%% @private
%% What is known of a module's own functions: which draw, which call themselves, and
%% which may be called from a loop's copy.
-module(rand_nif_functions).

-export([analyse/1, drawing/1, scope/1, prepared/2, cycle/2, sure/1, is_elixir/1, calls_library/1]).
-export([is_global/2, model/2, model_of_code/3]).

-import(rand_nif_tree, [any/2, view/1, refuse/1]).

-export_type([functions/0]).

-type tree() :: rand_nif_tree:tree().
-type name() :: rand_nif_tree:name().
-type outcome() :: {ok, tree()} | {error, rand_nif_report:obstacle()}.

%% A function of up to this many nodes, with those that it draws through, goes into its callers.
-define(SMALL, 100).

-record(functions, {
    calls :: #{name() => [name()]},
    callers :: #{name() => [name()]},
    drawing :: rand_nif_thread:drawing(),
    context :: rand_nif_model:context() | undefined,
    %% These two have the functions that draw, and all that those call.
    prepared = #{} :: #{name() => outcome()},
    models = #{} :: #{name() => outcome()},
    %% They draw on every path.
    sure :: [name()],
    %% Whether any draws from `rand_nif' or `RandNif' itself.
    calls_library :: boolean()
}).
-opaque functions() :: #functions{}.

-spec analyse([{tree(), tree()}]) -> functions().
analyse(Defs) ->
    Code = maps:from_list([{cerl:var_name(Name), Fun} || {Name, Fun} <- Defs]),
    Calls = maps:map(fun(_, Fun) -> called(Fun, Code) end, Code),
    Callers = reverse(Calls),
    Reaching = fun(Is) -> reach([N || {N, F} <- maps:to_list(Code), any(Is, F)], Callers) end,
    Names = Reaching(fun rand_nif_library_calls:is_draw/1),
    Drawing = maps:from_list([{Name, rand_nif_thread:copy_name(Name)} || Name <- Names]),
    Prepared = maps:from_list([{Name, prepare(map_get(Name, Code), Code)} || Name <- reach(Names, Calls)]),
    Small = [
        {Name, {small, Fun}}
     || Name <- Names,
        {ok, Fun} <- [map_get(Name, Prepared)],
        room(Name, ?SMALL, {Code, Drawing}) >= 0
    ],
    Joining = [{Name, joins} || Name <- Reaching(fun rand_nif_library_calls:is_join/1) -- Names],
    Known = maps:merge(maps:from_keys(maps:keys(Code), other), maps:from_list(Joining ++ Small)),
    Sure = sure([{N, cerl:fun_body(Fun)} || N <- Names, {ok, Fun} <- [map_get(N, Prepared)]], []),
    IsElixir = is_map_key({'__info__', 1}, Code),
    Context = rand_nif_model:new_context(Known, Drawing, Sure, IsElixir),
    Graph = #functions{
        calls = Calls,
        callers = Callers,
        drawing = Drawing,
        sure = Sure,
        calls_library = Reaching(fun rand_nif_library_calls:is_own_draw/1) =/= []
    },
    Functions = Graph#functions{context = Context, prepared = Prepared},
    Alone = maps:map(fun(Name, Fun) -> alone(Name, Fun, Functions) end, Prepared),
    Refused = lists:sort([{Name, Obstacle} || {Name, {error, Obstacle}} <- maps:to_list(Alone)]),
    Left = maps:from_list([{N, called(Fun, Code)} || {N, {ok, Fun}} <- maps:to_list(Alone)]),
    Functions#functions{models = spread(Refused, reverse(Left), Alone)}.

-spec sure([{name(), tree()}], [name()]) -> [name()].
sure(Bodies, Sure) ->
    case lists:partition(fun({_, B}) -> rand_nif_precondition:surely_draws(B, Sure) end, Bodies) of
        {[], _} -> Sure;
        {New, Others} -> sure(Others, [Name || {Name, _} <- New] ++ Sure)
    end.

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
    case any(fun cerl:is_c_fun/1, Body) of
        true ->
            -1;
        false ->
            Callees = [Callee || Callee <- rand_nif_tree:names(Body), is_map_key(Callee, Drawing)],
            Less = fun(Callee, Left) -> room(Callee, Left, Module) end,
            lists:foldl(Less, Room - cerl_trees:size(Body), Callees)
    end.

%% Every later step goes by names alone, so each must stand for one thing.
-spec prepare(tree(), #{name() => tree()}) -> outcome().
prepare(Fun, Code) ->
    rand_nif_tree:attempt(fun() ->
        rand_nif_tree:is_understood(Fun) orelse refuse({contains, node}),
        Shadowing = [Name || Name <- rand_nif_tree:bound(Fun), is_map_key(Name, Code)],
        Prepared = rand_nif_nest:sources(rand_nif_tree:unique(Fun, Shadowing)),
        Unknown = [Name || Name <- rand_nif_tree:unbound(Prepared), not is_map_key(Name, Code)],
        Unknown ++ rand_nif_tree:clashes(Prepared) =:= [] orelse refuse({contains, name}),
        Prepared
    end).

%% No entry can vouch for a function's arguments.
-spec alone(name(), outcome(), functions()) -> outcome().
alone(Name, {ok, Fun}, #functions{context = Context, sure = Sure, drawing = Drawing} = Functions) ->
    {'fun', Vars, Body} = view(Fun),
    rand_nif_tree:attempt(fun() ->
        Model = rand_nif_model:of_code(Body, scope(Functions), Context),
        rand_nif_precondition:is_safe(Model) orelse refuse(unchecked),
        case is_map_key(Name, Drawing) of
            true ->
                rand_nif_precondition:draws_in_each_round(Body, cycle(Name, Functions), Sure) orelse
                    refuse(sometimes);
            %% It gets no copy, so its source will run, and not its model.
            false ->
                any(fun is_spared/1, Model) andalso refuse(words_error),
                any(fun is_append/1, Body) andalso not any(fun is_writable/1, Body) andalso
                    refuse(appends)
        end,
        cerl:c_fun(Vars, rand_nif_precondition:unmarked(Model))
    end);
alone(_, Refused, _) ->
    Refused.

-spec is_spared(tree()) -> boolean().
is_spared(Node) -> view(Node) =:= {primop, match_fail, [cerl:c_atom(spared)]}.

%% The compiler does that in place only while nothing else holds the binary, as a copy's entry would.
-spec is_append(tree()) -> boolean().
is_append(Node) ->
    [Size || cerl:is_c_binary(Node), [First | _] <- [cerl:binary_segments(Node)],
        {literal, all} = Size <- [view(cerl:bitstr_size(First))]] =/= [].

%% A comprehension's binary is its own.
-spec is_writable(tree()) -> boolean().
is_writable(Node) -> [Name || {primop, Name, _} <- [view(Node)]] =:= [bs_init_writable].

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

%% The functions that it calls, and that lead back to it.
-spec cycle(name(), functions()) -> [name()].
cycle(Name, #functions{calls = Calls, callers = Callers}) ->
    ordsets:intersection(map_get(Name, Calls), reach([Name], Callers)).

-spec sure(functions()) -> [name()].
sure(#functions{sure = Sure}) ->
    Sure.

-spec is_elixir(functions()) -> boolean().
is_elixir(#functions{calls = Calls}) ->
    is_map_key({'__info__', 1}, Calls).

%% Whether it names a function of the module, or the copy of one.
-spec is_global(name(), functions()) -> boolean().
is_global(Name, #functions{calls = Calls, drawing = Drawing}) ->
    is_map_key(Name, Calls) orelse
        lists:any(fun(Copy) -> cerl:var_name(Copy) =:= Name end, maps:values(Drawing)).

-spec calls_library(functions()) -> boolean().
calls_library(#functions{calls_library = CallsLibrary}) ->
    CallsLibrary.

-spec model(name(), functions()) -> outcome().
model(Name, #functions{models = Models}) ->
    map_get(Name, Models).

-spec model_of_code(tree(), rand_nif_scope:scope(), functions()) -> tree().
model_of_code(Code, Scope, #functions{context = Context, models = Models}) ->
    Model = rand_nif_model:of_code(Code, Scope, Context),
    case [{Name, Why} || Name <- called(Model, Models), {error, Why} <- [map_get(Name, Models)]] of
        [] -> Model;
        [{Name, Obstacle} | _] -> refuse(through(Name, Obstacle))
    end.
