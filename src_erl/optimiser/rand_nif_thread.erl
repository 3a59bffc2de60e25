%% @private
%% Passes a state of two variables through a model. A function that draws takes
%% them as its last arguments, and returns `[Value, A | B]':
%%
%%     f(N) -> X = draw(), g(X + N)      f(N, A, B) -> <X, A1, B1> = step, g(X + N, A1, B1)
-module(rand_nif_thread).

-export([function/2, expression/3, draws/2, lifted/1, copy_name/1]).

-import(rand_nif_tree, [view/1, var/0, vars/1, fail/0, match/3, 'let'/2]).

-export_type([way/0, drawing/0]).

-type tree() :: rand_nif_tree:tree().
%% The functions that draw, with the names of their copies.
-type drawing() :: #{rand_nif_tree:name() => tree()}.
-type way() :: {
    drawing(),
    Draw :: fun((term(), [tree()], tree(), tree()) -> {values | boxed, tree()})
}.
%% As a pair `[A | B]' it is passed on unopened, for as long as nothing draws.
-type state() :: {tree(), tree()} | {pair, tree()}.
%% How a result is given: as a function's, or as that many values before the state's two.
-type goal() :: return | non_neg_integer().

-spec copy_name(rand_nif_tree:name()) -> tree().
copy_name({Name, Arity}) ->
    cerl:c_fname(list_to_atom(lists:concat(["-", Name, "/", Arity, "-carried-"])), Arity + 2).

-spec function(tree(), way()) -> tree().
function(Fun, Way) ->
    [A, B] = vars(2),
    cerl:c_fun(cerl:fun_vars(Fun) ++ [A, B], expression(cerl:fun_body(Fun), {A, B}, Way)).

-spec expression(tree(), state(), way()) -> tree().
expression(Model, State, Way) ->
    thread(rand_nif_threshold:in_integers(Model), State, return, Way).

-spec draws(tree(), drawing()) -> boolean().
draws(Model, Drawing) ->
    Draws = fun(Node) ->
        case cerl:type(Node) of
            var -> is_map_key(cerl:var_name(Node), Drawing);
            primop -> lists:member(cerl:concrete(cerl:primop_name(Node)), [draw, batched, carried]);
            _ -> false
        end
    end,
    rand_nif_tree:any(Draws, Model).

%% Marks a function with no free variables, to be moved to the top of the module.
-spec lifted(tree()) -> tree().
lifted(Fun) ->
    rand_nif_tree:primop(lifted, [Fun]).

