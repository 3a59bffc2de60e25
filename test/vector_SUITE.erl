%% What must hold of every value of the families of vectors, and of hard scalar cases.
-module(vector_SUITE).

-compile([export_all, nowarn_export_all]).

-include_lib("stdlib/include/assert.hrl").

all() ->
    [
        rows_sum_up,
        covariances,
        singular_covariances,
        set_up_is_not_repeated,
        cache_tells_parameters_apart
    ].

draws(Dist, Count) -> element(1, rand_nif:list_s(Dist, Count, rand:seed_s(exsss, 1))).

rows_sum_up(_) ->
    IsOne = fun(Parts) -> abs(lists:sum(Parts) - 1) < 1.0e-14 andalso lists:min(Parts) >= 0 end,
    Tenths = lists:duplicate(10, 0.1),
    [
        ?assertEqual({Dist, []}, {Dist, [Row || Row <- draws(Dist, 3000), not Holds(Row)]})
     || {Dist, Holds} <-
            [
                {{dirichlet, Alphas}, IsOne}
             || Alphas <- [[1.0e-300, 1.0e-300], [1.0e-5, 1.0e-9, 3], [1.7e308, 1.7e308], Tenths]
            ] ++
                [{{unit_sphere, D}, fun(Row) -> IsOne([X * X || X <- Row]) end} || D <- [1, 2, 40]] ++
                [
                    {{multinomial, N, [0 | Tenths] ++ [0]}, fun(Row) ->
                        {lists:sum(Row), hd(Row), lists:last(Row)} =:= {N, 0, 0}
                    end}
                 || N <- [7, 1000, 1 bsl 53]
                ] ++
                [
                    {{multivariate_hypergeometric, [5, 0, 300], N}, fun([A, B, C]) ->
                        A =< 5 andalso B =:= 0 andalso C =< 300 andalso A + C =:= N
                    end}
                 || N <- [4, 150, 303]
                ]
    ],
    %% Tiny alphas give a corner, each in proportion to its alpha.
    Firsts = lists:sum([First || [First, _] <- draws({dirichlet, [1.0e-300, 3.0e-300]}, 40000)]),
    ?assert(abs(Firsts - 10000) < 400).

%% Every entry is within five deviations of its estimate.
covariances(_) ->
    {Covariance, Count} = {pinned_cases:covariance(7), 40000},
    Columns = lists:enumerate(
        transpose(draws({multivariate_normal, lists:duplicate(7, 0), Covariance}, Count))
    ),
    ?assertEqual([], [
        {I, J}
     || {I, Xs} <- Columns,
        {J, Ys} <- Columns,
        Estimate <- [lists:sum(lists:zipwith(fun erlang:'*'/2, Xs, Ys)) / Count],
        abs(Estimate - lists:nth(J, lists:nth(I, Covariance))) > 5 * I * J * math:sqrt(2 / Count)
    ]).

transpose([[] | _]) -> [];
transpose(Rows) -> [lists:map(fun hd/1, Rows) | transpose(lists:map(fun tl/1, Rows))].

%% Of rank 3, and rounded as a computed matrix is. The values must stay in its span.
singular_covariances(_) ->
    {Free, _} = rand_nif:list_s({unit_sphere, 3}, 29, rand:seed_s(exsss, 2)),
    Factor = [[1.0e9 * lists:sum(Column) || Column <- transpose(Free)] | Free],
    Covariance = [[lists:sum(lists:zipwith(fun erlang:'*'/2, A, B)) || B <- Factor] || A <- Factor],
    [
        ?assertMatch(Gap when Gap < 1.0e-6, abs(Scaled / 1.0e9 - lists:sum(Parts)))
     || [Scaled | Parts] <- draws({multivariate_normal, lists:duplicate(30, 0), Covariance}, 500)
    ].

%% Factorising this one needs a dirty scheduler, and finding it in the cache does not.
set_up_is_not_repeated(_) ->
    Args = [
        {multivariate_normal, lists:duplicate(125, 0.25), pinned_cases:covariance(125)},
        rand_nif:seed_s(exsss, 1)
    ],
    ?assertEqual([true, false], [schedulers:goes_dirty(draw_s, Args) || _ <- [first, again]]).

%% More than the cache holds, in two orders, against a VM that sees each only once.
cache_tells_parameters_apart(_) ->
    Dists = [
        Dist
     || I <- lists:seq(1, 60),
        Dist <- [
            {poisson, I},
            {poisson, I + 0.5},
            {rayleigh, I},
            {uniform_int, -I, I bsl 48},
            {uniform_int, I, I bsl 48},
            {multinomial, 9, [I, 1]},
            {multinomial, 9, [1, I, 0]},
            {dirichlet, [I | lists:seq(1, 300)]}
        ]
    ],
    Draw = fun(Dist) -> rand_nif:draw_s(Dist, rand:seed_s(exsss, 1)) end,
    Once = support:with_node(#{}, fun() ->
        lists:reverse([element(1, Draw(Dist)) || Dist <- lists:reverse(Dists)])
    end),
    ?assert(
        [{X, X} || X <- Once] =:=
            [{element(1, Draw(Dist)), element(1, Draw(Dist))} || Dist <- Dists]
    ),
    [
        ?assertError(badarg, Draw(Dist))
     || _ <- [Draw({uniform, 2})], Dist <- [{uniform, 2.0}, {multinomial, 9, [[1, 1]]}]
    ].
