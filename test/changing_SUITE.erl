%% Parameters that change from draw to draw give what a prepared distribution gives.
-module(changing_SUITE).

-compile([export_all, nowarn_export_all]).

-include_lib("stdlib/include/assert.hrl").

-import(support, [fails/3]).

all() ->
    [
        no_elements,
        single_draws,
        each_is_single_draws,
        runs_of_methods,
        on_every_path,
        every_type_of_binary,
        narrow_results,
        wide_integers,
        plug_ins,
        bad_elements,
        zeros,
        large_populations,
        noisy_covariances
    ].

%% Each family of numbers, with the recorded parameters of all its methods, and others near them.
families() ->
    rand:seed(exsss, 1),
    Dists =
        [D || D <- pinned_cases:dists() ++ [{normal, 1, 2}, {uniform, 6}], is_of_numbers(D)] ++
            zero_dists(),
    Groups = maps:groups_from_list(fun(Dist) -> element(1, Dist) end, Dists),
    [
        [Near || _ <- lists:seq(1, 300), Near <- [near(rand_nif:choice(Family))], is_usual(Near)]
     || {_, Family} <- lists:sort(maps:to_list(Groups))
    ].

is_of_numbers(Dist) ->
    is_tuple(Dist) andalso element(1, Dist) =/= weighted andalso element(1, Dist) =/= unit_sphere andalso
        lists:all(
            fun(P) ->
                is_atom(P) orelse is_float(P) orelse (is_integer(P) andalso abs(P) < 1 bsl 53)
            end,
            tuple_to_list(Dist)
        ).

near(Dist) ->
    Place = 1 + rand:uniform(tuple_size(Dist) - 1),
    case element(Place, Dist) of
        Float when is_float(Float) -> setelement(Place, Dist, Float * rand:uniform());
        Integer when is_integer(Integer) -> setelement(Place, Dist, Integer + rand:uniform(9) - 5);
        _ -> Dist
    end.

%% Accepted, and with next to no chance of a value that is not finite.
is_usual(Dist) ->
    element(1, support:outcome(fun() -> rand_nif:packed(Dist, 3000) end)) =:= returned.

%% A list is always drawn from a prepared distribution.
prepared(Dists, State) ->
    lists:mapfoldl(
        fun(Dist, Before) ->
            {[Value], After} = rand_nif:list_s(Dist, 1, Before),
            {Value, After}
        end,
        State,
        Dists
    ).

as_each([First | _] = Dists) ->
    Columns = [{each, [element(I, Dist) || Dist <- Dists]} || I <- lists:seq(2, tuple_size(First))],
    list_to_tuple([element(1, First) | Columns]).

single_draws(_) ->
    Families = families(),
    [
        support:assert_identical(
            {hd(Dists), prepared(Dists, State)}, {
                hd(Dists), lists:mapfoldl(fun rand_nif:draw_s/2, State, Dists)
            }
        )
     || Dists <- Families ++ vectors() ++ [slow_set_ups()], State <- support:states()
    ].

vectors() ->
    Lists = [[rand:uniform(4) - 1 || _ <- lists:seq(1, N rem 18)] ++ [2] || N <- lists:seq(1, 300)],
    Noisy = fun(List) -> [X * rand:uniform() || X <- List] end,
    Covariance = fun(Rows) ->
        [[lists:sum(lists:zipwith(fun erlang:'*'/2, A, B)) || A <- Rows] || B <- Rows]
    end,
    [
        [{dirichlet, Noisy(List)} || List <- Lists],
        [{multinomial, rand:uniform(Most) - 1, Noisy(List)} || List <- Lists, Most <- [30, 9999]],
        [
            {multivariate_hypergeometric, Counts, rand:uniform(lists:sum(Counts) + 1) - 1}
         || List <- Lists, Scale <- [1, 999], Counts <- [[Scale * X || X <- List]]
        ],
        [
            {multivariate_normal, Noisy(Means), Covariance([Noisy(List) || _ <- Means])}
         || List <- Lists, Means <- [lists:seq(1, rand:uniform(4))]
        ]
    ].

