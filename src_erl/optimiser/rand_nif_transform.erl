%% @doc Switches a module from `rand' to {@link rand_nif} with no edits.
%%
%% Compile with `{parse_transform, rand_nif_transform}'. It rewrites
%% `rand:f(...)' and `-import(rand, ...)' for the functions that gain by it. Errors stay
%% `rand''s own. Types, `fun rand:f/N' and `apply/3' stay as they are.
%%
%% It also turns on the optimiser, which speeds up the loops that do nothing
%% observable but draw, with the same values, errors and final state. The compiler
%% option `rand_nif_report' says what was done with each loop, `rand_nif_no_batching'
%% only renames, and `rand_nif_off' leaves a module wholly alone.
-module(rand_nif_transform).

-export([parse_transform/2, format_error/1]).

-type form() :: erl_parse:abstract_form() | erl_parse:form_info().

%% @doc Called by the compiler.
-spec parse_transform([form()], [compile:option()]) -> [form()].
parse_transform(Forms, Given) ->
    Options = lists:flatten([Option || {attribute, _, compile, Option} <- Forms]) ++ Given,
    IsOwn = lists:any(fun is_own/1, [Module || {attribute, _, module, Module} <- Forms]),
    case IsOwn orelse proplists:get_bool(rand_nif_off, Options) of
        true -> Forms;
        false -> with_optimiser(rand_nif_rename:forms(Forms), Options)
    end.

%% A build may apply this to the library itself, before any other module of it is compiled.
-spec is_own(module()) -> boolean().
is_own(Module) ->
    Module =:= rand orelse lists:prefix("rand_nif", atom_to_list(Module)).

-spec with_optimiser([form()], [compile:option()]) -> [form()].
with_optimiser(Forms, Options) ->
    Pass = {core_transform, rand_nif_optimiser},
    After = fun
        ({attribute, Anno, module, _} = Module) -> [Module, {attribute, Anno, compile, Pass}];
        (Other) -> [Other]
    end,
    case not lists:member(Pass, Options) andalso uses_library(Forms) of
        true -> lists:flatmap(After, Forms);
        false -> Forms
    end.

-spec uses_library(term()) -> boolean().
uses_library(Name) when Name =:= rand; Name =:= rand_nif; Name =:= rand_nif_renamed -> true;
uses_library(Tuple) when is_tuple(Tuple) -> uses_library(tuple_to_list(Tuple));
uses_library([Head | Tail]) -> uses_library(Head) orelse uses_library(Tail);
uses_library(_) -> false.

%% @doc The text of a line of the report.
-spec format_error(batched | carried | {unbatched, term()}) -> string().
format_error(Verdict) ->
    rand_nif_report:text(Verdict).
