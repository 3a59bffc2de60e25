%% @private
%% Makes a model of code that does nothing observable but draw, and refuses other code.
%% A model is Core Erlang with no variable bound to a fun, and with these primops:
%%
%%     draw(Kind, Args...)      one draw
%%     carried(Fun, Args...)    a loop, to be given the words of `exsss'
%%     batched(Fun, IsLong, Short, Args...)
%%                              a loop that draws in bulk, to be given any algorithm and
%%                              state; and a model of it for when it has few rounds
%%     match_fail(spared)       here the code fails, and would run code of others to word its error
%%     give_up()                here the code might have an effect, so no copy may come here
%%
%% It also has rand_nif_precondition's markers. Whether the module's own functions may be called
%% is for rand_nif_functions to say.
-module(rand_nif_model).

-export([new_context/4, of_code/3, of_sort/2, loop_source/2, if_empty/2]).

-import(rand_nif_tree, [view/1, var/0, call/3, op/2, primop/2, bind/3, 'let'/2, refuse/1, fail/0]).

-include("rand_nif_walk.hrl").

-export_type([context/0]).

-type tree() :: rand_nif_tree:tree().
%% The module's functions: the code of those that are small enough to put in their callers, and
%% which of the others can return what `++' made.
-type known() :: #{rand_nif_tree:name() => {small, tree()} | joins | other}.

%% Funs that call funs could otherwise be copied an exponential number of times.
-define(MOST_NEW_VARIABLES, 20000).
%% Each becomes an inline step, which takes the compiler some milliseconds.
-define(MOST_DRAWS, 64).
%% Below this, stepping inline is quicker than a NIF call.
-define(FEWEST_BATCHED_IN_COPY, 24).

-record(context, {
    functions :: known(),
    drawing :: rand_nif_thread:drawing(),
    sure :: [rand_nif_tree:name()],
    is_elixir :: boolean(),
    scope = rand_nif_scope:new([]) :: rand_nif_scope:scope(),
    last_variable = 0 :: integer()
}).
-opaque context() :: #context{}.

-spec new_context(known(), rand_nif_thread:drawing(), [rand_nif_tree:name()], boolean()) ->
    context().
new_context(Functions, Drawing, Sure, IsElixir) ->
    #context{functions = Functions, drawing = Drawing, sure = Sure, is_elixir = IsElixir}.

