%% @private
%% Finds a function's loops, and puts a way into each one's copy before it:
%%
%%     Loop          case enter(Variables) of [Value | _] -> Value; _ -> Loop end
%%
%% `enter' stores the state only once the copy has ended well. If the copy fails, or
%% the state is not one that it takes, nothing has happened yet, and the loop runs as
%% written, with its own errors, lines and stack.
-module(rand_nif_entry).

-export([function/3, verdicts/1]).

-import(rand_nif_tree, [view/1, var/0, vars/1, call/3, op/2, match/3]).

-type tree() :: rand_nif_tree:tree().

%% A copy repays its start from this many rounds.
-define(FEWEST_BATCHED, 9).
-define(FEWEST_SORTED, 4).
-define(FEWEST_CARRIED, 2).

-record(place, {
    functions :: rand_nif_functions:functions(),
    scope :: rand_nif_scope:scope(),
    %% Such code runs as written only for other generators, which only batching serves.
    has_copy = false :: boolean()
}).

-spec function(rand_nif_tree:name(), tree(), rand_nif_functions:functions()) -> tree().
function({_, Arity} = Name, Fun, Functions) ->
    Place = #place{functions = Functions, scope = rand_nif_functions:scope(Functions)},
    case
        rand_nif_functions:is_recursive(Name, Functions) andalso
            rand_nif_functions:model(Name, Functions)
    of
        false ->
            visit(Fun, Place);
        {error, Obstacle} ->
            noted({unbatched, Obstacle}, visit(Fun, Place));
        {ok, _} ->
            {'fun', Vars, Body} = view(visit(Fun, Place#place{has_copy = true})),
            Own = vars(Arity),
            Itself = cerl:c_apply(cerl:c_var(Name), Own),
            %% Or else each round would try again.
            Again = call(rand_nif_carry, as_written, [cerl:c_fun([], Itself)]),
            Enter = cerl:c_apply(enter(carried, Own, Itself, Again, Functions), Vars),
            noted(carried, cerl:update_c_fun(Fun, Vars, where_it_draws(Body, Enter, Place)))
    end.

%% So that a call which ends at once pays nothing. The copy does these few steps again.
-spec where_it_draws(tree(), tree(), #place{}) -> tree().
where_it_draws(Code, Enter, #place{scope = Scope} = Place) ->
    Draws = fun(Part) -> rand_nif_scope:mentions_draw(Part, Scope) end,
    case Draws(Code) andalso view(Code) of
        false ->
            Code;
        {'case', Arg, Clauses} ->
            Inside = fun(Clause) ->
                rand_nif_tree:in_clause(fun(Body) -> where_it_draws(Body, Enter, Place) end, Clause)
            end,
            case rand_nif_tree:any(fun is_slow/1, Arg) of
                true -> either(Enter, Code);
                false -> cerl:update_c_case(Code, Arg, lists:map(Inside, Clauses))
            end;
        _ ->
            either(Enter, Code)
    end.

-spec is_slow(tree()) -> boolean().
is_slow(Node) ->
    case view(Node) of
        {call, erlang, Name, Args} -> not erl_internal:comp_op(Name, length(Args));
        _ -> not (cerl:is_c_var(Node) orelse cerl:is_data(Node) orelse cerl:is_c_values(Node))
    end.

-spec either(tree(), tree()) -> tree().
either(Attempt, Written) ->
    Value = var(),
    match(Attempt, [{cerl:c_cons(Value, var()), Value}], Written).

-spec visit(tree(), #place{}) -> tree().
visit(Code, #place{scope = Scope} = Place) ->
    Inside = fun(Inner) -> fun(Part) -> visit(Part, Place#place{scope = Inner}) end end,
    case view(Code) of
        {'let', [_] = Vars, Arg, Body} ->
            Inner =
                case rand_nif_scope:bind(Vars, Arg, outside, Scope) of
                    {ok, Known} -> Known;
                    unknown -> Scope
                end,
            cerl:update_c_let(Code, Vars, visit(Arg, Place), (Inside(Inner))(Body));
        {letrec, Defs, Body} ->
            Own = Inside(rand_nif_scope:set(cerl:letrec_vars(Code), enclosing, Scope)),
            Visited = [{Name, Own(Fun)} || {Name, Fun} <- Defs],
            cerl:update_c_letrec(
                Code, Visited, (Inside(rand_nif_scope:bind_group(Defs, Scope)))(Body)
            );
        {apply, _, _} ->
            site(Code, Place);
        {call, _, _, _} ->
            site(Code, Place);
        _ ->
            rand_nif_tree:map_parts(Inside(Scope), Code)
    end.

-spec site(tree(), #place{}) -> tree().
site(Call, #place{scope = Scope} = Place) ->
    Source =
        rand_nif_scope:mentions_draw(Call, Scope) andalso rand_nif_model:loop_source(Call, Scope),
    IsSort = fun(Part) -> rand_nif_nest:sorted(Part) =/= none end,
    case {Source, lists:filter(IsSort, rand_nif_tree:parts(Call))} of
        {{sorted, _}, _} ->
            loop(Call, Source, Place);
        {_, [Sort]} ->
            %% It only looked like a shuffle.
            Var = var(),
            Plain = rand_nif_tree:map_parts(
                fun
                    (Part) when Part =:= Sort -> Var;
                    (Part) -> Part
                end,
                Call
            ),
            visit(cerl:c_let([Var], Sort, Plain), Place);
        _ when Source =:= false; Source =:= none ->
            rand_nif_tree:map_parts(fun(Part) -> visit(Part, Place) end, Call);
        _ ->
            loop(Call, Source, Place)
    end.

-spec loop(tree(), term(), #place{}) -> tree().
loop(Call, Source, #place{scope = Scope, functions = Functions, has_copy = HasCopy}) ->
    case rand_nif_functions:model_of_code(Call, Scope, Functions) of
        {ok, Model} ->
            Kind = kind(Model),
            Vars = [cerl:c_var(Name) || Name <- rand_nif_tree:free(Model), not is_tuple(Name)],
            Way = fun(As, Code) -> cerl:c_apply(enter(As, Vars, Code, none(), Functions), Vars) end,
            Enter =
                case Kind =:= batched andalso not HasCopy andalso quicker_inline(Model) of
                    false -> Way(Kind, Model);
                    Inline -> or_else(Way(carried, Inline), Way(batched, Model))
                end,
            case Kind =:= carried andalso HasCopy of
                true ->
                    noted(Kind, Call);
                false ->
                    Loop = either(if_long(Source, fewest(Kind, Source), Enter), noted(Kind, Call)),
                    unless_empty(Source, rand_nif_model:if_empty(Call, Scope), Loop)
            end;
        %% The inner generator of a comprehension is no loop of its own.
        {error, enclosing} ->
            Call;
        %% Nor is a `receive', though it is written as one.
        {error, {contains, recv_peek_message}} when Source =:= recursion ->
            Call;
        {error, Obstacle} ->
            noted({unbatched, Obstacle}, Call)
    end.

