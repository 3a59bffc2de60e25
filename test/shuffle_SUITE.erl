%% shuffle is OTP 29's on every host; shuffle and sample are uniform.
-module(shuffle_SUITE).

-compile([export_all, nowarn_export_all]).

-include_lib("stdlib/include/assert.hrl").

all() ->
    [
        as_recorded,
        as_live_rand,
        native_equals_erlang,
        errors,
        permutation_counts,
        subset_counts,
        samples
    ].

as_recorded(_) ->
    ?assertEqual(support:data("shuffles.terms"), shuffle_cases:results(rand_nif)).

as_live_rand(_) ->
    case support:otp() >= 29 of
        true ->
            Others = [
                crypto:rand_seed_alg_s(crypto_aes, "seed"),
                rand:seed_s({exsss, [1 bsl 70 + 5 | -9]}),
                rand:seed_s({exs1024s, [1 | 2]}),
                rand:seed_s({exro928ss, {[1 | lists:duplicate(15, 0)], []}}),
                {#{type => nothing}, 1}
                | [State || {Name, State} <- plug_ins:all(), Name =/= dummy]
            ],
            [
                support:repeat(5, shuffle, [lists:seq(1, Length)], State)
             || State <- support:states() ++ Others, Length <- lists:seq(0, 70) ++ [500]
            ],
            [support:same(shuffle, [Bad]) || Bad <- [a, [a | b], [1, 2, 3, 4, 5 | x], {}]];
        false ->
            {comment, "This host has no rand:shuffle/1; as_recorded covers it."}
    end.

%% On both sides of each threshold: stack, one word, dirty scheduler, 16-bit piles.
native_equals_erlang(_) ->
    [
        begin
            List = [{item, I} || I <- lists:seq(1, Length)],
            Native = support:natively(fun() -> rand_nif:shuffle_s(List, State) end),
            support:assert_identical(rand_nif_shuffle:in_erlang(List, State), Native)
        end
     || State <- support:states(),
        Length <- lists:seq(4, 140) ++ [11111, 11112, 65535, 65536, 65537]
    ].

errors(_) ->
    State = rand_nif:seed(exsss, 1),
    [?assertError(function_clause, rand_nif:shuffle(Bad)) || Bad <- [a, [a | b], [1, 2, 3, 4 | x]]],
    [?assertError(function_clause, rand_nif:shuffle_s(L, nope)) || L <- [[], [1, 2], [1, 2, 3, 4]]],
    [
        ?assertError(badarg, rand_nif:sample(K, List))
     || {K, List} <- [{-1, [a]}, {2, [a]}, {1.0, [a]}, {1, [a | b]}, {0, a}, {1 bsl 70, []}]
    ],
    ?assertEqual(State, get(rand_seed)).

permutation_counts(_) ->
    [
        uniform_over(Orders, fun(S) -> rand_nif:shuffle_s(lists:seq(1, Length), S) end, State)
     || {Length, Orders} <- [{2, 2}, {3, 6}, {4, 24}, {5, 120}], State <- support:states()
    ].

subset_counts(_) ->
    [
        uniform_over(Choices, fun(S) -> rand_nif:sample_s(K, lists:seq(1, Length), S) end, State)
     || {K, Length, Choices} <- [{1, 7, 7}, {2, 6, 30}, {3, 6, 120}, {4, 4, 24}],
        State <- support:states()
    ],
    %% The test can fail: a tenth of the time, this sorts its pair.
    Biased = fun(S) ->
        {[Dice], Next} = rand_nif:list_s({uniform, 10}, 1, S),
        {Pair, Last} = rand_nif:sample_s(2, lists:seq(1, 6), Next),
        {
            case Dice of
                1 -> lists:sort(Pair);
                _ -> Pair
            end,
            Last
        }
    end,
    ?assertError({assert, _}, uniform_over(30, Biased, rand:seed_s(exsss, 1))).

samples(_) ->
    rand_nif:seed(exsss, 1),
    ?assertEqual([], rand_nif:sample(0, [])),
    %% Recorded: a seed must keep giving the same samples.
    Small = rand_nif:sample(3, [a, b, c]),
    ?assertEqual([[c, a, b], [18, 20, 40, 37, 32, 43]], [
        Small, rand_nif:sample(6, lists:seq(1, 49))
    ]),
    Many = lists:seq(1, 100000),
    ?assertEqual(Many, lists:sort(rand_nif:sample(100000, Many))).

uniform_over(Outcomes, Draw, State) ->
    Draws = 24000,
    {Results, _} = support:singles(Draw, Draws, State),
    Counts = [
        length(Group)
     || Group <- maps:values(maps:groups_from_list(fun(X) -> X end, Results))
    ],
    ?assertEqual(Outcomes, length(Counts)),
    Expected = Draws / Outcomes,
    ChiSquared = lists:sum([(Count - Expected) * (Count - Expected) / Expected || Count <- Counts]),
    %% Laurent and Massart's bound, for a chance under e^-10.
    ?assert(ChiSquared < (Outcomes - 1) + 2 * math:sqrt(10 * (Outcomes - 1)) + 20).
