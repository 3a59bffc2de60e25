%% @private
%% For the transform: batches one loop.
%%
%% The rule: every round makes the same draws, and does nothing else that could be
%% observed. Then a copy of the loop can run on values drawn in bulk, and the state
%% is stored when it has finished. If it fails, or the state is a plug-in's, nothing
%% has happened yet, and the loop runs as written, with its own errors and lines.
-module(rand_nif_loop).

-export([batch/3]).

-export_type([reason/0]).

-import(rand_nif_syntax, [
    remote/4, clause/3, generated/1, variables/1, bound_variables/1, any_node/2
]).

-type expr() :: erl_parse:abstract_expr().
-type reason() :: rand_nif_purity:reason() | generators | pattern | binding_source | other_loop.

%% The loop's place, marked as generated, and the tag of its variables.
-type site() :: {erl_anno:anno(), string()}.
%% The parts that run once, which may hold more loops, and how to put them back.
-type batched() :: {batched, [expr()], fun(([expr()]) -> expr())}.
%% The code for no rounds, the batched attempt, and the loop as written.
-type ways() :: {expr(), fun((expr()) -> expr()), fun((expr()) -> expr())}.

%% Up to this many rounds, a loop runs as written.
-define(FEW, 8).
-define(FEW_TO_SORT, 3).

-record(loop, {
    kind :: list | binary,
    pattern :: expr(),
    source :: expr(),
    filters = [] :: [expr()],
    body :: expr(),
    %% The loop as written, over another source.
    written :: fun((expr()) -> expr())
}).

%% Tag makes its variables' names unique.
-spec batch(term(), string(), rand_nif_purity:scope()) ->
    batched() | {unbatched, reason()} | no_loop.
batch(Node, Tag, Scope) ->
    try
        case sorted_by_draws(Node, Scope) of
            {Dist, Source, Written} -> sort(Dist, Source, Written, {anno(Node), Tag});
            none -> general(as_loop(Node, Scope), {anno(Node), Tag}, Scope)
        end
    catch
        throw:{?MODULE, Outcome} -> Outcome
    end.

-spec as_loop(term(), rand_nif_purity:scope()) -> #loop{}.
as_loop({Comprehension, Anno, Body, [_ | _] = Qualifiers}, Scope) when
    Comprehension =:= lc; Comprehension =:= bc; Comprehension =:= mc
->
    %% The first generator's expression is evaluated once, and so is no part of the loop.
    Repeated = [Body | [Qualifier || Qualifier <- Qualifiers, not is_generator(Qualifier)]],
    rand_nif_purity:has_draw([Repeated | tl(Qualifiers)], Scope) orelse give_up(no_loop),
    case {Qualifiers, lists:any(fun is_generator/1, tl(Qualifiers))} of
        _ when Comprehension =:= mc; is_list(Body) ->
            give_up({unbatched, other_loop});
        {[{Generate, _, Pattern, Source} = Generator | Filters], false} when
            Generate =:= generate; Generate =:= generate_strict
        ->
            #loop{
                kind = map_get(Comprehension, #{lc => list, bc => binary}),
                pattern = Pattern,
                source = Source,
                filters = Filters,
                body = Body,
                written = fun(S) ->
                    {Comprehension, Anno, Body, [setelement(4, Generator, S) | Filters]}
                end
            };
        _ ->
            give_up({unbatched, generators})
    end;
as_loop({call, Anno, Function, [{'fun', _, {clauses, Clauses}} = Fun | Args]} = Call, Scope) ->
    Callee = rand_nif_purity:callee(Call, Scope),
    (Callee =/= none andalso element(1, Callee) =:= lists andalso
        rand_nif_purity:has_draw(Clauses, Scope)) orelse
        give_up(no_loop),
    case {Callee, Clauses} of
        {{lists, map, 2}, [{clause, BodyAnno, [Pattern], [], Body}]} ->
            #loop{
                kind = list,
                pattern = Pattern,
                source = hd(Args),
                body = block(BodyAnno, Body),
                written = fun(Source) -> {call, Anno, Function, [Fun, Source]} end
            };
        _ ->
            give_up({unbatched, other_loop})
    end;