%% Comparing a word is quicker than making a list of floats.
-spec quicker_inline(tree()) -> tree() | false.
quicker_inline(Model) ->
    case view(Model) of
        {primop, batched, [_, _, Short | _]} -> rand_nif_threshold:takes_all(Short) andalso Short;
        _ -> false
    end.

-spec or_else(tree(), tree()) -> tree().
or_else(First, Second) ->
    Result = var(),
    match(First, [{cerl:c_alias(Result, cerl:c_cons(var(), var())), Result}], Second).

-spec kind(tree()) -> batched | carried.
kind(Model) ->
    case view(Model) of
        {primop, batched, _} -> batched;
        {'let', _, _, Body} -> kind(Body);
        _ -> carried
    end.

-spec fewest(batched | carried, term()) -> pos_integer().
fewest(_, {sorted, _}) -> ?FEWEST_SORTED;
fewest(batched, _) -> ?FEWEST_BATCHED;
fewest(carried, _) -> ?FEWEST_CARRIED.

-spec none() -> tree().
none() ->
    cerl:c_atom(none).

-spec if_long(term(), pos_integer(), tree()) -> tree().
if_long(recursion, _, Enter) ->
    Enter;
if_long({sorted, Source}, Fewest, Enter) ->
    if_long(Source, Fewest, Enter);
if_long(Source, Fewest, Enter) ->
    match(rand_nif_walk:is_long(Source, Fewest), [{cerl:c_atom(true), Enter}], none()).

