%% Any argument gives a result or an Erlang error: no crash, panic or hang.
-module(any_term_SUITE).

-compile([export_all, nowarn_export_all]).

-include_lib("stdlib/include/assert.hrl").

%% FUZZ_SEED and FUZZ_ROUNDS make a different or a longer run.

all() -> [public_functions, inner_faults_are_noticed, raw_nifs, stuck_states, errors_explain_themselves].

public() ->
    Drawing = [
        {uniform, []},
        {uniform, [integer]},
        {uniform_real, []},
        {normal, []},
        {normal, [number, number]},
        {bytes, [count]},
        {shuffle, [list]},
        {draw, [dist]},
        {list, [dist, count]},
        {packed, [dist, count]},
        {packed, [dist, count, type]},
        {list, [each, three]},
        {packed, [each, three, type]},
        {sample, [count, population]},
        {packed_sample, [count, population]},
        {packed_sample, [count, population, type]},
        {packed_shuffle, [population]},
        {packed_shuffle, [population, type]},
        {weighted_choice, [weights]},
        {weighted_choice, [population, weights]},
        {choice, [population]},
        {chance, [number]},
        {string, [alphabet, count]},
        {permutation, [count]},
        {split, []},
        {derive, [key]},
        {advance, [integer]},
        {streams, [count]},
        {export_seed, []}
    ],
    Drawing ++ [{list_to_atom(atom_to_list(F) ++ "_s"), Kinds ++ [state]} || {F, Kinds} <- Drawing] ++
        [{F, Kinds} || F <- [seed, seed_s], Kinds <- [[exported], [alg, seed]]] ++
        [
            {F, [integer]}
         || F <- [splitmix64_next, mwc59, mwc59_value32, mwc59_value, mwc59_float, mwc59_seed]
        ] ++
        [
            {jump, []},
            {jump, [state]},
            {weighted, [weights]},
            {weighted, [population, weights]},
            {logits, [weights]},
            {logits, [weights, options]},
            {stratified, [population, list]},
            {rows, [words, form]},
            {secure_string, [alphabet, count]},
            {state, [key]},
            {with_state, [state, action]},
            {with_seed, [key, action]},
            {exsp_next, [alg_state]},
            {exsp_jump, [alg_state]},
            {mwc59_seed, []},
            {info, []}
        ].

nifs() ->
    [
        {F, Generator ++ Kinds}
     || {F, Kinds} <- [
            {uniform, []},
            {uniform, [integer]},
            {uniform_wide, [wide]},
            {uniform_real, []},
            {normal, []},
            {draw, [dist]},
            {bytes, [count]},
            {list, [dist, count]},
            {packed, [dist, count, type]},
            {list_each, [each, three]},
            {packed_each, [each, three, type]},
            {tuples, [dists, count]},
            {string, [alphabet, count, count]},
            {choose, [method, count, members, into]},
            {list, [dist, count, integer]},
            {packed, [dist, count, type, integer]},
            {statistic, [source, shape, count, into]},
            {sort_by_draws, [dist, list, count]},
            {choice_of_few, [weights]},
            {landings, [integer, count]},
            {split, []},
            {derive, [key, count]},
            {shuffle, [list, count]},
            {permutation, [count]},
            {jump, []},
            {advance, [integer]},
            {streams, [count, state]}
        ],
        Generator <- [[alg, alg_state], [format, words]]
    ] ++
        [{F, []} || F <- [info, families, ziggurat_layers, nothing, mwc59_seed, await_entropy]] ++
        [
            {exsss_normal, [integer, integer]},
            {to_tuple, [list, count]},
            {secure_string, [alphabet, count, count]},
            {seed, [alg]},
            {seed, [alg, seed]},
            {splitmix64_next, [integer]},
            {mwc59_seed, [integer]},
            {describe, [dist]},
            {pack, [weights, count, dist, type]},
            {room, [integer]},
            {is_aligned, [table]},
            {is_in_place, [table]},
            {weighted_rows, [words, type]},
            {pick_by_weight, [words, type, number]},
            {pick_by_logit, [words, type, filter, number]},
            {weighted_logits, [words, type, filter]},
            {foreign_new, [foreign_tag, integer]},
            {foreign_unit, [foreign]},
            {foreign_draw, [foreign, foreign_call, count]},
            {few_weighted, [weights]},
            {weighted, [weights, count]}
        ].

public_functions(_) ->
    fuzz(rand_nif, public(), fun(F, Args) ->
        State = get(rand_seed),
        try
            apply(rand_nif, F, Args)
        catch
            error:Reason:Stack ->
                %% Only normal/2 can fail after its draw, as in rand.
                ?assert(get(rand_seed) =:= State orelse State =:= undefined orelse F =:= normal),
                ?assertEqual({Reason, Stack, true}, {Reason, Stack, is_accounted_for(Reason, Stack)})
        end
    end).

