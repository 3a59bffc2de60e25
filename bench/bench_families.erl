%% Every family, with a row for each of its methods.
-module(bench_families).

-export([rows/0, name/1]).

%% With the call that NumPy's users make, as python_peers.py takes it.
-spec rows() -> [{rand_nif:dist(), string()}].
rows() ->
    Rows = [
        {uniform, "random()"},
        {uniform_real, "random()"},
        {{uniform, 1000}, "integers(1, 1001)"},
        {{uniform_int, -500, 500}, "integers(-500, 501)"},
        {{uniform_float, -1, 3}, "uniform(-1, 3)"},
        {normal, "standard_normal()"},
        {{portable_normal, 5, 4}, "normal(5, 2)"},
        {{exponential, 1}, "standard_exponential()"},
        {{log_normal, 0, 1}, "lognormal(0, 1)"},
        {{gamma, 2.5, 1}, "standard_gamma(2.5)"},
        {{gamma, 0.5, 1}, "standard_gamma(0.5)"},
        {{beta, 2, 5}, "beta(2, 5)"},
        {{beta, 0.5, 0.5}, "beta(0.5, 0.5)"},
        {{chi_squared, 7}, "chisquare(7)"},
        {{student_t, 5}, "standard_t(5)"},
        {{student_t, 1}, "standard_t(1)"},
        {{cauchy, 0, 1}, "standard_cauchy()"},
        {{pareto, 1, 3}, "pareto(3)"},
        {{weibull, 1, 1.5}, "weibull(1.5)"},
        {{triangular, 0, 1, 4}, "triangular(0, 1, 4)"},
        {{laplace, 0, 1}, "laplace(0, 1)"},
        {{logistic, 0, 1}, "logistic(0, 1)"},
        {{gumbel, 0, 1}, "gumbel(0, 1)"},
        {{rayleigh, 1}, "rayleigh(1)"},
        {{wald, 1, 2}, "wald(1, 2)"},
        {{von_mises, 0, 4}, "vonmises(0, 4)"},
        {{power, 2.5}, "power(2.5)"},
        {{log_uniform, 1, 1000}, "log_uniform(1, 1000)"},
        {{f, 5, 10}, "f(5, 10)"},
        {{f, 1, 10}, "f(1, 10)"},
        {{noncentral_chi_squared, 4, 3}, "noncentral_chisquare(4, 3)"},
        {{noncentral_chi_squared, 2, 3}, "noncentral_chisquare(2, 3)"},
        {{noncentral_chi_squared, 1, 3}, "noncentral_chisquare(1, 3)"},
        {{noncentral_chi_squared, 0.5, 3}, "noncentral_chisquare(0.5, 3)"},
        {{noncentral_f, 5, 10, 3}, "noncentral_f(5, 10, 3)"},
        {{noncentral_f, 1, 10, 3}, "noncentral_f(1, 10, 3)"},
        {{noncentral_f, 2, 10, 3}, "noncentral_f(2, 10, 3)"},
        {{truncated_normal, 0, 1, -1, 2}, "truncnorm(-1, 2)"},
        {{truncated_normal, 0, 1, 5, infinity}, "truncnorm(5, inf)"},
        {{truncated_normal, 0, 1, 0.1, 0.2}, "truncnorm(0.1, 0.2)"},
        {{bernoulli, 0.3}, "binomial(1, 0.3)"},
        {{poisson, 4}, "poisson(4)"},
        {{poisson, 140}, "poisson(140)"},
        {{poisson, 10000}, "poisson(10000)"},
        {{binomial, 20, 0.3}, "binomial(20, 0.3)"},
        {{binomial, 100000, 0.3}, "binomial(100000, 0.3)"},
        {{geometric, 0.1}, "geometric(0.1)"},
        {{hypergeometric, 52, 13, 13}, "hypergeometric(13, 39, 13)"},
        {{hypergeometric, 50000, 20000, 9000}, "hypergeometric(20000, 30000, 9000)"},
        {{zipf, 1000000, 1.3}, "zipf(1.3)"},
        {{negative_binomial, 5, 0.4}, "negative_binomial(5, 0.4)"},
        {{negative_binomial, 5, 0.01}, "negative_binomial(5, 0.01)"},
        {{negative_binomial, 0.5, 0.001}, "negative_binomial(0.5, 0.001)"},
        {{negative_binomial, 2, 1.0e-12}, "negative_binomial(2, 1e-12)"},
        {{log_series, 0.6}, "logseries(0.6)"},
        {{log_series, 0.999}, "logseries(0.999)"},
        {rand_nif:weighted(lists:seq(1, 1000)), "choice(1000)"},
        {
            {multivariate_normal, [0, 0, 0], [[2, 1, 0], [1, 2, 1], [0, 1, 2]]},
            "multivariate_normal([0, 0, 0], [[2, 1, 0], [1, 2, 1], [0, 1, 2]])"
        },
        {{dirichlet, [1, 2, 3, 4]}, "dirichlet([1, 2, 3, 4])"},
        {{dirichlet, [0.2, 0.2, 0.2]}, "dirichlet([0.2] * 3)"},
        {{unit_sphere, 3}, "unit_sphere(3)"},
        {{multinomial, 20, [1, 1, 1, 1]}, "multinomial(20, [0.25] * 4)"},
        {{multinomial, 10000, [1, 1, 1, 1]}, "multinomial(10000, [0.25] * 4)"},
        {{multinomial, 1000, [997, 1, 1, 1]}, "multinomial(1000, [0.997] + [0.001] * 3)"},
        {
            {multivariate_hypergeometric, [13, 13, 13, 13], 5},
            "multivariate_hypergeometric([13] * 4, 5)"
        },
        {
            {multivariate_hypergeometric, [13, 13, 13, 13], 13},
            "multivariate_hypergeometric([13] * 4, 13)"
        },
        {
            {multivariate_hypergeometric, [5000, 3000, 2000], 2000},
            "multivariate_hypergeometric([5000, 3000, 2000], 2000)"
        }
    ],
    Listed = [family(Dist) || {Dist, _} <- Rows],
    %% So that a new family is measured before it has a row, though without a peer.
    Others = [
        {Dist, "none()"}
     || {Dist, _} <- references:dists(), not lists:member(family(Dist), Listed)
    ],
    [Row || {Dist, _} = Row <- Rows ++ Others, bench_timer:is_selected(name(Dist))].

-spec family(rand_nif:dist()) -> atom().
family(Name) when is_atom(Name) -> Name;
family(Dist) -> element(1, Dist).

-spec name(rand_nif:dist()) -> string().
name({weighted, _, Table}) ->
    integer_to_list(byte_size(Table) div 12) ++ " weights";
name({multivariate_normal, Means, _}) ->
    "multivariate_normal of " ++ integer_to_list(length(Means));
name(Dist) ->
    lists:flatten(string:replace(lists:flatten(io_lib:format("~w", [Dist])), ",", ", ", all)).
