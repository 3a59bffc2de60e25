%% Results, warnings and messages that a release had wrong.
-module(corrections_SUITE).

-compile([export_all, nowarn_export_all]).

-include_lib("stdlib/include/assert.hrl").

-import(support, [fails/3]).

all() ->
    [
        lists_in_step_with_rows,
        subnormal_totals,
        huge_totals,
        ranges_are_not_rounded,
        typed_tuples_are_not_read,
        small_parts_are_copies,
        mistaken_keys,
        bad_weights_are_named,
        rows_as_parameters
    ].

lists_in_step_with_rows(_) ->
    [
        ?assertEqual(
            rand_nif:packed_sample_s(K, rand_nif:rows(list_to_binary(List), u8), u8, State),
            rand_nif:packed_sample_s(K, List, u8, State)
        )
     || State <- [crypto:rand_seed_alg_s(crypto_aes, "key") | chosen_cases:states()],
        List <- [lists:seq(1, 6), lists:seq(1, 200)],
        K <- [3, length(List)]
    ].

picks(Weights) ->
    support:singles(fun(S) -> rand_nif:weighted_choice_s(Weights, S) end, 500, rand:seed_s(exsss, 1)).

subnormal_totals(_) ->
    [
        ?assertEqual(picks([float(W) || W <- Plain]), picks(Tiny))
     || Plain <- [[1, 1], [1, 0, 2, 5]],
        List <- [[W * 5.0e-324 || W <- Plain]],
        Tiny <- [List, lists:enumerate(List), rand_nif:rows(<<<<W/float-little>> || W <- List>>, f64)]
    ].

%% Each pair's total is one that a host rounds twice, and the draw falls just on the boundary.
huge_totals(_) ->
    Fixed = fun(Unit) ->
        {#{type => fixed, bits => 58, next => fun(S) -> {0, S} end, uniform => fun(S) -> {Unit, S} end}, 0}
    end,
    [
        ?assertEqual(
            element(1, rand_nif:weighted_choice_s(rand_nif:rows(<<A:64/little, B:64/little,
                C:64/little>>, u64), State)),
            element(1, rand_nif:weighted_choice_s([A, B, C], State))
        )
     || Over <- [2047, 2048, 2049, 6143, 6144],
        Total <- [(3 bsl 63) + Over],
        A <- [(3 bsl 62) + Step || Step <- [0, 1, 2048, 2049, 4096]],
        {B, C} <- [{1, Total - A - 1}],
        State <- [Fixed(0.5)]
    ].

ranges_are_not_rounded(_) ->
    [
        fails(badarith, "exactly", {packed_sample, [50, Size, Type]})
     || {Size, Type} <- [{1000, bf16}, {1 bsl 14, f16}, {1 bsl 30, f32}, {1 bsl 60, f64}, {1 bsl 70, f64}]
    ],
    fails(badarith, "exactly", {packed_shuffle, [257, bf16]}),
    ?assertEqual(256, length(lists:usort([X || <<X:16>> <= rand_nif:packed_shuffle(256, bf16)]))).

%% An element that is no number would fail a reading of them all.
typed_tuples_are_not_read(_) ->
    Tuple = setelement(1, erlang:make_tuple(100000, 7), unread),
    [
        ?assertMatch({<<7, 7>>, _}, Draw(State))
     || State <- [rand:seed_s(exsss, 1), crypto:rand_seed_alg_s(crypto_aes, "key")],
        Draw <- [
            fun(S) -> rand_nif:packed_sample_s(2, Tuple, u8, S) end,
            fun(S) -> rand_nif:packed_s({choice, Tuple}, 2, u8, S) end
        ]
    ].

small_parts_are_copies(_) ->
    Rows = fun(Width) -> rand_nif:rows(binary:copy(<<1>>, 1000 * Width), Width) end,
    [
        ?assertEqual(Width, binary:referenced_byte_size(Part))
     || Width <- [16, 64],
        Part <- [rand_nif:choice(Rows(Width)) | rand_nif:sample(3, Rows(Width))]
    ].

log(#{msg := {Format, Args}}, #{config := Tester}) when is_list(Format) ->
    Tester ! {warned, lists:flatten(io_lib:format(Format, Args))};
log(_, _) ->
    ok.

mistaken_keys(_) ->
    support:with_node(#{}, fun() ->
        ok = logger:add_handler(?MODULE, ?MODULE, #{config => self()}),
        Warning = fun(Seed) ->
            Seed(),
            receive {warned, Text} -> Text after 0 -> quiet end
        end,
        Seed = fun(Key) -> Warning(fun() -> rand_nif_elixir:state_for_seed(Key) end) end,
        ?assertNotEqual(quiet, Warning(fun() -> rand_nif:with_seed(undefined, fun rand:uniform/0) end)),
        [
            begin
                ?assertNotEqual(nomatch, string:find(Seed(Key), Advice)),
                ?assertEqual(quiet, Seed(Key)),
                ?assertEqual(rand_nif:state(Key), rand_nif_elixir:state_for_seed(Key))
            end
         || {Key, Advice} <- [
                {nil, "same numbers on every run"},
                {crypto, ":crypto.rand_seed"},
                {exss, "seed(:exsss)"},
                {{exro928ss, 42}, "seed(:exro928ss, seed)"}
            ]
        ],
        [?assertEqual({Key, quiet}, {Key, Seed(Key)}) || Key <- [test, {user, 7}, exam, example, defend, 1]]
    end).

bad_weights_are_named(_) ->
    Floats = fun(Bits) -> rand_nif:rows(<<1.0:32/float-little, Bits:32/little>>, f32) end,
    [
        fails(badarg, Text, {Function, [Weights]})
     || Function <- [weighted, weighted_choice],
        {Weights, Text} <- [
            {[1, 2, -1], "position 3 is negative"},
            {[{a, 1}, {b, -0.5}], "position 2 is negative"},
            {#{a => 1, b => -1}, "key b is negative"},
            {Floats(16#7FC00000), "position 2 is a NaN"},
            {Floats(16#7F800000), "position 2 is infinite"},
            {[1, 1 bsl 1024], "position 2 is beyond"},
            {[{1, a}], "position 1 has its weight first"},
            {[1, a], "position 2 is not a number"},
            {[], "no weights"},
            {[0, 0.0], "all the weights are 0"}
        ]
    ],
    fails(badarg, "a shuffle", {packed_shuffle, [rand_nif:weighted([1, 0, 1])]}),
    fails(badarg, "of the largest", {sample, [2, rand_nif:weighted([1.0e300, 1.0e-300])]}).

rows_as_parameters(_) ->
    Rows = rand_nif:rows(<<1, 2, 5>>, u8),
    [
        ?assertEqual(rand_nif:Call(Form([1, 2, 5]), 3, State), rand_nif:Call(Form(Rows), 3, State))
     || Call <- [list_s, packed_s],
        Form <- [
            fun(Numbers) -> {poisson, {each, Numbers}} end,
            fun(Numbers) -> {multinomial, 9, Numbers} end,
            fun(Numbers) -> {dirichlet, Numbers} end
        ],
        State <- [rand:seed_s(exsss, 1), crypto:rand_seed_alg_s(crypto_aes, "key")]
    ].
