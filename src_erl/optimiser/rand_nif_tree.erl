%% @private
%% Reads and builds Core Erlang, through `cerl' alone. A kind of node that is not
%% known here makes view/1 throw, and the function that holds it is left alone.
-module(rand_nif_tree).

-export([
    view/1, callee/1, map_parts/2, in_clause/2, parts/1, any/2, uses/2, free/1, fails/1, names/1
]).
-export([map/2, fold/3, mapfold/3, is_understood/1, is_cheap/1]).
-export([with_fresh_names/2, var/0, vars/1, fname/1]).
-export([unique/2, clashes/1, bound/1, unbound/1, rename/1, canonical/1]).
-export([substitute/2, call/3, op/2, all/1, primop/2, fail/0, match/3, choose/3, bind/3, 'let'/2]).
-export([map_module/2, with_defs/2, inline/2, closed/2, or_else/2, refuse/1, attempt/1]).
-export([untyped/1, assume_among/2]).

-export_type([tree/0, name/0, view/0]).

-type tree() :: cerl:cerl().
-type name() :: cerl:var_name().
-type view() ::
    {var, name()}
    | {literal, term()}
    | {call, module(), atom(), [tree()]}
    | {apply, tree(), [tree()]}
    | {primop, atom(), [tree()]}
    | {'let', [tree()], tree(), tree()}
    | {'case', tree(), [tree()]}
    | {'fun', [tree()], tree()}
    | {letrec, [{tree(), tree()}], tree()}
    | {cons, tree(), tree()}
    | {other, atom()}.

-define(COUNTER, {?MODULE, counter}).

%%% Reading

%% A sequence reads as a `let' of no variables.
-spec view(tree()) -> view().
view(Tree) ->
    case cerl:type(Tree) of
        var ->
            {var, cerl:var_name(Tree)};
        literal ->
            {literal, cerl:concrete(Tree)};
        call ->
            view_call(cerl:call_module(Tree), cerl:call_name(Tree), cerl:call_args(Tree));
        apply ->
            {apply, cerl:apply_op(Tree), cerl:apply_args(Tree)};
        primop ->
            {primop, cerl:concrete(cerl:primop_name(Tree)), cerl:primop_args(Tree)};
        'let' ->
            {'let', cerl:let_vars(Tree), cerl:let_arg(Tree), cerl:let_body(Tree)};
        seq ->
            {'let', [], cerl:seq_arg(Tree), cerl:seq_body(Tree)};
        'case' ->
            {'case', cerl:case_arg(Tree), cerl:case_clauses(Tree)};
        'fun' ->
            {'fun', cerl:fun_vars(Tree), cerl:fun_body(Tree)};
        letrec ->
            {letrec, cerl:letrec_defs(Tree), cerl:letrec_body(Tree)};
        cons ->
            {cons, cerl:cons_hd(Tree), cerl:cons_tl(Tree)};
        Type ->
            Known = [tuple, values, clause, alias, binary, bitstr, map, map_pair, 'try', 'catch'],
            lists:member(Type, Known) orelse refuse({contains, Type}),
            {other, Type}
    end.

-spec view_call(tree(), tree(), [tree()]) -> view().
view_call(Module, Name, Args) ->
    case cerl:is_c_atom(Module) andalso cerl:is_c_atom(Name) of
        true -> {call, cerl:atom_val(Module), cerl:atom_val(Name), Args};
        false -> {other, call}
    end.

%% The function of another module that a call or a constant fun names.
-spec callee(tree()) -> mfa() | none.
callee(Tree) ->
    case lists:member(cerl:type(Tree), [call, literal]) andalso view(Tree) of
        {call, Module, Name, Args} ->
            {Module, Name, length(Args)};
        {literal, Fun} when is_function(Fun) ->
            list_to_tuple([element(2, erlang:fun_info(Fun, Key)) || Key <- [module, name, arity]]);
        _ ->
            none
    end.

