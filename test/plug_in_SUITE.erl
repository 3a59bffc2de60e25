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
        streams_and_sample,
        strong_generators_stay,
        the_rest_is_refused,
        errors_pass_through
    ].

repeatable() ->
    [crypto:rand_seed_alg_s(crypto_aes, "seed") | [State || {_, State} <- plug_ins:all()]].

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
            [conformance_SUITE:repeat(300, F, Args, State) || {F, Args} <- Calls],
            same(jump, [State]),
            same(jump, [])
        end
     || State <- repeatable()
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
        bulk_SUITE:check(Dist, Count, State)
     || State <- repeatable(),
        Dist <- [uniform, {uniform, 10}, {uniform, 1 bsl 80}, uniform_real, normal, {normal, 1, 2}],
        Count <- [0, 1, 300]
    ].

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
        {shuffle, [lists:seq(1, 50)]}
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
            {draw, [{gamma, 1, 1}]},
            {list, [portable_normal, 0]},
            {advance, [1]},
            {packed, [rand_nif:weighted([1]), 3]},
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