as_loop(_, _) ->
    give_up(no_loop).

-spec is_generator(tuple()) -> boolean().
is_generator(Qualifier) ->
    Kind = element(1, Qualifier),
    Kind =:= zip orelse string:find(atom_to_list(Kind), "generate") =/= nomatch.

-spec block(erl_anno:anno(), [expr(), ...]) -> expr().
block(_, [Only]) -> Only;
block(Anno, Exprs) -> {block, Anno, Exprs}.

-spec exprs(expr()) -> [expr(), ...].
exprs({block, _, Exprs}) -> Exprs;
exprs(Only) -> [Only].

-spec general(#loop{}, site(), rand_nif_purity:scope()) ->
    batched().
general(
    #loop{pattern = Pattern, source = Source, written = Written} = Loop, {Anno, Tag} = Site, Scope
) ->
    Steps = Loop#loop.filters ++ [Loop#loop.body],
    %% Their sizes and keys use variables where other patterns bind them.
    IsBinOrMap = fun(Node) ->
        is_tuple(Node) andalso Node =/= {} andalso lists:member(element(1, Node), [bin, map])
    end,
    any_node(IsBinOrMap, Pattern) andalso give_up({unbatched, pattern}),
    Own = variables(Pattern),
    Varying = Own ++ bound_variables(Steps),
    {Replaced, Draws} =
        case rand_nif_purity:extract(Steps, {Varying, "Drawn" ++ Tag}, Scope) of
            {ok, _, []} -> give_up(no_loop);
            {ok, Exprs, Found} -> {Exprs, Found};
            {error, Reason} -> give_up({unbatched, Reason})
        end,
    Used = [Name || Name <- variables(Replaced), lists:member(Name, Own)],
    NeedsElements = element(1, Pattern) =/= var orelse Used =/= [],
    Fun = generated(rename(copy(Loop, Replaced, Draws, NeedsElements, Site), Own, Used, Tag)),
    Blocks = [exprs(generated(Dist)) || {_, Dist} <- Draws],
    Attempt = fun(Rounds) ->
        Dists = {tuple, Anno, lists:map(fun lists:last/1, Blocks)},
        Call = remote(
            rand_nif_batch, loop, [{atom, Anno, Loop#loop.kind}, Rounds, Dists, Fun], Anno
        ),
        {block, Anno, lists:flatmap(fun lists:droplast/1, Blocks) ++ [Call]}
    end,
    Empty = map_get(Loop#loop.kind, #{list => {nil, Anno}, binary => {bin, Anno, []}}),
    case rand_nif_purity:callee(Source, Scope) of
        {lists, seq, 2} when not NeedsElements -> over_seq(Source, {Empty, Attempt, Written}, Site);
        _ when NeedsElements -> over_list(Source, ?FEW, {Empty, Attempt, Written}, Site);
        _ ->
            over_list(
                Source,
                ?FEW,
                {Empty, fun(List) -> Attempt(remote(erlang, length, [List], Anno)) end, Written},
                Site
            )
    end.

%% The fun that runs the loop on rows of drawn values; see rand_nif_batch.
-spec copy(#loop{}, [expr(), ...], [rand_nif_purity:draw(), ...], boolean(), {
    erl_anno:anno(), string()
}) -> expr().
copy(#loop{kind = list}, [Variable], [{Variable, _}], false, {Anno, _}) ->
    {atom, Anno, as_drawn};
copy(
    #loop{kind = binary},
    [{bin, _, [{bin_element, _, Variable, Size, default}]}],
    [{Variable, _}],
    false,
    {Anno, _}
) when
    Size =:= default; {element(1, Size), element(3, Size)} =:= {integer, 8}
->
    {atom, Anno, as_bytes};
copy(#loop{kind = Kind, pattern = Pattern}, Steps, Draws, NeedsElements, {Anno, _} = Site) ->
    [Rows, Element] = [variable(Name, Site) || Name <- ["Rows", "Element"]],
    Values =
        case Draws of
            [{Only, _}] -> Only;
            _ -> {tuple, Anno, [Variable || {Variable, _} <- Draws]}
        end,
    %% A match fails where a generator would skip an element, and its draws.
    {Row, Matches} =
        case NeedsElements of
            false ->
                {Values, []};
            true when element(1, Pattern) =:= var -> {{tuple, Anno, [Pattern, Values]}, []};
            true ->
                {{tuple, Anno, [Element, Values]}, [
                    {block, Anno, [{match, Anno, Pattern, Element}, {atom, Anno, true}]}
                ]}
        end,
    %% Without its draw the first filter could pass for a guard, which would hide errors.
    Filters =
        case lists:droplast(Steps) of
            [] ->
                [];
            [First | Rest] ->
                [
                    {'case', Anno, First, [
                        clause(Boolean, [], Boolean)
                     || B <- [true, false], Boolean <- [{atom, Anno, B}]
                    ]}
                    | Rest
                ]
        end,
    %% These always hold. They let the compiler use float instructions.
    Types = [
        remote(erlang, is_float, [Variable], Anno)
     || {Variable, Dist} <- Draws, is_of_floats(Dist)
    ],
    Qualifiers = [{generate, Anno, Row, Rows} | Types ++ Matches ++ Filters],
    Comprehension = {
        map_get(Kind, #{list => lc, binary => bc}), Anno, lists:last(Steps), Qualifiers
    },
    {'fun', Anno, {clauses, [clause(Rows, [], Comprehension)]}}.

-spec is_of_floats(expr()) -> boolean().
is_of_floats({tuple, _, [{atom, _, Name} | _]}) -> Name =:= normal;
is_of_floats(Dist) -> element(1, Dist) =:= atom.

%% With names of its own, the copy's pattern shadows nothing and leaves nothing unused.
-spec rename(Code, [atom()], [atom()], string()) -> Code.
rename({var, Anno, Name} = Variable, Own, Used, Tag) ->
    case {lists:member(Name, Own), lists:member(Name, Used ++ (Own -- lists:usort(Own)))} of
        {true, true} -> {var, Anno, list_to_atom("Own" ++ atom_to_list(Name) ++ Tag)};
        {true, false} -> {var, Anno, '_'};
        {false, _} -> Variable
    end;
rename(Tuple, Own, Used, Tag) when is_tuple(Tuple) ->
    list_to_tuple(rename(tuple_to_list(Tuple), Own, Used, Tag));
rename(List, Own, Used, Tag) when is_list(List) ->
    [rename(Part, Own, Used, Tag) || Part <- List];
rename(Leaf, _, _, _) ->
    Leaf.

%% Sorting by a random float is the old way to shuffle. Done in one NIF, it needs no tuples.
-spec sorted_by_draws(term(), rand_nif_purity:scope()) ->
    {atom(), expr(), fun((expr()) -> expr())} | none.
sorted_by_draws(
    {lc, Anno, {var, _, X} = Body, [
        {generate, _, {tuple, _, [{var, _, Key}, {var, _, X}]}, {call, _, _, [_ | _] = Args} = Sort} =
            Outer
    ]},
    Scope
) when Key =/= X, X =/= '_' ->
    IsSort =
        case {rand_nif_purity:callee(Sort, Scope), Args} of
            {{lists, keysort, 2}, [{integer, _, 1}, _]} -> true;
            {Callee, _} -> Callee =:= {lists, sort, 1}
        end,
    case IsSort andalso lists:last(Args) of
        {lc, _, {tuple, _, [Draw, {var, _, Y}]}, [{generate, _, {var, _, Y}, Source} = Inner]} =
                Keyed when Y =/= '_' ->
            Written = fun(List) ->
                Unsorted = setelement(4, Keyed, [setelement(4, Inner, List)]),
                {lc, Anno, Body, [
                    setelement(4, Outer, setelement(4, Sort, lists:droplast(Args) ++ [Unsorted]))
                ]}
            end,
            case rand_nif_purity:extract([Draw], {[], "Key"}, Scope) of
                {ok, [Variable], [{Variable, {atom, _, Dist}}]} -> {Dist, Source, Written};
                _ -> none
            end;
        _ ->
            none
    end;
sorted_by_draws(_, _) ->
    none.

-spec sort(atom(), expr(), fun((expr()) -> expr()), site()) -> batched().
sort(Dist, Source, Written, {Anno, _} = Site) ->
    Attempt = fun(List) -> remote(rand_nif_batch, sort, [List, {atom, Anno, Dist}], Anno) end,
    over_list(Source, ?FEW_TO_SORT, {{nil, Anno}, Attempt, Written}, Site).

%% The list of integers is never made.
-spec over_seq(expr(), ways(), site()) -> batched().
over_seq({call, _, _, Ends} = Seq, {Empty, Attempt, Written}, {Anno, _} = Site) ->
    [From, To] = Variables = [variable(Name, Site) || Name <- ["From", "To"]],
    Rounds = {op, Anno, '+', {op, Anno, '-', To, From}, {integer, Anno, 1}},
    Integers = [remote(erlang, is_integer, [End], Anno) || End <- Variables],
    If = fun(Op, Count, Body) ->
        clause(
            {var, Anno, '_'}, [Integers ++ [{op, Anno, Op, Rounds, {integer, Anno, Count}}]], Body
        )
    end,
    Clauses = [If('=:=', 0, Empty), If('>', ?FEW, guarded(Attempt(Rounds), Anno))],
    dispatch(Variables, Ends, Clauses, Written(setelement(4, Seq, Variables)), Site).

-spec over_list(expr(), pos_integer(), ways(), site()) -> batched().
over_list(Source, Few, {Empty, Attempt, Written}, {Anno, _} = Site) ->
    {List, Any} = {variable("List", Site), {var, Anno, '_'}},
    Cells = lists:foldl(fun(_, Tail) -> {cons, Anno, Any, Tail} end, Any, lists:seq(0, Few)),
    Clauses = [clause({nil, Anno}, [], Empty), clause(Cells, [], guarded(Attempt(List), Anno))],
    dispatch([List], [Source], Clauses, Written(setelement(2, List, anno(Source))), Site).

%% Binds the Variables to the Sources, tries the Clauses, and else runs the loop as Written.
-spec dispatch([expr(), ...], [expr(), ...], [tuple()], expr(), site()) -> batched().
dispatch(Variables, Sources, Clauses, Written, {Anno, _} = Site) ->
    %% A comprehension keeps them to itself, and a match would not.
    bound_variables(Sources) =:= [] orelse give_up({unbatched, binding_source}),
    {Single, Result} = {{atom, Anno, single}, variable("Result", Site)},
    Attempt = {'case', Anno, hd(Variables), Clauses ++ [clause({var, Anno, '_'}, [], Single)]},
    Choice = {'case', Anno, Attempt, [clause(Single, [], Written), clause(Result, [], Result)]},
    {batched, Sources, fun(Values) ->
        Matches = [
            {match, Anno, Variable, Value}
         || {Variable, Value} <- lists:zip(Variables, Values)
        ],
        {block, Anno, Matches ++ [Choice]}
    end}.

-spec guarded(expr(), erl_anno:anno()) -> expr().
guarded(Expr, Anno) ->
    AnyError = {tuple, Anno, [{atom, Anno, error}, {var, Anno, '_'}, {var, Anno, '_'}]},
    {'try', Anno, [Expr], [], [clause(AnyError, [], {atom, Anno, single})], []}.

-spec variable(string(), site()) -> expr().
variable(Name, {Anno, Tag}) ->
    {var, Anno, list_to_atom(Name ++ Tag)}.

-spec anno(tuple()) -> erl_anno:anno().
anno(Node) ->
    erl_anno:set_generated(true, element(2, Node)).

-spec give_up(no_loop | {unbatched, reason()}) -> no_return().
give_up(Outcome) ->
    throw({?MODULE, Outcome}).