%% What this saves on an empty source pays for the test of its length.
-spec unless_empty(term(), {ok, tree()} | none, tree()) -> tree().
unless_empty({sorted, Source}, Empty, Loop) ->
    unless_empty(Source, Empty, Loop);
unless_empty({seq, From, To}, {ok, Empty}, Loop) ->
    case view(From) of
        {literal, First} when is_integer(First) ->
            match(To, [{cerl:abstract(First - 1), Empty}], Loop);
        _ ->
            Loop
    end;
unless_empty({enum, Enumerable}, {ok, Empty}, Loop) ->
    [First, Last] = vars(2),
    Fields = [
        {'__struct__', cerl:c_atom('Elixir.Range')},
        {first, First},
        {last, Last},
        {step, cerl:abstract(1)}
    ],
    Range = cerl:c_map_pattern([
        cerl:c_map_pair_exact(cerl:c_atom(Key), Value)
     || {Key, Value} <- Fields
    ]),
    IsEmpty = rand_nif_tree:all([
        op(is_integer, [First]), op(is_integer, [Last]), op('<', [Last, First])
    ]),
    match(Enumerable, [{cerl:c_nil(), Empty}, {Range, IsEmpty, Empty}], Loop);
unless_empty({list, List}, {ok, Empty}, Loop) ->
    match(List, [{cerl:c_nil(), Empty}], Loop);
unless_empty(_, _, Loop) ->
    Loop.

-spec enter(batched | carried, [tree()], tree(), tree(), rand_nif_functions:functions()) -> tree().
enter(Kind, Vars, Model, OnFailure, Functions) ->
    [State, Alg, AlgState, A, B, Result] = vars(6),
    {Runtime, Opened, Copy} =
        case Kind of
            carried ->
                Way = {rand_nif_functions:drawing(Functions), fun rand_nif_step:draw/4},
                Words = cerl:c_tuple([var(), cerl:c_cons(A, B)]),
                {rand_nif_carry, cerl:c_alias(State, Words),
                    rand_nif_thread:expression(Model, {A, B}, Way)};
            batched ->
                Any = cerl:c_alias(State, cerl:c_tuple([var(), AlgState])),
                {rand_nif_supply, cerl:c_cons(Alg, Any), on_any(Model, Alg, AlgState)}
        end,
    Try = cerl:c_try(
        Copy, [Result], call(rand_nif_carry, close, [State, Result]), vars(3), OnFailure
    ),
    Own = rand_nif_tree:closed(Vars, Try),
    Untyped = call(rand_nif_carry, untyped, [cerl:c_tuple(Vars)]),
    Run = match(Untyped, [{cerl:c_tuple(cerl:fun_vars(Own)), cerl:fun_body(Own)}], none()),
    Open = match(call(Runtime, open, []), [{Opened, Run}], none()),
    Body =
        case rand_nif_functions:is_elixir(Functions) of
            true -> match(call(rand_nif_enum, is_known, []), [{cerl:c_atom(true), Open}], none());
            false -> Open
        end,
    rand_nif_thread:lifted(rand_nif_tree:closed(Vars, Body)).

-spec on_any(tree(), tree(), tree()) -> tree().
on_any(Model, Alg, AlgState) ->
    case view(Model) of
        {primop, batched, [Fun, _, _ | Args]} ->
            cerl:c_apply(rand_nif_thread:lifted(Fun), Args ++ [Alg, AlgState]);
        {'let', Vars, Arg, Body} ->
            rand_nif_tree:bind(Vars, Arg, on_any(Body, Alg, AlgState))
    end.

-spec noted(rand_nif_report:verdict(), tree()) -> tree().
noted(Verdict, Loop) ->
    cerl:add_ann([{?MODULE, Verdict}], Loop).

%% For each loop, the annotations that tell its place, and what was done.
-spec verdicts(tree()) -> [{[term()], rand_nif_report:verdict()}].
verdicts(Fun) ->
    Add = fun(Node, Found) ->
        [{cerl:get_ann(Node), Verdict} || {?MODULE, Verdict} <- cerl:get_ann(Node)] ++ Found
    end,
    rand_nif_tree:fold(Add, [], Fun).
