%% @private
%% For the transform: finds a module's loops, and batches those that it can.
-module(rand_nif_loops).

-export([batch/2]).

-export_type([verdict/0]).

-type verdict() :: batched | {unbatched, rand_nif_loop:reason() | warning}.
-type entry() :: {file:filename(), erl_anno:location(), verdict()}.

-record(walk, {
    scope :: rand_nif_purity:scope(),
    file = "" :: file:filename(),
    %% Places where a copy of a loop would repeat a warning or an error.
    avoided :: [{file:filename(), erl_anno:location()}],
    entries = [] :: [entry()]
}).

-spec batch([tuple()], [compile:option()]) -> {[tuple()], [entry()]}.
batch(Forms, Options) ->
    Scope = rand_nif_purity:scope(Forms),
    {Batched, _} = First = forms(Forms, Scope, []),
    case Batched =/= Forms andalso complaints(Batched, Options) -- complaints(Forms, Options) of
        [_ | _] = New -> forms(Forms, Scope, New);
        _ -> First
    end.

-spec complaints([tuple()], [compile:option()]) -> [{file:filename(), erl_anno:location()}].
complaints(Forms, Options) ->
    %% The forms may hold syntax that only a later transform understands.
    try erl_lint:module(Forms, "", Options) of
        Result ->
            ByFile = lists:append(tl(tuple_to_list(Result))),
            [{File, Location} || {File, Complaints} <- ByFile, {Location, _, _} <- Complaints]
    catch
        _:_ -> []
    end.

-spec forms([tuple()], rand_nif_purity:scope(), list()) -> {[tuple()], [entry()]}.
forms(Forms, Scope, Avoided) ->
    Form = fun
        ({attribute, _, file, {File, _}} = Attribute, Walk) -> {Attribute, Walk#walk{file = File}};
        ({function, _, _, _, _} = Function, Walk) -> walk(Function, Walk);
        (Other, Walk) -> {Other, Walk}
    end,
    {Batched, #walk{entries = Entries}} = lists:mapfoldl(
        Form, #walk{scope = Scope, avoided = Avoided}, Forms
    ),
    {Batched, lists:reverse(Entries)}.

%% Walks any term, so that it needs no clause for each release's new syntax.
-spec walk(Code, #walk{}) -> {Code, #walk{}}.
walk(Node, #walk{scope = Scope, entries = Entries} = Walk) when
    tuple_size(Node) =:= 4, is_atom(element(1, Node))
->
    Tag = "@" ++ integer_to_list(length(Entries)) ++ "@",
    %% A query only looks like a comprehension.
    case rand_nif_purity:callee(Node, Scope) of
        {qlc, q, _} -> {Node, Walk};
        _ -> loop(rand_nif_loop:batch(Node, Tag, Scope), Node, Walk)
    end;
walk(Tuple, Walk) when is_tuple(Tuple) ->
    inside(Tuple, Walk);
walk(List, Walk) when length(List) > 0 ->
    lists:mapfoldl(fun walk/2, Walk, List);
walk(Leaf, Walk) ->
    {Leaf, Walk}.

-spec loop(term(), tuple(), #walk{}) -> {tuple(), #walk{}}.
loop(no_loop, Node, Walk) ->
    inside(Node, Walk);
loop({unbatched, _} = Verdict, Node, Walk) ->
    inside(Node, note(Verdict, Node, Walk));
loop({batched, Sources, Assemble}, Node, #walk{file = File, avoided = Avoided} = Walk) ->
    IsAvoided = fun(Anno, Found) ->
        Found orelse lists:member({File, erl_anno:location(Anno)}, Avoided)
    end,
    case Avoided =/= [] andalso erl_parse:fold_anno(IsAvoided, false, Node) of
        true ->
            loop({unbatched, warning}, Node, Walk);
        false ->
            {Values, After} = walk(Sources, note(batched, Node, Walk)),
            {Assemble(Values), After}
    end.

-spec inside(tuple(), #walk{}) -> {tuple(), #walk{}}.
inside(Tuple, Walk) ->
    {Parts, After} = lists:mapfoldl(fun walk/2, Walk, tuple_to_list(Tuple)),
    {list_to_tuple(Parts), After}.

-spec note(verdict(), tuple(), #walk{}) -> #walk{}.
note(Verdict, Node, #walk{file = File, entries = Entries} = Walk) ->
    Walk#walk{entries = [{File, erl_anno:location(element(2, Node)), Verdict} | Entries]}.
