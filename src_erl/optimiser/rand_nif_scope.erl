%% @private
%% What the names in a function stand for, where that is known: a fun that a `let' has
%% bound, a local function, or a stream. A loop's copy puts the code in the name's place.
-module(rand_nif_scope).

-export([new/1, bind/4, bind_group/2, set/3, find/2, as_fun/2, mentions_draw/2]).

-import(rand_nif_tree, [view/1]).

-export_type([scope/0, meaning/0]).

-type tree() :: rand_nif_tree:tree().
-type meaning() ::
    {'fun' | stream, Fun :: tree(), scope()}
    | {group, [{tree(), tree()}], scope()}
    | {constant, tree()}
    %% A local function that is part of the copy, or one that the loop stands in.
    | copied
    | enclosing
    | unknown.
%% Only a name bound `outside' the loop has a value in the copy.
-type place() :: inside | outside.
-opaque scope() :: #{rand_nif_tree:name() => {meaning(), place(), Draws :: boolean()}}.

%% From the module's functions that draw, themselves or through others.
-spec new([rand_nif_tree:name()]) -> scope().
new(Drawing) ->
    maps:from_keys(Drawing, {unknown, outside, true}).

-spec bind([tree()], tree(), place(), scope()) -> {ok, scope()} | unknown.
bind([Var], Value, Place, Scope) ->
    Meaning =
        case view(Value) of
            {primop, bs_init_writable, _} ->
                {constant, rand_nif_tree:primop(bs_init_writable, [cerl:abstract(256)])};
            {call, 'Elixir.Stream', repeatedly, [Generator]} ->
                case as_fun(Generator, Scope) of
                    {'fun', Fun, Home} -> {stream, Fun, Home};
                    unknown -> unknown
                end;
            _ ->
                as_fun(Value, Scope)
        end,
    case Meaning of
        unknown -> unknown;
        _ -> {ok, Scope#{cerl:var_name(Var) => {Meaning, Place, mentions_draw(Value, Scope)}}}
    end;
bind(_, _, _, _) ->
    unknown.

-spec bind_group([{tree(), tree()}], scope()) -> scope().
bind_group(Defs, Scope) ->
    Draws = lists:any(fun({_, Fun}) -> mentions_draw(Fun, Scope) end, Defs),
    Names = [cerl:var_name(Name) || {Name, _} <- Defs],
    maps:merge(Scope, maps:from_keys(Names, {{group, Defs, Scope}, inside, Draws})).

-spec set([tree()], copied | enclosing, scope()) -> scope().
set(Names, Meaning, Scope) ->
    maps:merge(
        Scope, maps:from_keys(lists:map(fun cerl:var_name/1, Names), {Meaning, inside, false})
    ).

-spec find(tree(), scope()) -> {meaning(), place()}.
find(Tree, Scope) ->
    case cerl:is_c_var(Tree) andalso maps:find(cerl:var_name(Tree), Scope) of
        {ok, {Meaning, Place, _}} -> {Meaning, Place};
        _ -> {unknown, outside}
    end.

%% The code of a fun, in whichever way it is written.
-spec as_fun(tree(), scope()) -> {'fun', tree(), scope()} | unknown.
as_fun(Tree, Scope) ->
    Calling = fun(Arity, Call) ->
        Vars = rand_nif_tree:vars(Arity),
        {'fun', cerl:c_fun(Vars, Call(Vars)), Scope}
    end,
    case {view(Tree), find(Tree, Scope)} of
        {{'fun', _, _}, _} ->
            {'fun', Tree, Scope};
        {_, {{'fun', _, _} = Known, _}} ->
            Known;
        {{var, {_, Arity}}, _} ->
            Calling(Arity, fun(Vars) -> cerl:c_apply(Tree, Vars) end);
        {{literal, Fun}, _} when is_function(Fun) ->
            {Module, Name, Arity} = rand_nif_tree:callee(Tree),
            Ours = rand_nif_rename:ours(Module, Name, Arity),
            Calling(Arity, fun(Vars) -> rand_nif_tree:call(Ours, Name, Vars) end);
        {{letrec, Defs, Body}, _} ->
            as_fun(Body, bind_group(Defs, Scope));
        _ ->
            unknown
    end.

-spec mentions_draw(tree(), scope()) -> boolean().
mentions_draw(Tree, Scope) ->
    Draws = fun(Node) ->
        case cerl:is_c_var(Node) andalso maps:find(cerl:var_name(Node), Scope) of
            {ok, {_, _, Known}} -> Known;
            _ -> rand_nif_library_calls:is_draw(Node)
        end
    end,
    rand_nif_tree:any(Draws, Tree).
