%% Compiles source text with and without the transform, and compares what the two do.
-module(compiled).

-export([both_ways/1, load/2, forms/1, report/2, observed/4, same/4, draws_singly/1, states/0]).

-define(TRANSFORM, {parse_transform, rand_nif_transform}).

both_ways(Texts) ->
    [load(Texts, Options) || Options <- [[], [?TRANSFORM]]].

load(Texts, Options) ->
    {ok, Module, Beam} = compile:forms(forms(Texts), [report_errors | Options]),
    {module, _} = code:load_binary(Module, "", Beam),
    Module.

%% The first text is on line 3.
forms(Texts) ->
    Module = io_lib:format("-module(loops~b).", [erlang:unique_integer([positive])]),
    Form = fun(Text, Line) ->
        {ok, Tokens, {End, _}} = erl_scan:string(lists:flatten(Text), {Line, 1}),
        {element(2, {ok, _} = erl_parse:parse_form(Tokens)), End + 1}
    end,
    element(
        1, lists:mapfoldl(Form, 1, [Module, "-compile([export_all, nowarn_export_all])." | Texts])
    ).

%% The module, and the lines of its report.
report(Texts, Options) ->
    ct:capture_start(),
    Module = load(Texts, [?TRANSFORM, rand_nif_report | Options]),
    ct:capture_stop(),
    {Module, [string:trim(Line) || Line <- ct:capture_get()]}.

%% All that can be seen of a call: for an error, also the place of the module's first frame.
observed(Module, Function, Argument, State) ->
    erase(notes),
    put(rand_seed, State),
    Outcome =
        try
            Module:Function(Argument)
        catch
            Class:Reason:Stack ->
                Frames = [
                    {named(F), proplists:get_value(line, Info)}
                 || {M, F, _, Info} <- Stack, M =:= Module
                ],
                {Class, Reason, lists:sublist(Frames, 1)}
        end,
    {Outcome, get(rand_seed), get(notes), get(rand_nif_as_written)}.

%% Without the compiler's numbers for funs and comprehensions.
named(Function) ->
    hd(string:split(atom_to_list(Function), "/")).

same([Plain, Optimised], Function, Argument, State) ->
    support:assert_identical(
        {Function, Argument, observed(Plain, Function, Argument, State)},
        {Function, Argument, observed(Optimised, Function, Argument, State)}
    ).

%% Whether Fun made any draw outside a loop's copy.
draws_singly(Fun) ->
    Patterns = [
        {Module, F, Arity}
     || Module <- [rand, rand_nif],
        {F, Arity} <- [{uniform, 0}, {uniform, 1}, {uniform_real, 0}, {normal, 0}, {normal, 2}]
    ],
    _ = rand_nif:seed_s(exsss, 1),
    [1 = erlang:trace_pattern(Pattern, true, [call_count]) || Pattern <- Patterns],
    Fun(),
    Counts = [element(2, erlang:trace_info(Pattern, call_count)) || Pattern <- Patterns],
    [erlang:trace_pattern(Pattern, false, [call_count]) || Pattern <- Patterns],
    lists:any(fun(Count) -> is_integer(Count) andalso Count > 0 end, Counts).

%% The second makes every range refuse its first word.
states() ->
    [rand:seed_s(exsss, 1), craft:state(exsss, [1 bsl 58 - 1], 1)] ++
        [rand:seed_s(Alg, 1) || Alg <- [exs1024s, exsplus]] ++
        [
            proplists:get_value(other_uniform, plug_ins:all()),
            rand:seed_s({exsss, [1 bsl 58 + 5 | 7]}),
            not_a_state
        ].