%% Where a single draw takes a short cut through the set-up. A tiny P makes close cases.
slow_set_ups() ->
    Small = fun(Digits) -> math:pow(10, -Digits * rand:uniform()) end,
    lists:append([[{geometric, Small(15)}, {log_series, rand:uniform()}] || _ <- lists:seq(1, 3000)]).

%% A batch draws a run of like rows together, and a short run in another way than a long one.
runs_of_methods(_) ->
    [
        support:assert_identical(
            {hd(Runs), prepared(Runs, State)},
            {hd(Runs), rand_nif:list_s(as_each(Runs), length(Runs), State)}
        )
     || Dists <- families(),
        Longest <- [12, 400],
        Some <- [lists:sublist(Dists, 4000 div Longest)],
        Runs <- [lists:append([lists:duplicate(rand:uniform(Longest), Dist) || Dist <- Some])],
        State <- [rand:seed_s(Alg, 1) || Alg <- [exsss, exs1024s]]
    ].

each_is_single_draws(_) ->
    Families = families(),
    ?assertEqual(
        lists:usort([Name || {Name, [_ | _], false} <- rand_nif_native:families()]),
        lists:usort([element(1, Dist) || [Dist | _] <- Families])
    ),
    [
        begin
            {Values, After} = Expected = prepared(Dists, State),
            Listed = fun() -> rand_nif:list_s(as_each(Dists), length(Dists), State) end,
            support:assert_identical({hd(Dists), Expected}, {hd(Dists), in_one_call(Listed)}),
            {Packed, Last} = rand_nif:packed_s(as_each(Dists), length(Dists), State),
            support:assert_identical({Values, After}, {support:unpack(Packed, Values), Last})
        end
     || Family <- Families, Dists <- [Family, lists:sublist(Family, 3)], State <- support:states()
    ],
    State = rand:seed_s(exsss, 1),
    ?assertEqual({[], State}, rand_nif:list_s({gamma, {each, []}, 1}, 0, State)).

%% Single draws would give the same for free.
in_one_call(Fun) ->
    1 = erlang:trace_pattern({rand_nif_distribution, draw_s, 2}, true, [call_count]),
    Result = support:natively(Fun),
    ?assertEqual({call_count, 0}, erlang:trace_info({rand_nif_distribution, draw_s, 2}, call_count)),
    erlang:trace_pattern({rand_nif_distribution, draw_s, 2}, false, [call_count]),
    Result.

on_every_path(_) ->
    Run = fun(Draw) ->
        Hash = fun({Values, State}) -> erlang:phash2({Values, rand:export_seed_s(State)}) end,
        [
            support:outcome(fun() -> Hash(Draw(Dists, rand:seed_s(exsss, 2))) end)
         || Few <- families(), Dists <- [lists:append(lists:duplicate(60, Few))]
        ]
    end,
    Expected = Run(fun(Dists, State) -> lists:mapfoldl(fun rand_nif:draw_s/2, State, Dists) end),
    [
        ?assertEqual(
            {Path, Expected},
            {Path,
                support:with_node(
                    #{env => [{"RAND_NIF_VECTOR_PATH", atom_to_list(Path)}]}, fun() ->
                        Run(fun(Dists, State) ->
                            rand_nif:list_s(as_each(Dists), length(Dists), State)
                        end)
                    end
                )}
        )
     || Path <- map_get(vector_paths, rand_nif:info())
    ].

