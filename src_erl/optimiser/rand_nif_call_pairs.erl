%% @private
%% Tries `choice(weighted(Weights))' as one call, which spares a NIF call and a binary.
-module(rand_nif_call_pairs).

-export([is_weighted/1, module/1]).

-type tree() :: rand_nif_tree:tree().

-spec is_weighted(tree()) -> boolean().
is_weighted(Node) ->
    argument(Node, weighted) =/= [].

-spec module(tree()) -> tree().
module(Module) ->
    rand_nif_tree:map_module(fun fuse/1, Module).

-spec fuse(tree()) -> tree().
fuse(Node) ->
    case cerl:is_c_let(Node) andalso is_weighted(cerl:let_arg(Node)) of
        true -> fuse(Node, cerl:let_body(Node));
        false -> Node
    end.

%% The table must go straight to `choice', and nowhere else.
-spec fuse(tree(), tree()) -> tree().
fuse(Let, Body) ->
    {[Table], Prepare} = {cerl:let_vars(Let), cerl:let_arg(Let)},
    {First, Replace} = first(Body),
    Name = cerl:var_name(Table),
    Chosen = [cerl:var_name(Var) || Var <- argument(First, choice), cerl:is_c_var(Var)],
    case Chosen =:= [Name] andalso not is_free(Name, Replace(cerl:c_nil())) of
        true -> Replace(attempt(Prepare, cerl:update_c_let(Let, [Table], Prepare, First), Table));
        false -> Let
    end.

%% What an expression evaluates first, and how to put something else there.
-spec first(tree()) -> {tree(), fun((tree()) -> tree())}.
first(Node) ->
    case cerl:type(Node) of
        'let' ->
            {cerl:let_arg(Node), fun(Arg) ->
                cerl:update_c_let(Node, cerl:let_vars(Node), Arg, cerl:let_body(Node))
            end};
        'case' ->
            {cerl:case_arg(Node), fun(Arg) ->
                cerl:update_c_case(Node, Arg, cerl:case_clauses(Node))
            end};
        _ ->
            {Node, fun(Whole) -> Whole end}
    end.

-spec attempt(Prepare :: tree(), AsWritten :: tree(), Spare :: tree()) -> tree().
attempt(Prepare, AsWritten, Spare) ->
    Call = rand_nif_tree:call(rand_nif_fused, choice_weighted, cerl:call_args(Prepare)),
    cerl:c_case(cerl:copy_ann(Prepare, Call), [
        cerl:c_clause([cerl:c_atom(none)], AsWritten), cerl:c_clause([Spare], Spare)
    ]).

-spec is_free(rand_nif_tree:name(), tree()) -> boolean().
is_free(Name, Node) ->
    lists:member(Name, cerl_trees:free_variables(Node)).

-spec argument(tree(), atom()) -> [tree()].
argument(Node, Function) ->
    case cerl:is_c_call(Node) andalso rand_nif_tree:callee(Node) of
        {Api, Function, 1} when Api =:= rand_nif; Api =:= 'Elixir.RandNif' -> cerl:call_args(Node);
        _ -> []
    end.