-spec of_code(tree(), rand_nif_scope:scope(), context()) -> tree().
of_code(Code, Scope, Context) ->
    Last = cerl:var_name(var()) + ?MOST_NEW_VARIABLES,
    Model = model(Code, Context#context{scope = Scope, last_variable = Last}),
    Count = fun(Node, Draws) -> Draws + length([draw || {primop, draw, _} <- [view(Node)]]) end,
    rand_nif_tree:fold(Count, 0, Model) > ?MOST_DRAWS andalso refuse(too_large),
    Model.

%% Of a shuffle by sorting. It is only ever a loop of its own.
-spec of_sort(rand_nif_step:kind(), rand_nif_walk:source()) -> tree().
of_sort(Kind, Source) ->
    List =
        case Source of
            {list, Given} -> Given;
            {seq, From, To} -> call(lists, seq, [From, To])
        end,
    {Vars, State} = {lists:map(fun cerl:c_var/1, rand_nif_tree:free(List)), rand_nif_tree:vars(2)},
    Sort = call(rand_nif_supply, sort, [cerl:c_atom(Kind), List | State]),
    Fun = rand_nif_tree:closed(Vars ++ State, Sort),
    primop(batched, [Fun, cerl:c_atom(true), fail() | Vars]).

%% If this call starts a loop, what that walks over.
-spec loop_source(tree(), rand_nif_scope:scope()) ->
    rand_nif_walk:source() | {sorted, atom(), rand_nif_walk:source()} | recursion | none.
loop_source(Code, Scope) ->
    case view(Code) of
        {apply, Op, Args} ->
            Walk = as_walk(Op, Args, Scope),
            case {Walk, sorted_by_draws(Code, Scope), rand_nif_scope:find(Op, Scope)} of
                {_, {Kind, Source}, _} -> {sorted, Kind, Source};
                {#walk{source = Source}, _, _} -> Source;
                {_, _, {{group, Defs, _}, _}} -> if_recursive(Defs);
                _ -> none
            end;
        {call, lists, reverse, _} ->
            case rand_nif_nest:reversed_fold(Code) of
                [Enumerable | _] -> {enum, Enumerable};
                none -> none
            end;
        {call, Module, Name, Args} ->
            case [Arity || {'fun', Arity} <- arguments(Module, Name, Args, Scope)] of
                [] -> none;
                _ -> rand_nif_walk:source_of_call(Module, Name, Args)
            end;
        _ ->
            none
    end.

%% The value of a loop whose source is empty, if that takes no work.
-spec if_empty(tree(), rand_nif_scope:scope()) -> {ok, tree()} | none.
if_empty(Code, Scope) ->
    case view(Code) of
        {apply, Op, Args} ->
            rand_nif_walk:if_empty(as_walk(Op, Args, Scope));
        {call, lists, reverse, _} ->
            {ok, cerl:c_nil()};
        {call, Module, Name, Args} ->
            [Arity] = [Arity || {'fun', Arity} <- arguments(Module, Name, Args, Scope)],
            Unused = cerl:c_fun(rand_nif_tree:vars(Arity), fail()),
            rand_nif_walk:if_empty(rand_nif_walk:of_call(Module, Name, Args, Unused))
    end.

-spec if_recursive([{tree(), tree()}]) -> recursion | none.
if_recursive(Defs) ->
    case lists:sum([rand_nif_tree:uses(Name, Fun) || {Name, _} <- Defs, {_, Fun} <- Defs]) of
        0 -> none;
        _ -> recursion
    end.

-spec model(tree(), context()) -> tree().
model(Code, #context{scope = Scope} = Context) ->
    case view(Code) of
        {var, {_, _}} ->
            refuse(makes_fun);
        {var, _} ->
            case rand_nif_scope:find(Code, Scope) of
                {{constant, Value}, _} -> Value;
                {_, inside} -> refuse(makes_fun);
                {_, outside} -> Code
            end;
        {'fun', _, _} ->
            refuse(makes_fun);
        {'let', Vars, Arg, Body} ->
            case is_raise(Arg, Body) orelse rand_nif_scope:bind(Vars, Arg, inside, Scope) of
                true -> spared();
                {ok, Inner} -> model(Body, Context#context{scope = Inner});
                unknown -> bind(Vars, model(Arg, Context), model(Body, Context))
            end;
        {letrec, Defs, Body} ->
            model(Body, Context#context{scope = rand_nif_scope:bind_group(Defs, Scope)});
        {apply, Op, Args} ->
            application(Code, Op, Args, Context);
        {call, Module, Name, Args} ->
            case rand_nif_nest:reversed_fold(Code) of
                none -> remote(Module, Name, Args, Context);
                Fold -> reversed_fold(Fold, Context)
            end;
        {primop, match_fail, _} ->
            fail();
        {primop, raise, _} ->
            fail();
        {primop, bs_init_writable, _} ->
            Code;
        {primop, Name, _} ->
            refuse({contains, Name});
        {'case', Arg, Clauses} ->
            Branch = fun(Value) ->
                cerl:c_case(Value, [model(Clause, Context) || Clause <- Clauses])
            end,
            case cerl:is_c_binary(Arg) orelse cerl:is_c_case(Arg) of
                true -> 'let'(model(Arg, Context), Branch);
                false -> Branch(model(Arg, Context))
            end;
        {other, clause} ->
            [Patterns, [Guard], [Body]] = cerl:subtrees(Code),
            _ = [
                model(cerl:c_var(N), Context)
             || Part <- [Guard | Patterns], N <- rand_nif_tree:names(Part)
            ],
            cerl:c_clause(Patterns, Guard, model(Body, Context));
        {other, 'try'} ->
            protected(Code, Context);
        {other, 'catch'} ->
            refuse({contains, 'catch'});
        {other, call} ->
            %% How Elixir 1.14 writes `map.key', in case the map is a module.
            case Context#context.is_elixir andalso cerl:call_args(Code) of
                [] -> primop(give_up, []);
                _ -> refuse(calls_fun)
            end;
        _ ->
            rand_nif_tree:map_parts(fun(Part) -> quiet(Part, Context) end, Code)
    end.

%% To make an exception may run any code, and the copy has no use for it.
-spec is_raise(tree(), tree()) -> boolean().
is_raise(Arg, Body) ->
    [Name || {_, Name, _} <- [rand_nif_tree:callee(Arg)]] =:= [exception] andalso
        rand_nif_tree:fails(Body).

-spec spared() -> tree().
spared() -> primop(match_fail, [cerl:c_atom(spared)]).

-spec quiet(tree(), context()) -> tree().
quiet(Code, Context) ->
    Model = model(Code, Context),
    draws(Model, Context) andalso refuse({contains, operand}),
    Model.

-spec draws(tree(), context()) -> boolean().
draws(Model, #context{drawing = Drawing}) ->
    rand_nif_thread:draws(Model, Drawing).

%% An exception would lose the state, and the `try' must catch none but the source's own.
-spec protected(tree(), context()) -> tree().
protected(Try, Context) ->
    IsUnsafe = fun(Node) ->
        case view(Node) of
            {call, Module, Name, Args} ->
                rand_nif_library_calls:describe(Module, Name, length(Args)) =/=
                    {pure, [data || _ <- Args]};
            {primop, Name, _} ->
                Name =/= match_fail;
            View ->
                element(1, View) =:= apply orelse View =:= {other, call}
        end
    end,
    [[Arg], Vars, [Body], Caught, [Handler]] = cerl:subtrees(Try),
    rand_nif_tree:any(IsUnsafe, Arg) andalso refuse({contains, 'try'}),
    _ = model(Arg, Context),
    Model = cerl:c_try(Arg, Vars, model(Body, Context), Caught, model(Handler, Context)),
    draws(Model, Context) andalso refuse({contains, 'try'}),
    Model.

%% Gives each operand that is more than a name or a constant a variable, in order.
-spec operands([tree()], context(), fun(([tree()]) -> tree())) -> tree().
operands([], _, Use) ->
    Use([]);
operands([First | Others], Context, Use) ->
    Model = model(First, Context),
    Next = fun(Value) -> operands(Others, Context, fun(Values) -> Use([Value | Values]) end) end,
    case view(Model) of
        {primop, bs_init_writable, _} -> Next(Model);
        _ -> 'let'(Model, Next)
    end.

%%% Local calls

-spec application(tree(), tree(), [tree()], context()) -> tree().
application(Code, Op, Args, #context{scope = Scope} = Context) ->
    case {rand_nif_scope:find(Op, Scope), cerl:is_c_fname(Op)} of
        {{{group, Defs, Home}, _}, _} ->
            case {sorted_by_draws(Code, Scope), as_walk(Op, Args, Scope)} of
                {{_, _}, _} ->
                    refuse({loops_in, {lists, sort, 1}});
                {_, #walk{} = Walk} ->
                    comprehension(Walk, Home, Context);
                _ ->
                    operands(Args, Context, fun(Values) ->
                        group(Op, Values, Defs, Home, Context)
                    end)
            end;
        {{enclosing, _}, _} ->
            refuse(enclosing);
        {_, true} ->
            operands(Args, Context, fun(Values) -> local(Op, Values, Context) end);
        {_, false} ->
            Fun = function(rand_nif_scope:as_fun(Op, Scope), length(Args), Context),
            operands(Args, Context, fun(Values) -> rand_nif_tree:inline(Fun, Values) end)
    end.

-spec local(tree(), [tree()], context()) -> tree().
local(Op, Values, #context{functions = Functions} = Context) ->
    case maps:find(cerl:var_name(Op), Functions) of
        {ok, {small, Fun}} ->
            Code = {'fun', Fun, rand_nif_scope:new([])},
            case rand_nif_tree:attempt(fun() -> function(Code, length(Values), Context) end) of
                {ok, Small} -> rand_nif_tree:inline(Small, Values);
                %% So that the report can name the function.
                {error, _} -> cerl:c_apply(Op, Values)
            end;
        {ok, joins} ->
            rand_nif_tree:untyped(cerl:c_apply(Op, Values));
        _ ->
            cerl:c_apply(Op, Values)
    end.

-spec function({'fun' | stream, tree(), rand_nif_scope:scope()} | unknown, arity(), context()) ->
    tree().
function({_, Fun, Home}, Arity, #context{last_variable = Last} = Context) ->
    cerl:fun_arity(Fun) =:= Arity orelse refuse(calls_fun),
    cerl:var_name(var()) < Last orelse refuse(too_large),
    {'fun', Vars, Body} = view(rand_nif_tree:rename(Fun)),
    cerl:c_fun(Vars, model(Body, Context#context{scope = Home}));
function(unknown, _, _) ->
    refuse(calls_fun).

-spec group(tree(), [tree()], [{tree(), tree()}], rand_nif_scope:scope(), context()) -> tree().
group(Op, Values, Defs, Home, Context) ->
    case {if_recursive(Defs), Defs} of
        {none, [{_, Fun}]} ->
            rand_nif_tree:inline(function({'fun', Fun, Home}, length(Values), Context), Values);
        _ ->
            Names = maps:from_list([
                {cerl:var_name(Name), rand_nif_tree:fname(cerl:fun_arity(Fun))}
             || {Name, Fun} <- Defs
            ]),
            Renamed = fun(Tree) -> rand_nif_tree:substitute(Names, Tree) end,
            #context{scope = Scope} = Inner = within(maps:values(Names), Home, Context),
            Copies = [
                {Renamed(Name), function({'fun', Renamed(Fun), Scope}, cerl:fun_arity(Fun), Inner)}
             || {Name, Fun} <- Defs
            ],
            recursion(Copies, Renamed(Op), Values, Context)
    end.

-spec recursion([{tree(), tree()}], tree(), [tree()], context()) -> tree().
recursion(Defs, Op, Values, #context{sure = Sure} = Context) ->
    Loop = cerl:c_letrec(Defs, cerl:c_apply(Op, Values)),
    Names = [cerl:var_name(Name) || {Name, _} <- Defs],
    Repays = fun({_, Fun}) ->
        rand_nif_precondition:draws_in_each_round(cerl:fun_body(Fun), Names, Sure)
    end,
    draws(Loop, Context) andalso not lists:all(Repays, Defs) andalso refuse(sometimes),
    Assumed = rand_nif_precondition:of_recursion(Loop),
    cerl:c_seq(Assumed, carried(rand_nif_precondition:unmarked(Loop), Context)).

%% Until their code is known, local functions are taken to draw.
-spec within([tree()], rand_nif_scope:scope(), context()) -> context().
within(Names, Scope, #context{drawing = Drawing} = Context) ->
    Context#context{
        scope = rand_nif_scope:set(Names, copied, Scope),
        drawing = maps:merge(Drawing, maps:from_list([{cerl:var_name(N), N} || N <- Names]))
    }.

-spec as_walk(tree(), [tree()], rand_nif_scope:scope()) -> #walk{} | none.
as_walk(Op, Args, Scope) ->
    case rand_nif_scope:find(Op, Scope) of
        {{group, [{Self, Fun}] = Defs, _}, _} ->
            case if_recursive(Defs) of
                recursion -> rand_nif_walk:of_comprehension(Self, rand_nif_tree:rename(Fun), Args);
                none -> none
            end;
        _ ->
            none
    end.

-spec comprehension(#walk{}, rand_nif_scope:scope(), context()) -> tree().
comprehension(Walk, Home, Context) ->
    cerl:var_name(var()) < Context#context.last_variable orelse refuse(too_large),
    Inner = within([Walk#walk.again], Home, Context),
    start(
        Walk#walk{round = model(Walk#walk.round, Inner), done = model(Walk#walk.done, Inner)},
        Context
    ).

%%% Loops

-spec start(#walk{}, context()) -> tree().
start(#walk{source = Source, initial = Initial, round = Round, done = Done} = Walk, Context) ->
    [Kind | Parts] = tuple_to_list(Source),
    operands(Parts ++ Initial, Context, fun(Values) ->
        {Simple, Rest} = lists:split(length(Parts), Values),
        Started = Walk#walk{source = list_to_tuple([Kind | Simple]), initial = Rest},
        Markers =
            [rand_nif_tree:assume_among(hd(Simple), [list, range]) || Kind =:= enum] ++
                rand_nif_precondition:of_walk(Started, draws(Round, Context), Context#context.sure),
        [Each, Last] = lists:map(fun rand_nif_precondition:unmarked/1, [Round, Done]),
        Loop = loop(Started#walk{round = Each, done = Last}, Context),
        lists:foldr(fun cerl:c_seq/2, Loop, Markers)
    end).

-spec loop(#walk{}, context()) -> tree().
loop(Walk, #context{drawing = Drawing} = Context) ->
    [Alg, State] = rand_nif_tree:vars(2),
    Expanded = rand_nif_walk:expand(Walk),
    case draws(Expanded, Context) andalso parameters(Expanded, Context) of
        {ok, Vars} ->
            case rand_nif_bulk:batch(Walk, Drawing, Alg, State) of
                none ->
                    carried(Expanded, Context);
                Code ->
                    IsLong = rand_nif_walk:is_long(Walk#walk.source, ?FEWEST_BATCHED_IN_COPY),
                    Fun = rand_nif_tree:closed(Vars ++ [Alg, State], Code),
                    primop(batched, [Fun, IsLong, carried(Expanded, Context) | Vars])
            end;
        _ ->
            Expanded
    end.

%% A loop that needs nothing but values becomes a function, which its uses then share.
-spec carried(tree(), context()) -> tree().
carried(Loop, Context) ->
    case draws(Loop, Context) andalso parameters(Loop, Context) of
        {ok, Vars} -> primop(carried, [rand_nif_tree:closed(Vars, Loop) | Vars]);
        _ -> Loop
    end.

-spec parameters(tree(), context()) -> {ok, [tree()]} | open.
parameters(Loop, #context{functions = Functions}) ->
    {Called, Variables} = lists:partition(fun erlang:is_tuple/1, rand_nif_tree:free(Loop)),
    case lists:all(fun(Name) -> is_map_key(Name, Functions) end, Called) of
        true -> {ok, lists:map(fun cerl:c_var/1, Variables)};
        false -> open
    end.

-spec sorted_by_draws(tree(), rand_nif_scope:scope()) ->
    {rand_nif_step:kind(), rand_nif_walk:source()} | none.
sorted_by_draws(Code, Scope) ->
    Walk = fun(Apply) -> as_walk(cerl:apply_op(Apply), cerl:apply_args(Apply), Scope) end,
    case [rand_nif_nest:sorted(Arg) || Arg <- cerl:apply_args(Code)] of
        [{ok, Keyed}] ->
            case {Walk(Code), cerl:is_c_apply(Keyed) andalso Walk(Keyed)} of
                {#walk{} = Outer, #walk{source = Source} = Inner} ->
                    case rand_nif_idiom:sort_key(Outer, Inner) of
                        {ok, Kind} -> {Kind, Source};
                        none -> none
                    end;
                _ ->
                    none
            end;
        _ ->
            none
    end.

%%% Remote calls

-spec remote(module(), atom(), [tree()], context()) -> tree().
remote(elixir_erl_pass, no_parens_remote, _, _) ->
    primop(give_up, []);
%% Elixir 1.18 puts this around the ends of a range.
remote('Elixir.Function', identity, [Value], Context) ->
    model(Value, Context);
%% With any other key, a list's error would call `Inspect'.
remote('Elixir.Access', get, Args, Context) ->
    operands(Args, Context, fun([Container, Key | _] = Values) ->
        Fits = op('or', [op(is_atom, [Key]), op('not', [op(is_list, [Container])])]),
        Call = library('Elixir.Access', get, Values, Context),
        rand_nif_tree:choose(Fits, Call, spared())
    end);
remote(Module, Name, Args, Context) ->
    Model = library(Module, Name, Args, Context),
    case rand_nif_library_calls:is_join(call(Module, Name, Args)) of
        true -> 'let'(Model, fun rand_nif_tree:untyped/1);
        false -> Model
    end.

-spec library(module(), atom(), [tree()], context()) -> tree().
library(Module, Name, Args, #context{scope = Scope} = Context) ->
    case rand_nif_library_calls:describe(Module, Name, length(Args)) of
        {draw, Kind, Kinds} ->
            checked(lists:zip(Kinds, Args), Context, fun(Values) -> draw(Kind, Values) end);
        {unknown} ->
            refuse({calls, {Module, Name, length(Args)}});
        {pure, _} ->
            Given = lists:zip(arguments(Module, Name, Args, Scope), Args),
            Funs = [function(fun_argument(F, Scope), N, Context) || {{'fun', N}, F} <- Given],
            case [Fun || Fun <- Funs, draws(Fun, Context) orelse Name =:= flat_map] of
                [Fun] -> walking(Module, Name, Given, Fun, Context);
                [] -> pure(Module, Name, Given, Funs, Context)
            end
    end.

%% Passes on the arguments that are no funs, as names or constants of the kinds that are asked.
-spec checked([{rand_nif_library_calls:argument(), tree()}], context(), Use) -> tree() when
    Use :: fun(([tree()]) -> tree()).
checked(Given, Context, Use) ->
    {Kinds, Args} = lists:unzip(Given -- [Fun || {{'fun', _}, _} = Fun <- Given]),
    Check = fun
        ({data, _}, Then) -> Then;
        ({integer, N}, Then) -> rand_nif_tree:choose(op(is_integer, [N]), Then, spared());
        ({{among, Among}, X}, Then) -> cerl:c_seq(rand_nif_tree:assume_among(X, Among), Then)
    end,
    operands(Args, Context, fun(Values) ->
        lists:foldl(Check, Use(Values), lists:zip(Kinds, Values))
    end).

-spec arguments(module(), atom(), [tree()], rand_nif_scope:scope()) ->
    [rand_nif_library_calls:argument()].
arguments(Module, Name, Args, Scope) ->
    Streams = [Arg || Arg <- Args, {{stream, _, _}, _} <- [rand_nif_scope:find(Arg, Scope)]],
    case {Module, Name, Args, rand_nif_library_calls:describe(Module, Name, length(Args))} of
        {'Elixir.Enum', take, [First, _], _} when Streams =:= [First] -> [{'fun', 0}, data];
        {_, _, _, {pure, Kinds}} -> Kinds;
        _ -> []
    end.

-spec fun_argument(tree(), rand_nif_scope:scope()) ->
    {'fun' | stream, tree(), rand_nif_scope:scope()} | unknown.
fun_argument(Arg, Scope) ->
    case rand_nif_scope:find(Arg, Scope) of
        {{stream, _, _} = Stream, _} -> Stream;
        _ -> rand_nif_scope:as_fun(Arg, Scope)
    end.

-spec walking(module(), atom(), [{rand_nif_library_calls:argument(), tree()}], tree(), context()) ->
    tree().
walking(Module, Name, Given, Fun, Context) ->
    case rand_nif_walk:of_call(Module, Name, [Arg || {_, Arg} <- Given], Fun) of
        #walk{} = Walk ->
            start(Walk, Context);
        none ->
            refuse({loops_in, {Module, Name, length(Given)}})
    end.

-spec reversed_fold([tree()], context()) -> tree().
reversed_fold([_, _, Reducer] = Args, #context{scope = Scope} = Context) ->
    Fun = function(rand_nif_scope:as_fun(Reducer, Scope), 2, Context),
    Reversed = fun(Fold) -> 'let'(Fold, fun(List) -> call(lists, reverse, [List]) end) end,
    Walk = rand_nif_walk:of_call('Elixir.Enum', reduce, Args, Fun),
    case rand_nif_walk:unreversed(Walk) of
        none -> Reversed(start(Walk, Context));
        Mapping -> start(Mapping, Context)
    end.

-spec pure(module(), atom(), [{rand_nif_library_calls:argument(), tree()}], [tree()], context()) ->
    tree().
pure('Elixir.Enum', take, _, [_], _) ->
    refuse({calls, {'Elixir.Stream', repeatedly, 1}});
pure(Module, Name, Given, Funs, Context) ->
    Place = fun
        ({{'fun', _}, _}, Left) -> {hd(Funs), Left};
        (_, [Value | Left]) -> {Value, Left}
    end,
    checked(Given, Context, fun(Values) ->
        call(Module, Name, element(1, lists:mapfoldl(Place, Values, Given)))
    end).

-spec draw(rand_nif_step:kind() | chance, [tree()]) -> tree().
draw(chance, [P]) ->
    Compared = 'let'(draw(uniform, []), fun(X) -> op('<', [X, P]) end),
    rand_nif_tree:choose(op(is_number, [P]), Compared, fail());
draw(Kind, Args) ->
    Position = fun(Size, Use) -> 'let'(draw(range, [cerl:abstract(Size)]), Use) end,
    Element = fun(Tuple) ->
        Position(tuple_size(Tuple), fun(I) -> op(element, [I, cerl:abstract(Tuple)]) end)
    end,
    case [view(Arg) || Kind =:= enum_random orelse Kind =:= choice, Arg <- Args] of
        [{literal, [_, _ | _] = List}] when length(List) < 1 bsl 16 ->
            Element(list_to_tuple(List));
        [{literal, Tuple}] when Kind =:= choice, element(1, Tuple) =/= weighted ->
            Element(Tuple);
        [{literal, #{'__struct__' := 'Elixir.Range', first := First, last := Last, step := 1}}] when
            is_integer(First), is_integer(Last), Last > First, Last - First < 1 bsl 57
        ->
            Position(Last - First + 1, fun(I) -> op('+', [I, First - 1]) end);
        _ ->
            primop(draw, [cerl:c_atom(Kind) | Args])
    end.
