%% Compiles source text with and without the transform, and compares what the two do.
-module(compiled).

-export([both_ways/1, both_ways/2, load/2, forms/1, report/2, observed/4, same/4, states/0]).
-export([usual_states/0, harmless/4, single_draws/1]).

-define(TRANSFORM, {parse_transform, rand_nif_transform}).

both_ways(Texts) ->
    both_ways(Texts, []).

both_ways(Texts, Options) ->
    [load(Texts, Options), load(Texts, [?TRANSFORM | Options])].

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

%% All that can be seen of a call. Below its top, a stack trace may differ.
observed(Module, Function, Argument, State) ->
    erase(notes),
    put(rand_seed, State),
    Outcome =
        try
            {returned, Module:Function(Argument)}
        catch
            Class:Reason:Stack ->
                {Class, Reason, unnamed(hd(Stack), Module)}
        end,
    {Outcome, get(rand_seed), get(notes)}.

%% Without the module's name, and the compiler's numbers for funs and comprehensions.
unnamed({Module, Function, Args, Info}, Module) ->
    Plain = if is_list(Args) -> [Arg || Arg <- Args, not is_function(Arg)]; true -> Args end,
    {hd(string:split(atom_to_list(Function), "/")), Plain, proplists:get_value(line, Info)};
unnamed({Module, Function, Args, Info}, _) ->
    {Module, Function, [Arg || is_list(Args), Arg <- Args, not is_function(Arg)], Info}.

same([Plain, Optimised], Function, Argument, State) ->
    [Expected, Actual] = [observed(M, Function, Argument, State) || M <- [Plain, Optimised]],
    support:assert_identical(
        {Function, Argument, Expected, zeros(Expected)}, {Function, Argument, Actual, zeros(Actual)}
    ).

%% Before OTP 27, only their bytes tell 0.0 from -0.0.
zeros(Zero) when is_float(Zero), Zero == 0 -> [<<Zero/float>>];
zeros([Head | Tail]) -> zeros(Head) ++ zeros(Tail);
zeros(Tuple) when is_tuple(Tuple) -> zeros(tuple_to_list(Tuple));
zeros(Map) when is_map(Map) -> zeros(maps:values(Map));
zeros(_) -> [].

%% The oracle for cost. Where the source returns, every copy that starts must end, and the
%% work must stay near the source's. Reductions count calls, and a NIF reports its own.
harmless([Plain, Optimised], Function, Argument, State) ->
    Work = fun(Module) ->
        {reductions, Before} = process_info(self(), reductions),
        {Outcome, _, _} = observed(Module, Function, Argument, State),
        {reductions, After} = process_info(self(), reductions),
        {element(1, Outcome), After - Before}
    end,
    %% A garbage collection counts too, so the least of a few runs is taken.
    Least = fun(Module) -> lists:min([element(2, Work(Module)) || _ <- "abc"]) end,
    Failed = {rand_nif_carry, failed, 1},
    Failures = fun() -> element(2, erlang:trace_info(Failed, call_count)) end,
    _ = is_integer(Failures()) orelse count_calls([Failed], true),
    Earlier = Failures(),
    case {Work(Plain), Work(Optimised)} of
        {{returned, Theirs}, {returned, Ours}} ->
            Failures() =:= Earlier orelse error({gave_up, Function, Argument}),
            Allowed = fun(Reductions) -> 1.5 * Reductions + 40 end,
            Ours =< Allowed(Theirs) orelse State =:= undefined orelse
                Least(Optimised) =< Allowed(Least(Plain)) orelse
                error({slower, Function, Argument, State, Theirs, Ours});
        _ ->
            true
    end.

%% How many draws Fun makes outside a loop's copy.
single_draws(Fun) ->
    Calls = [
        {Module, F, Arity}
     || Module <- [rand, rand_nif, rand_nif_renamed],
        {F, Arity} <- [{uniform, 0}, {uniform, 1}, {uniform_real, 0}, {normal, 0}]
    ] ++ [{rand_nif, choice, 1}],
    %% So that the handler is checked, and no draw is counted twice.
    _ = rand_nif_generator:of_state(rand_nif:seed_s(exsss, 1)),
    count_calls(Calls, true),
    Fun(),
    Counts = [element(2, erlang:trace_info(Call, call_count)) || Call <- Calls],
    count_calls(Calls, false),
    lists:sum([Count || Count <- Counts, is_integer(Count)]).

count_calls(Calls, IsOn) ->
    [
        1 = erlang:trace_pattern(Call, IsOn, [call_count])
     || {Module, _, _} = Call <- Calls, {module, _} <- [code:ensure_loaded(Module)]
    ].

states() ->
    rare_states() ++ usual_states().

usual_states() ->
    [rand:seed_s(Alg, 1) || Alg <- support:algs()] ++
        [proplists:get_value(Name, plug_ins:all()) || Name <- [other_uniform, bits_58]].

%% The first makes every range refuse its first word.
rare_states() ->
    [craft:state(exsss, [1 bsl 58 - 1], 1), rand:seed_s({exsss, [1 bsl 58 + 5 | 7]}), not_a_state].
