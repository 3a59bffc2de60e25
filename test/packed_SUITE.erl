%% packed/3 holds list/2's values as each type, or raises.
-module(packed_SUITE).

-compile([export_all, nowarn_export_all]).

-include_lib("stdlib/include/assert.hrl").

-import(support, [fails/3]).

all() ->
    [
        integer_types,
        float_types,
        half_floats,
        names_of_nx,
        singles_stay_in_bounds,
        counts_stay_in_bounds,
        equal_bounds,
        populations,
        errors
    ].

integer_types() ->
    [
        {list_to_atom(Sign ++ integer_to_list(Bits)), Bits, Low, Low + (1 bsl Bits) - 1}
     || Bits <- [8, 16, 32, 64], {Sign, Low} <- [{"u", 0}, {"s", -1 bsl (Bits - 1)}]
    ].

states() ->
    [
        crypto:rand_seed_alg_s(crypto_aes, "seed")
        | [rand:seed_s(Alg, 1) || Alg <- [exsss, exs1024s, exsplus]]
    ].

holds(Dist, Count, Type, Encode, State) ->
    {Values, After} = rand_nif:list_s(Dist, Count, State),
    Expected = {<<<<(Encode(X))/binary>> || X <- lists:flatten(Values)>>, After},
    support:assert_identical(
        {Dist, Type, Expected}, {Dist, Type, rand_nif:packed_s(Dist, Count, Type, State)}
    ).

integer_types(_) ->
    [
        begin
            [
                holds(Dist, Count, Type, fun(X) -> <<X:Bits/little>> end, State)
             || Dist <- [
                    {uniform_int, Low, High},
                    {uniform_int, High, High},
                    {uniform, High - High div 9},
                    {poisson, 4},
                    {multinomial, 9, [1, 2]}
                ],
                Count <- [0, 3, 16000],
                State <- states()
            ],
            [
                fails(badarith, "does not fit", {packed, [{uniform_int, X, X}, 70, Type]})
             || X <- [Low - 1, High + 1]
            ]
        end
     || {Type, Bits, Low, High} <- integer_types()
    ].

float_types(_) ->
    [
        holds(Dist, Count, Type, fun(X) -> <<X:Bits/float-little>> end, State)
     || {Type, Bits} <- [{f32, 32}, {f64, 64}],
        Dist <- [uniform, uniform_real, normal, {gamma, 0.5, 2}, {uniform, 1000}, {unit_sphere, 3}],
        Count <- [0, 3, 16000],
        State <- states()
    ].

