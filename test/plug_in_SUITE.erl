%% States that the native code does not know: crypto's and users'.
-module(plug_in_SUITE).

-compile([export_all, nowarn_export_all]).

-include_lib("stdlib/include/assert.hrl").

-import(support, [same/2, singles/3]).

all() ->
    [
        draws_as_rand,
        side_effects_happen_once,
        bytes_callback,
        bulk_as_rand,
        same_samplers_same_words,
        any_width_of_word,
        stuck_plug_ins,
        streams_and_sample,
        strong_generators_stay,
        the_rest_is_refused,
        errors_pass_through
    ].

draws_as_rand(_) ->
    Calls = [
        {uniform, []},
        {uniform, [1000]},
        {uniform, [1 bsl 60]},
        {uniform, [1 bsl 130 + 1]},
        {uniform_real, []},
        {normal, []},
        {normal, [1, 2]},
        {bytes, [0]},
        {bytes, [100]}
    ],
    [
        begin
            [support:repeat(300, F, Args, State) || {F, Args} <- Calls],
            same(jump, [State]),
            same(jump, [])
        end
     || State <- plug_ins:repeatable()
    ].

side_effects_happen_once(_) ->
    Next = fun(State) ->
        {Word, Inner} = rand:exsp_next(get(inner)),
        put(inner, Inner),
        {Word, State}
    end,
    State = {#{type => impure, bits => 58, next => Next}, none},
    Run = fun(Draw) ->
        put(inner, [1 bsl 50 | 12345]),
        {singles(Draw, 5000, State), get(inner)}
    end,
    ?assertEqual(Run(fun rand:normal_s/1), Run(fun rand_nif:normal_s/1)),
    ?assertEqual(Run(fun rand:uniform_real_s/1), Run(fun rand_nif:uniform_real_s/1)).

%% OTP 29's, honoured on every host.
bytes_callback(_) ->
    {Handler, Words} = rand:seed_s(exsss, 1),
    State = {Handler#{bytes => fun(Size, S) -> {binary:copy(<<7>>, Size), S} end}, Words},
    ?assertEqual({<<7, 7, 7>>, State}, rand_nif:bytes_s(3, State)),
    support:otp() >= 29 andalso same(bytes_s, [3, State]).

bulk_as_rand(_) ->
    [
        bulk:check(Dist, Count, State)
     || State <- plug_ins:repeatable(),
        Dist <- [uniform, {uniform, 10}, {uniform, 1 bsl 80}, uniform_real, normal, {normal, 1, 2}],
        Count <- [0, 1, 300]
    ].

%% A renamed built-in is a plug-in with the built-in's words. So it must give the
%% same values, and ending in the same state shows that it gave no word too many.
same_samplers_same_words(_) ->
    Loot = rand_nif:weighted([{a, 1.0e30}, {b, 1}, {c, 0}, {d, 2}]),
    Calls =
        [
            {F, Args}
         || Dist <- pinned_cases:dists(), {F, Args} <- [{draw_s, [Dist]}, {list_s, [Dist, 600]}]
        ] ++
            [
                {packed_s, [{gamma, 0.5, 1}, 1500, f32]},
                {packed_s, [uniform, 700, f32]},
                {packed_s, [{uniform_int, 0, 1 bsl 64 - 1}, 9, u64]},
                {draw_s, [{uniform_int, 0, 3 bsl 70000}]},
                {draw_s, [{dirichlet, lists:duplicate(20000, 0.5)}]},
                {draw_s, [{multinomial, 10000000, lists:seq(1, 20000)}]},
                {sample_s, [3, Loot]},
                {sample_s, [900, rand_nif:weighted(lists:seq(1, 1000))]},
                {sample_s, [900, 1000]},
                {sample_s, [9, 1 bsl 80]},
                {string_s, [[$a, 16#1f600], 99]},
                {list_s, [{choice, {a, b, c}}, 9]}
            ],
    [
        begin
            {Value, {_, After}} = apply(rand_nif, F, Args ++ [State]),
            PlugIn = Handler#{type := renamed},
            support:assert_identical(
                {F, Args, {Value, {PlugIn, After}}},
                {F, Args, apply(rand_nif, F, Args ++ [{PlugIn, AlgState}])}
            )
        end
     || Alg <- [exsss, exs1024s, exsplus],
        {Handler, AlgState} = State <- [rand:seed_s(Alg, 3)],
        {F, Args} <- Calls
    ].

any_width_of_word(_) ->
    Below = fun(Count) ->
        fun(S) ->
            {N, Next} = rand:uniform_s(Count, S),
            {N - 1, Next}
        end
    end,
    Handlers =
        [#{bits => Bits, next => Below(1 bsl Bits)} || Bits <- [1, 31, 52, 53, 100]] ++
            [#{max => Max, next => Below(Max + 1)} || Max <- [5, 1000000, 3 bsl 60]] ++
            [
                #{
                    next => Below(2),
                    uniform_n => fun(N, {H, S}) ->
                        {X, Next} = rand:uniform_s(N, S),
                        {X, {H, Next}}
                    end
                }
            ],
    Thirds = [{1, 1 / 3}, {2, 2 / 3}],
    Exponential = [{X / 2, 1 - math:exp(-X / 2)} || X <- lists:seq(1, 8)],
    [
        begin
            {Values, _} = Batch = rand_nif:list_s(Dist, 3000, State),
            ?assertEqual(Batch, singles(fun(S) -> rand_nif:draw_s(Dist, S) end, 3000, State)),
            %% Chi-squared passes this once in 10^5, with 8 degrees of freedom.
            ?assertMatch(
                {_, Fit} when Fit < 37.4, {Dist, fit:chi_squared(Values, Points)}
            )
        end
     || State <- [
            crypto:rand_seed_alg_s(crypto_aes, "seed")
            | [{H#{type => odd}, rand:seed_s(exsss, 1)} || H <- Handlers]
        ],
        {Dist, Points} <- [
            {{uniform_int, 1, 3}, Thirds},
            {{exponential, 1}, Exponential},
            {{gamma, 1, 1}, Exponential}
        ]
    ].

stuck_plug_ins(_) ->
    Constant = fun(Handler, Word) ->
        {Handler#{type => stuck, next => fun(S) -> {Word, S} end}, 0}
    end,
    ?assertError(
        zero_seed, rand_nif:list_s({uniform_int, 1, 3}, 999, Constant(#{bits => 58}, 1 bsl 58 - 1))
    ),
    ?assertError(zero_seed, rand_nif:draw_s({bernoulli, 0.5}, Constant(#{max => 5}, 5))),
    ?assertError(badarg, rand_nif:draw_s({bernoulli, 0.5}, Constant(#{}, 5))).

streams_and_sample(_) ->
    State = crypto:rand_seed_alg_s(crypto_aes, "seed"),
    Second = rand:jump(State),
    ?assertEqual({[State, Second], rand:jump(Second)}, rand_nif:streams_s(2, State)),
    {Shuffled, After} = rand_nif:shuffle_s(lists:seq(1, 9), State),
    ?assertEqual({lists:sublist(Shuffled, 4), After}, rand_nif:sample_s(4, lists:seq(1, 9), State)).

strong_generators_stay(_) ->
    Calls = [
        {uniform, []},
        {uniform, [1 bsl 100]},
        {normal, []},
        {bytes, [16]},
        {list, [uniform, 5]},
        {packed, [normal, 5]},
        {shuffle, [lists:seq(1, 50)]},
        {list, [{uniform_int, $a, $z}, 16]},
        {draw, [{laplace, 0, 1}]},
        {string, [<<"abcdef">>, 40]},
        {sample, [5, 1 bsl 40]}
    ],
    [
        begin
            {Handler, _} = State = crypto:rand_seed_alg_s(Alg),
            Draw = fun() ->
                rand_nif:seed(State),
                apply(rand_nif, F, Args)
            end,
            ?assertNotEqual(Draw(), Draw()),
            ?assertMatch({Handler, _}, get(rand_seed))
        end
     || Alg <- [crypto, crypto_cache], {F, Args} <- Calls
    ].

the_rest_is_refused(_) ->
    State = crypto:rand_seed(),
    [
        begin
            {Reason, Text} = support:explanation(fun() -> apply(rand_nif, F, Args) end),
            ?assertEqual(not_implemented, Reason),
            ?assertMatch({match, _}, re:run(Text, "built-in generators|has no jump")),
            ?assertEqual(State, get(rand_seed))
        end
     || {F, Args} <- [
            {split, []},
            {derive, [1]},
            {advance, [1]},
            {streams, [2]},
            {jump, []}
        ]
    ].

errors_pass_through(_) ->
    [
        same(
            F,
            Args ++ [{#{type => broken, bits => Bits, next => fun(_) -> erlang:Class(oops) end}, 0}]
        )
     || Class <- [error, exit, throw],
        Bits <- [58, 64],
        {F, Args} <- [{normal_s, []}, {bytes_s, [9]}]
    ].
