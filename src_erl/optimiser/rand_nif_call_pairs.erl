%% @private
%% Spares a single draw the making of its argument, where nothing else needs that:
%%
%%     R = Range.new(A, B), random(R)      if A < B -> between(A, B); true -> as it was end
%%     W = weighted(List), choice(W)       one NIF call, or else as it was
-module(rand_nif_call_pairs).

-export([module/1]).

-import(rand_nif_tree, [view/1, call/3, op/2, uses/2]).

-type tree() :: rand_nif_tree:tree().

-define(IS_API(Module), (Module =:= rand_nif orelse Module =:= 'Elixir.RandNif')).

-spec module(tree()) -> tree().
module(Module) ->
    rand_nif_tree:map_module(fun pair/1, Module).

-spec pair(tree()) -> tree().
pair(Let) ->
    case cerl:is_c_let(Let) andalso {cerl:let_vars(Let), first(cerl:let_body(Let))} of
        {[Var], {Next, Replace}} ->
            Make = cerl:let_arg(Let),
            IsPair =
                lists:all(fun cerl:is_c_call/1, [Make, Next]) andalso
                    lists:map(fun rand_nif_tree:view/1, cerl:call_args(Next)) =:= [view(Var)],
            AsWritten = cerl:update_c_let(Let, [Var], Make, Next),
            case IsPair andalso fused(view(Make), view(Next), AsWritten, Var) of
                false -> Let;
                Fused -> maps:get(uses(Var, cerl:let_body(Let)), #{1 => Replace(Fused)}, Let)
            end;
        _ ->
            Let
    end.

-spec fused(rand_nif_tree:view(), rand_nif_tree:view(), tree(), Spare :: tree()) -> tree() | false.
fused({call, Api, weighted, [Weights]}, {call, Own, choice, _}, AsWritten, Spare) when
    ?IS_API(Api), ?IS_API(Own)
->
    Call = cerl:copy_ann(cerl:let_arg(AsWritten), call(rand_nif_fused, choice_weighted, [Weights])),
    Declined = cerl:c_clause([cerl:c_atom(none)], AsWritten),
    cerl:c_case(Call, [Declined, cerl:c_clause([Spare], Spare)]);
fused({call, 'Elixir.Range', new, [_, _] = Ends}, {call, Module, Name, _}, AsWritten, _) when
    {Module, Name} =:= {rand_nif_enum, random}; {Module, Name} =:= {'Elixir.RandNif', choice}
->
    Runtime = map_get(Name, #{random => rand_nif_enum, choice => rand_nif_fused}),
    Between = cerl:copy_ann(cerl:let_body(AsWritten), call(Runtime, between, Ends)),
    Rising = rand_nif_tree:all([op(is_integer, [End]) || End <- Ends] ++ [op('<', Ends)]),
    Clause = fun(Guard, Body) -> cerl:ann_c_clause([compiler_generated], [], Guard, Body) end,
    Clauses = [Clause(Rising, Between), Clause(cerl:c_atom(true), AsWritten)],
    lists:all(fun cerl:is_leaf/1, Ends) andalso cerl:c_case(cerl:c_values([]), Clauses);
fused(_, _, _, _) ->
    false.

%% What an expression evaluates first, and how to put something else there.
-spec first(tree()) -> {tree(), fun((tree()) -> tree())}.
first(Node) ->
    case {cerl:type(Node), cerl:subtrees(Node)} of
        {'let', [Vs, [Arg], [Body]]} -> {Arg, fun(X) -> cerl:update_c_let(Node, Vs, X, Body) end};
        {'case', [[Arg], Clauses]} -> {Arg, fun(X) -> cerl:update_c_case(Node, X, Clauses) end};
        _ -> {Node, fun(Whole) -> Whole end}
    end.
