%% The sequences that must never change, and their recorder.
-module(pinned_cases).

-export([dists/0, results/0, record/0, covariance/1]).

%% Every method of every distribution that rand lacks. A new family gets here
%% through its reference data.
dists() ->
    IsRands = fun(Dist) -> lists:member(element(1, Dist), [uniform, normal]) end,
    listed() ++ ([Dist || {Dist, _} <- references:dists(), not IsRands(Dist)] -- listed()).

listed() ->
    [
        portable_normal,
        {portable_normal, 1, 2},
        {uniform_int, -5, 5},
        {uniform_int, -1 bsl 63, 1 bsl 63 - 1},
        {uniform_int, -1 bsl 90, 1 bsl 70},
        {uniform_float, -1, 3},
        {exponential, 1},
        {exponential, 2.5},
        {log_normal, 0, 2},
        {gamma, 0.3, 2},
        {gamma, 1, 1},
        {gamma, 7.5, 0.5},
        {beta, 2, 3},
        {beta, 0.5, 4},
        {chi_squared, 1},
        {chi_squared, 9},
        {student_t, 4},
        {cauchy, 1, 2},
        {pareto, 1, 3},
        {weibull, 2, 1.5},
        {triangular, 0, 1, 4},
        {bernoulli, 0.3},
        {poisson, 4},
        {poisson, 256},
        {poisson, 257},
        {binomial, 20, 0.3},
        {binomial, 5000, 0.3},
        {binomial, 5000, 0.7},
        {geometric, 0.1},
        {hypergeometric, 52, 13, 5},
        {hypergeometric, 50000, 20000, 9000},
        {zipf, 1000, 1},
        {zipf, 1000, 1.7},
        rand_nif:weighted([1, 0, 2.5, 7, 0.125])
    ].

%% The first values on exsss, and a digest of 5,000 and the state, for each generator.
results() ->
    [
        {Dist, element(1, rand_nif:list_s(Dist, 2, hd(support:states()))), [
            erlang:phash2({Values, AlgState})
         || State <- support:states(),
            {Values, {_, AlgState}} <- [rand_nif:list_s(Dist, 5000, State)]
        ]}
     || Dist <- dists()
    ].

%% `make record-sequences'. It may add lines; changing one breaks users' seeds.
record() ->
    io:format("%% Recorded by pinned_cases:record/0. Lines may be added, never changed.~n"),
    [io:format("~w.~n", [Result]) || Result <- results()].

%% Correlations that halve with each step apart.
covariance(Dimension) ->
    Places = lists:seq(1, Dimension),
    [[I * J * math:pow(-0.5, abs(I - J)) || J <- Places] || I <- Places].
