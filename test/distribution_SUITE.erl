%% The distributions have their textbook shapes, fixed sequences and clear errors.
%%
%% Draws are compared with CDFs from SciPy and mpmath, at over a hundred ordinary and extreme sets
%% of parameters, on all eight generators. Each comparison must also reject a slightly wrong parameter.
-module(distribution_SUITE).

-compile([export_all, nowarn_export_all]).

-include_lib("stdlib/include/assert.hrl").

-define(DRAWS, 100000).

all() ->
    [
        goodness_of_fit,
        every_family_is_covered,
        weighted_fits,
        tails_fit,
        sequences_are_pinned,
        no_platform_maths,
        portable_normal_follows_normal,
        degenerate_parameters,
        integers_and_floats_agree,
        bad_parameters,
        overflow,
        weighted_terms
    ].

goodness_of_fit(_) ->
    Failures = [
        Failure
     || {Dist, Wrong, Limit, Points} <- references:cases(),
        Failure <- fit_failures(Dist, Wrong, Limit, Points)
    ],
    ?assertEqual([], Failures).

fit_failures(Dist, Wrong, Limit, Points) ->
    ChiSquared = fun(D, State) ->
        fit:chi_squared(values(D, State), Points)
    end,
    [
        {misfit, Dist, Alg, X}
     || {#{type := Alg}, _} = S <- support:states(), X <- [ChiSquared(Dist, S)], X > Limit
    ] ++
        [{not_rejected, Wrong, X} || X <- [ChiSquared(Wrong, hd(support:states()))], X =< Limit].

values({sum, Weights, Dist}, State) ->
    Sum = fun(Vector) ->
        lists:sum(lists:zipwith(fun erlang:'*'/2, Weights, lists:sublist(Vector, length(Weights))))
    end,
    lists:map(Sum, values(Dist, State));
values(Dist, State) ->
    element(1, rand_nif:list_s(Dist, ?DRAWS, State)).

every_family_is_covered(_) ->
    Name = fun
        (Dist) when is_atom(Dist) -> Dist;
        (Dist) -> element(1, Dist)
    end,
    Families =
        lists:usort([Family || {Family, _, _} <- rand_nif_native:families()]) -- [uniform_real],
    ?assertEqual([], Families -- [Name(Dist) || {Dist, _} <- references:dists()]),
    ?assertEqual([normal, uniform], Families -- lists:map(Name, pinned_cases:dists())).

weighted_fits(_) ->
    Fit = fun(Weights, Wrong) ->
        Total = lists:sum([W / 8 || W <- Weights]),
        {Points, _} = lists:mapfoldl(
            fun({I, W}, Sum) -> {{I, (Sum + W / 8) / Total}, Sum + W / 8} end,
            0,
            lists:droplast([Entry || {_, W} = Entry <- lists:enumerate(Weights), W > 0])
        ),
        %% Chi-squared passes this once in 10^5, with 7 degrees of freedom.
        fit_failures(rand_nif:weighted(Weights), rand_nif:weighted(Wrong), 35.3, Points)
    end,
    ?assertEqual(
        [], Fit([1, 0, 2, 3.5, 40, 0, 6, 7, 8, 0.25], [1, 0, 2, 3.5, 40, 0, 6.5, 7, 8, 0.25])
    ),
    ?assertEqual([], Fit([1.0e308, 1.7e308, 1 bsl 1020], [1.06e308, 1.7e308, 1 bsl 1020])),
    rand_nif:seed(exsss, 1),
    ?assertEqual(
        [2, 4],
        lists:usort(rand_nif:list(rand_nif:weighted([0, 5.0e-324, 0.0, 5.0e-324, 0]), ?DRAWS))
    ).

%% The rare paths of the samplers that are our own, which 100,000 draws barely touch.
tails_fit(_) ->
    Exponential = [{X / 4, 1 - math:exp(-X / 4)} || X <- lists:seq(1, 44)],
    Gamma2 = [{X / 4, 1 - (1 + X / 4) * math:exp(-X / 4)} || X <- lists:seq(1, 44)],
    Poisson = lists:foldl(
        fun(K, [{_, Sum} | _] = Points) ->
            [{K, Sum + math:exp(K * math:log(300) - 300 - log_factorial(K))} | Points]
        end,
        [{0, 0.0}],
        lists:seq(1, 366)
    ),
    [
        %% Chi-squared passes this once in 10^5, with 44 degrees of freedom.
        ?assert(
            fit:chi_squared(element(1, rand_nif:list_s(Dist, 4000000, rand:seed_s(exsss, 1))), Points) <
                96
        )
     || {Dist, Points} <- [
            {{exponential, 1}, Exponential},
            {{gamma, 2, 1}, Gamma2},
            {{poisson, 300}, lists:reverse([P || {K, _} = P <- Poisson, K >= 237, K rem 3 =:= 0])}
        ]
    ].

log_factorial(K) -> lists:sum([math:log(I) || I <- lists:seq(1, K)]).

%% The recorded weighted term is also one that an earlier build prepared.
sequences_are_pinned(_) ->
    {Recorded, Results} = {support:data("sequences.terms"), pinned_cases:results()},
    ?assertEqual({[], []}, {Recorded -- Results, Results -- Recorded}).

%% Only rand's own normal and NumPy's streams may use the C library's maths.
no_platform_maths(_) ->
    Imports = os:cmd("nm -D --undefined-only '" ++ support:library() ++ "'"),
    Maths = "\\b(exp|expm1|log|log1p|log2|pow|tan|sin|cos)\\b",
    case os:type() of
        {unix, linux} ->
            {match, Found} = re:run(Imports, Maths, [global, {capture, first, list}]),
            ?assertEqual([["exp"], ["log"], ["log1p"]], lists:usort(Found));
        _ ->
            {skip, "This reads ELF symbols."}
    end.

%% The same Ziggurat: only the last bits of the tail can differ.
portable_normal_follows_normal(_) ->
    State = rand:seed_s(exsss, 1),
    {Platform, After} = support:singles(fun rand:normal_s/1, ?DRAWS, State),
    {Portable, After} = rand_nif:list_s(portable_normal, ?DRAWS, State),
    ?assertEqual([], [
        X
     || {X, Y} <- lists:zip(Platform, Portable), X /= Y, abs(X) < 3.65 orelse abs(X - Y) > 1.0e-14
    ]).

degenerate_parameters(_) ->
    rand_nif:seed(exsss, 1),
    [
        ?assertEqual({Dist, [Only]}, {Dist, lists:usort(rand_nif:list(Dist, 500))})
     || {Dist, Only} <- [
            {{normal, 2, 0}, 2.0},
            {{log_normal, 0, 0}, 1.0},
            {{uniform, 1}, 1},
            {{uniform_int, -4, -4}, -4},
            {{uniform_int, 1 bsl 70, 1 bsl 70}, 1 bsl 70},
            {{uniform_float, 3, 3}, 3.0},
            {{uniform_float, 1, 1.0000000000000002}, 1.0},
            {{triangular, 2, 2, 2}, 2.0},
            {{bernoulli, 0}, 0},
            {{bernoulli, 1}, 1},
            {{poisson, 0}, 0},
            {{binomial, 0, 0.5}, 0},
            {{binomial, 9, 0}, 0},
            {{binomial, 1 bsl 53, 1}, 1 bsl 53},
            {{geometric, 1}, 1},
            {{hypergeometric, 0, 0, 0}, 0},
            {{hypergeometric, 9, 9, 4}, 4},
            {{hypergeometric, 9, 3, 9}, 3},
            {{zipf, 1, 2}, 1},
            {{zipf, 9, 1.0e300}, 1},
            {{log_uniform, 3, 3}, 3.0},
            {{truncated_normal, 0, 1, 2, 2}, 2.0},
            {{truncated_normal, 1, 0, 0, 2}, 1.0},
            {{truncated_normal, 9, 0, 0, 2}, 2.0},
            {{negative_binomial, 3, 1}, 0},
            {{log_series, 0}, 1},
            {{multivariate_normal, [1, 2], [[0, 0], [0, 0]]}, [1.0, 2.0]},
            {{dirichlet, [0.001]}, [1.0]},
            {{multinomial, 0, [1, 2]}, [0, 0]},
            {{multinomial, 7, [0, 2, 0]}, [0, 7, 0]},
            {{multivariate_hypergeometric, [3, 0, 4], 7}, [3, 0, 4]},
            {{multivariate_hypergeometric, [0], 0}, [0]},
            {rand_nif:weighted([7]), 1}
        ]
    ].

integers_and_floats_agree(_) ->
    State = rand:seed_s(exsss, 1),
    [
        ?assertEqual(
            rand_nif:list_s(Dist, 20, State),
            rand_nif:list_s(list_to_tuple([Name | [float(P) || P <- Parameters]]), 20, State)
        )
     || Dist <- [{gamma, 1 bsl 100, 2} | pinned_cases:dists()],
        is_tuple(Dist),
        [Name | Parameters] <- [tuple_to_list(Dist)],
        lists:all(
            fun(P) -> is_float(P) orelse (is_integer(P) andalso trunc(float(P)) =:= P) end,
            Parameters
        )
    ].

bad_parameters(_) ->
    Cases = [
        {{uniform, 0}, "N must be an integer >= 1"},
        {{uniform, 2.0}, "N must be an integer"},
        {{uniform, -1 bsl 70}, "N must"},
        {{normal, a, 1}, "Mean must be a number"},
        {{normal, 0, -1}, "Variance must be a number >= 0"},
        {{portable_normal, 1 bsl 2000, 1}, "Mean must"},
        {{uniform_int, 0.5, 2}, "Low must be an integer"},
        {{uniform_int, 3, 2}, "High must be an integer >= Low"},
        {{uniform_float, 3, 2}, "High must be a number >= Low"},
        {{exponential, 0}, "Rate must be a number > 0"},
        {{log_normal, 0, -1}, "Variance must"},
        {{gamma, -1, 1}, "Shape must"},
        {{gamma, 1, -1}, "Scale must"},
        {{beta, -1, 1}, "A must"},
        {{beta, 0, 0}, "B must be a number > 0, since A is 0"},
        {{beta, 1, "1"}, "B must"},
        {{chi_squared, -1}, "K must"},
        {{student_t, -2}, "Df must"},
        {{cauchy, 0, -1}, "Scale must"},
        {{pareto, 1, 0}, "Shape must"},
        {{weibull, -1, 1}, "Scale must"},
        {{triangular, 0, 5, 4}, "Mode must be a number from Min to Max"},
        {{triangular, 1, 1, 0}, "Max must"},
        {{bernoulli, 1.01}, "P must be a number from 0 to 1"},
        {{poisson, -1}, "Mean must be a number from 0 to 1.0e15"},
        {{binomial, 2.5, 0.5}, "N must be an integer"},
        {{binomial, 2, -0.1}, "P must"},
        {{geometric, 0}, "P must"},
        {{hypergeometric, 5, 6, 1}, "Successes must"},
        {{hypergeometric, 5, 1, 6}, "Draws must"},
        {{hypergeometric, 1 bsl 53, 1, 1}, "Population must"},
        {{zipf, 0, 1}, "N must"},
        {{zipf, 5, -1}, "S must"},
        {{laplace, 0, -1}, "Scale must"},
        {{wald, -1, 1}, "Mean must"},
        {{von_mises, 0, -1}, "Kappa must"},
        {{log_uniform, 0, 1}, "Low must"},
        {{noncentral_f, 1, 1, -1}, "Lambda must"},
        {{truncated_normal, 0, 1, infinity, infinity}, "Low must be a number or neg_infinity"},
        {{truncated_normal, 0, 1, 2, 1}, "High must be a number >= Low"},
        {{normal, infinity, 1}, "Mean must"},
        {{negative_binomial, 1, 0}, "P must"},
        {{log_series, 1}, "P must be a number from 0 to below 1"},
        {{multivariate_normal, [], []}, "Means must"},
        {{multivariate_normal, [0, 0], [[1, 0], [0]]}, "as many rows and columns"},
        {{multivariate_normal, [0, 0], [[1, 0], [0, 1, 0]]}, "as many rows and columns"},
        {{multivariate_normal, [0, 0], [[1, 0.5], [0.4, 1]]}, "must be symmetric"},
        {{multivariate_normal, [0, 0], [[1, 2], [2, 1]]}, "is indefinite"},
        {{multivariate_normal, [0, 0], [[0, 1], [1, 0]]}, "is indefinite"},
        {{multivariate_normal, [0, 0], [[1.0e20, 0], [0, -1.0e12]]}, "is indefinite"},
        {{dirichlet, [0, 0]}, "Alphas must"},
        {{dirichlet, [1, -1]}, "Alphas must"},
        {{dirichlet, [1 | 2]}, "Alphas must"},
        {{unit_sphere, 0}, "Dimensions must"},
        {{multinomial, 3, [0, 0]}, "Weights must"},
        {{multivariate_hypergeometric, [1.5], 1}, "Counts must"},
        {{multivariate_hypergeometric, [1, 2], 4}, "Draws must"},
        {{lognormal, 0, 1}, "did you mean {log_normal, Mean, Variance}?"},
        {{uniform, 1, 10}, "did you mean {uniform_int, Low, High} or {uniform_float, Low, High}?"},
        {{poison, 3}, "did you mean {poisson, Mean}?"},
        {{zzz, 3}, "which docs/distributions.md lists"},
        {gamma, "{gamma, Shape, Scale}"},
        {{normal}, "not one of"},
        {{gauss, 0, 1}, "did you mean {normal, Mean, Variance}?"}
    ],
    [
        support:fails(badarg, Text, Call)
     || {Dist, Text} <- Cases,
        Call <- [{draw, [Dist]}, {list, [Dist, 0]}, {list, [Dist, 99]}, {packed, [Dist, 5]}]
    ],
    [
        support:fails(badarg, "argument 2: not an integer >= 0", {F, [uniform, N]})
     || F <- [list, packed], N <- [-1, 1.0]
    ].

overflow(_) ->
    [
        support:fails(badarith, "not finite", {F, [Dist, 5000]})
     || F <- [list, packed],
        Dist <- [
            {log_normal, 700, 100},
            {pareto, 1, 0.001},
            {gamma, 3, 1.0e308},
            {exponential, 3.0e-308},
            {cauchy, 0, 1.0e308},
            {weibull, 1, 0.0001},
            {student_t, 0.0001}
        ]
    ],
    support:fails(badarith, "not finite", {draw, [{log_normal, 1000, 0}]}),
    support:fails(badarg, "N must be from -2^63 to 2^63-1", {packed, [{uniform, 1 bsl 63}, 1]}),
    support:fails(badarg, "Low must be from -2^63", {packed, [{uniform_int, -1 bsl 63 - 1, 0}, 1]}).

weighted_terms(_) ->
    Prepared = rand_nif:weighted(lists:seq(1, 100000)),
    State = rand:seed_s(exsss, 1),
    ?assertEqual(
        rand_nif:list_s(Prepared, 9, State),
        rand_nif:list_s(binary_to_term(term_to_binary(Prepared)), 9, State)
    ),
    [
        support:fails(badarg, "Weights must be", {weighted, [Bad]})
     || Bad <- [[], [0, 0.0], [1, -1], [1, a], [1 | 2], [1 bsl 1024], x]
    ],
    [
        support:fails(badarg, "not a term that weighted/1 returned", {draw, [Forged]})
     || Forged <- [
            {weighted, [1, 2]},
            {weighted, 2, element(3, Prepared)},
            {weighted, 1, <<>>},
            {weighted, 1, <<0:100/unit:8>>},
            {weighted, 1, <<0:64, 1:32/little>>},
            {weighted, 1, <<-1:64, 0:32>>}
        ]
    ].
