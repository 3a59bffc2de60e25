%% @private
%% Spares a single `Enum.random(a..b)' the making of its range:
%%
%%     R = Range.new(A, B), random(R)        if A < B -> between(A, B); true -> as it was end
-module(rand_nif_ranges).

-export([without_structs/1]).

-import(rand_nif_tree, [view/1, op/2]).

-type tree() :: rand_nif_tree:tree().

-spec without_structs(tree()) -> tree().
without_structs(Fun) ->
    case
        rand_nif_tree:any(
            fun(Node) -> rand_nif_tree:callee(Node) =:= {'Elixir.Range', new, 2} end, Fun
        )
    of
        true -> cerl_trees:map(fun binding/1, Fun);
        false -> Fun
    end.

-spec binding(tree()) -> tree().
binding(Code) ->
    case cerl:is_c_let(Code) andalso rand_nif_tree:callee(cerl:let_arg(Code)) of
        {'Elixir.Range', new, 2} ->
            Body = cerl:let_body(Code),
            case {cerl:is_c_let(Body), rand_nif_tree:uses(hd(cerl:let_vars(Code)), Body)} of
                {false, 1} ->
                    direct(Code, Body, fun(Draw) -> Draw end);
                {true, 1} ->
                    direct(Code, cerl:let_arg(Body), fun(Draw) ->
                        cerl:update_c_let(Body, cerl:let_vars(Body), Draw, cerl:let_body(Body))
                    end);
                _ ->
                    Code
            end;
        _ ->
            Code
    end.

-spec direct(Let :: tree(), Next :: tree(), fun((tree()) -> tree())) -> tree().
direct(Let, Next, Use) ->
    {[Range], New} = {cerl:let_vars(Let), cerl:let_arg(Let)},
    Ends = cerl:call_args(New),
    IsDraw =
        cerl:is_c_call(Next) andalso rand_nif_tree:callee(Next) =:= {rand_nif_enum, random, 1} andalso
            view(hd(cerl:call_args(Next))) =:= view(Range),
    case IsDraw andalso lists:all(fun cerl:is_leaf/1, Ends) of
        true ->
            Rising = rand_nif_tree:all([op(is_integer, [End]) || End <- Ends] ++ [op('<', Ends)]),
            Between = cerl:copy_ann(Next, rand_nif_tree:call(rand_nif_enum, between, Ends)),
            Clauses = [
                cerl:ann_c_clause([compiler_generated], [], Rising, Between),
                cerl:ann_c_clause(
                    [compiler_generated], [], cerl:update_c_let(Let, [Range], New, Next)
                )
            ],
            Use(cerl:c_case(cerl:c_values([]), Clauses));
        false ->
            Let
    end.
