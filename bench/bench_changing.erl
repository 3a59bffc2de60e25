%% Parameters that change at every draw: singly, and with `{each, ...}'.
-module(bench_changing).

-export([run/0, each/0]).

-define(COUNT, 100000).
%% Too many for any cache.
-define(VARIETY, 20000).

%% Goes round a list of inputs, with a plain call in a tight loop.
-define(OVER(Inputs, Input, Call), fun(Calls) ->
    _ = rand:seed(exsss, 1),
    (fun
        Loop(0, _) ->
            ok;
        Loop(Left, []) ->
            Loop(Left, persistent_term:get(Inputs));
        Loop(Left, [Input | Rest]) ->
            bench_timer:keep(Call),
            Loop(Left - 1, Rest)
    end)(
        Calls, []
    )
end).

%% A parameter is a number, or is drawn between two for each value.
-type parameter() :: number() | {number(), number()} | [parameter()].

-spec run() -> ok.
run() ->
    _ = rand:seed(exsss, 1),
    bench_timer:heading("One draw, new parameters each time", [
        "call", "peer", "peer ns", "our ns", "target", "times faster"
    ]),
    Draw = ?OVER(changing, Dist, rand_nif:draw(Dist)),
    Single = fun({Form, Peer, Target, Theirs, Ours}) ->
        persistent_term:put(changing, [dist(Form) || _ <- lists:seq(1, ?VARIETY)]),
        persistent_term:put(repeated, lists:duplicate(?VARIETY, dist(Form))),
        {TheirTime, OurTime, Ratio} = bench_timer:versus(Theirs, Ours),
        bench_timer:row([
            name(Form), Peer, TheirTime, OurTime, Target, bench_timer:verdict(Ratio, Target)
        ])
    end,
    Others = [
        case lists:member(hd(Form), [poisson, binomial, negative_binomial, hypergeometric]) of
            true when hd(Form) =:= hypergeometric ->
                {Form, "uniform()", 0.2, ?OVER(changing, _, rand:uniform()), Draw};
            true when hd(Form) =:= negative_binomial ->
                {Form, "uniform()", 0.25, ?OVER(changing, _, rand:uniform()), Draw};
            true ->
                {Form, "uniform()", 0.33, ?OVER(changing, _, rand:uniform()), Draw};
            false ->
                {Form, "itself, repeated", 0.67, ?OVER(repeated, Dist, rand_nif:draw(Dist)), Draw}
        end
     || Form <- [Form || {Form, _} <- families()] ++ without_peer()
    ],
    lists:foreach(Single, [
        Row
     || Row <- by_hand(Draw) ++ Others, bench_timer:is_selected(name(element(1, Row)))
    ]),
    each().

-spec by_hand(bench_timer:loop()) -> [tuple()].
by_hand(Draw) ->
    [
        {[gamma, {1.0, 9.0}, 2], "in Erlang", 1.5, ?OVER(changing, {_, A, S}, gamma(A) * S), Draw},
        {
            [beta, {1.0, 9.0}, {1.0, 9.0}],
            "in Erlang",
            2,
            ?OVER(changing, {_, A, B}, beta(A, B)),
            Draw
        },
        {
            [poisson, {0.0, 7.0}],
            "in Erlang",
            1.3,
            ?OVER(changing, {_, M}, poisson(math:exp(-M), rand:uniform(), 0)),
            Draw
        },
        {
            [dirichlet, lists:duplicate(4, {1.0, 9.0})],
            "in Erlang",
            2,
            ?OVER(changing, {_, As}, dirichlet(As)),
            Draw
        },
        {
            [weighted, lists:duplicate(6, {0.0, 9.0})],
            "a sum and a scan",
            1.0,
            ?OVER(changing, {_, Ws}, scan(rand:uniform() * lists:sum(Ws), Ws, 1)),
            ?OVER(changing, {_, Ws}, rand_nif:choice(rand_nif:weighted(Ws)))
        }
    ].

%% Marsaglia and Tsang's method, as programs write it.
-spec gamma(float()) -> float().
gamma(Shape) ->
    D = Shape - 1 / 3,
    X = rand:normal(),
    Root = 1 + X / math:sqrt(9 * D),
    {V, U} = {Root * Root * Root, rand:uniform_real()},
    case
        V > 0 andalso
            (U < 1 - 0.0331 * X * X * X * X orelse
                math:log(U) < X * X / 2 + D * (1 - V + math:log(V)))
    of
        true -> D * V;
        false -> gamma(Shape)
    end.

-spec beta(float(), float()) -> float().
beta(A, B) ->
    X = gamma(A),
    X / (X + gamma(B)).

-spec poisson(float(), float(), non_neg_integer()) -> non_neg_integer().
poisson(Limit, Product, Count) when Product =< Limit -> Count;
poisson(Limit, Product, Count) -> poisson(Limit, Product * rand:uniform(), Count + 1).

-spec dirichlet([float()]) -> [float()].
dirichlet(Alphas) ->
    Gammas = [gamma(Alpha) || Alpha <- Alphas],
    Sum = lists:sum(Gammas),
    [Gamma / Sum || Gamma <- Gammas].

-spec scan(float(), [float()], pos_integer()) -> pos_integer().
scan(Left, [Weight, _ | _] = Weights, Position) when Left >= Weight ->
    scan(Left - Weight, tl(Weights), Position + 1);
scan(_, _, Position) ->
    Position.

%% With NumPy's call, in which `each' and `whole' make an array.
-spec families() -> [{[atom() | parameter()], string()}].
families() ->
    {Usual, Chance} = {{1.0, 9.0}, {0.05, 0.95}},
    [
        {[uniform, {1, 1000}], "integers(0, whole(1, 1000))"},
        {[uniform_int, {-500, 0}, 500], "integers(whole(-500, 0), 501)"},
        {[uniform_float, 0, Usual], "uniform(0, each(1, 9))"},
        {[normal, Usual, Usual], "normal(each(1, 9), each(1, 3))"},
        {[exponential, Usual], "exponential(each(1, 9))"},
        {[log_normal, Usual, 1], "lognormal(each(1, 9), 1)"},
        {[gamma, Usual, 2], "gamma(each(1, 9), 2)"},
        {[gamma, Chance, 2], "gamma(each(0.05, 0.95), 2)"},
        {[beta, Usual, Usual], "beta(each(1, 9), each(1, 9))"},
        {[chi_squared, Usual], "chisquare(each(1, 9))"},
        {[student_t, Usual], "standard_t(each(1, 9))"},
        {[pareto, 1, Usual], "pareto(each(1, 9))"},
        {[weibull, 1, Usual], "weibull(each(1, 9))"},
        {[triangular, 0, Usual, 10], "triangular(0, each(1, 9), 10)"},
        {[laplace, Usual, 1], "laplace(each(1, 9), 1)"},
        {[logistic, Usual, 1], "logistic(each(1, 9), 1)"},
        {[gumbel, Usual, 1], "gumbel(each(1, 9), 1)"},
        {[rayleigh, Usual], "rayleigh(each(1, 9))"},
        {[wald, Usual, 2], "wald(each(1, 9), 2)"},
        {[von_mises, 0, Usual], "vonmises(0, each(1, 9))"},
        {[power, Usual], "power(each(1, 9))"},
        {[f, Usual, 10], "f(each(1, 9), 10)"},
        {[noncentral_chi_squared, 4, Usual], "noncentral_chisquare(4, each(1, 9))"},
        {[noncentral_f, 5, 10, Usual], "noncentral_f(5, 10, each(1, 9))"},
        {[bernoulli, Chance], "binomial(1, each(0.05, 0.95))"},
        {[poisson, {0.0, 20.0}], "poisson(each(0, 20))"},
        {[poisson, {20.0, 256.0}], "poisson(each(20, 256))"},
        {[poisson, {256.0, 9000.0}], "poisson(each(256, 9000))"},
        {[binomial, {1, 100}, Chance], "binomial(whole(1, 100), each(0.05, 0.95))"},
        {[binomial, {100, 1000}, Chance], "binomial(whole(100, 1000), each(0.05, 0.95))"},
        {[binomial, {10000, 99000}, Chance], "binomial(whole(10000, 99000), each(0.05, 0.95))"},
        {[geometric, Chance], "geometric(each(0.05, 0.95))"},
        {[hypergeometric, 500, 200, {1, 400}], "hypergeometric(200, 300, whole(1, 400))"},
        {
            [hypergeometric, 50000, 20000, {5000, 40000}],
            "hypergeometric(20000, 30000, whole(5000, 40000))"
        },
        {[zipf, 1000000, {1.2, 3.0}], "zipf(each(1.2, 3))"},
        {[negative_binomial, Usual, {0.2, 0.9}], "negative_binomial(each(1, 9), each(0.2, 0.9))"},
        {
            [negative_binomial, Usual, {0.001, 0.02}],
            "negative_binomial(each(1, 9), each(0.001, 0.02))"
        },
        {[log_series, Chance], "logseries(each(0.05, 0.95))"}
    ].

