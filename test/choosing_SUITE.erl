%% choice, chance, string, sample, permutation and weighted items equal what they replace.
-module(choosing_SUITE).

-compile([export_all, nowarn_export_all]).

-include_lib("stdlib/include/assert.hrl").

-import(support, [singles/3, natively/1]).
-import(support, [fails/3]).

all() ->
    [
        choice,
        chance,
        strings,
        permutations,
        samples,
        huge_populations,
        weighted_items,
        weighted_samples,
        errors
    ].

%% Both forms of the function must equal Theirs, twice over so that any short cut is taken.
equals(Theirs, Function, Args, State) ->
    rand:seed(State),
    Expected = {[Theirs() || _ <- lists:seq(1, 20)], get(rand_seed)},
    rand:seed(State),
    ?assertEqual(
        {Args, Expected},
        {Args, {[apply(rand_nif, Function, Args) || _ <- lists:seq(1, 20)], get(rand_seed)}}
    ),
    Explicit = list_to_atom(atom_to_list(Function) ++ "_s"),
    ?assertEqual(
        Expected, singles(fun(S) -> apply(rand_nif, Explicit, Args ++ [S]) end, 20, State)
    ).

nth(List) -> lists:nth(rand:uniform(length(List)), List).

choice(_) ->
    [
        begin
            equals(fun() -> nth(List) end, choice, [Population], State),
            equals(fun() -> nth(List) end, draw, [{choice, Population}], State),
            equals(
                fun() -> [nth(List) || _ <- lists:seq(1, 30)] end,
                list,
                [{choice, Population}, 30],
                State
            )
        end
     || {Population, List} <- chosen_cases:populations(), State <- chosen_cases:states()
    ].

chance(_) ->
    [
        equals(fun() -> rand:uniform() < P end, chance, [P], State)
     || P <- [0, 0.3, 1, -1, 2.5], State <- chosen_cases:states()
    ].

