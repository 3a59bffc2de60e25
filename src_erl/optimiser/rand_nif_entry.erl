%% @private
%% Finds a function's loops, and puts a way into each one's copy before it:
%%
%%     Loop          case enter(Variables) of [Value | _] -> Value; _ -> Loop end
%%
%% `enter' declines a state that the copy does not take, and whatever rand_nif_precondition
%% rules out. So a copy fails only where the loop would. The state is not yet stored then, and
%% the loop runs as written, with its own errors, lines and stack.
%%
%% Many recursions end after one round, so the way into one stands at its own calls of itself.
-module(rand_nif_entry).

-export([function/3, verdicts/1]).

-import(rand_nif_tree, [view/1, var/0, vars/1, call/3, op/2, match/3, 'let'/2]).

-include("../state/rand_nif_guards.hrl").

-type tree() :: rand_nif_tree:tree().
-type kind() :: batched | carried.

%% A copy repays its start from this many rounds.
-define(FEWEST_BATCHED, 9).
-define(FEWEST_SORTED, 4).
-define(FEWEST_CARRIED, 4).

-define(YES, cerl:c_atom(true)).
-define(NONE, cerl:c_atom(none)).

-record(place, {
    functions :: rand_nif_functions:functions(),
    scope :: rand_nif_scope:scope(),
    %% For the recursions that the code stands in, the way in for given arguments.
    ways = #{} :: #{rand_nif_tree:name() => fun(([tree()]) -> tree())}
}).

-spec function(rand_nif_tree:name(), tree(), rand_nif_functions:functions()) -> tree().
function(Name, Fun, Functions) ->
    Place = #place{functions = Functions, scope = rand_nif_functions:scope(Functions)},
    Cycle = [
        {cerl:c_var(Callee), Code}
     || Callee <- rand_nif_functions:cycle(Name, Functions),
        {ok, Code} <- [rand_nif_functions:prepared(Callee, Functions)]
    ],
    case Cycle =/= [] andalso rand_nif_functions:model(Name, Functions) of
        false -> visit(Fun, Place);
        {error, Obstacle} -> refused(Obstacle, visit(Fun, Place));
        {ok, _} -> recursion(Fun, Cycle, Place#place.scope, Place)
    end.

-spec recursion(tree(), Cycle :: [{tree(), tree()}], rand_nif_scope:scope(), #place{}) -> tree().
recursion(Fun, Cycle, Scope, #place{functions = Functions, ways = Outer} = Place) ->
    Way = fun({Name, Code}) ->
        Own = vars(cerl:fun_arity(Code)),
        Model = rand_nif_functions:model_of_code(cerl:c_apply(Name, Own), Scope, Functions),
        Round = rand_nif_tree:inline(rand_nif_tree:rename(Code), Own),
        Test = rand_nif_precondition:of_call(Model, Round, rand_nif_functions:sure(Functions)),
        Enter = enter(carried, rand_nif_precondition:unmarked(Model), Test, Functions),
        {cerl:var_name(Name), fun(Args) -> rand_nif_tree:inline(cerl:c_fun(Own, Enter), Args) end}
    end,
    case rand_nif_tree:attempt(fun() -> maps:from_list(lists:map(Way, Cycle)) end) of
        {ok, Ways} ->
            Visited = visit(Fun, Place#place{ways = maps:merge(Outer, Ways)}),
            IsWay = fun(Node) -> rand_nif_tree:callee(Node) =:= {rand_nif_carry, rerun, 1} end,
            case rand_nif_tree:any(IsWay, Visited) of
                true -> noted(carried, Visited);
                false -> refused(indirect, Visited)
            end;
        {error, Obstacle} -> refused(for_zip(Obstacle, Cycle), visit(Fun, Place))
    end.

%% Other generators pay for one look in each round. After a failure, no round may try again.
-spec next_round(tree(), Enter :: tree()) -> tree().
next_round(Call, Enter) ->
    {Value, Exsss} = {var(), cerl:c_tuple([var(), cerl:c_atom(exsss)])},
    Tried = match(op(get, [cerl:c_atom(?IN_USE)]), [{Exsss, Enter}], ?NONE),
    Rerun = cerl:copy_ann(Call, call(rand_nif_carry, rerun, [cerl:c_fun([], Call)])),
    match(Tried, [{cerl:c_cons(Value, var()), Value}, {cerl:c_atom(failed), Rerun}], Call).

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
            Around = rand_nif_scope:bind_group(Defs, Scope),
            Own = Place#place{scope = rand_nif_scope:set(cerl:letrec_vars(Code), enclosing, Scope)},
            Visit = fun({Name, Fun}) ->
                Call = cerl:c_apply(Name, vars(cerl:fun_arity(Fun))),
                case lists:member(letrec_goto, cerl:get_ann(Code)) orelse source(Call, Around) of
                    recursion -> {Name, recursion(Fun, Defs, Around, Own)};
                    _ -> {Name, visit(Fun, Own)}
                end
            end,
            cerl:update_c_letrec(Code, lists:map(Visit, Defs), (Inside(Around))(Body));
        {apply, _, _} ->
            site(Code, Place);
        {call, _, _, _} ->
            site(Code, Place);
        _ ->
            rand_nif_tree:map_parts(Inside(Scope), Code)
    end.

-spec source(tree(), rand_nif_scope:scope()) -> term().
source(Call, Scope) ->
    rand_nif_scope:mentions_draw(Call, Scope) andalso rand_nif_model:loop_source(Call, Scope).

-spec site(tree(), #place{}) -> tree().
site(Call, #place{scope = Scope, ways = Ways} = Place) ->
    [Callee | Args] = rand_nif_tree:parts(Call),
    Way = cerl:is_c_var(Callee) andalso maps:get(cerl:var_name(Callee), Ways, false),
    Nested = [A || A <- Args, {call, lists, F, _} <- [view(A)], F =/= seq orelse Way =/= false],
    case {source(Call, Scope), Nested} of
        {{sorted, _, Sorted} = Source, _} ->
            case rand_nif_tree:is_cheap(element(2, Sorted)) of
                true -> loop(Call, Source, Place);
                false -> apart(element(2, Sorted), Call, Place)
            end;
        {_, [Part | _]} -> apart(Part, Call, Place);
        _ when Way =/= false -> next_round(Call, Way(Args));
        {Source, _} when is_tuple(Source) -> loop(Call, Source, Place);
        _ -> rand_nif_tree:map_parts(fun(Part) -> visit(Part, Place) end, Call)
    end.

%% Takes out a list that rand_nif_nest put in for nothing, or it would be made more than once.
-spec apart(tree(), tree(), #place{}) -> tree().
apart(Sort, Call, Place) ->
    Var = var(),
    Plain = rand_nif_tree:map(fun(Node) -> maps:get(Node =:= Sort, #{true => Var}, Node) end, Call),
    visit(cerl:c_let([Var], Sort, Plain), Place).

-spec loop(tree(), term(), #place{}) -> tree().
loop(Call, {sorted, Kind, Source}, Place) ->
    Enter = enter(batched, rand_nif_model:of_sort(Kind, Source), ?YES, Place#place.functions),
    entered(batched, Call, Source, ?FEWEST_SORTED, Enter, Place);
loop(Call, Source, #place{scope = Scope, functions = Functions} = Place) ->
    Enter = fun() ->
        Marked = rand_nif_functions:model_of_code(Call, Scope, Functions),
        Test = rand_nif_precondition:of_entry(Marked),
        _ = view(Test) =/= {literal, true} andalso is_written_short(Source) andalso
            rand_nif_tree:refuse(sometimes),
        Model = rand_nif_precondition:unmarked(Marked),
        Kind = kind(Model),
        Inline = [enter(carried, Short, Test, Functions) || Short <- quicker_inline(Model)],
        Way = lists:foldl(fun rand_nif_tree:or_else/2, enter(Kind, Model, Test, Functions), Inline),
        Fewest = map_get(Kind, #{batched => ?FEWEST_BATCHED, carried => ?FEWEST_CARRIED}),
        entered(Kind, Call, Source, Fewest, Way, Place)
    end,
    case rand_nif_tree:attempt(Enter) of
        {ok, Loop} -> Loop;
        {error, Obstacle} -> refused(for_zip(Obstacle, called(Call, Scope)), Call)
    end.

%% On such a list, a test that fails costs more than a copy can gain.
-spec is_written_short(rand_nif_walk:source()) -> boolean().
is_written_short({_, List}) -> cerl:is_c_list(List) andalso cerl:list_length(List) =< ?FEWEST_CARRIED;
is_written_short(_) -> false.

-spec called(tree(), rand_nif_scope:scope()) -> [{tree(), tree()}].
called(Call, Scope) ->
    case cerl:is_c_apply(Call) andalso rand_nif_scope:find(cerl:apply_op(Call), Scope) of
        {{group, Defs, _}, _} -> Defs;
        _ -> []
    end.

%% A zip is known by its error. It has a clause for skipping even where no element can skip.
-spec for_zip(rand_nif_report:obstacle(), [{tree(), tree()}]) -> rand_nif_report:obstacle().
for_zip(Obstacle, Defs) ->
    Marks = fun(Tree, Seen) -> Seen orelse view(Tree) =:= {literal, bad_generators} end,
    IsZip = lists:any(fun({_, Fun}) -> cerl_trees:fold(Marks, false, Fun) end, Defs),
    if IsZip, Obstacle =:= sometimes -> zip; true -> Obstacle end.

%% The call stands twice, so that a short loop has nothing to return to. A binary's does not, as
%% the compiler checks its source where it stands. Our tests see only an untyped source.
-spec entered(kind(), tree(), rand_nif_walk:source(), pos_integer(), tree(), #place{}) -> tree().
entered(Kind, Call, Given, Fewest, Enter, #place{scope = Scope}) ->
    Value = var(),
    Tried = fun(Way) -> match(Way, [{cerl:c_cons(Value, var()), Value}], noted(Kind, Call)) end,
    with_untyped(Given, fun(Source) ->
        IsLong = rand_nif_walk:is_long(Source, Fewest),
        Loop =
            case rand_nif_tree:any(fun cerl:is_c_primop/1, Call) of
                true -> Tried(provided([IsLong], Enter));
                false -> match(IsLong, [{?YES, Tried(Enter)}], Call)
            end,
        unless_short(Source, rand_nif_model:if_empty(Call, Scope), {Fewest, Call}, Loop)
    end).

-spec with_untyped(rand_nif_walk:source(), fun((rand_nif_walk:source()) -> tree())) -> tree().
with_untyped({seq, _, _} = Source, Use) -> Use(Source);
with_untyped({Shape, X}, Use) -> 'let'(rand_nif_tree:untyped(X), fun(Y) -> Use({Shape, Y}) end).

%% The inner generator of a comprehension is no loop of its own.
-spec refused(rand_nif_report:obstacle(), tree()) -> tree().
refused(enclosing, Code) -> Code;
refused(Obstacle, Code) -> noted({unbatched, Obstacle}, Code).

%% Comparing a word is quicker than making a list of floats.
-spec quicker_inline(tree()) -> [tree()].
quicker_inline(Model) ->
    Shorts = [Short || {primop, batched, [_, _, Short | _]} <- [view(Model)]],
    lists:filter(fun rand_nif_threshold:takes_all/1, Shorts).

-spec kind(tree()) -> kind().
kind(Model) ->
    case view(Model) of
        {primop, batched, _} -> batched;
        {'let', _, _, Body} -> kind(Body);
        _ -> carried
    end.

-spec provided(Tests :: [tree()], tree()) -> tree().
provided(Tests, Enter) ->
    lists:foldr(fun(Test, Then) -> match(Test, [{?YES, Then}], ?NONE) end, Enter, Tests).

%% What this saves on an empty source pays for the test of its length.
-spec unless_short(term(), {ok, tree()} | none, {pos_integer(), Call :: tree()}, tree()) -> tree().
unless_short({seq, From, To}, {ok, Empty}, _, Loop) ->
    match(To, [{cerl:abstract(N - 1), Empty} || {literal, N} <- [view(From)], is_integer(N)], Loop);
unless_short({enum, Enumerable}, {ok, Empty}, {Fewest, Call}, Loop) ->
    [First, Last, Span] = vars(3),
    Fields = rand_nif_walk:range(First, Last, cerl:abstract(1)),
    Range = cerl:c_map_pattern([cerl:c_map_pair_exact(Key, Value) || {Key, Value} <- Fields]),
    AreIntegers = rand_nif_tree:all([op(is_integer, [First]), op(is_integer, [Last])]),
    Spans = [{cerl:c_nil(), cerl:abstract(-1)}, {Range, AreIntegers, op('-', [Last, First])}],
    Short = [{var(), op('<', [Span, 0]), Empty}, {var(), op('<', [Span, Fewest - 1]), Call}],
    cerl:c_let([Span], match(Enumerable, Spans, ?NONE), match(Span, Short, Loop));
unless_short({list, List}, {ok, Empty}, _, Loop) ->
    match(List, [{cerl:c_nil(), Empty}], Loop);
unless_short(_, _, _, Loop) ->
    Loop.

-spec enter(kind(), tree(), Test :: tree(), rand_nif_functions:functions()) -> tree().
enter(Kind, Model, Test, Functions) ->
    Vars = [cerl:c_var(N) || N <- rand_nif_tree:free(cerl:c_cons(Model, Test)), not is_tuple(N)],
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
    Close = call(rand_nif_carry, close, [State, Result]),
    %% The library's own draws would not take up the seed that the copy failed on.
    Seeds = [call(rand_nif_carry, seed, []) || rand_nif_functions:calls_library(Functions)],
    [Failed, Handler] = [var(), call(rand_nif_carry, failed, [State])],
    Again = cerl:c_let([Failed], Handler, lists:foldl(fun cerl:c_seq/2, Failed, Seeds)),
    Try = cerl:c_try(Copy, [Result], Close, vars(3), Again),
    IsKnown = [call(rand_nif_enum, is_known, []) || rand_nif_functions:is_elixir(Functions)],
    Open = match(call(Runtime, open, []), [{Opened, provided(IsKnown, Try)}], ?NONE),
    {'fun', Own, Body} = view(rand_nif_tree:closed(Vars, provided([Test], Open))),
    Entry = match(rand_nif_tree:untyped(cerl:c_tuple(Vars)), [{cerl:c_tuple(Own), Body}], ?NONE),
    cerl:c_apply(rand_nif_thread:lifted(rand_nif_tree:closed(Vars, Entry)), Vars).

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