%% An error has our explanation, or else arose in `rand' or from a plug-in's callback.
is_accounted_for(Reason, [{rand_nif, _, _, [{error_info, _}]} | _] = Stack) ->
    is_map(rand_nif_wording:format_error(Reason, Stack)) andalso Reason =/= nif_panicked;
is_accounted_for({Bad, _}, _) when Bad =:= badfun; Bad =:= badarity ->
    true;
is_accounted_for(Reason, [{Module, _, _, _} | Callers]) when Module =:= erlang; Module =:= lists;
    Module =:= math ->
    is_accounted_for(Reason, Callers);
is_accounted_for(_, Stack) ->
    element(1, hd(Stack)) =:= rand.

inner_faults_are_noticed(_) ->
    {Reason, Stack} = try rand_nif_population:in_list(2, []) catch error:Why:Where -> {Why, Where} end,
    ?assertNot(is_accounted_for(Reason, Stack)).

%% They report every failure as a value, so any exception is a panic.
raw_nifs(_) ->
    fuzz(rand_nif_native, nifs(), fun(F, Args) -> apply(rand_nif_native, F, Args) end).

fuzz(Module, Signatures, Call) ->
    Exported = [FA || {F, _} = FA <- Module:module_info(exports), F =/= module_info],
    ?assertEqual(
        lists:sort(Exported), lists:usort([{F, length(Kinds)} || {F, Kinds} <- Signatures])
    ),
    any_term:seed(list_to_integer(os:getenv("FUZZ_SEED", "1"))),
    Rounds = list_to_integer(os:getenv("FUZZ_ROUNDS", "1500")),
    Failures = [
        {F, Args, Stored, Outcome}
     || {F, Kinds} <- Signatures,
        _ <- lists:seq(1, Rounds),
        Args <- [lists:map(fun any_term:argument/1, Kinds)],
        Stored <- [any_term:argument(state)],
        Outcome <- [
            in_time(fun() ->
                put(rand_seed, Stored),
                Call(F, Args)
            end)
        ],
        Outcome =/= normal
    ],
    ?assertEqual([], lists:sublist(Failures, 3)).

%% So that a hang names its arguments.
in_time(Fun) ->
    {Pid, Monitor} = spawn_monitor(Fun),
    receive
        {'DOWN', Monitor, _, _, Reason} -> Reason
    after 30000 ->
        exit(Pid, kill),
        hangs
    end.

stuck_states(_) ->
    Zeros = lists:duplicate(16, 0),
    AllZero =
        [{Alg, [0 | 0]} || Alg <- [exsss, exsp, exrop, exsplus]] ++ [{exs64, 0}] ++
            [
                {Alg, lists:split(Ahead, Zeros)}
             || Alg <- [exro928ss, exs1024s, exs1024], Ahead <- [1, 16]
            ],
    %% Out of range or the wrong length, and all zeros within a few steps.
    InEffect = [{exsss, [1 bsl 58 | 1 bsl 70]}, {exs64, -1}, {exs1024s, {[0, 0, 0], []}}],
    [
        begin
            State = rand:seed_s(Exported),
            Stuck = [
                {uniform_real_s, []},
                {list_s, [uniform_real, 999]},
                {packed_s, [uniform_real, 1]},
                {shuffle_s, [[a, b, c, d]]},
                {shuffle_s, [lists:seq(1, 500)]}
            ],
            [?assertError(zero_seed, apply(rand_nif, F, Args ++ [State])) || {F, Args} <- Stuck],
            [
                support:same(F, Args ++ [State])
             || {F, Args} <- [
                    {uniform_s, []},
                    {uniform_s, [1 bsl 99 + 1]},
                    {normal_s, []},
                    {bytes_s, [2000]},
                    {jump, []}
                ]
            ],
            ?assertMatch({[c, b, a], _}, rand_nif:shuffle_s([a, b, c], State))
        end
     || Exported <- AllZero ++ InEffect
    ],
    [
        ?assertError(zero_seed, rand_nif:draw_s(Dist, rand:seed_s(Exported)))
     || Exported <- AllZero, Dist <- [{gamma, 2, 1}, {exponential, 1}, {poisson, 999}, {zipf, 9, 1}]
    ],
    {Exsss, _} = rand:seed_s(exsss, 1),
    ?assertError(zero_seed, rand_nif:uniform_real_s({Exsss#{note => a_plug_in}, [0 | 0]})),
    %% rand turns a ring of one word round for ever.
    [
        ?assertError(badarg, apply(rand_nif, F, Args ++ [rand:seed_s({Alg, {[1], []}})]))
     || Alg <- [exro928ss, exs1024s, exs1024],
        {F, Args} <- [
            {uniform_s, []},
            {uniform_s, [6]},
            {normal_s, []},
            {uniform_real_s, []},
            {bytes_s, [1]},
            {shuffle_s, [[a, b]]}
            | [{jump, []} || Alg =/= exro928ss]
        ]
    ].

errors_explain_themselves(_) ->
    [
        support:fails(Reason, Text, Call)
     || {Reason, Text, Call} <- [
            {function_clause, "exsss, exro928ss, exrop, exs1024s", {seed, [exs928ss]}},
            {zero_seed, "argument 2: a seed is", {seed, [exsss, [0]]}},
            {function_clause, "argument 1: not an integer >= 1", {uniform, [0]}},
            {function_clause, "argument 1: not an integer >= 0", {bytes, [-1]}},
            {badarith, "argument 2: Variance must be", {normal, [0, -1]}},
            {function_clause, "argument 1: not a generator state", {uniform_s, [{exsss, [1 | 2]}]}},
            {badarith, "damaged", {bytes_s, [1, rand:seed_s({exsss, [a | 2]})]}},
            {zero_seed, "all zeros", {uniform_real_s, [rand:seed_s({exsss, [0 | 0]})]}},
            {function_clause, "not a proper list", {shuffle, [[a | b]]}},
            {function_clause, "not an mwc59 state", {mwc59, [0]}}
        ]
    ].
