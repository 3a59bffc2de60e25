%% @private
%% For the transform: takes the draws out of an expression that does nothing else
%% which could be observed. Such an expression cannot see or change the state, and
%% evaluating it twice does no harm.
-module(rand_nif_purity).

-export([scope/1, callee/2, extract/3, has_draw/2]).

-import(rand_nif_syntax, [remote/4, variables/1, bound_variables/1, any_node/2]).

-export_type([scope/0, draw/0, reason/0]).

-type expr() :: erl_parse:abstract_expr().
-opaque scope() :: #{
    names := #{{atom(), arity()} => module() | local},
    records := map(),
    drawing := [{atom(), arity()}]
}.
%% The variable that stands for a draw, and the expression of its `Dist', or a block
%% that first binds a variable for the replaced code.
-type draw() :: {expr(), expr()}.
-type reason() ::
    conditional
    | varying_range
    | unordered
    | {calls, {module() | local, atom(), arity()}}
    | {contains, atom()}.

-define(IS_INTEGER(Literal), (Literal =:= integer orelse Literal =:= char)).
-define(IS_RAND(Module), (Module =:= rand orelse Module =:= rand_nif)).

%% What a module's names mean.
-spec scope([tuple()]) -> scope().
scope(Forms) ->
    Functions = [{{Name, Arity}, Clauses} || {function, _, Name, Arity, Clauses} <- Forms],
    Imports = [{FA, Module} || {attribute, _, import, {Module, FAs}} <- Forms, FA <- FAs],
    Scope = #{
        names => maps:from_list(Imports ++ [{FA, local} || {FA, _} <- Functions]),
        records => maps:from_list([Record || {attribute, _, record, {_, _} = Record} <- Forms]),
        drawing => []
    },
    with_drawing(Functions, Scope).

-spec with_drawing([{{atom(), arity()}, list()}], scope()) -> scope().
with_drawing(Functions, #{drawing := Known} = Scope) ->
    case lists:partition(fun({_, Clauses}) -> has_draw(Clauses, Scope) end, Functions) of
        {[], _} ->
            Scope;
        {Found, Others} ->
            with_drawing(Others, Scope#{drawing := [FA || {FA, _} <- Found] ++ Known})
    end.

%% Whether it calls `rand', itself or through the module's own functions.
-spec has_draw(term(), scope()) -> boolean().
has_draw(Code, #{drawing := Drawing} = Scope) ->
    Draws = fun(Node) ->
        case callee(Node, Scope) of
            {local, Name, Arity} -> lists:member({Name, Arity}, Drawing);
            {Module, _, _} -> ?IS_RAND(Module);
            none -> false
        end
    end,
    any_node(Draws, Code).

-spec callee(term(), scope()) -> {module() | local, atom(), arity()} | none.
callee({call, _, {remote, _, {atom, _, Module}, {atom, _, Name}}, Args}, _) ->
    {Module, Name, length(Args)};
callee({call, _, {atom, _, Name}, Args}, #{names := Names}) ->
    {maps:get({Name, length(Args)}, Names, erlang), Name, length(Args)};
callee(_, _) ->
    none.

%% Replaces the draws in the first expression, and allows none in the others. A
%% draw's range must not use the variables in Varying.
-spec extract([expr(), ...], {Varying :: [atom()], Prefix :: string()}, scope()) ->
    {ok, [expr(), ...], [draw()]} | {error, reason()}.
extract([First | Others], {Varying, Prefix}, Scope) ->
    Context = #{scope => Scope, varying => Varying, prefix => Prefix},
    try
        {Replaced, Draws} = scan(First, Context, []),
        ok = no_draws(Others, conditional, Context),
        {ok, [Replaced | Others], lists:reverse(Draws)}
    catch
        throw:{?MODULE, Reason} -> {error, Reason}
    end.

%% In the order of evaluation. Whatever has no clause here is refused.
-spec scan(Code, map(), [draw()]) -> {Code, [draw()]}.
scan(Exprs, Context, Draws) when is_list(Exprs) ->
    lists:mapfoldl(fun(Expr, Acc) -> scan(Expr, Context, Acc) end, Draws, Exprs);
scan({Leaf, _, _} = Expr, _, Draws) when
    Leaf =:= var; Leaf =:= atom; Leaf =:= integer; Leaf =:= float; Leaf =:= char; Leaf =:= string
->
    {Expr, Draws};
scan({nil, _} = Expr, _, Draws) ->
    {Expr, Draws};
scan({record_index, _, _, _} = Expr, _, Draws) ->
    {Expr, Draws};
scan({op, _, '!', _, _}, _, _) ->
    refuse({contains, '!'});
scan({op, _, Lazy, _, Right} = Expr, Context, Draws) when Lazy =:= 'andalso'; Lazy =:= 'orelse' ->
    ok = no_draws([Right], conditional, Context),
    children([4], Expr, Context, Draws);
scan({op, _, _, _, _} = Expr, Context, Draws) ->
    shifted(children([4, 5], Expr, Context, Draws));
scan({Kind, _, _, _} = Expr, Context, Draws) when Kind =:= op; Kind =:= match ->
    children([4], Expr, Context, Draws);
scan({cons, _, _, _} = Expr, Context, Draws) ->
    children([3, 4], Expr, Context, Draws);
scan({Kind, _, _} = Expr, Context, Draws) when Kind =:= tuple; Kind =:= block; Kind =:= bin ->
    children([3], Expr, Context, Draws);
scan({bin_element, _, _, Size, _} = Expr, Context, Draws) ->
    ok = no_draws([Size || Size =/= default], unordered, Context),
    children([3], Expr, Context, Draws);
scan({'case', _, _, Clauses} = Expr, Context, Draws) ->
    ok = no_draws([Body || {clause, _, _, _, Body} <- Clauses], conditional, Context),
    children([3], Expr, Context, Draws);
scan({'if', _, Clauses} = Expr, Context, Draws) ->
    ok = no_draws([Body || {clause, _, _, _, Body} <- Clauses], conditional, Context),
    {Expr, Draws};
scan({map, _, _} = Expr, Context, Draws) ->
    unordered([3], Expr, Context, Draws);
scan({map, _, _, _} = Expr, Context, Draws) ->
    unordered([3, 4], Expr, Context, Draws);
scan({Field, _, _, _} = Expr, Context, Draws) when
    Field =:= map_field_assoc; Field =:= map_field_exact
->
    children([3, 4], Expr, Context, Draws);
scan({record, _, Name, _} = Expr, #{scope := #{records := Records}} = Context, Draws) when
    is_map_key(Name, Records)
->
    Defaults = [
        Default
     || {record_field, _, _, Default} <- lists:map(fun untyped/1, map_get(Name, Records))
    ],
    %% Without its own name, which a wrong default could use for ever.
    Scope = (map_get(scope, Context))#{records := maps:remove(Name, Records)},
    ok = no_draws(Defaults, unordered, Context#{scope := Scope}),
    unordered([4], Expr, Context, Draws);
scan({record, _, _, _, _} = Expr, Context, Draws) ->
    unordered([3, 5], Expr, Context, Draws);
scan({record_field, _, {var, _, '_'}, Value} = Expr, Context, Draws) ->
    ok = no_draws([Value], unordered, Context),
    {Expr, Draws};
scan({record_field, _, _, _} = Expr, Context, Draws) ->
    children([4], Expr, Context, Draws);
scan({record_field, _, _, _, _} = Expr, Context, Draws) ->
    children([3], Expr, Context, Draws);
scan({call, _, _, _} = Call, #{scope := Scope} = Context, Draws) ->
    call(callee(Call, Scope), Call, Context, Draws);
scan(Other, _, _) ->
    refuse({contains, element(1, Other)}).

-spec call({module() | local, atom(), arity()} | none, expr(), map(), [draw()]) ->
    {expr(), [draw()]}.
call({Module, Name, 0}, {call, Anno, _, _}, Context, Draws) when
    ?IS_RAND(Module), (Name =:= uniform orelse Name =:= uniform_real orelse Name =:= normal)
->
    drawn({atom, Anno, Name}, Context, Draws);
call({Module, uniform, 1}, {call, Anno, _, [Range]}, Context, Draws) when ?IS_RAND(Module) ->
    is_constant([Range], Context) orelse refuse(varying_range),
    drawn({tuple, Anno, [{atom, Anno, uniform}, Range]}, Context, Draws);
call({Module, normal, 2}, {call, Anno, _, Args}, Context, Draws) when ?IS_RAND(Module) ->
    case is_constant(Args, Context) of
        true ->
            drawn({tuple, Anno, [{atom, Anno, normal} | Args]}, Context, Draws);
        false ->
            {[Mean, Variance], Before} = scan(Args, Context, Draws),
            {Normal, After} = drawn({atom, Anno, normal}, Context, Before),
            {
                {op, Anno, '+', Mean,
                    {op, Anno, '*', remote(math, sqrt, [Variance], Anno), Normal}},
                After
            }
    end;
%% The loop has measured the list, so a tuple of it costs no more, and makes each look-up O(1).
call(
    {lists, nth, 2},
    {call, Anno, _, [{call, _, _, [{call, _, _, [List]} = Length]} = Position, Same]} = Call,
    Context,
    Draws
) ->
    #{scope := Scope, prefix := Prefix} = Context,
    Bare = fun(Expr) -> erl_parse:map_anno(fun(_) -> Anno end, Expr) end,
    case
        {
            callee(Position, Scope),
            callee(Length, Scope),
            Bare(List) =:= Bare(Same) andalso is_constant([List], Context)
        }
    of
        {{Module, uniform, 1}, {erlang, length, 1}, true} when ?IS_RAND(Module) ->
            Tuple = {var, Anno, list_to_atom(Prefix ++ "Among" ++ integer_to_list(length(Draws)))},
            Binding = {match, Anno, Tuple, remote(erlang, list_to_tuple, [List], Anno)},
            Dist =
                {tuple, Anno, [{atom, Anno, uniform}, remote(erlang, tuple_size, [Tuple], Anno)]},
            {Drawn, After} = drawn({block, Anno, [Binding, Dist]}, Context, Draws),
            {remote(erlang, element, [Drawn, Tuple], Anno), After};
        _ ->
            children([4], Call, Context, Draws)
    end;
call(none, _, _, _) ->
    refuse({contains, call});
call(Callee, Call, Context, Draws) ->
    is_pure(Callee) orelse refuse({calls, Callee}),
    children([4], Call, Context, Draws).

%% A range plus or minus a literal is another range, which saves a pass over the values.
-spec shifted({expr(), [draw()]}) -> {expr(), [draw()]}.
shifted({{op, Anno, '+', {Literal, _, _} = By, Drawn}, [{Drawn, _} | _] = Draws}) when
    ?IS_INTEGER(Literal)
->
    shifted({{op, Anno, '+', Drawn, By}, Draws});
shifted({{op, Anno, Op, Drawn, {Literal, _, _} = By}, [{Drawn, Dist} | Draws]} = Scanned) when
    ?IS_INTEGER(Literal), (Op =:= '+' orelse Op =:= '-')
->
    Range = fun(Ends) ->
        {Drawn, [
            {Drawn,
                {tuple, Anno, [
                    {atom, Anno, uniform_int} | [{op, Anno, Op, End, By} || End <- Ends]
                ]}}
            | Draws
        ]}
    end,
    case Dist of
        {tuple, _, [{atom, _, uniform}, N]} -> Range([{integer, Anno, 1}, N]);
        {tuple, _, [{atom, _, uniform_int} | Ends]} -> Range(Ends);
        _ -> Scanned
    end;
shifted(Scanned) ->
    Scanned.

%% Whether they have the same values in every round.
-spec is_constant([expr()], map()) -> boolean().
is_constant(Exprs, #{varying := Varying} = Context) ->
    {_, Draws} = scan(Exprs, Context, []),
    Draws =:= [] andalso bound_variables(Exprs) =:= [] andalso
        not lists:any(fun(Name) -> lists:member(Name, Varying) end, variables(Exprs)).

-spec drawn(expr(), map(), [draw()]) -> {expr(), [draw()]}.
drawn(Dist, #{prefix := Prefix}, Draws) ->
    Variable = {var, element(2, Dist), list_to_atom(Prefix ++ integer_to_list(length(Draws)))},
    {Variable, [{Variable, Dist} | Draws]}.

-spec is_pure({module() | local, atom(), arity()}) -> boolean().
is_pure({math, _, _}) ->
    true;
is_pure({erlang, Name, Arity}) ->
    erl_internal:guard_bif(Name, Arity) orelse
        lists:member(Name, [
            min,
            max,
            setelement,
            tuple_to_list,
            list_to_tuple,
            integer_to_list,
            integer_to_binary,
            float_to_list,
            float_to_binary,
            atom_to_list,
            atom_to_binary,
            list_to_binary,
            binary_to_list,
            iolist_to_binary
        ]);
is_pure({Module, Name, _}) ->
    Pure = #{
        lists => [
            nth, nthtail, member, sublist, reverse, seq, duplicate, append, sum, min, max, keyfind
        ],
        binary => [at, part, copy],
        maps => [get, find, is_key],
        array => [get, size]
    },
    lists:member(Name, maps:get(Module, Pure, [])).

-spec children([pos_integer()], Node, map(), [draw()]) -> {Node, [draw()]} when Node :: tuple().
children(Positions, Node, Context, Draws) ->
    Child = fun(Position, {Parent, Before}) ->
        {Replaced, After} = scan(element(Position, Parent), Context, Before),
        {setelement(Position, Parent, Replaced), After}
    end,
    lists:foldl(Child, {Node, Draws}, Positions).

%% The compiler may evaluate the fields of a map or a record in another order.
-spec unordered([pos_integer()], Node, map(), [draw()]) -> {Node, [draw()]} when Node :: tuple().
unordered(Positions, Node, Context, Draws) ->
    {_, After} = Scanned = children(Positions, Node, Context, Draws),
    length(After) > length(Draws) + 1 andalso refuse(unordered),
    Scanned.

-spec no_draws(list(), reason(), map()) -> ok.
no_draws(Exprs, Reason, Context) ->
    case scan(Exprs, Context, []) of
        {_, []} -> ok;
        _ -> refuse(Reason)
    end.

-spec refuse(reason()) -> no_return().
refuse(Reason) ->
    throw({?MODULE, Reason}).

-spec untyped(tuple()) -> tuple().
untyped({typed_record_field, Field, _}) -> Field;
untyped(Field) -> Field.