-spec without_peer() -> [[atom() | parameter()]].
without_peer() ->
    Usual = {1.0, 9.0},
    [
        [cauchy, Usual, 1],
        [log_uniform, 1, Usual],
        [truncated_normal, Usual, 1, 2, 6],
        [dirichlet, [Usual, Usual, Usual]],
        [multinomial, 20, [Usual, Usual, Usual]],
        [multivariate_hypergeometric, [{9, 999}, {9, 999}, 9], 13],
        [multivariate_normal, [Usual, 0], [[2, 1], [1, 2]]]
    ].

-spec dist([atom() | parameter()]) -> tuple().
dist([Name | Parameters]) ->
    list_to_tuple([Name | drawn(Parameters)]).

-spec drawn(parameter()) -> number() | list().
drawn({_, _} = Between) -> rand_nif:draw(spread(Between));
drawn(List) when is_list(List) -> lists:map(fun drawn/1, List);
drawn(Number) -> Number.

-spec spread({number(), number()}) -> rand_nif:dist().
spread({Low, High}) when is_integer(Low) -> {uniform_int, Low, High};
spread({Low, High}) -> {uniform_float, Low, High}.

-spec name([atom() | parameter()]) -> string().
name([Name | Parameters]) ->
    Text = fun
        Text({Low, High}) -> io_lib:format("~w..~w", [Low, High]);
        Text(List) when is_list(List) -> ["[", lists:join(", ", lists:map(Text, List)), "]"];
        Text(Number) -> io_lib:write(Number)
    end,
    lists:flatten(lists:join(" ", [atom_to_list(Name) | lists:map(Text, Parameters)])).