%% In some releases cerl:subtrees/1 and cerl_trees pass over the map that is updated.
-spec groups(tree()) -> [[tree()]].
groups(Tree) ->
    case cerl:type(Tree) of
        map -> [[cerl:map_arg(Tree)], cerl:map_es(Tree)];
        _ -> cerl:subtrees(Tree)
    end.

-spec rebuild(tree(), [[tree()]]) -> tree().
rebuild(Tree, Groups) ->
    case {cerl:type(Tree), Groups} of
        {_, []} -> Tree;
        {map, [[Base], Pairs]} -> cerl:update_c_map(Tree, Base, Pairs);
        _ -> cerl:update_tree(Tree, Groups)
    end.

-spec parts(tree()) -> [tree()].
parts(Tree) ->
    case cerl:type(Tree) of
        Leaf when Leaf =:= var; Leaf =:= literal -> [];
        _ -> lists:append(groups(Tree))
    end.

-spec map_parts(fun((tree()) -> tree()), tree()) -> tree().
map_parts(Map, Tree) ->
    rebuild(Tree, [lists:map(Map, Group) || Group <- groups(Tree)]).

%% These three go through every node, the parts first.
-spec map(fun((tree()) -> tree()), tree()) -> tree().
map(Map, Tree) ->
    Map(map_parts(fun(Part) -> map(Map, Part) end, Tree)).

-spec fold(fun((tree(), Acc) -> Acc), Acc, tree()) -> Acc.
fold(Add, Acc, Tree) ->
    Add(Tree, lists:foldl(fun(Part, Before) -> fold(Add, Before, Part) end, Acc, parts(Tree))).

-spec mapfold(fun((tree(), Acc) -> {tree(), Acc}), Acc, tree()) -> {tree(), Acc}.
mapfold(Map, Acc, Tree) ->
    Part = fun(Node, Before) -> mapfold(Map, Before, Node) end,
    {Groups, After} = lists:mapfoldl(
        fun(Nodes, Before) -> lists:mapfoldl(Part, Before, Nodes) end, Acc, groups(Tree)
    ),
    Map(rebuild(Tree, Groups), After).

%% Whether taking each node apart and rebuilding it loses nothing, on this release.
-spec is_understood(tree()) -> boolean().
is_understood(Tree) ->
    Loses = fun(Node) ->
        _ = view(Node),
        not cerl:is_data(Node) andalso rebuild(Node, groups(Node)) =/= Node
    end,
    not any(Loses, Tree).

-spec in_clause(fun((tree()) -> tree()), tree()) -> tree().
in_clause(Map, Clause) ->
    [Patterns, [Guard], [Body]] = cerl:subtrees(Clause),
    cerl:update_c_clause(Clause, Patterns, Guard, Map(Body)).

-spec any(fun((tree()) -> boolean()), tree()) -> boolean().
any(Test, Tree) ->
    Test(Tree) orelse lists:any(fun(Part) -> any(Test, Part) end, parts(Tree)).

%% Every variable and function name in it, once for each time that it stands there.
-spec names(tree()) -> [name()].
names(Tree) ->
    Add = fun(Node, Names) -> [cerl:var_name(Node) || cerl:is_c_var(Node)] ++ Names end,
    fold(Add, [], Tree).

-spec uses(tree(), tree()) -> non_neg_integer().
uses(Var, Tree) ->
    length([Name || Name <- names(Tree), Name =:= cerl:var_name(Var)]).

%% For a tree whose names are unique.
-spec free(tree()) -> [name()].
free(Tree) ->
    ordsets:subtract(lists:usort(names(Tree)), lists:usort(bound(Tree))).

-spec bound(tree()) -> [name()].
bound(Tree) ->
    lists:map(fun cerl:var_name/1, fold(fun(Node, Vars) -> binders(Node) ++ Vars end, [], Tree)).

-spec binders(tree()) -> [tree()].
binders(Tree) ->
    case cerl:type(Tree) of
        'let' -> cerl:let_vars(Tree);
        'fun' -> cerl:fun_vars(Tree);
        letrec -> cerl:letrec_vars(Tree);
        clause -> cerl:clause_vars(Tree);
        'try' -> cerl:try_vars(Tree) ++ cerl:try_evars(Tree);
        _ -> []
    end.

