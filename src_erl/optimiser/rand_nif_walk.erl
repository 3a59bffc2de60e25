%% @private
%% One form for every loop over elements: a comprehension, or a call such as
%% `lists:foldl' or `Enum.map'. So `lists:map(fun(X) -> F end, L)' becomes
%%
%%     source {list, L}, element X, round `[F | again()]', done `[]'
%%
%% and expand/1 makes a recursive function of that again.
-module(rand_nif_walk).

-export([of_comprehension/3, of_call/4, source_of_call/3, unreversed/1, continues/2]).
-export([expand/1, count/1, is_long/2, if_empty/1, range/3]).

-import(rand_nif_tree, [
    view/1, var/0, call/3, op/2, all/1, fail/0, match/3, choose/3, bind/3, 'let'/2, uses/2
]).

-include("rand_nif_walk.hrl").

-export_type([source/0]).

-type tree() :: rand_nif_tree:tree().
-type source() :: {list | enum, tree()} | {seq, From :: tree(), To :: tree()}.

%% From the function that the compiler made of a generator over a list.
-spec of_comprehension(tree(), tree(), [tree()]) -> #walk{} | none.
of_comprehension(Self, Fun, [Source | Initial]) ->
    [List | Carried] = Parameters = cerl:fun_vars(Fun),
    Body = cerl:fun_body(Fun),
    Walk = (new(list_source(Source), Initial))#walk{carried = Carried},
    Matched = fun(Arg) -> [view(Value) || Value <- values(Arg)] end,
    case cerl:is_c_case(Body) andalso Matched(cerl:case_arg(Body)) of
        Vars when length(Vars) =:= length(Parameters) ->
            Clauses = lists:map(fun(C) -> clause(C, Self, Walk) end, cerl:case_clauses(Body)),
            {Taken, Others} = lists:splitwith(fun is_tuple/1, Clauses),
            Round = first_match([Walk#walk.element | Carried], [C || {round, C} <- Taken]),
            Done = first_match(Carried, [C || {done, C} <- Taken]),
            IsWalk =
                Vars =:= lists:map(fun rand_nif_tree:view/1, Parameters) andalso
                    lists:usort(Others) -- [fails] =:= [] andalso
                    lists:sum([uses(V, Part) || V <- [List, Self], Part <- [Round, Done]]) =:= 0,
            map_get(IsWalk, #{true => Walk#walk{round = Round, done = Done}, false => none});
        _ ->
            none
    end;
of_comprehension(_, _, []) ->
    none.

-spec values(tree()) -> [tree()].
values(Arg) ->
    case cerl:is_c_values(Arg) of
        true -> cerl:values_es(Arg);
        false -> [Arg]
    end.

-spec clause(tree(), tree(), #walk{}) -> {round | done, tree()} | fails | other.
clause(Clause, Self, #walk{again = Again}) ->
    [First | Patterns] = cerl:clause_pats(Clause),
    {Guard, Body} = {cerl:clause_guard(Clause), cerl:clause_body(Clause)},
    case view(First) of
        {literal, []} ->
            {done, cerl:c_clause(Patterns, Guard, Body)};
        {cons, Head, Tail} ->
            Continue = fun(Node) ->
                case view(Node) of
                    {apply, Op, [Rest | Args]} ->
                        case [view(Op), view(Rest)] =:= [view(Self), view(Tail)] of
                            true -> cerl:c_apply(Again, Args);
                            false -> Node
                        end;
                    _ ->
                        Node
                end
            end,
            Round = cerl:c_clause([Head | Patterns], Guard, rand_nif_tree:map(Continue, Body)),
            case cerl:is_c_var(Tail) andalso uses(Tail, Round) of
                0 -> {round, Round};
                _ -> other
            end;
        _ ->
            case rand_nif_tree:fails(Body) of
                true -> fails;
                false -> other
            end
    end.

-spec first_match([tree()], [tree()]) -> tree().
first_match(_, []) ->
    fail();
first_match(Vars, [First | _] = Clauses) ->
    Patterns = cerl:clause_pats(First),
    case lists:all(fun cerl:is_c_var/1, Patterns) andalso view(cerl:clause_guard(First)) of
        {literal, true} ->
            Names = lists:map(fun cerl:var_name/1, Patterns),
            rand_nif_tree:substitute(
                maps:from_list(lists:zip(Names, Vars)), cerl:clause_body(First)
            );
        _ ->
            Last = cerl:c_clause(rand_nif_tree:vars(length(Vars)), fail()),
            cerl:c_case(cerl:c_values(Vars), Clauses ++ [Last])
    end.

-spec list_source(tree()) -> source().
list_source(Source) ->
    case view(Source) of
        {call, lists, seq, [From, To]} -> {seq, From, To};
        _ -> {list, Source}
    end.

-spec new(source(), [tree()]) -> #walk{}.
new(Source, Initial) ->
    #walk{
        source = Source,
        element = var(),
        again = rand_nif_tree:fname(length(Initial)),
        carried = rand_nif_tree:vars(length(Initial)),
        initial = Initial,
        round = fail(),
        done = fail()
    }.

%% What a call walks over. For Enum's `take', the stream is `Stream.repeatedly'.
-spec source_of_call(module(), atom(), [tree()]) -> source().
source_of_call(lists, zipwith, [_, First, _]) -> list_source(First);
source_of_call(lists, _, Args) -> list_source(lists:last(Args));
source_of_call('Elixir.Enum', take, [_, Count]) -> {seq, cerl:abstract(1), Count};
source_of_call(_, _, [Enumerable | _]) -> {enum, Enumerable}.

%% Each calls the fun on the elements in order, and fails wherever the library would.
-spec of_call(module(), atom(), [tree()], Fun :: tree()) -> #walk{} | none.
of_call(Module, Name, Args, Fun) ->
    case job(Module, Name, Args) of
        {Job, Initial} ->
            #walk{element = Element, again = Again, carried = Carried} =
                Walk = new(source_of_call(Module, Name, Args), Initial),
            Apply = fun(Values) -> rand_nif_tree:inline(Fun, Values) end,
            Next = fun(Values) -> cerl:c_apply(Again, Values) end,
            {Round, Done} = round(Job, Element, Carried, Apply, Next),
            Walk#walk{round = Round, done = Done};
        none ->
            none
    end.

-spec job(module(), atom(), [tree()]) -> {term(), Initial :: [tree()]} | none.
job(lists, map, _) -> {map, []};
job(lists, foreach, _) -> {each, []};
job(lists, filter, _) -> {filter, []};
job(lists, flatmap, _) -> {flat_map, []};
job(lists, foldl, [_, Initial, _]) -> {fold, [Initial]};
job(lists, mapfoldl, [_, Initial, _]) -> {map_fold, [Initial, cerl:c_nil()]};
job(lists, zipwith, [_, _, Second]) -> {zip, [Second]};
job('Elixir.Enum', map, _) -> {map, []};
job('Elixir.Enum', take, _) -> {repeat, []};
job('Elixir.Enum', each, _) -> {each, []};
job('Elixir.Enum', filter, _) -> {{keep, truthy}, []};
job('Elixir.Enum', reject, _) -> {{keep, falsy}, []};
job('Elixir.Enum', flat_map, _) -> {flat_map_lists, []};
job('Elixir.Enum', count, _) -> {count, [cerl:abstract(0)]};
job('Elixir.Enum', reduce, [_, Initial, _]) -> {fold, [Initial]};
job('Elixir.Enum', reduce_while, [_, Initial, _]) -> {fold_while, [Initial]};
job('Elixir.Enum', map_reduce, [_, Initial, _]) -> {map_fold, [Initial, cerl:c_nil()]};
job(_, _, _) -> none.

-spec round(term(), tree(), [tree()], Build, Build) -> {Round :: tree(), Done :: tree()} when
    Build :: fun(([tree()]) -> tree()).
round(map, X, [], Apply, Again) ->
    {before(Apply([X]), Again([])), cerl:c_nil()};
round(repeat, _, [], Apply, Again) ->
    {before(Apply([]), Again([])), cerl:c_nil()};
round(each, X, [], Apply, Again) ->
    {bind([], Apply([X]), Again([])), cerl:c_atom(ok)};
round(filter, X, [], Apply, Again) ->
    Ways = [{cerl:c_atom(true), before(X, Again([]))}, {cerl:c_atom(false), Again([])}],
    {match(Apply([X]), Ways, fail()), cerl:c_nil()};
round({keep, truthy}, X, [], Apply, Again) ->
    {if_truthy(Apply([X]), before(X, Again([])), Again([])), cerl:c_nil()};
round({keep, falsy}, X, [], Apply, Again) ->
    {if_truthy(Apply([X]), Again([]), before(X, Again([]))), cerl:c_nil()};
round(flat_map, X, [], Apply, Again) ->
    Join = fun(Part) -> 'let'(Again([]), fun(Rest) -> op('++', [Part, Rest]) end) end,
    {'let'(Apply([X]), Join), cerl:c_nil()};
round(flat_map_lists, X, [], Apply, Again) ->
    Checked = fun(Part) -> cerl:c_seq(rand_nif_tree:assume_among(Part, [list]), Part) end,
    round(flat_map, X, [], fun(Values) -> 'let'(Apply(Values), Checked) end, Again);
round(count, X, [Count], Apply, Again) ->
    {if_truthy(Apply([X]), Again([op('+', [Count, 1])]), Again([Count])), Count};
round(fold, X, [Acc], Apply, Again) ->
    {'let'(Apply([X, Acc]), fun(Next) -> Again([Next]) end), Acc};
round(fold_while, X, [Acc], Apply, Again) ->
    [Next, Last] = rand_nif_tree:vars(2),
    Tagged = fun(Tag, Value) -> cerl:c_tuple([cerl:c_atom(Tag), Value]) end,
    Stops = [{Tagged(Tag, Var), Var} || {Tag, Var} <- [{halt, Last}, {suspend, var()}]],
    {match(Apply([X, Acc]), [{Tagged(cont, Next), Again([Next])} | Stops], fail()), Acc};
round(map_fold, X, [Acc, Reversed], Apply, Again) ->
    [Value, Next] = rand_nif_tree:vars(2),
    Way = {cerl:c_tuple([Value, Next]), Again([Next, cerl:c_cons(Value, Reversed)])},
    {match(Apply([X, Acc]), [Way], fail()), cerl:c_tuple([call(lists, reverse, [Reversed]), Acc])};
round(zip, X, [Others], Apply, Again) ->
    [Y, Rest] = rand_nif_tree:vars(2),
    {Pair, Ended} = {{cerl:c_cons(Y, Rest), before(Apply([X, Y]), Again([Rest]))}, cerl:c_nil()},
    {match(Others, [Pair], fail()), match(Others, [{Ended, Ended}], fail())}.

%% A fold from `[]' that only puts elements in front, with its result reversed, as one walk.
%% Elixir writes a `for' so.
-spec unreversed(#walk{}) -> #walk{} | none.
unreversed(#walk{again = Again, carried = [Acc], round = Round} = Fold) ->
    Next = rand_nif_tree:fname(0),
    Continue = cerl:c_apply(Next, []),
    Pushed = pushed(Round, view(Acc), view(Again), Continue),
    case uses(Acc, Pushed) + uses(Again, Pushed) =:= 0 andalso continues(Pushed, Next) of
        true ->
            Fold#walk{
                again = Next, carried = [], initial = [], round = Pushed, done = cerl:c_nil()
            };
        false ->
            none
    end.

%% Follows the code to each place that gives the next list.
-spec pushed(tree(), Acc :: rand_nif_tree:view(), Again :: rand_nif_tree:view(), tree()) -> tree().
pushed(Code, Acc, Again, Continue) ->
    Inside = fun(Part) -> pushed(Part, Acc, Again, Continue) end,
    case view(Code) of
        Acc ->
            Continue;
        {cons, Head, Tail} ->
            map_get(view(Tail) =:= Acc, #{true => before(Head, Continue), false => Code});
        {'let', Vars, Arg, Body} ->
            Applied = [view(Part) || cerl:is_c_apply(Body), Part <- rand_nif_tree:parts(Body)],
            case Applied =:= [Again | lists:map(fun rand_nif_tree:view/1, Vars)] of
                true -> Inside(Arg);
                false -> bind(Vars, Arg, Inside(Body))
            end;
        {'case', Arg, Clauses} ->
            cerl:c_case(Arg, [rand_nif_tree:in_clause(Inside, Clause) || Clause <- Clauses]);
        _ ->
            Code
    end.

-spec before(tree(), tree()) -> tree().
before(Head, Tail) ->
    'let'(Head, fun(First) -> 'let'(Tail, fun(Rest) -> cerl:c_cons(First, Rest) end) end).

-spec if_truthy(tree(), tree(), tree()) -> tree().
if_truthy(Test, Then, Else) ->
    'let'(Test, fun(Value) ->
        choose(all([op('=/=', [Value, cerl:c_atom(No)]) || No <- [false, nil]]), Then, Else)
    end).

%% Whether every path that does not fail goes on to the next element: once, and after its draws.
-spec continues(tree(), tree()) -> boolean().
continues(Code, Again) ->
    case view(Code) of
        {apply, Op, _} ->
            view(Op) =:= view(Again);
        {'let', _, Arg, Body} ->
            IsLast = fun(Node) -> lists:member(cerl:type(Node), [apply, primop]) end,
            case uses(Again, Arg) of
                0 -> continues(Body, Again);
                _ -> continues(Arg, Again) andalso not rand_nif_tree:any(IsLast, Body)
            end;
        {'case', Arg, Clauses} ->
            uses(Again, Arg) =:= 0 andalso
                lists:all(fun(Clause) -> continues(cerl:clause_body(Clause), Again) end, Clauses);
        {letrec, [{Inner, Fun}], _} ->
            %% The next generator of a comprehension.
            Merged = rand_nif_tree:substitute(#{cerl:var_name(Inner) => Again}, cerl:fun_body(Fun)),
            uses(Again, Fun) =:= 1 andalso continues(Merged, Again);
        _ ->
            rand_nif_tree:fails(Code)
    end.

%% The number of rounds. Like expand/1, it needs the source's parts to be variables or literals.
-spec count(source()) -> tree().
count({list, List}) -> op(length, [List]);
count({seq, From, To}) -> op('+', [op('-', [To, From]), 1]);
count({enum, Enumerable}) -> call(rand_nif_enum, count, [Enumerable]).

%% Code that gives `true' if there are at least that many elements, and cannot fail.
-spec is_long(source(), pos_integer()) -> tree().
is_long(Source, Fewest) ->
    [Yes, No] = lists:map(fun cerl:c_atom/1, [true, false]),
    Cells = {lists:foldl(fun cerl:c_cons/2, var(), rand_nif_tree:vars(Fewest)), Yes},
    case Source of
        {list, List} ->
            match(List, [Cells], No);
        {seq, From, To} ->
            Counted = op('>=', [op('-', [To, From]), Fewest - 1]),
            choose(all([op(is_integer, [From]), op(is_integer, [To])]), Counted, No);
        {enum, Enumerable} ->
            Range = call(rand_nif_enum, is_long, [Enumerable, cerl:abstract(Fewest)]),
            match(Enumerable, [Cells, {var(), op(is_map, [Enumerable]), Range}], No)
    end.

%% The keys and values of Elixir's struct.
-spec range(tree(), tree(), tree()) -> [{tree(), tree()}].
range(First, Last, Step) ->
    Keys = lists:map(fun cerl:c_atom/1, ['__struct__', first, last, step]),
    lists:zip(Keys, [cerl:c_atom('Elixir.Range'), First, Last, Step]).

-spec if_empty(#walk{} | none) -> {ok, tree()} | none.
if_empty(#walk{done = Done, carried = Carried, initial = Initial}) ->
    Unchanged = [Value || {Var, Value} <- lists:zip(Carried, Initial), view(Var) =:= view(Done)],
    case Unchanged ++ [Done || cerl:is_literal(Done)] of
        [Value] -> {ok, started(Value)};
        [] -> none
    end;
if_empty(none) ->
    none.

-spec started(tree()) -> tree().
started(Value) ->
    case view(Value) of
        {primop, bs_init_writable, _} -> cerl:abstract(<<>>);
        _ -> Value
    end.

%% No list of integers is made for `lists:seq' or a range.
-spec expand(#walk{}) -> tree().
expand(#walk{source = {list, List}, element = Element, round = Round, done = Done} = Walk) ->
    loop(Walk, List, fun(Cursor, Rest) ->
        match(Cursor, [{cerl:c_cons(Element, Rest), Round}, {cerl:c_nil(), Done}], fail())
    end);
expand(#walk{source = {seq, From, To}, element = Element, round = Round, done = Done} = Walk) ->
    Loop = loop(Walk, From, fun(Cursor, Rest) ->
        Next = bind([Element], Cursor, bind([Rest], op('+', [Cursor, 1]), Round)),
        choose(op('>', [Cursor, To]), Done, Next)
    end),
    'let'(op('+', [To, 1]), fun(Beyond) ->
        Valid = all([op(is_integer, [From]), op(is_integer, [To]), op('=<', [From, Beyond])]),
        choose(Valid, Loop, fail())
    end);
expand(#walk{source = {enum, Enumerable}, element = Element, round = Round, done = Done} = Walk) ->
    [Start, Stop, Step, Head, Tail] = rand_nif_tree:vars(5),
    Loop = loop(Walk, Start, fun(Cursor, Rest) ->
        Counted = cerl:c_values([Cursor, op('+', [Cursor, Step])]),
        Split = match(Cursor, [{cerl:c_cons(Head, Tail), cerl:c_values([Head, Tail])}], Counted),
        choose(op('=:=', [Cursor, Stop]), Done, cerl:c_let([Element, Rest], Split, Round))
    end),
    Opened = call(rand_nif_enum, cursor, [Enumerable]),
    match(Opened, [{cerl:c_tuple([Start, Stop, Step]), Loop}], fail()).

-spec loop(#walk{}, tree(), fun((Cursor :: tree(), Rest :: tree()) -> tree())) -> tree().
loop(#walk{again = Again, carried = Carried, initial = Initial}, Start, Body) ->
    [Cursor, Rest] = rand_nif_tree:vars(2),
    Self = rand_nif_tree:fname(1 + length(Carried)),
    Continue = fun(Node) ->
        case cerl:is_c_apply(Node) andalso view(cerl:apply_op(Node)) =:= view(Again) of
            true -> cerl:c_apply(Self, [Rest | cerl:apply_args(Node)]);
            false -> Node
        end
    end,
    Fun = cerl:c_fun([Cursor | Carried], rand_nif_tree:map(Continue, Body(Cursor, Rest))),
    cerl:c_letrec([{Self, Fun}], cerl:c_apply(Self, [Start | Initial])).
