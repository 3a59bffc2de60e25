%% @private
%% Puts a `lists:seq', a sorted comprehension or a reversed fold back in the one call that takes it,
%% so that a loop and its source are one expression. The order of evaluation stays.
%% So too for the start of a binary comprehension, which the compiler looks for beside
%% the loop, to check the source and reserve the room first.
%%
%%     L = lists:seq(1, N), loop(L)        loop(lists:seq(1, N))
-module(rand_nif_nest).

-export([sources/1, sorted/1, reversed_fold/1]).

-import(rand_nif_tree, [view/1]).

-type tree() :: rand_nif_tree:tree().

%% For a tree whose names are unique.
-spec sources(tree()) -> tree().
sources(Tree) ->
    rand_nif_tree:map(fun nest/1, Tree).

%% The list that a call sorts by the elements, or by their first parts.
-spec sorted(tree()) -> {ok, tree()} | none.
sorted(Code) ->
    case view(Code) of
        {call, lists, sort, [List]} ->
            {ok, List};
        {call, lists, keysort, [Position, List]} ->
            case view(Position) of
                {literal, 1} -> {ok, List};
                _ -> none
            end;
        _ ->
            none
    end.

%% The arguments of the `Enum.reduce' from `[]' whose result a call reverses.
-spec reversed_fold(tree()) -> [tree()] | none.
reversed_fold(Code) ->
    case [view(Arg) || {call, lists, reverse, [Arg]} <- [view(Code)]] of
        [{call, 'Elixir.Enum', reduce, [_, Initial, _] = Args}] ->
            map_get(view(Initial) =:= {literal, []}, #{true => Args, false => none});
        _ ->
            none
    end.

-spec nest(tree()) -> tree().
nest(Code) ->
    case view(Code) of
        {'let', [Var], Arg, Body} ->
            case rand_nif_tree:uses(Var, candidate(Arg, Body)) =:= 1 andalso into(Var, Arg, Body) of
                false -> Code;
                Nested -> Nested
            end;
        _ ->
            Code
    end.

%% Spares most bindings the count of their uses.
-spec candidate(tree(), tree()) -> tree().
candidate(Arg, Body) ->
    case view(Arg) of
        {call, lists, seq, [_, _]} -> Body;
        {call, lists, Sort, _} when Sort =:= sort; Sort =:= keysort -> Body;
        {call, 'Elixir.Enum', reduce, [_, _, _]} -> Body;
        {letrec, _, _} -> Body;
        {primop, bs_init_writable, _} -> Body;
        _ -> cerl:c_nil()
    end.

-spec into(tree(), tree(), tree()) -> tree() | false.
into(Var, Arg, Body) ->
    case view(Arg) of
        {letrec, Defs, Inner} ->
            around(into(Var, Inner, Body), fun(New) -> cerl:update_c_letrec(Arg, Defs, New) end);
        {'let', [_ | _] = Vars, First, Then} ->
            around(into(Var, Then, Body), fun(New) -> cerl:update_c_let(Arg, Vars, First, New) end);
        {primop, bs_init_writable, _} ->
            first(Body, fun(Call) -> operand(Var, Arg, Call) end);
        {call, 'Elixir.Enum', reduce, _} ->
            first(Body, fun(Call) ->
                Nested = operand(Var, Arg, Call),
                Nested =/= false andalso reversed_fold(Nested) =/= none andalso Nested
            end);
        {apply, _, [_]} ->
            first(Body, fun(Call) -> sort_operand(Var, Arg, Call) end);
        {call, lists, Name, _} ->
            first(Body, fun(Call) ->
                (Name =:= seq orelse cerl:is_c_apply(Call)) andalso operand(Var, Arg, Call)
            end);
        _ ->
            false
    end.

-spec around(tree() | false, fun((tree()) -> tree())) -> tree() | false.
around(false, _) -> false;
around(Tree, Wrap) -> Wrap(Tree).

%% Changes the call that is evaluated first.
-spec first(tree(), fun((tree()) -> tree() | false)) -> tree() | false.
first(Code, Change) ->
    case view(Code) of
        {letrec, Defs, Body} ->
            around(first(Body, Change), fun(New) -> cerl:update_c_letrec(Code, Defs, New) end);
        {'let', [], Arg, Body} ->
            around(first(Arg, Change), fun(New) -> cerl:update_c_seq(Code, New, Body) end);
        {'let', Vars, Arg, Body} ->
            case cerl:is_c_fun(Arg) of
                true ->
                    around(first(Body, Change), fun(New) ->
                        cerl:update_c_let(Code, Vars, Arg, New)
                    end);
                false ->
                    around(first(Arg, Change), fun(New) ->
                        cerl:update_c_let(Code, Vars, New, Body)
                    end)
            end;
        {apply, _, _} ->
            Change(Code);
        {call, lists, _, _} ->
            Change(Code);
        _ ->
            false
    end.

-spec sort_operand(tree(), tree(), tree()) -> tree() | false.
sort_operand(Var, Value, Call) ->
    case view(Call) of
        {apply, Op, [Sort]} ->
            Nested = sorted(Sort) =/= none andalso operand(Var, Value, Sort),
            around(Nested, fun(New) -> cerl:update_c_apply(Call, Op, [New]) end);
        _ ->
            false
    end.

%% The other operands must be mere names and constants, so that none can fail first.
-spec operand(tree(), tree(), tree()) -> tree() | false.
operand(Var, Value, Call) ->
    IsData = fun(Part) -> not rand_nif_tree:any(fun is_computed/1, Part) end,
    Parts = rand_nif_tree:parts(Call),
    lists:all(IsData, Parts) andalso
        lists:member(view(Var), lists:map(fun rand_nif_tree:view/1, tl(Parts))) andalso
        rand_nif_tree:substitute(#{cerl:var_name(Var) => Value}, Call).

-spec is_computed(tree()) -> boolean().
is_computed(Node) ->
    case view(Node) of
        {primop, bs_init_writable, _} -> false;
        _ -> not (cerl:is_c_var(Node) orelse cerl:is_data(Node))
    end.
