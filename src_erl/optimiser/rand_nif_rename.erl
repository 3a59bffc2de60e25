%% @private
%% Sends the calls of `rand', and Elixir's `Enum' functions that draw, to this library.
%% For Erlang that is done on the source, so that it holds however a module is compiled.
%% A capture, such as `fun rand:uniform/1', stays: it can be stored, compared or sent.
-module(rand_nif_rename).

-export([forms/1, core/1, ours/3]).

%% The rest of `rand' takes less time than the way here would add.
-define(MIRRORED, #{
    seed => [1, 2],
    seed_s => [1, 2],
    uniform => [0, 1],
    uniform_real => [0],
    normal => [0, 2],
    bytes => [1],
    bytes_s => [2],
    shuffle => [1],
    shuffle_s => [2],
    jump => [0, 1],
    exsp_jump => [1],
    splitmix64_next => [1],
    mwc59_seed => [0, 1]
}).

-type form() :: erl_parse:abstract_form() | erl_parse:form_info().

-spec core(cerl:c_module()) -> cerl:c_module().
core(Module) ->
    rand_nif_tree:map_module(fun callee/1, Module).

-spec callee(cerl:cerl()) -> cerl:cerl().
callee(Node) ->
    case cerl:is_c_call(Node) andalso rand_nif_tree:callee(Node) of
        {Module, Name, Arity} ->
            Target = cerl:copy_ann(cerl:call_module(Node), cerl:c_atom(ours(Module, Name, Arity))),
            cerl:update_c_call(Node, Target, cerl:call_name(Node), cerl:call_args(Node));
        _ ->
            Node
    end.

-spec ours(module(), atom(), arity()) -> module().
ours(Module, Name, Arity) when Module =:= 'Elixir.Enum'; Module =:= 'Elixir.RandNif' ->
    case {Name, Arity} of
        {_, 1} when Name =:= random; Name =:= shuffle -> rand_nif_enum;
        {take_random, 2} -> rand_nif_enum;
        {chance, 1} when Module =:= 'Elixir.RandNif' -> rand_nif;
        _ -> Module
    end;
ours(Module, Name, Arity) ->
    case Module =:= rand andalso lists:member(Arity, maps:get(Name, ?MIRRORED, [])) of
        true -> rand_nif_renamed;
        false -> Module
    end.

-spec forms([form()]) -> [form()].
forms(Forms) ->
    lists:flatmap(fun form/1, Forms).

-spec form(form()) -> [form()].
form({attribute, Anno, import, {rand, Functions}}) ->
    {Ours, Theirs} = lists:partition(fun({F, N}) -> ours(rand, F, N) =/= rand end, Functions),
    [
        {attribute, Anno, import, Import}
     || {_, [_ | _]} = Import <- [{rand_nif_renamed, Ours}, {rand, Theirs}]
    ];
%% A record's defaults are code; other attributes are data.
form({attribute, _, Kind, _} = Attribute) when Kind =/= record, Kind =/= native_record ->
    [Attribute];
form(Form) ->
    [rewrite(Form)].

%% Walks any term, so that it needs no clause for each release's new syntax.
-spec rewrite(Node) -> Node.
rewrite({call, Anno, {remote, Place, {atom, At, rand}, {atom, _, F} = Name}, Args}) ->
    {call, Anno, {remote, Place, {atom, At, ours(rand, F, length(Args))}, Name}, rewrite(Args)};
rewrite(Tuple) when is_tuple(Tuple) ->
    list_to_tuple(rewrite(tuple_to_list(Tuple)));
rewrite([Head | Tail]) ->
    [rewrite(Head) | rewrite(Tail)];
rewrite(Leaf) ->
    Leaf.