-spec thread(tree(), state(), goal(), way()) -> tree().
thread(Model, State, Goal, {Drawing, Draw} = Way) ->
    case draws(Model, Drawing) andalso view(Model) of
        false ->
            give(Model, State, Goal);
        {'let', Vars, Arg, Body} ->
            then(Vars, Arg, State, Way, fun(After) -> thread(Body, After, Goal, Way) end);
        {'case', Arg, [First | _] = Clauses} ->
            Branch = fun(Value, After) ->
                Body = fun(Code) -> thread(Code, After, Goal, Way) end,
                cerl:c_case(Value, [rand_nif_tree:in_clause(Body, Clause) || Clause <- Clauses])
            end,
            case draws(Arg, Drawing) of
                true ->
                    Vars = vars(cerl:clause_arity(First)),
                    then(Vars, Arg, State, Way, fun(After) -> Branch(cerl:c_values(Vars), After) end);
                false ->
                    Branch(Arg, State)
            end;
        %% The compiler expects a `letrec' to have as many values as its functions.
        {letrec, _, _} when Goal =/= return ->
            as_goal({boxed, thread(Model, State, return, Way)}, Goal);
        {letrec, _, _} ->
            {letrec, Defs, Body} = view(rand_nif_accumulate:letrec(Model)),
            case lists:any(fun({_, Fun}) -> draws(Fun, Drawing) end, Defs) of
                true ->
                    Names = [
                        {cerl:var_name(Name), rand_nif_tree:fname(cerl:fun_arity(Fun) + 2)}
                     || {Name, Fun} <- Defs
                    ],
                    Inner = {maps:merge(Drawing, maps:from_list(Names)), Draw},
                    Copies = [
                        {Name, function(Fun, Inner)}
                     || {{_, Name}, {_, Fun}} <- lists:zip(Names, Defs)
                    ],
                    cerl:c_letrec(Copies, thread(Body, State, Goal, Inner));
                false ->
                    cerl:c_letrec(Defs, thread(Body, State, Goal, Way))
            end;
        _ ->
            opened(State, fun(A, B) -> as_goal(leaf(Model, A, B, Way), Goal) end)
    end.

-spec as_goal({values | boxed, tree()}, goal()) -> tree().
as_goal({boxed, Call}, return) ->
    Call;
as_goal({values, Code}, 1) ->
    Code;
as_goal(Leaf, Goal) ->
    Value = var(),
    received([Value], Leaf, fun(After) -> give(Value, After, Goal) end).

%% Binds Vars to the values of Arg, and goes on with the state after it.
-spec then([tree()], tree(), state(), way(), fun((state()) -> tree())) -> tree().
then(Vars, Arg, State, {Drawing, _} = Way, Next) ->
    case draws(Arg, Drawing) andalso cerl:type(Arg) of
        false when Vars =:= [] ->
            cerl:c_seq(Arg, Next(State));
        false ->
            cerl:c_let(Vars, Arg, Next(State));
        _ when Vars =:= [] ->
            then([var()], Arg, State, Way, Next);
        Type when Type =:= apply; Type =:= primop ->
            opened(State, fun(A, B) -> received(Vars, leaf(Arg, A, B, Way), Next) end);
        _ ->
            received(Vars, {values, thread(Arg, State, length(Vars), Way)}, Next)
    end.

-spec received([tree()], {values | boxed, tree()}, fun((state()) -> tree())) -> tree().
received([Value], {boxed, Call}, Next) ->
    Pair = var(),
    match(Call, [{cerl:c_cons(Value, Pair), Next({pair, Pair})}], fail());
received(Vars, {values, Code}, Next) ->
    [A, B] = vars(2),
    cerl:c_let(Vars ++ [A, B], Code, Next({A, B})).

-spec leaf(tree(), tree(), tree(), way()) -> {values | boxed, tree()}.
leaf(Model, A, B, {Drawing, Draw} = Way) ->
    case view(Model) of
        {apply, Op, Args} ->
            {boxed, cerl:c_apply(map_get(cerl:var_name(Op), Drawing), Args ++ [A, B])};
        {primop, draw, [Kind | Args]} ->
            Draw(cerl:concrete(Kind), Args, A, B);
        {primop, carried, [Fun | Args]} ->
            {boxed, cerl:c_apply(lifted(function(Fun, Way)), Args ++ [A, B])};
        {primop, batched, [Fun, IsLong, Short | Args]} ->
            Long = cerl:c_apply(lifted(Fun), Args ++ [cerl:c_atom(exsss), cerl:c_cons(A, B)]),
            Tried = match(IsLong, [{cerl:c_atom(true), Long}], cerl:c_atom(none)),
            {boxed, rand_nif_tree:or_else(Tried, expression(Short, {A, B}, Way))}
    end.

-spec opened(state(), fun((tree(), tree()) -> tree())) -> tree().
opened({pair, Pair}, Use) ->
    [A, B] = vars(2),
    match(Pair, [{cerl:c_cons(A, B), Use(A, B)}], fail());
opened({A, B}, Use) ->
    Use(A, B).

%% For code that does not draw.
-spec give(tree(), state(), goal()) -> tree().
give(Code, State, Goal) ->
    case {rand_nif_tree:fails(Code), State} of
        {true, _} ->
            fail();
        {false, {pair, Pair}} when Goal =:= return ->
            'let'(Code, fun(Value) -> cerl:c_cons(Value, Pair) end);
        {false, {A, B}} when Goal =:= return ->
            'let'(Code, fun(Value) -> cerl:c_cons(Value, cerl:c_cons(A, B)) end);
        {false, _} ->
            Vars = vars(Goal),
            cerl:c_let(Vars, Code, opened(State, fun(A, B) -> cerl:c_values(Vars ++ [A, B]) end))
    end.
