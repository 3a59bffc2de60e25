%% @private
%% Batches a walk whose rounds all make the same draws. The code that it gives takes
%% an algorithm and its state, and returns `[Value | NewState]':
%%
%%     [X * draw(N) || X <- L]       [X * D || X <- L && D <- list({uniform, N}, length(L))]
%%
%% rand_nif_supply draws the values a chunk at a time; if it declines, the code gives `none'.
%% The walk has rounds, and rand_nif_precondition has seen to it that each of them draws.
-module(rand_nif_bulk).

-export([batch/4]).

-import(rand_nif_tree, [view/1, var/0, vars/1, call/3, op/2, all/1, fail/0, match/3, bind/3, uses/2]).
-import(rand_nif_thread, [draws/2]).

-include("rand_nif_walk.hrl").

-type tree() :: rand_nif_tree:tree().

-record(plan, {
    drawing :: rand_nif_thread:drawing(),
    %% The variables that have one value in all rounds.
    constant :: [rand_nif_tree:name()],
    %% These two have the last first.
    hoisted = [] :: [{tree(), tree()}],
    draws = [] :: [{Var :: tree(), Kind :: atom(), Args :: [tree()]}]
}).

-spec batch(#walk{}, rand_nif_thread:drawing(), Alg :: tree(), State :: tree()) -> tree() | none.
batch(#walk{source = Source, round = Round, done = Done} = Walk, Drawing, Alg, State) ->
    Outer = rand_nif_tree:free(cerl:c_fun([Walk#walk.element | Walk#walk.carried], Round)),
    try
        %% A loop that can stop early could be slower for drawing ahead.
        require(rand_nif_walk:continues(Round, Walk#walk.again) andalso not draws(Done, Drawing)),
        spine(Round, #plan{drawing = Drawing, constant = [N || N <- Outer, not is_tuple(N)]})
    of
        {Planned, #plan{hoisted = Hoisted, draws = [_ | _] = Draws}} ->
            Count = var(),
            Dists = [cerl:c_tuple([cerl:c_atom(Kind) | Args]) || {_, Kind, Args} <- Draws],
            Order = [cerl:c_tuple(lists:reverse(Dists)), Count, Alg, State],
            Hoist = fun({Var, Value}, Body) -> cerl:c_let([Var], Value, Body) end,
            Loop = lists:foldl(Hoist, loop(Walk#walk{round = Planned}, Order), Hoisted),
            cerl:c_let([Count], rand_nif_walk:count(Source), Loop);
        _ ->
            none
    catch
        throw:irregular -> none
    end.

-spec require(boolean()) -> true.
require(Holds) ->
    Holds orelse throw(irregular).

%%% Finding the draws

%% Follows the one path that has them all, and leaves one `draw' of the whole row at the first.
-spec spine(tree(), #plan{}) -> {tree(), #plan{}}.
spine(Code, #plan{drawing = Drawing} = Plan) ->
    case draws(Code, Drawing) andalso view(Code) of
        false ->
            {Code, Plan};
        {'let', Vars, Arg, Body} ->
            binding(Vars, Arg, Body, Plan);
        {primop, draw, _} ->
            Var = var(),
            binding([Var], Code, Var, Plan);
        {'case', Arg, [First | _] = Clauses} ->
            Vars = vars(cerl:clause_arity(First)),
            case draws(Arg, Drawing) of
                true -> spine(bind(Vars, Arg, cerl:c_case(cerl:c_values(Vars), Clauses)), Plan);
                false -> branch(Arg, Clauses, Plan)
            end;
        _ ->
            throw(irregular)
    end.

%% The other clauses must fail, or skip the first draw, which no round does.
-spec branch(tree(), [tree()], #plan{}) -> {tree(), #plan{}}.
branch(Arg, Clauses, #plan{drawing = Drawing, draws = Draws} = Plan) ->
    IsQuiet = fun(Clause) -> not draws(Clause, Drawing) end,
    Fails = fun(Clause) -> rand_nif_tree:fails(cerl:clause_body(Clause)) end,
    {Before, [Clause | After]} = lists:splitwith(IsQuiet, Clauses),
    [Patterns, [Guard], [Body]] = cerl:subtrees(Clause),
    require(lists:all(IsQuiet, After)),
    require(lists:all(Fails, Before ++ After) orelse Draws =:= []),
    {Planned, Next} = spine(Body, Plan),
    {cerl:c_case(Arg, Before ++ [cerl:c_clause(Patterns, Guard, Planned) | After]), Next}.

-spec binding([tree()], tree(), tree(), #plan{}) -> {tree(), #plan{}}.
binding(Vars, Arg, Body, #plan{drawing = Drawing, hoisted = Hoisted, constant = Constant} = Plan) ->
    case {Vars, view(Arg), draws(Arg, Drawing), is_constant(Arg, Plan)} of
        {[], {primop, draw, _}, _, _} ->
            binding([var()], Arg, Body, Plan);
        {[Var], {primop, draw, [Kind | Args]}, _, IsConstant} ->
            drawn({Var, cerl:concrete(Kind), Args}, IsConstant, Body, Plan);
        {_, _, true, _} ->
            %% A row that was taken in the first part would be out of scope in the second.
            require(not draws(Body, Drawing)),
            {Planned, Next} = spine(Arg, Plan),
            {bind(Vars, Planned, Body), Next};
        {[Var], _, false, true} ->
            Names = [cerl:var_name(Var) | Constant],
            spine(Body, Plan#plan{hoisted = [{Var, Arg} | Hoisted], constant = Names});
        _ ->
            {Planned, Next} = spine(Body, Plan),
            {bind(Vars, Arg, Planned), Next}
    end.

%% A call of a local function never counts: it might not end.
-spec is_constant(tree(), #plan{}) -> boolean().
is_constant(Code, #plan{constant = Constant}) ->
    rand_nif_tree:free(Code) -- Constant =:= [].

-spec drawn({tree(), atom(), [tree()]}, boolean(), tree(), #plan{}) -> {tree(), #plan{}}.
drawn({Var, scaled_normal, Args}, false, Body, Plan) ->
    Normal = rand_nif_tree:primop(draw, [cerl:c_atom(normal)]),
    Scaled = rand_nif_tree:'let'(Normal, fun(Z) -> rand_nif_step:scaled(Args, Z) end),
    spine(bind([Var], Scaled, Body), Plan);
drawn(Draw, IsConstant, Body, #plan{draws = Earlier} = Plan) ->
    require(IsConstant),
    {Whole, Rest} = absorb(Draw, Body, Plan),
    case spine(Rest, Plan#plan{draws = [Whole | Earlier]}) of
        {Planned, #plan{draws = Draws} = Next} when Earlier =:= [] ->
            {Vars, Kinds, _} = lists:unzip3(lists:reverse(Draws)),
            {cerl:c_let(Vars, rand_nif_tree:primop(draw, [cerl:abstract(Kinds)]), Planned), Next};
        Later ->
            Later
    end.

%% A range plus a constant is another range, and a position in a list is one of its elements.
%% So is a binary of one byte, which then need not be made each time.
-spec absorb(Draw, tree(), #plan{}) -> {Draw, tree()} when Draw :: {tree(), atom(), [tree()]}.
absorb({Var, Kind, Args} = Draw, Body, Plan) ->
    case view(Body) of
        {'let', [Result], Arg, Rest} ->
            Operands = [
                case view(Operand) =:= view(Var) of
                    true -> drawn;
                    false -> {view(Operand), Operand}
                end
             || cerl:is_c_call(Arg), Operand <- cerl:call_args(Arg)
            ],
            Use = map_get(rand_nif_idiom:is_byte_of(Var, Arg), #{true => byte, false => view(Arg)}),
            case uses(Var, Body) =:= 1 andalso joined(Kind, Args, Use, Operands, Plan) of
                {Other, OtherArgs} -> absorb({Result, Other, OtherArgs}, Rest, Plan);
                false -> {Draw, Body}
            end;
        _ ->
            {Draw, Body}
    end.

-spec joined(atom(), [tree()], rand_nif_tree:view() | byte, list(), #plan{}) ->
    {atom(), [tree()]} | false.
joined(range, [N], {call, lists, nth, _}, [drawn, {_, List}], #plan{hoisted = Hoisted} = Plan) ->
    Lengths = [view(Var) || {Var, Value} <- Hoisted, is_length(Value, List)],
    (cerl:is_literal(List) orelse lists:member(view(N), Lengths)) andalso
        is_constant(List, Plan) andalso {nth, [N, List]};
joined(range, [N], Call, Operands, Plan) ->
    joined(shifted, [N, cerl:abstract(0)], Call, Operands, Plan);
joined(shifted, [N, By], byte, _, _) ->
    case view(N) of
        {literal, Size} when is_integer(Size), Size > 0, Size =< 256 ->
            {nth, [N, cerl:abstract([<<(cerl:concrete(By) + I)>> || I <- lists:seq(1, Size)])]};
        _ ->
            false
    end;
joined(shifted, [N, By], {call, erlang, Op, _}, Operands, _) ->
    case {Op, lists:sort(Operands), Operands} of
        {'+', [drawn, {{literal, More}, _}], _} when is_integer(More) ->
            {shifted, [N, cerl:abstract(cerl:concrete(By) + More)]};
        {'-', _, [drawn, {{literal, Less}, _}]} when is_integer(Less) ->
            {shifted, [N, cerl:abstract(cerl:concrete(By) - Less)]};
        _ ->
            false
    end;
joined(_, _, _, _, _) ->
    false.

-spec is_length(tree(), tree()) -> boolean().
is_length(Code, List) ->
    case view(Code) of
        {call, erlang, length, [Measured]} -> view(Measured) =:= view(List);
        _ -> false
    end.

%%% Running on them

-spec loop(#walk{}, Order :: [tree()]) -> tree().
loop(Walk, Order) ->
    case rand_nif_idiom:gathers(Walk) of
        mapped ->
            [Rows, Row] = vars(2),
            {'let', Vars, Draw, Body} = view(Walk#walk.round),
            {primop, draw, [Kinds]} = view(Draw),
            {Pattern, Types} = row(cerl:concrete(Kinds), Vars),
            Round = match(Row, [{Pattern, Types, Body}], fail()),
            OnRows = rand_nif_walk:expand(Walk#walk{
                source = {list, Rows}, element = Row, round = Round
            }),
            call(rand_nif_supply, mapped, [cerl:c_fun([Rows], OnRows) | Order]);
        none ->
            [Value, Left, Rows, Supply] = vars(4),
            Way = {#{}, fun next_row/4},
            Loop = rand_nif_thread:expression(rand_nif_walk:expand(Walk), {Rows, Supply}, Way),
            Closed = cerl:c_cons(Value, call(rand_nif_supply, close, [Left])),
            Run = match(refilling(Loop), [{cerl:c_cons(Value, Left), Closed}], fail()),
            First = call(rand_nif_supply, more, [call(rand_nif_supply, new, Order)]),
            match(First, [{cerl:c_cons(Rows, Supply), Run}], cerl:c_atom(none));
        {Function, Args} ->
            call(rand_nif_supply, Function, Args ++ Order)
    end.

%% The state is the rows that are left of a chunk, and the supply.
-spec next_row([atom()], [], tree(), tree()) -> {values, tree()}.
next_row(Kinds, [], Rows, Supply) ->
    [Rest | Vars] = vars(1 + length(Kinds)),
    {Row, Types} = row(Kinds, Vars),
    Taken = {cerl:c_cons(Row, Rest), Types, cerl:c_values(Vars ++ [Rest, Supply])},
    {values, match(Rows, [Taken], fail())}.

%% The guard always holds. It lets the compiler use float instructions.
-spec row([atom()], [tree()]) -> {Pattern :: tree(), Guard :: tree()}.
row(Kinds, Vars) ->
    Floats = [uniform, uniform_real, normal, scaled_normal],
    Types = all([
        op(is_float, [V])
     || {V, Kind} <- lists:zip(Vars, Kinds), lists:member(Kind, Floats)
    ]),
    case Vars of
        [Only] -> {Only, Types};
        _ -> {cerl:c_tuple(Vars), Types}
    end.

%% The loop fetches a chunk before a round, and not in it, so that a round needs no stack frame.
-spec refilling(tree()) -> tree().
refilling(Code) ->
    case view(Code) of
        {letrec, [{Self, Fun}], Start} ->
            {'fun', Vars, Body} = view(Fun),
            {Others, [Rows, Supply]} = lists:split(length(Vars) - 2, Vars),
            [Chunk, Next] = vars(2),
            Again = {cerl:c_cons(Chunk, Next), cerl:c_apply(Self, Others ++ [Chunk, Next])},
            More = match(call(rand_nif_supply, more, [Supply]), [Again], fail()),
            Checked = match(Rows, [{cerl:c_cons(var(), var()), Body}], More),
            cerl:c_letrec([{Self, cerl:c_fun(Vars, Checked)}], Start);
        _ ->
            rand_nif_tree:map_parts(fun refilling/1, Code)
    end.