-spec each() -> ok.
each() ->
    {Python, Version, _} = bench_python:open(),
    bench_timer:heading(
        ["A parameter for each of 100,000 values, against NumPy ", Version],
        [
            "family",
            "NumPy ns",
            "`packed` ns",
            "times NumPy",
            "`list` of 1,000 ns",
            "times single draws"
        ]
    ),
    Ratios = [
        each(Row, Python)
     || {Form, _} = Row <- families(), bench_timer:is_selected(name(Form))
    ],
    Mean = math:exp(lists:sum(lists:map(fun math:log/1, Ratios)) / max(1, length(Ratios))),
    io:format("~nAgainst NumPy, the geometric mean is ~s.~n", [bench_timer:verdict(Mean, 2.2)]),
    true = port_close(Python),
    ok.

-spec target(atom()) -> number().
target(Family) ->
    Commonest = [normal, exponential, gamma, beta, bernoulli, poisson, binomial],
    map_get(lists:member(Family, Commonest), #{true => 1.2, false => 1}).

-spec each({[atom() | parameter()], string()}, port()) -> float().
each({[Name | Parameters] = Form, Call}, Python) ->
    With = fun(Column) ->
        list_to_tuple([
            Name
            | [
                if
                    is_tuple(P) -> Column(spread(P));
                    true -> P
                end
             || P <- Parameters
            ]
        ])
    end,
    FromBinaries = With(fun(Spread) ->
        {each, rand_nif:packed(Spread, ?COUNT),
            map_get(element(1, Spread), #{uniform_int => s64, uniform_float => f64})}
    end),
    Repeat = fun(Work) ->
        fun(Calls) -> lists:foreach(fun(_) -> Work() end, lists:seq(1, Calls)) end
    end,
    [Ours | Theirs] = bench_timer:race([
        bench_timer:local(Repeat(fun() -> rand_nif:packed(FromBinaries, ?COUNT) end))
        | [
            bench_python:contestant(Python, Generator, 1, ?COUNT, Call)
         || Generator <- ["PCG64", "SFC64"]
        ]
    ]),
    NumPy = bench_python:fastest(Theirs),
    Dists = [dist(Form) || _ <- lists:seq(1, 1000)],
    Lists = [
        if
            is_tuple(P) -> {each, [element(I + 1, D) || D <- Dists]};
            true -> P
        end
     || {I, P} <- lists:enumerate(Parameters)
    ],
    {_, Listed, OverSingles} = bench_timer:versus(
        Repeat(fun() -> [rand_nif:draw(Dist) || Dist <- Dists] end),
        Repeat(fun() -> rand_nif:list(list_to_tuple([Name | Lists]), 1000) end)
    ),
    Ratio = bench_timer:ratio(NumPy, Ours),
    bench_timer:row([
        name(Form),
        bench_timer:median(NumPy) / ?COUNT,
        bench_timer:median(Ours) / ?COUNT,
        bench_timer:verdict(Ratio, target(Name)),
        Listed / 1000,
        bench_timer:verdict(OverSingles, 2)
    ]),
    Ratio.
