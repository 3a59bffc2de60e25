%% @doc Switches a module from `rand' to {@link rand_nif} with no edits.
%%
%% Compile with `{parse_transform, rand_nif_transform}'. It rewrites
%% `rand:f(...)', `fun rand:f/N' and `-import(rand, ...)' for the functions that
%% `rand_nif' mirrors. Types, `apply/3' and other functions stay as they are.
%%
%% It also draws in bulk for the comprehensions and `lists:map' calls whose every
%% round makes the same draws, with the same values, errors and final state. The
%% compiler option `rand_nif_report' lists each loop with "batched" or why not,
%% and `rand_nif_no_batching' turns this off.
-module(rand_nif_transform).

-export([parse_transform/2, format_error/1]).

-define(MIRRORED, #{
    seed => [1, 2],
    seed_s => [1, 2],
    export_seed => [0],
    export_seed_s => [1],
    uniform => [0, 1],
    uniform_s => [1, 2],
    uniform_real => [0],
    uniform_real_s => [1],
    normal => [0, 2],
    normal_s => [1, 3],
    bytes => [1],
    bytes_s => [2],
    shuffle => [1],
    shuffle_s => [2],
    jump => [0, 1],
    exsp_next => [1],
    exsp_jump => [1],
    splitmix64_next => [1],
    mwc59 => [1],
    mwc59_value32 => [1],
    mwc59_value => [1],
    mwc59_float => [1],
    mwc59_seed => [0, 1]
}).

%% Our own calls of `rand' must stay, even when a build applies this to all code.
-define(OWN_MODULES, [
    rand, rand_nif, rand_nif_fallback, rand_nif_handler, rand_nif_mirror, rand_nif_process
]).

-type form() :: erl_parse:abstract_form() | erl_parse:form_info().

%% @doc Called by the compiler.
-spec parse_transform([form()], [compile:option()]) -> [form()].
parse_transform(Forms, Options) ->
    case [Module || {attribute, _, module, Module} <- Forms, lists:member(Module, ?OWN_MODULES)] of
        [] -> batch(lists:flatmap(fun form/1, Forms), Options);
        _ -> Forms
    end.

-spec batch([form()], [compile:option()]) -> [form()].
batch(Forms, Given) ->
    Options = lists:flatten([Option || {attribute, _, compile, Option} <- Forms]) ++ Given,
    case proplists:get_bool(rand_nif_no_batching, Options) of
        true ->
            Forms;
        false ->
            {Batched, Entries} = rand_nif_loops:batch(Forms, Given),
            _ =
                proplists:get_bool(rand_nif_report, Options) andalso
                    lists:foreach(fun report/1, Entries),
            Batched
    end.

%% Not as warnings, which would fail a build with warnings_as_errors.
-spec report({file:filename(), erl_anno:location(), rand_nif_loops:verdict()}) -> ok.
report({File, Location, Verdict}) ->
    io:format("~ts:~b: ~ts~n", [File, erl_anno:line(erl_anno:new(Location)), format_error(Verdict)]).

%% @doc The text of a line of the report.
-spec format_error(rand_nif_loops:verdict()) -> string().
format_error(batched) -> "batched";
format_error({unbatched, Reason}) -> lists:flatten(["not batched: " | why(Reason)]).

-spec why(rand_nif_loop:reason() | warning) -> io_lib:chars().
why(conditional) ->
    "it draws only in some rounds";
why(varying_range) ->
    "a range may differ from round to round";
why(unordered) ->
    "the order of its draws is up to the compiler";
why(generators) ->
    "it does not have just one generator, first and over a list";
why(pattern) ->
    "its generator matches a binary or a map";
why(binding_source) ->
    "its generator's list binds a variable";
why(other_loop) ->
    "only list and binary comprehensions and lists:map with one plain clause are";
why(warning) ->
    "the compiler warns about it, and would warn twice";
why({calls, {local, Name, Arity}}) ->
    io_lib:format("it calls ~tw/~b, which may draw or have effects", [Name, Arity]);
why({calls, {rand_nif, Name, Arity}}) ->
    io_lib:format("~tw/~b has no batched form", [Name, Arity]);
why({calls, {Module, Name, Arity}}) ->
    io_lib:format("it calls ~tw:~tw/~b, which may draw or have effects", [Module, Name, Arity]);
why({contains, call}) ->
    "it calls a fun, which may draw or have effects";
why({contains, Loop}) when Loop =:= lc; Loop =:= bc; Loop =:= mc -> "it holds another loop";
why({contains, Kind}) ->
    io_lib:format("it holds a ~ts expression", [Kind]).

-spec form(form()) -> [form()].
form({attribute, Anno, import, {rand, Functions}}) ->
    {Ours, Theirs} = lists:partition(fun({F, Arity}) -> is_mirrored(F, Arity) end, Functions),
    [
        {attribute, Anno, import, Import}
     || {_, [_ | _]} = Import <- [{rand_nif, Ours}, {rand, Theirs}]
    ];
%% A record's defaults are code; other attributes are data.
form({attribute, _, Kind, _} = Attribute) when Kind =/= record, Kind =/= native_record ->
    [Attribute];
form(Form) ->
    [rewrite(Form)].

%% Walks any term, so that it needs no clause for each release's new syntax.
-spec rewrite(Node) -> Node.
rewrite({call, Anno, {remote, RemoteAnno, {atom, _, rand} = Module, {atom, _, F} = Name}, Args}) ->
    {call, Anno, {remote, RemoteAnno, target(Module, F, length(Args)), Name}, rewrite(Args)};
rewrite(
    {'fun', Anno,
        {function, {atom, _, rand} = Module, {atom, _, F} = Name, {integer, _, N} = Arity}}
) ->
    {'fun', Anno, {function, target(Module, F, N), Name, Arity}};
rewrite(Tuple) when is_tuple(Tuple) ->
    list_to_tuple(rewrite(tuple_to_list(Tuple)));
rewrite([Head | Tail]) ->
    [rewrite(Head) | rewrite(Tail)];
rewrite(Leaf) ->
    Leaf.

-spec target({atom, Anno, rand}, atom(), arity()) -> {atom, Anno, rand | rand_nif}.
target({atom, Anno, rand} = Module, Function, Arity) ->
    case is_mirrored(Function, Arity) of
        true -> {atom, Anno, rand_nif};
        false -> Module
    end.

-spec is_mirrored(atom(), arity()) -> boolean().
is_mirrored(Function, Arity) ->
    lists:member(Arity, maps:get(Function, ?MIRRORED, [])).