%% Whether it can only end in an error.
-spec fails(tree()) -> boolean().
fails(Tree) ->
    case view(Tree) of
        {primop, Name, _} -> Name =:= match_fail orelse Name =:= give_up;
        {call, erlang, error, _} -> true;
        {'let', _, _, Body} -> fails(Body);
        {'case', Arg, _} -> fails(Arg);
        _ -> false
    end.

%% Whether it only builds and compares terms, and so cannot fail.
-spec is_cheap(tree()) -> boolean().
is_cheap(Tree) ->
    case view(Tree) of
        {call, erlang, Name, Args} -> erl_internal:comp_op(Name, length(Args));
        _ -> cerl:is_c_var(Tree) orelse cerl:is_data(Tree) orelse cerl:is_c_values(Tree)
    end andalso lists:all(fun is_cheap/1, parts(Tree)).

%%% Names

-spec with_fresh_names(Module :: tree(), fun((tree()) -> Result)) -> Result.
with_fresh_names(Module, Work) ->
    put(?COUNTER, cerl_trees:next_free_variable_name(Module)),
    try
        Work(Module)
    after
        erase(?COUNTER)
    end.

-spec number() -> non_neg_integer().
number() ->
    put(?COUNTER, get(?COUNTER) + 1).

-spec var() -> tree().
var() ->
    cerl:c_var(number()).

-spec vars(non_neg_integer()) -> [tree()].
vars(Count) ->
    [var() || _ <- lists:seq(1, Count)].

-spec fname(arity()) -> tree().
fname(Arity) ->
    cerl:c_fname(list_to_atom("loop^" ++ integer_to_list(number())), Arity).

