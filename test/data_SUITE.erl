%% rows, packed_sample, packed_shuffle and weighted_choice equal the same on a tuple or a list.
-module(data_SUITE).

-compile([export_all, nowarn_export_all]).

-include_lib("stdlib/include/assert.hrl").

-import(support, [assert_identical/2, natively/1, outcome/1]).
-import(support, [fails/3]).

-define(TYPES, [f16, bf16, f32, f64, s8, s16, s32, s64, u8, u16, u32, u64]).

all() ->
    [
        released_choices_on_every_path,
        rows_of_bytes,
        rows_of_numbers,
        long_rows,
        packed_from_any_population,
        refused_words,
        not_finite,
        rows_are_stored,
        weighted_choices,
        extreme_weights,
        rows_as_weights,
        errors
    ].

%% The file is from 0.4.0.
released_choices_on_every_path(_) ->
    Recorded = support:data("choices.terms"),
    [
        support:with_node(#{env => [{"RAND_NIF_VECTOR_PATH", atom_to_list(Path)}]}, fun() ->
            ?assertMatch(#{vector_path := Path}, rand_nif:info()),
            ?assertEqual([], Recorded -- chosen_cases:results()),
            extreme_weights([])
        end)
     || Path <- map_get(vector_paths, rand_nif:info())
    ].

%% The same bytes, starting inside a byte.
shifted(Binary) ->
    <<_:3, Shifted/binary>> = <<0:3, Binary/binary>>,
    Shifted.

noise(Size) -> element(1, rand:bytes_s(Size, rand:seed_s(exsss, Size))).

%% Pack makes a binary of the elements in the rows' own form.
as_tuple(Rows, Elements, Pack, Counts, States) ->
    {Tuple, Size} = {list_to_tuple(Elements), length(Elements)},
    [
        begin
            Packed = fun({List, After}) -> {Pack(List), After} end,
            Sample = rand_nif:sample_s(K, Tuple, State),
            Choices = rand_nif:list_s({choice, Tuple}, K, State),
            assert_identical(Sample, rand_nif:sample_s(K, Rows, State)),
            assert_identical(Packed(Sample), rand_nif:packed_sample_s(K, Rows, State)),
            assert_identical(Choices, rand_nif:list_s({choice, Rows}, K, State)),
            assert_identical(Packed(Choices), rand_nif:packed_s({choice, Rows}, K, State)),
            assert_identical(rand_nif:choice_s(Tuple, State), rand_nif:choice_s(Rows, State)),
            K =:= Size andalso assert_identical(Packed(Sample), rand_nif:packed_shuffle_s(Rows, State))
        end
     || K <- Counts ++ [Size], State <- States
    ].

rows_of_bytes(_) ->
    [
        begin
            Binary = noise(Width * Size),
            Parts = [Part || <<Part:Width/binary>> <= Binary],
            as_tuple(rand_nif:rows(Align(Binary), Width), Parts, fun iolist_to_binary/1, [0, 1, 20], States)
        end
     || Width <- lists:seq(1, 40) ++ [100],
        {Size, Align, States} <- [
            {30, fun(B) -> B end, chosen_cases:states()},
            {30, fun shifted/1, [rand_nif:state(1)]},
            {5000 div Width + 20, fun shifted/1, [rand_nif:state(1), hd(plug_ins:repeatable())]}
        ]
    ],
    State = rand_nif:state(1),
    ?assertEqual({<<>>, State}, rand_nif:packed_shuffle_s(rand_nif:rows(<<>>, 3), State)),
    natively(fun() -> rand_nif:packed_shuffle_s(rand_nif:rows(<<"abcd">>, 1), State) end).

numbers(Type, Size) ->
    Dist =
        case atom_to_list(Type) of
            [$u | Bits] -> {uniform_int, 0, 1 bsl list_to_integer(Bits) - 1};
            [$s | Bits] -> {uniform_int, -1 bsl (list_to_integer(Bits) - 1), 99};
            _ -> {normal, 0, 100}
        end,
    {Binary, _} = rand_nif:packed_s(Dist, Size, Type, rand_nif:state(Type)),
    Width = byte_size(Binary) div Size,
    Parts = [Part || <<Part:Width/binary>> <= Binary],
    Numbers = [read(Type, Part) || Part <- Parts],
    Bytes = maps:from_list(lists:zip(Numbers, Parts)),
    {Binary, Numbers, fun(List) -> iolist_to_binary([map_get(X, Bytes) || X <- List]) end}.

read(bf16, Part) ->
    read(f32, <<0, 0, Part/binary>>);
read(Type, Part) ->
    Bits = bit_size(Part),
    case {hd(atom_to_list(Type)), Part} of
        {$u, <<X:Bits/little>>} -> X;
        {$s, <<X:Bits/signed-little>>} -> X;
        {$f, <<X:Bits/float-little>>} -> X
    end.

rows_of_numbers(_) ->
    [
        begin
            {Binary, Numbers, Pack} = numbers(Type, Size),
            {Rows, Tuple} = {rand_nif:rows(Align(Binary), Type), list_to_tuple(Numbers)},
            as_tuple(Rows, Numbers, Pack, [0, 1, 20], States),
            [
                assert_identical(
                    outcome(fun() -> Call(Tuple, Other, State) end),
                    outcome(fun() -> Call(Rows, Other, State) end)
                )
             || Other <- ?TYPES,
                State <- lists:sublist(States, 9),
                Call <- [
                    fun(P, T, S) -> rand_nif:packed_s({choice, P}, 3, T, S) end,
                    fun(P, T, S) -> rand_nif:packed_sample_s(3, P, T, S) end,
                    fun rand_nif:packed_shuffle_s/3
                ]
            ]
        end
     || Type <- ?TYPES,
        {Size, Align, States} <- [
            {300, fun(B) -> B end, chosen_cases:states()}, {4100, fun shifted/1, [rand_nif:state(1)]}
        ]
    ].

%% More than one block of positions.
long_rows(_) ->
    [
        begin
            Binary = noise(Width * 40000),
            Parts = [Part || <<Part:Width/binary>> <= Binary],
            States = [rand_nif:state(1), rand:seed_s(exs1024s, 1), hd(plug_ins:repeatable())],
            as_tuple(rand_nif:rows(Binary, Width), Parts, fun iolist_to_binary/1, [3000, 20000], States)
        end
     || Width <- [4, 7, 40]
    ].

packed_from_any_population(_) ->
    Weighted = [rand_nif:weighted(Weights) || Weights <- [[1, 5, 2], [{0.5, 1}, {7, 2}, {-1, 3}]]],
    Mixed = {1, 2.5, 1 bsl 70, -4},
    Populations = [P || {P, [First | _]} <- chosen_cases:populations(), is_integer(First)],
    [
        begin
            {Sample, After} = rand_nif:sample_s(3, unlisted(Population), State),
            Doubles = <<<<X/float-little>> || X <- Sample>>,
            ?assertEqual({Doubles, After}, rand_nif:packed_sample_s(3, Population, f64, State))
        end
     || Population <- [Mixed, 1 bsl 52 | Weighted ++ Populations],
        State <- chosen_cases:states(),
        is_tuple(Population) orelse
            lists:all(fun(X) -> abs(X) < 1 bsl 53 end, element(1, rand_nif:sample_s(3, Population, State)))
    ],
    [
        begin
            {Sample, After} = rand_nif:sample_s(Size, unlisted(Population), State),
            Expected = <<<<X:64/signed-little>> || X <- Sample>>,
            ?assertEqual({Expected, After}, rand_nif:packed_shuffle_s(Population, State)),
            rand:seed(State),
            ?assertEqual({Expected, After}, {rand_nif:packed_shuffle(Population), get(rand_seed)})
        end
     || {Population, Size} <- [{0, 0}, {3000, 3000}, {[4, -5, 6], 3}, {{7}, 1}, {hd(Weighted), 3}],
        State <- chosen_cases:states()
    ],
    ?assertEqual(<<1.0/float-little>>, rand_nif:packed_sample(1, rand_nif:weighted([{1, 1}, {0.5, 0}]))).

%% On a plug-in, only `sample' has another order for a list.
unlisted(List) when is_list(List) -> list_to_tuple(List);
unlisted(Other) -> Other.

%% The largest word is refused by a range of 1,000, wherever in a block it comes.
refused_words(_) ->
    [
        begin
            Crafted = craft:state(Alg, [1 bsl support:bits(Alg) - 1], 1),
            State = rand_nif:advance_s(-Before, Crafted),
            ?assertEqual(
                support:singles(fun(S) -> rand:uniform_s(1000, S) end, 100, State),
                rand_nif:list_s({choice, 1000}, 100, State)
            ),
            {_, After} = rand_nif:sample_s(100, 1000, State),
            ?assertEqual(rand_nif:advance_s(101, State), After)
        end
     || Alg <- support:algs(), Before <- [0, 50, 99]
    ].

not_finite(_) ->
    [
        begin
            Binary = binary:copy(<<Bits:32/little>>, Size),
            Rows = rand_nif:rows(Align(Binary), f32),
            ?assertEqual(Binary, rand_nif:packed_shuffle(Rows)),
            ?assertEqual(Binary, rand_nif:packed({choice, Rows}, Size, f32)),
            [
                fails(badarith, "not finite", Call)
             || Call <- [
                    {choice, [Rows]},
                    {sample, [1, Rows]},
                    {list, [{choice, Rows}, 1]},
                    {packed_shuffle, [Rows, f64]}
                ]
            ],
            [fails(badarg, "each weight", {F, [Rows]}) || F <- [weighted, weighted_choice]]
        end
     || Bits <- [16#7fc00001, 16#7f800000, 16#ff800000],
        {Size, Align} <- [{2, fun(B) -> B end}, {2000, fun shifted/1}]
    ].

rows_are_stored(_) ->
    Stored = #{'__struct__' => 'Elixir.RandNif.Rows', format => 1, binary => <<1, 2>>, form => u16},
    ?assertEqual(Stored, binary_to_term(term_to_binary(rand_nif:rows(<<1, 2>>, {u, 16})))),
    ?assertEqual(513, rand_nif:choice(Stored)),
    ?assertEqual(lists:sort([rows, <<1>>, u8]), lists:sort(rand_nif:sample(3, {rows, <<1>>, u8}))).

scan(Weights, State) ->
    {Unit, After} = rand:uniform_s(State),
    {Sums, Total} = lists:mapfoldl(fun(W, Sum) -> {Sum + W, Sum + W} end, 0, Weights),
    {1 + length([Sum || Sum <- Sums, Sum =< Unit * Total]), After}.

weighted_choices(_) ->
    [
        begin
            {Position, After} = Expected = scan(Weights, State),
            Pairs = [{-I, Weight} || {I, Weight} <- lists:enumerate(Weights)],
            ?assertEqual(Expected, rand_nif:weighted_choice_s(Weights, State)),
            ?assertEqual({-Position, After}, rand_nif:weighted_choice_s(Pairs, State)),
            Map = maps:from_list(lists:enumerate(Weights)),
            rand:seed(State),
            ?assertEqual(Expected, {rand_nif:weighted_choice(Map), get(rand_seed)})
        end
     || Weights <- [[1], [0, 3, 0, 1], [0.1, 0.0, 2, 0.7], lists:seq(0, 99), [1 bsl 70, 1, 1 bsl 70]],
        State <- chosen_cases:states() ++ lists:map(fun rand_nif:state/1, lists:seq(1, 200))
    ].

with_unit(Unit) ->
    {Handler, AlgState} = rand:seed_s(exsss, 1),
    {Handler#{uniform := fun(State) -> {Unit, State} end}, AlgState}.

extreme_weights(_) ->
    Zeros = lists:duplicate(9000, 0.0),
    [
        ?assertMatch({Unit, {Position, _}}, {Unit, rand_nif:weighted_choice_s(Given, with_unit(Unit))})
     || {Weights, Unit, Position} <- [
            {[0.0, 1.0, 0.0], 0.0, 2},
            {[0.0, 1.0, 2.0, 0.0], 1.0, 3},
            {[1.0, 1.0], 0.5, 2},
            {[5.0e-324, 0.0], 0.9, 1},
            {[1.7e308, 0.0, 1.7e308, 1.7e308], 0.4, 3},
            {[1.7e308, 1.7e308, 0.0], 1.0, 2},
            {Zeros ++ [1.0 | Zeros], 0.0, 9001},
            {[1.0 | Zeros], 1.0, 1}
        ],
        Given <- [
            Weights,
            lists:enumerate(Weights),
            rand_nif:rows(<<<<W/float-little>> || W <- Weights>>, f64)
        ]
    ].

rows_as_weights(_) ->
    [
        begin
            Dist = {uniform_int, 0, map_get(Type =:= u64, #{true => 1 bsl 64 - 1, false => 99})},
            {Binary, _} = rand_nif:packed_s(Dist, Size, Type, rand_nif:state(Size)),
            Width = byte_size(Binary) div Size,
            Weights = [read(Type, Part) || <<Part:Width/binary>> <= Binary],
            Rows = rand_nif:rows(Align(Binary), Type),
            ?assertEqual(rand_nif:weighted(Weights), rand_nif:weighted(Rows)),
            [
                ?assertEqual(scan(Weights, State), rand_nif:weighted_choice_s(Rows, State))
             || State <- chosen_cases:states()
            ]
        end
     || Type <- ?TYPES, {Size, Align} <- [{5, fun(B) -> B end}, {9000, fun shifted/1}]
    ].

errors(_) ->
    {Bytes, Floats} = {rand_nif:rows(<<"abcd">>, 2), rand_nif:rows(<<0:64>>, f32)},
    BadWeights = [
        [], [0, 0.0], [1, -1], [1, -0.5], [1, a], [1 | 2], [{a, 1}, 2], [1, {a, 2}], [1 bsl 1024], #{},
        [1.7e308, 1.7e308, -1], [1.7e308, 1.7e308 | 1], {1, 2}, Bytes, Floats, rand_nif:rows(<<>>, u8),
        rand_nif:rows(<<5, -1>>, s8)
    ],
    [
        fails(Reason, Text, Call)
     || {Reason, Text, Call} <-
            [
                {badarg, "1: its 5 bytes are no whole number of rows of 4", {rows, [<<0:40>>, f32]}},
                {badarg, "argument 1: not a binary", {rows, [<<1:3>>, 1]}},
                {badarg, "argument 2: not a packed type", {rows, [<<>>, 0]}},
                {badarg, "argument 2: not a packed type", {rows, [<<>>, natural]}},
                {badarg, "rows/2 returned", {choice, [maps:put(form, 3, Bytes)]}},
                {badarg, "is empty", {packed, [{choice, rand_nif:rows(<<>>, 1)}, 1]}},
                {badarg, "argument 1: K must be", {packed_sample, [3, Bytes]}},
                {badarg, "K comes first", {packed_sample, [Bytes, 1]}},
                {badarg, "argument 2: only numbers", {packed_sample, [1, Bytes, u16]}},
                {badarg, "argument 1: only numbers", {packed_shuffle, [[1, a]]}},
                {badarg, "argument 2: these values are floats", {packed_shuffle, [Floats, u32]}},
                {badarg, "argument 3: not one of f16", {packed_sample, [1, Floats, float]}},
                {badarith, "does not fit", {packed_shuffle, [256, u8]}},
                {system_limit, "the limit is", {packed_shuffle, [1 bsl 31]}},
                {system_limit, "the limit is", {packed, [{choice, Bytes}, 1 bsl 33]}}
            ] ++ [{badarg, "each weight", {weighted_choice, [Weights]}} || Weights <- BadWeights]
    ].