every_type_of_binary(_) ->
    [
        begin
            {Means, _} = rand_nif:list_s({uniform_int, Least, 100}, 200, Seeded),
            {Binary, _} = rand_nif:packed_s({uniform_int, Least, 100}, 200, Type, Seeded),
            <<_:1, Unaligned/binary>> = <<1:1, Binary/binary>>,
            ?assertEqual(
                {Type, rand_nif:list_s({normal, {each, Means}, 2}, 200, State)},
                {Type, rand_nif:list_s({normal, {each, Unaligned, Type}, 2}, 200, State)}
            )
        end
     || Seeded <- [rand:seed_s(exsss, 1)],
        {Types, Least} <- [
            {[f16, bf16, f32, {f, 64}, s8, s16, s32, s64], -100}, {[u8, u16, u32, u64], 0}
        ],
        Type <- Types,
        State <- [Seeded, proplists:get_value(bits_58, plug_ins:all())]
    ],
    [
        ?assertMatch(
            {[X], _} when X >= 9,
            rand_nif:list_s({truncated_normal, 0, 1, 9, {each, Infinity, Type}}, 1, State)
        )
     || {Infinity, Type} <- [{<<16#7f800000:32/little>>, f32}, {<<16#7c00:16/little>>, f16}],
        State <- plug_ins:repeatable() ++ support:states()
    ].

%% Each within its own bounds.
narrow_results(_) ->
    Lows = [I / 7 || I <- lists:seq(1, 500)],
    [
        begin
            Single = fun(Dist, Before) -> rand_nif:packed_s(Dist, 1, Type, Before) end,
            {Parts, After} = lists:mapfoldl(Single, rand:seed_s(exsss, 1), Dists),
            ?assertEqual(
                {list_to_binary(Parts), After},
                rand_nif:packed_s(as_each(Dists), 500, Type, rand:seed_s(exsss, 1))
            )
        end
     || {Dists, Type} <- [
            {[{uniform_float, Low, Low * 1.0000003} || Low <- Lows], f32},
            {[{pareto, Low, 900} || Low <- Lows], f16},
            {[{uniform_float, Low, Low} || Low <- Lows], bf16},
            {[{poisson, Low} || Low <- Lows], u8}
        ]
    ],
    fails(badarith, "does not fit", {packed, [{poisson, {each, [1, 999]}}, 2, u8]}),
    fails(badarg, "these values are floats", {packed, [{normal, {each, [1]}, 1}, 1, u8]}).

wide_integers(_) ->
    [
        ?assertEqual(prepared(Dists, State), rand_nif:list_s(as_each(Dists), length(Dists), State))
     || Dists <- [
            [{uniform, N} || N <- [6, 1 bsl 53 + 1, 1 bsl 200]],
            [{uniform_int, -N, N} || N <- [6, 1 bsl 63 - 1, 1 bsl 64]],
            [{normal, N, 1} || N <- [0, 1 bsl 60 + 1, 1 bsl 70]]
        ],
        State <- support:states()
    ].

plug_ins(_) ->
    [
        ?assertEqual(
            support:outcome(fun() -> lists:mapfoldl(fun rand_nif:draw_s/2, State, Dists) end),
            support:outcome(fun() -> rand_nif:list_s(as_each(Dists), length(Dists), State) end)
        )
     || Family <- families(),
        Dists <- [lists:sublist(Family, 9)],
        State <- plug_ins:repeatable()
    ].

bad_elements(_) ->
    Late = lists:duplicate(4999, 1) ++ [-1],
    [
        fails(badarg, Text, {Function, [Dist, Count]})
     || Function <- [list, packed],
        {Dist, Count, Text} <- [
            {
                {gamma, 1, {each, Late}},
                5000,
                "Scale must be a number >= 0 (up to 1.7e308), and at position 5000"
            },
            {
                {beta, {each, [1, two]}, 1},
                2,
                "A must be a number >= 0 (up to 1.7e308), and at position 2"
            },
            {{uniform, {each, [1, 2.0]}}, 2, "N must be an integer >= 1, and at position 2"},
            {
                {uniform, {each, <<1.0/float-little>>, f64}},
                1,
                "N must be an integer >= 1, and at position 1"
            },
            {
                {binomial, {each, [1 bsl 53 + 1]}, 0.5},
                1,
                "N must be an integer from 0 to 2^53, and at position 1"
            },
            {
                {poisson, {each, <<0:64, -1:64>>, f64}},
                2,
                "Mean must be a number from 0 to 1.0e15, and at position 2"
            },
            {
                {uniform_int, {each, [1, 5]}, 3},
                2,
                "High must be an integer >= Low, and at position 2"
            },
            {
                {gamma, 1, {each, [1, 2]}},
                3,
                "Scale has 2 elements, and Count is 3: position 3 is missing"
            },
            {
                {gamma, {each, <<1, 2>>, u8}, 1},
                1,
                "Shape has 2 elements, and Count is 1: position 2 is one too many"
            },
            {{poisson, {each, <<1, 2, 3>>, u16}}, 1, "Mean must be {each, List} or"},
            {{poisson, {each, <<1>>, byte}}, 1, "Mean must be {each, List} or"},
            {{poisson, {each, [1 | 2]}}, 1, "Mean must be {each, List} or"},
            {{gamma, {each, [1]}, {every, [1]}}, 1, "Scale must be {each, List} or"},
            {{multinomial, {each, [1]}, [1, 2]}, 1, "only a family of numbers"},
            {{poison, {each, [1]}}, 1, "did you mean {poisson, Mean}"}
        ]
    ],
    ?assertEqual([each], lists:usort(rand_nif:list({choice, {each, each}}, 9))).

zero_dists() -> [Dist || {Dist, _} <- at_zero()].

at_zero() ->
    [{{Family, 3, 0}, 3.0} || Family <- [cauchy, laplace, logistic, gumbel]] ++
        [{{Family, 0, 0.001}, 0.0} || Family <- [gamma, beta, pareto, weibull, wald]] ++
        [{{Family, 0}, 0.0} || Family <- [chi_squared, rayleigh, power]] ++
        [
            {{gamma, 0.5, 0}, 0.0},
            {{gamma, 5.0e-324, 9}, 0.0},
            {{wald, 2, 0}, 0.0},
            {{beta, 2, 0}, 1.0},
            {{noncentral_chi_squared, 0, 0}, 0.0},
            {{negative_binomial, 0, 1.0e-9}, 0}
        ].

zeros(_) ->
    [
        ?assertEqual({Dist, [Value]}, {Dist, lists:usort(rand_nif:list(Dist, 999))})
     || {Dist, Value} <- at_zero()
    ],
    rand:seed(exsss, 1),
    Rows = rand_nif:list({dirichlet, [5, 9, 0, 8]}, 20000),
    ?assertEqual([0.0], lists:usort([Third || [_, _, Third, _] <- Rows])),
    ?assert(abs(mean(lists:map(fun erlang:hd/1, Rows)) - 5 / 22) < 0.003),
    ?assertEqual([[0.0, 1.0]], lists:usort(rand_nif:list({dirichlet, [0, 1.0e-9]}, 999))),
    %% With no degrees of freedom, it is 0 with chance exp(-Lambda / 2).
    Zeros = [zero || X <- rand_nif:list({noncentral_chi_squared, 0, 2}, 20000), X == 0],
    ?assert(abs(length(Zeros) / 20000 - math:exp(-1)) < 0.012).

mean(Values) -> lists:sum(Values) / length(Values).

large_populations(_) ->
    rand:seed(exsss, 1),
    [
        begin
            Mean = Draws * (Good / All),
            Variance = Mean * (1 - Good / All) * (All - Draws) / (All - 1),
            Scores = [
                (X - Mean) / math:sqrt(Variance)
             || X <- rand_nif:list({hypergeometric, All, Good, Draws}, 40000)
            ],
            ?assertMatch(
                {_, M, V} when abs(M) < 0.02 andalso abs(V - 1) < 0.03,
                {Draws, mean(Scores), mean([Z * Z || Z <- Scores])}
            )
        end
     || All <- [10000000001, 1 bsl 53 - 1],
        Good <- [All div 3, All - All div 9],
        Draws <- [30, 9000, All div 2]
    ].

noisy_covariances(_) ->
    Draw = fun(Matrix) ->
        rand_nif:list({multivariate_normal, [0 || _ <- Matrix], Matrix}, 20000)
    end,
    Moment = fun(Rows, I, J) -> mean([lists:nth(I, Row) * lists:nth(J, Row) || Row <- Rows]) end,
    rand:seed(exsss, 1),
    [
        ?assert(abs(Moment(Rows, 1, 1) - 1) < 0.04 andalso Moment(Rows, 2, 2) < 1.0e-30)
     || Rows <- lists:map(Draw, [[[1, 0], [0, -1.0e-17]], [[1, 1.0e-17], [1.0e-17, 0]]])
    ],
    {A, B} = {0.999999999999, 0.999999999},
    ?assert(
        lists:max([lists:max(R) - lists:min(R) || R <- Draw([[1, A, A], [A, 1, B], [A, B, 1]])]) <
            1.0e-4
    ),
    Small = Draw([
        [1, 0, 0, 0], [0, 1.0e-20, 5.0e-21, 0], [0, 5.0e-21, 1.0e-20, 0], [0, 0, 0, -1.0e-17]
    ]),
    ?assert(
        abs(Moment(Small, 2, 2) * 1.0e20 - 1) < 0.04 andalso
            abs(Moment(Small, 2, 3) * 1.0e20 - 0.5) < 0.04
    ),
    %% A Gaussian process, conditioned on a few of its points with no noise.
    Points = [I / 8 || I <- lists:seq(0, 39)],
    Prior = [[math:exp(-(X - Y) * (X - Y) / 2) || Y <- Points] || X <- Points],
    Condition = fun(K, Matrix) ->
        Known = lists:nth(K, Matrix),
        [
            [
                C - lists:nth(K, Row) * (Other / lists:nth(K, Known))
             || {C, Other} <- lists:zip(Row, Known)
            ]
         || Row <- Matrix
        ]
    end,
    Posterior = lists:foldl(Condition, Prior, [1, 9, 20, 24]),
    Paths = Draw(Posterior),
    [
        ?assert(abs(Moment(Paths, I, J) - Entry) < 0.05 * abs(Entry) + 1.0e-8)
     || {I, J} <- [{9, 9}, {14, 14}, {14, 15}, {40, 40}, {22, 22}],
        Entry <- [lists:nth(J, lists:nth(I, Posterior))]
    ],
    [
        fails(
            badarg, "least eigenvalue is " ++ Least, {draw, [{multivariate_normal, [0, 0], Matrix}]}
        )
     || {Matrix, Least} <- [{[[1, 2], [2, 1]], "-1.00"}, {[[1, 0], [0, -1.0e-6]], "-1.00e-6"}]
    ].

%% With no elements, a plain parameter is judged as it is without `each'.
no_elements(_) ->
    Families = [Dist || {Dist, _} <- references:dists(), is_tuple(Dist), is_number(element(2, Dist))],
    Reason = fun(Function, Dist) ->
        try apply(rand_nif, Function, [Dist, 0]) of
            _ -> ok
        catch
            error:badarg:Stack -> proplists:get_value(error_info, element(4, hd(Stack)))
        end
    end,
    [
        begin
            Empty = setelement(Place, Dist, {each, []}),
            ?assertEqual({Empty, ok}, {Empty, Reason(Function, Empty)}),
            [
                ?assertEqual(
                    {Empty, Other, Reason(Function, setelement(Other, Dist, bad))},
                    {Empty, Other, Reason(Function, setelement(Other, Empty, bad))}
                )
             || Other <- lists:seq(2, tuple_size(Dist)) -- [Place]
            ]
        end
     || Dist <- Families,
        not lists:any(fun erlang:is_list/1, tuple_to_list(Dist)),
        not lists:member(element(1, Dist), [unit_sphere, weighted]),
        Function <- [list] ++ [packed || Reason(packed, Dist) =:= ok],
        Place <- lists:seq(2, tuple_size(Dist))
    ],
    support:fails(badarg, "Scale must be", {list, [{gamma, {each, []}, -1}, 0]}).