%% Against every value of the type: none is nearer, and a tie goes to the even one.
half_floats(_) ->
    [
        begin
            Values = list_to_tuple(lists:map(Decode, lists:seq(0, Largest))),
            Value = fun(Bits) -> element(Bits + 1, Values) end,
            Packed = fun(X) ->
                binary:decode_unsigned(rand_nif:packed({choice, [X]}, 1, Type), little)
            end,
            [
                ?assertEqual(
                    {Type, [Bits, Bits bor 16#8000, Bits, Bits + Bits rem 2, Bits + 1]},
                    {Type,
                        lists:map(Packed, [
                            Low, -Low, Middle * (1 - 1.0e-15), Middle, Middle * (1 + 1.0e-15)
                        ])}
                )
             || Bits <- lists:seq(1, 1100) ++ lists:seq(1101, Largest - 1, 7) ++ [Largest - 1],
                Low <- [Value(Bits)],
                Middle <- [(Low + Value(Bits + 1)) / 2]
            ],
            fails(badarith, "does not fit", {packed, [{choice, [1.01 * Value(Largest)]}, 1, Type]}),
            Drawn = fun(Dist) ->
                [Value(B) || <<B:16/little>> <= rand_nif:packed(Dist, 50000, Type)]
            end,
            ?assert(lists:max(Drawn(uniform)) < 1),
            ?assert(lists:min(Drawn({uniform_float, 0.701, 0.72})) >= 0.701),
            ?assertEqual([1.0, 2.0, 3.0], lists:usort(Drawn({uniform, 3})))
        end
     || {Type, Largest, Decode} <- [
            {f16, 16#7bff, fun(Bits) -> hd([X || <<X:16/float>> <= <<Bits:16>>]) end},
            {bf16, 16#7f7f, fun(Bits) -> hd([X || <<X:32/float>> <= <<Bits:16, 0:16>>]) end}
        ]
    ],
    %% Just over a tie, by less than a float can show.
    [
        ?assertEqual(<<((127 + Top) bsl 7 + 1):16/little>>, rand_nif:packed({choice, [N]}, 1, bf16))
     || Top <- [62, 100], N <- [1 bsl Top + (1 bsl (Top - 8)) + 1]
    ].

names_of_nx(_) ->
    State = rand:seed_s(exsss, 1),
    [
        ?assertEqual(
            rand_nif:packed_s({uniform, 99}, 9, list_to_atom(lists:concat([Kind, Bits])), State),
            rand_nif:packed_s({uniform, 99}, 9, {Kind, Bits}, State)
        )
     || {Kind, Sizes} <- [
            {f, [16, 32, 64]}, {bf, [16]}, {s, [8, 16, 32, 64]}, {u, [8, 16, 32, 64]}
        ],
        Bits <- Sizes
    ],
    fails(badarg, "not one of", {packed, [uniform, 1, {c, 64}]}).

singles_stay_in_bounds(_) ->
    Singles = fun(Dist, State) ->
        [X || <<X:32/float-little>> <= element(1, rand_nif:packed_s(Dist, 300, f32, State))]
    end,
    {Top, BelowOne} = {1 bsl 58 - 1, 1 - math:pow(2, -24)},
    Constant = {#{type => top, bits => 58, next => fun(S) -> {Top, S} end}, 0},
    [
        ?assertEqual(Largest, hd(Singles(Dist, State)))
     || State <- [craft:state(exsss, [Top, Top], 1), Constant],
        {Dist, Largest} <- [
            {uniform, BelowOne}, {uniform_real, BelowOne}, {{uniform_float, 0, 2}, 2 * BelowOne}
        ]
    ],
    ?assertEqual(
        math:pow(2, -149), hd(Singles(uniform_real, craft:state(exro928ss, [0, 0, 0, 0], 1)))
    ),
    State = rand:seed_s(exsss, 1),
    [
        ?assertEqual({Dist, []}, {Dist, [X || X <- Singles(Dist, State), X < Low orelse X > High]})
     || {Dist, Low, High} <- [
            {{uniform_float, 0.7, 0.7000002}, 0.7, 0.7000002},
            {{triangular, 0.7, 0.7, 0.7000002}, 0.7, 0.7000002},
            {{truncated_normal, 0, 1, 0.7, 0.7000002}, 0.7, 0.7000002},
            {{pareto, 0.7, 1.0e9}, 0.7, 1},
            {{von_mises, math:pi(), 1.0e16}, -math:pi(), math:pi()},
            {{uniform_int, 1 bsl 30 - 200, 1 bsl 30 - 1}, 1 bsl 30 - 200, 1 bsl 30 - 1},
            {{uniform_int, 1 bsl 100 - (1 bsl 77), 1 bsl 100 - 1}, 1 bsl 99, 1 bsl 100 - (1 bsl 76)}
        ]
    ].

%% The bounds are those of the distribution, whichever method draws it.
counts_stay_in_bounds(_) ->
    State = rand:seed_s(exsss, 1),
    [
        begin
            {Packed, _} = rand_nif:packed_s(Dist, 200, Type, State),
            Values = numbers(Packed, Type),
            ?assertMatch({_, _, Most} when Most < N andalso Most > N - 5, {Dist, Type, lists:max(Values)}),
            [
                ?assertEqual({Dist, Packed}, {Dist, element(1, rand_nif:packed_s(Each, 200, Type, State))})
             || Each <- each_form(Dist)
            ]
        end
     || {Type, N} <- [{f16, 3003}, {bf16, 259}, {f32, 1 bsl 24 + 3}],
        Dist <- [
            {binomial, N, 1.0},
            {binomial, N, 1 - 1 / N},
            {hypergeometric, N + 3, N, N + 1},
            {uniform_int, N - 4, N},
            {multinomial, N, [1, 0]},
            {multivariate_hypergeometric, [N, 5], N + 4}
        ]
    ],
    Last = rand_nif:weighted(lists:duplicate(3002, 0) ++ [1]),
    <<_:3, Shifted/binary>> = <<0:3, (element(3, Last))/binary>>,
    [
        ?assertEqual(<<3002:16/float-little>>, rand_nif:packed(Dist, 1, f16))
     || Dist <- [Last, {weighted, 1, Shifted}]
    ].

numbers(<<>>, _) ->
    [];
numbers(Packed, Type) ->
    {First, Rest} = split_binary(Packed, rand_nif_packed_type:bytes(Type)),
    [rand_nif_packed_type:first(First, Type) | numbers(Rest, Type)].

each_form(Dist) ->
    [
        setelement(2, Dist, {each, lists:duplicate(200, element(2, Dist))})
     || lists:all(fun erlang:is_number/1, tl(tuple_to_list(Dist)))
    ].

equal_bounds(_) ->
    [
        ?assertEqual({Dist, <<X:Bits/float-little>>}, {Dist, rand_nif:packed(Dist, 1, {f, Bits})})
     || {Dist, X, Sizes} <- [
            {{uniform_float, 0.1, 0.1}, 0.1, [16, 32]},
            {{log_uniform, 0.1, 0.1}, 0.1, [32]},
            {{triangular, 0.1, 0.1, 0.1}, 0.1, [32]},
            {{truncated_normal, 0, 1, 0.1, 0.1}, 0.1, [32]},
            {{binomial, 1 bsl 24 + 1, 1}, 1 bsl 24, [32]},
            {{uniform_int, 1 bsl 53 + 1, 1 bsl 53 + 1}, 1 bsl 53, [32, 64]}
        ],
        Bits <- Sizes
    ].

populations(_) ->
    [
        begin
            holds({choice, "ACGT"}, 999, u8, fun(X) -> <<X>> end, State),
            holds(
                rand_nif:weighted(#{-1 => 1, 2.5 => 2}),
                999,
                f32,
                fun(X) -> <<X:32/float-little>> end,
                State
            ),
            ?assertEqual(
                rand_nif:packed_s({uniform, 6}, 9, State), rand_nif:packed_s({choice, 6}, 9, State)
            )
        end
     || State <- states()
    ].

errors(_) ->
    [
        fails(badarg, "argument 3: not one of f16", {packed, [uniform, 1, Bad]})
     || Bad <- [f8, natural, "f32"]
    ],
    [
        fails(badarg, "only f16, bf16, f32 and f64", {packed, [Dist, 1, s32]})
     || Dist <- [normal, {choice, [1, 2.0]}]
    ],
    fails(badarg, "only numbers", {packed, [{choice, [1, a]}, 1]}),
    [
        fails(badarith, "does not fit", {packed, [Dist, 99, Type]})
     || {Dist, Type} <- [
            {{normal, 1.0e39, 1}, f32},
            {{uniform_float, 0, 1.0e39}, f32},
            {{uniform_float, 0.1, 0.1000000001}, f32},
            {{uniform, 1 bsl 200}, f32},
            {{uniform, 1 bsl 2000}, f64}
        ]
    ].