%% Renames no more than it must: names order a closure's variables, and so shape its machine code.
%% Inlining repeats local functions too, and can give one the name of a function of the module.
-spec unique(tree(), Taken :: [name()]) -> tree().
unique(Tree, Taken) ->
    rename(Tree, #{}, maps:from_keys(Taken ++ clashes(Tree), repeated)).

%% The names that stand for two things in it.
-spec clashes(tree()) -> [name()].
clashes(Tree) ->
    {Bound, Unbound} = {lists:sort(bound(Tree)), unbound(Tree)},
    Once = lists:usort(Bound),
    lists:umerge(lists:usort(Bound -- Once), ordsets:intersection(Once, Unbound)).

%% As free/1, for any tree.
-spec unbound(tree()) -> [name()].
unbound(Tree) ->
    lists:usort(unbound(Tree, #{}, [])).

-spec unbound(tree(), Scope :: #{name() => []}, [name()]) -> [name()].
unbound(Tree, Scope, Found) ->
    With = fun(Vars) -> maps:merge(Scope, maps:from_keys(lists:map(fun cerl:var_name/1, Vars), [])) end,
    Scoped =
        case {cerl:type(Tree), groups(Tree)} of
            {'let', [Vars, [Arg], [Body]]} -> [{Arg, Scope}, {Body, With(Vars)}];
            {'try', [[Arg], Vars, [Body], Caught, [Handler]]} ->
                [{Arg, Scope}, {Body, With(Vars)}, {Handler, With(Caught)}];
            _ -> [{Part, Inner} || Inner <- [With(binders(Tree))], Part <- parts(Tree)]
        end,
    Own = [Name || cerl:is_c_var(Tree), Name <- [cerl:var_name(Tree)], not is_map_key(Name, Scope)],
    lists:foldl(fun({Part, Inner}, Before) -> unbound(Part, Inner, Before) end, Own ++ Found, Scoped).

%% Gives each variable that it binds a name of its own, so that code can move.
-spec rename(tree()) -> tree().
rename(Tree) ->
    rename(Tree, #{}, moved).

%% For a copy with no free variables: the same term for the same code, and no warnings.
-spec canonical(tree()) -> tree().
canonical(Tree) ->
    Counter = put(?COUNTER, 0),
    Canonical = rename(Tree, #{}, copy),
    put(?COUNTER, Counter),
    Canonical.

-spec rename(tree(), #{name() => name()}, #{name() => repeated} | moved | copy) -> tree().
rename(Tree, Outer, Purpose) ->
    New = fun
        ({_, Arity}) when Purpose =:= copy -> cerl:var_name(fname(Arity));
        (Name) when is_map(Purpose), not is_map_key(Name, Purpose) -> Name;
        ({Name, Arity}) when is_map(Purpose) -> {list_to_atom(lists:concat([Name, "^", number()])), Arity};
        ({_, _} = Function) -> Function;
        (_) -> number()
    end,
    Fresh = [{Name, New(Name)} || Name <- lists:map(fun cerl:var_name/1, binders(Tree))],
    Inner = maps:merge(Outer, maps:from_list(Fresh)),
    [Outside, Inside] = [fun(Part) -> rename(Part, Names, Purpose) end || Names <- [Outer, Inner]],
    Renamed =
        case view(Tree) of
            {var, Name} ->
                cerl:update_c_var(Tree, maps:get(Name, Outer, Name));
            {'let', [_ | _] = Vars, Arg, Body} ->
                cerl:update_c_let(Tree, lists:map(Inside, Vars), Outside(Arg), Inside(Body));
            {other, 'try'} ->
                [Arg, Vars, Body, Caught, Handler] = cerl:subtrees(Tree),
                %% The body does not see what was caught, nor the handler the values.
                [[Caught1, Handler1], [Vars1, Body1]] = [
                    cerl:subtrees(Outside(cerl:c_fun(Vs, Scope)))
                 || {Vs, [Scope]} <- [{Caught, Handler}, {Vars, Body}]
                ],
                cerl:update_tree(Tree, [lists:map(Outside, Arg), Vars1, Body1, Caught1, Handler1]);
            _ ->
                map_parts(Inside, Tree)
        end,
    case Purpose of
        %% OTP 25 appends to a binary in place only where it finds `single_use'.
        copy ->
            Kept = [single_use || lists:member(single_use, cerl:get_ann(Tree))],
            cerl:set_ann(Renamed, [compiler_generated | Kept]);
        _ ->
            Renamed
    end.

%% For a tree whose names are unique.
-spec substitute(#{name() => tree()}, tree()) -> tree().
substitute(Values, Tree) ->
    case view(Tree) of
        {var, Name} -> maps:get(Name, Values, Tree);
        _ -> map_parts(fun(Part) -> substitute(Values, Part) end, Tree)
    end.

%%% Building

-spec call(module(), atom(), [tree()]) -> tree().
call(Module, Name, Args) ->
    cerl:c_call(cerl:c_atom(Module), cerl:c_atom(Name), Args).

%% The compiler gives nested operands variables of their own, from left to right.
-spec op(atom(), [tree() | number()]) -> tree().
op(Name, Operands) ->
    Tree = fun
        (Number) when is_number(Number) -> cerl:abstract(Number);
        (Operand) -> Operand
    end,
    call(erlang, Name, lists:map(Tree, Operands)).

%% A guard of tests that cannot fail.
-spec all([tree()]) -> tree().
all([]) ->
    cerl:c_atom(true);
all([First | Tests]) ->
    lists:foldl(fun(Test, Before) -> op('and', [Before, Test]) end, First, Tests).

-spec primop(atom(), [tree()]) -> tree().
primop(Name, Args) ->
    cerl:c_primop(cerl:c_atom(Name), Args).

%% Nobody sees a copy's errors: the code then runs as written.
-spec fail() -> tree().
fail() ->
    primop(match_fail, [cerl:c_atom(if_clause)]).

%% The same value, of which the compiler knows nothing; see rand_nif_carry:untyped/1.
-spec untyped(tree()) -> tree().
untyped(Value) -> call(rand_nif_carry, untyped, [Value]).

%% A marker for rand_nif_precondition: what follows needs the value to be of one of these kinds.
-spec assume_among(tree(), [rand_nif_library_calls:kind()]) -> tree().
assume_among(Value, Kinds) ->
    primop(assume, [call(rand_nif_enum, is_among, [Value, cerl:abstract(Kinds)])]).

%% A case whose last clause takes everything else.
-spec match(tree(), [{tree(), tree()} | {tree(), tree(), tree()}], tree()) -> tree().
match(Value, Clauses, Else) ->
    Clause = fun
        ({Pattern, Body}) -> cerl:c_clause([Pattern], Body);
        ({Pattern, Guard, Body}) -> cerl:c_clause([Pattern], Guard, Body)
    end,
    Generated = fun(Tree) -> cerl:set_ann(Tree, [compiler_generated]) end,
    Generated(cerl:c_case(Value, [Generated(Clause(C)) || C <- Clauses ++ [{var(), Else}]])).

-spec choose(Guard :: tree(), tree(), tree()) -> tree().
choose(Guard, Then, Else) ->
    match(cerl:c_nil(), [{var(), Guard, Then}], Else).

%% The first's `[Value | State]', unless it declines.
-spec or_else(tree(), tree()) -> tree().
or_else(First, Second) ->
    Result = var(),
    match(First, [{cerl:c_alias(Result, cerl:c_cons(var(), var())), Result}], Second).

%% A `let' in the one flat form that the other passes look for.
-spec bind([tree()], tree(), tree()) -> tree().
bind(Vars, Arg, Body) ->
    case {Vars, view(Arg), view(Body)} of
        {_, {'let', Inner, First, Then}, _} ->
            bind(Inner, First, bind(Vars, Then, Body));
        {[], _, _} ->
            cerl:c_seq(Arg, Body);
        {[Var], {var, _}, _} ->
            substitute(#{cerl:var_name(Var) => Arg}, Body);
        {[Var], _, {var, Name}} ->
            case cerl:var_name(Var) of
                Name -> Arg;
                _ -> cerl:c_let(Vars, Arg, Body)
            end;
        _ ->
            cerl:c_let(Vars, Arg, Body)
    end.

-spec 'let'(tree(), fun((tree()) -> tree())) -> tree().
'let'(Arg, Body) ->
    case cerl:is_c_var(Arg) orelse cerl:is_literal(Arg) of
        true ->
            Body(Arg);
        false ->
            Var = var(),
            bind([Var], Arg, Body(Var))
    end.

%% For a fun that is used nowhere else.
-spec inline(tree(), [tree()]) -> tree().
inline(Fun, Values) ->
    Bind = fun({Var, Value}, Body) -> bind([Var], Value, Body) end,
    lists:foldl(Bind, cerl:fun_body(Fun), lists:zip(cerl:fun_vars(Fun), Values)).

%% A function of the code's free variables, which stay free where it stands.
-spec closed([tree()], tree()) -> tree().
closed(Vars, Code) ->
    Own = vars(length(Vars)),
    Names = maps:from_list(lists:zip(lists:map(fun cerl:var_name/1, Vars), Own)),
    cerl:c_fun(Own, substitute(Names, Code)).

-spec refuse(rand_nif_report:obstacle()) -> no_return().
refuse(Obstacle) ->
    throw({obstacle, Obstacle}).

-spec attempt(fun(() -> Result)) -> {ok, Result} | {error, rand_nif_report:obstacle()}.
attempt(Work) ->
    try
        {ok, Work()}
    catch
        throw:{obstacle, Obstacle} -> {error, Obstacle}
    end.

-spec map_module(fun((tree()) -> tree()), tree()) -> tree().
map_module(Map, Module) ->
    with_defs(
        [{Name, cerl_trees:map(Map, Fun)} || {Name, Fun} <- cerl:module_defs(Module)], Module
    ).

-spec with_defs([{tree(), tree()}], tree()) -> tree().
with_defs(Defs, Module) ->
    [[Name], Exports, _, _] = cerl:subtrees(Module),
    cerl:update_c_module(Module, Name, Exports, cerl:module_attrs(Module), Defs).
