%% Vectors of draws and their statistics, against the definitions on `list' and `sample'.
-module(statistics_SUITE).

-compile([export_all, nowarn_export_all]).

-include_lib("stdlib/include/assert.hrl").

-import(support, [fails/3]).

all() ->
    [definitions, across_blocks, is_native, packed_types, any_elements, as_numpy, exact_integers,
        errors, optimised, recorded].

vector({repeat, N, Dist}, State) -> rand_nif:list_s(Dist, N, State);
vector({sample, K, Population}, State) -> rand_nif:sample_s(K, Population, State);
vector({Running, Inner}, State) ->
    {Values, After} = vector(Inner, State),
    {Step, Start} = map_get(Running, #{running_sum => {'+', 0}, running_product => {'*', 1.0}}),
    Next = fun(X, Last) -> Y = erlang:Step(Last, X), {Y, Y} end,
    {element(1, lists:mapfoldl(Next, Start, Values)), After}.

defined({quantile, Q, Vector}, State) ->
    {Values, After} = vector(Vector, State),
    Place = Q * (length(Values) - 1),
    [Low, High] = [lists:nth(Nth + 1, lists:sort(Values)) || Nth <- [floor(Place), ceil(Place)]],
    {Low + (High - Low) * (Place - floor(Place)) * 1.0, After};
defined({median, Vector}, State) ->
    defined({quantile, 0.5, Vector}, State);
defined({Name, Vector}, State) when Name =/= running_sum, Name =/= running_product ->
    {Values, After} = vector(Vector, State),
    N = length(Values),
    Value =
        case Name of
            mean -> lists:sum(Values) / N;
            variance -> Mean = lists:sum(Values) / N,
                lists:sum([(X - Mean) * (X - Mean) || X <- Values]) / (N - 1);
            _ -> lists:Name(Values)
        end,
    {Value, After};
defined(Vector, State) ->
    vector(Vector, State).

%% Sums and products are the definition's to the last bit.
check(Dist, Count, State) ->
    {Expected, After} = support:singles(fun(S) -> defined(Dist, S) end, Count, State),
    {Actual, Ours} = rand_nif:list_s(Dist, Count, State),
    ?assertEqual({Dist, After}, {Dist, Ours}),
    case lists:member(element(1, Dist), [variance, median, quantile]) of
        true -> [?assert(is_float(A) andalso abs(A - E) =< 1.0e-9 * (1 + abs(E)), {Dist, A, E})
            || {A, E} <- lists:zip(Actual, Expected)];
        false -> ?assertEqual({Dist, Expected}, {Dist, Actual})
    end,
    _ = Count > 0 andalso ?assertEqual(hd(Actual), element(1, rand_nif:draw_s(Dist, State))).

vectors(N) ->
    Floats = [I / 7 || I <- lists:seq(1, 12)],
    Rows = rand_nif:rows(<<<<X:32/float-little>> || X <- Floats>>, f32),
    Populations = [
        12, Floats, list_to_tuple(Floats), Rows, rand_nif:rows(<<"abcdefghijkl">>, s8),
        rand_nif:weighted(Floats), rand_nif:weighted(Rows, Floats)
    ],
    [{repeat, N, Dist} || Dist <- [uniform, {uniform, 6}, normal, {poisson, 3}, {gamma, 2, 1}]] ++
        [{repeat, N, {choice, P}} || P <- Populations] ++
        [{sample, N, P} || P <- [rand_nif:stratified(12, "aaaabbbbbbcc") | Populations]].

statistics_of(Vector) ->
    N = element(2, Vector),
    Names = [sum, running_sum, running_product] ++
        [Name || N > 0, Name <- [min, max, mean, median]] ++ [variance || N > 1],
    [Vector, {sum, {running_product, {running_sum, Vector}}}] ++ [{Name, Vector} || Name <- Names] ++
        [{quantile, Q, {running_sum, Vector}} || N > 0, Q <- [0, 0.3, 1]].

definitions(_) ->
    [
        check(Dist, Count, State)
     || {N, Count} <- [{0, 2}, {1, 2}, {2, 0}, {7, 5}],
        Vector <- vectors(N),
        Dist <- statistics_of(Vector),
        State <- chosen_cases:states()
    ].

across_blocks(_) ->
    support:on_every_path(fun() ->
        [
            check(Dist, Count, rand:seed_s(exsss, N))
         || {N, Count} <- [{3, 5200}, {252, 63}, {31000, 2}],
            Vector <- [{repeat, N, {uniform_float, 0.99, 1.01}}, {repeat, N, {choice, {1, -1}}},
                {sample, N, 40000}],
            Dist <- [{Name, Vector} || Name <- [sum, max, variance, median]] ++
                [{mean, {running_sum, Vector}}] ++
                [{running_product, Vector} || element(1, Vector) =:= repeat]
        ],
        ok
    end).

%% A copy of the handler is a plug-in, which takes the route in Erlang.
is_native(_) ->
    {Handler, Words} = State = rand:seed_s(exsss, 1),
    [
        begin
            Run = fun(From) -> support:reaching([{rand_nif_summary, add, 4}], fun() ->
                rand_nif:list_s(Dist, 3, From) end) end,
            {{Values, _}, Spared} = Run(State),
            ?assertMatch({_, [_]}, {Dist, Spared}),
            ?assertMatch({{Values, _}, []}, Run({Handler#{copy => true}, Words}))
        end
     || Vector <- [{repeat, 9, {choice, [1, 2.5]}} | vectors(9)],
        %% A plug-in's sample of a list has an order of its own.
        not is_list(element(3, Vector)),
        Dist <- tl(statistics_of(Vector))
    ].

packed_types(_) ->
    [
        begin
            {Values, After} = rand_nif:list_s(Dist, 6, State),
            Numbers = lists:flatten(Values),
            Each = [rand_nif:packed({choice, {X}}, 1, Type) || X <- Numbers],
            ?assertEqual({iolist_to_binary(Each), After}, rand_nif:packed_s(Dist, 6, Type, State))
        end
     || Vector <- [{repeat, 3, {uniform, 6}}, {sample, 3, [1, 2, 3, 4]}],
        {Dist, Types} <- [
            {{mean, Vector}, [f16, bf16, f32, f64]}
            | [{D, [f16, bf16, f32, f64, s8, s16, s32, s64, u8, u16, u32, u64]} || D <-
                [Vector, {sum, Vector}, {running_sum, Vector}]]
        ],
        Type <- Types,
        State <- chosen_cases:states()
    ].

any_elements(_) ->
    [
        check(Vector, 4, State)
     || Vector <- [
            {repeat, 3, {choice, [a, b]}}, {sample, 2, [a, b, c]},
                {sample, 2, rand_nif:rows(<<"abcdef">>, 2)},
            {sum, {repeat, 2, {normal, {each, [0, 10]}, 1}}},
                {mean, {repeat, 3, {sum, {repeat, 2, uniform}}}}
        ],
        State <- chosen_cases:states()
    ].

%% From NumPy 2.4.6.
as_numpy(_) ->
    All = fun(Values) -> {sample, length(Values), Values} end,
    Data = [0.1, 0.7, 1.3, 2.9, 1.0e9 + 0.1, -4.2, 3.3],
    [
        ?assertEqual(Expected, rand_nif:draw({quantile, Q, All(Data)}))
     || {Q, Expected} <- [
            {0, -4.2}, {0.025, -3.555}, {0.3, 0.5799999999999998}, {0.5, 1.3},
            {0.62, 2.4519999999999995}, {0.975, 850000000.5799997}, {1, 1000000000.1}
        ]
    ],
    ?assertEqual(1.0, rand_nif:draw({median, All(lists:droplast(Data))})),
    Variance = rand_nif:draw({variance, All([X + 1.0e9 || X <- lists:sublist(Data, 4)])}),
    ?assert(abs(Variance - 1.449999936421733) < 1.0e-13).

exact_integers(_) ->
    Big = 1 bsl 62 - 1,
    ?assertEqual(2 * Big, rand_nif:draw({sum, {repeat, 2, {choice, [Big]}}})),
    ?assertEqual(float(1 bsl 70), rand_nif:draw({mean, {repeat, 2, {choice, [1 bsl 70]}}})),
    [fails(badarith, "does not fit", {draw, [{Name, {repeat, 3, {choice, [Big]}}}]}) || Name <-
        [sum, running_sum]],
    fails(badarith, "does not fit", {draw, [{max, {repeat, 9, {uniform, 1 bsl 99}}}]}).

errors(_) ->
    NaN = rand_nif:rows(<<16#7FC00000:32/little>>, f32),
    [
        fails(Reason, Text, {list, [Dist, 2]})
     || {Reason, Text, Dist} <- [
            {badarg, "Vector must be", {mean, normal}},
            {badarg, "N must be an integer >= 1", {mean, {repeat, 0, normal}}},
            {badarg, "K must be an integer >= 2", {variance, {sample, 1, 5}}},
            {badarg, "Q must be", {quantile, 2, {repeat, 2, normal}}},
            {badarg, "single values", {repeat, 2, {dirichlet, [1, 1]}}},
            {badarg, "needs numbers", {sum, {repeat, 2, {choice, [a]}}}},
            {badarg, "is empty", {sum, {repeat, 2, {choice, []}}}},
            {badarg, "Shape must be", {sum, {repeat, 2, {gamma, -1, 1}}}},
            {badarg, "K must be", {sum, {sample, 9, 5}}},
            {badarith, "not finite", {max, {repeat, 2, {choice, NaN}}}},
            {badarith, "not finite", {running_product, {repeat, 2, {choice, [1.0e300]}}}},
            {system_limit, "2^34", {sum, {repeat, 1 bsl 34, normal}}},
            {system_limit, "the limit", {median, {repeat, 1 bsl 32, normal}}}
        ]
    ].

optimised(_) ->
    [
        compiled:same(compiled:both_ways([["f(N) -> [", Call, " || _ <- lists:seq(1, N)]."]]), f,
            50, rand:seed_s(exsss, 1))
     || Call <- [
            "rand_nif:draw({sum, {repeat, 3, {uniform, 6}}})",
            "rand_nif:choice(rand_nif:weighted(rand_nif:logits([1, 2])))",
            "rand_nif:choice(rand_nif:weighted(rand_nif:rows(<<1, 2>>, u8), [1, 2]))"
        ]
    ].

recorded(_) ->
    {ok, Recorded} = file:consult(filename:join([support:root(), "test", "data", "jobs.terms"])),
    support:on_every_path(fun() -> ?assertEqual(Recorded, job_cases:results()) end).