strings(_) ->
    [
        equals(
            fun() -> <<<<(nth(Letters))/utf8>> || _ <- lists:seq(1, Length)>> end,
            string,
            [Alphabet, Length],
            State
        )
     || Letters <- ["x", "0123456789", [$a, 16#e9, 16#20ac, 16#1f600, 0]],
        Alphabet <- [Letters, unicode:characters_to_binary(Letters)],
        Length <- [0, 1, 21, 96, 97],
        State <- chosen_cases:states()
    ],
    State = rand:seed_s(exsss, 1),
    {Positions, After} = rand_nif:list_s({uniform, 2}, 40000, State),
    Long = <<<<(element(P, {$a, 16#20ac}))/utf8>> || P <- Positions>>,
    ?assert(
        {Long, After} =:= natively(fun() -> rand_nif:string_s([$a, 16#20ac], 40000, State) end)
    ),
    ?assertMatch({<<>>, State}, rand_nif:string_s(<<>>, 0, State)).

permutations(_) ->
    [
        equals(fun() -> rand_nif:shuffle(lists:seq(1, N)) end, permutation, [N], State)
     || N <- [0, 1, 2, 50], State <- [crypto:rand_seed_alg_s(crypto_aes, "seed") | support:states()]
    ].

%% On both sides of the share from which all positions are laid out.
samples(_) ->
    Thousand = lists:seq(1, 1000),
    [
        equals(fun() -> rand_nif:sample(K, List) end, sample, [K, Population], State)
     || {Population, List} <- [{1000, Thousand} | chosen_cases:populations()],
        K <- [0, 1, 2, 3, 10, 249, 250, 1000],
        K =< length(List),
        State <- support:states()
    ].

huge_populations(_) ->
    [
        begin
            equals(fun() -> rand:uniform(Size) end, choice, [Size], State),
            %% With no two the same, each is a draw on what is left.
            Draw = fun(Done) -> 1 + rand_nif:draw({uniform_int, Done, Size - 1}) end,
            equals(fun() -> lists:map(Draw, [0, 1, 2, 3, 4]) end, sample, [5, Size], State)
        end
     || Size <- [1000000000, 1 bsl 64 - 1, 1 bsl 64, 3 bsl 200], State <- support:states()
    ].

weighted_items(_) ->
    Items = {1, 1.0, none, {a, b}, "text"},
    Weights = [3, 3, 2.5, 0, 1],
    Pairs = lists:zip(tuple_to_list(Items), Weights),
    Many = [{-I, I rem 7} || I <- lists:seq(1000, 1, -1)],
    [
        begin
            Bare = rand_nif:weighted([Weight || {_, Weight} <- Sorted]),
            Theirs = fun() -> element(1, lists:nth(rand_nif:draw(Bare), Sorted)) end,
            Weighted = binary_to_term(term_to_binary(rand_nif:weighted(Given))),
            [
                equals(Theirs, F, [Arg], State)
             || {F, Arg} <- [{draw, Weighted}, {choice, Weighted}, {draw, {choice, Weighted}}]
            ],
            equals(fun() -> [Theirs() || _ <- "123456"] end, list, [Weighted, 6], State)
        end
     || Sorted <- [Pairs, Many],
        Given <- [Sorted, maps:from_list(Sorted)],
        State <- [crypto:rand_seed_alg_s(crypto_aes, "seed") | support:states()]
    ].

%% Every ordered choice of three, against its chance. In the last case the first two
%% are all but certain, and the rest must keep their proportions.
weighted_samples(_) ->
    [
        begin
            Weighted = rand_nif:weighted(Weights),
            {Samples, _} = singles(
                fun(S) -> rand_nif:sample_s(K, Weighted, S) end, 40000, rand:seed_s(exsss, 1)
            ),
            Counts = maps:groups_from_list(fun(Sample) -> Sample end, Samples),
            Likely = [
                Case
             || {_, Chance} = Case <- orders(K, lists:enumerate(Weights)), Chance > 1.0e-9
            ],
            ?assertEqual(
                lists:sort([Order || {Order, _} <- Likely]), lists:sort(maps:keys(Counts))
            ),
            ChiSquared = lists:sum([
                math:pow(length(map_get(Order, Counts)) - 40000 * P, 2) / (40000 * P)
             || {Order, P} <- Likely
            ]),
            %% Chi-squared passes this once in 10^5, with 23 degrees of freedom.
            ?assert(ChiSquared < 64)
        end
     || {K, Weights} <- [
            {3, [1, 0, 2, 3.5, 6]}, {3, [1, 0, 2, 20, 3]}, {4, [1, 1.0e200, 0, 2, 1.0e100, 3.5, 6]}
        ]
    ],
    rand_nif:seed(exsss, 1),
    Steep = rand_nif:weighted([{I, math:pow(10, -15 * I)} || I <- lists:seq(1, 20)]),
    ?assertEqual(lists:seq(1, 20), rand_nif:sample(20, Steep)),
    Sparse = rand_nif:weighted([I rem 2 * I || I <- lists:seq(1, 20000)]),
    ?assertEqual(lists:seq(1, 20000, 2), lists:sort(rand_nif:sample(10000, Sparse))),
    fails(badarg, "number of weights that are > 0", {sample, [10001, Sparse]}),
    %% The table that the first release recorded.
    [Stored] = [Dist || {{weighted, 1, _} = Dist, _, _} <- support:data("sequences.terms")],
    ?assertEqual([1, 3, 4, 5], lists:sort(rand_nif:sample(4, Stored))).

orders(0, _) ->
    [{[], 1}];
orders(K, Left) ->
    Total = lists:sum([Weight || {_, Weight} <- Left]),
    [
        {[I | Order], Weight / Total * Chance}
     || {I, Weight} = One <- Left, {Order, Chance} <- orders(K - 1, Left -- [One])
    ].

errors(_) ->
    Empty = [[], {}, 0, chosen_cases:range(1, 0, 1), chosen_cases:range(0, 5, -2)],
    [
        fails(badarg, "argument 1: the population is empty", Call)
     || P <- Empty, Call <- [{choice, [P]}, {list, [{choice, P}, 1]}]
    ],
    [?assertEqual({[], []}, {rand_nif:sample(0, P), rand_nif:list({choice, P}, 0)}) || P <- Empty],
    fails(badarg, "argument 1: a map, a set or a stream is no population", {choice, [#{}]}),
    fails(badarg, "argument 2: a map, a set or a stream is no population", {sample, [1, #{}]}),
    [
        fails(badarg, Text, Call)
     || P <- [[a | b], -1, 2.0, <<"ab">>, chosen_cases:range(1, 2, 0)],
        {Text, Call} <- [
            {"argument 1: a population is", {choice, [P]}},
            {"argument 2: a population is", {sample, [1, P]}}
        ]
    ],
    [
        fails(badarg, "argument 1: an alphabet is", {string, [Bad, 3]})
     || Bad <- [<<>>, [], <<255>>, [16#d800], [-1], ["ab"], [$a | $b], a, <<1:3>>]
    ],
    [
        fails(badarg, "Weights must be", {weighted, [Bad]})
     || Bad <- [#{}, #{a => -1}, [{a, 1}, 2], [1, {a, 2}], [{a, 1} | b]]
    ],
    fails(badarg, "argument 1: not a number", {chance, [half]}),
    fails(badarg, "argument 2: not an integer >= 0", {string, ["a", -1]}),
    fails(badarg, "argument 1: not an integer >= 0", {permutation, [-1]}),
    fails(badarg, "size of the population", {sample, [4, 3]}),
    fails(
        badarg,
        "not a term that weighted/1",
        {choice, [erlang:append_element(rand_nif:weighted([1, 2]), {a})]}
    ).
