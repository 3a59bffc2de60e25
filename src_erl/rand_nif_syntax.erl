%% @private
%% For the transform: builds and searches the abstract format. The searches walk any
%% term, so that they need no clause for each release's new syntax.
-module(rand_nif_syntax).

-export([remote/4, clause/3, generated/1, variables/1, bound_variables/1, any_node/2]).

-type expr() :: erl_parse:abstract_expr().

-spec remote(module(), atom(), [expr()], erl_anno:anno()) -> expr().
remote(Module, Name, Args, Anno) ->
    {call, Anno, {remote, Anno, {atom, Anno, Module}, {atom, Anno, Name}}, Args}.

-spec clause(expr(), list(), expr()) -> tuple().
clause(Pattern, Guards, Body) ->
    {clause, element(2, Pattern), [Pattern], Guards, [Body]}.

%% The compiler and Dialyzer keep quiet about generated code.
-spec generated(expr()) -> expr().
generated(Expr) ->
    erl_parse:map_anno(fun(Anno) -> erl_anno:set_generated(true, Anno) end, Expr).

-spec variables(term()) -> [atom()].
variables({var, _, Name}) -> [Name || Name =/= '_'];
variables(Code) -> lists:flatmap(fun variables/1, parts(Code)).

%% Those in its patterns, whether or not they were bound before.
-spec bound_variables(term()) -> [atom()].
bound_variables({Match, _, Pattern, Value}) when Match =:= match; Match =:= maybe_match ->
    variables(Pattern) ++ bound_variables(Value);
bound_variables({clause, _, Patterns, _, Body}) ->
    variables(Patterns) ++ bound_variables(Body);
bound_variables({'fun', _, _}) ->
    [];
bound_variables(Code) ->
    lists:flatmap(fun bound_variables/1, parts(Code)).

-spec any_node(fun((term()) -> boolean()), term()) -> boolean().
any_node(Test, Code) ->
    Test(Code) orelse lists:any(fun(Part) -> any_node(Test, Part) end, parts(Code)).

-spec parts(term()) -> list().
parts(Tuple) when is_tuple(Tuple) -> tuple_to_list(Tuple);
parts(List) when length(List) >= 0 -> List;
parts(_) -> [].
