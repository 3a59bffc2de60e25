%% `logits', weights beside items, and `stratified', against their definitions.
-module(weights_SUITE).

-compile([export_all, nowarn_export_all]).

-include_lib("stdlib/include/assert.hrl").

-import(support, [fails/3]).

all() -> [picks, picks_on_every_path, tables, items, shares, equal_chances, in_step, errors].

%% The kept positions and their weights, in order.
kept(Logits, Options) ->
    #{temperature := T, top_k := K, top_p := P, min_p := MinP} =
        maps:merge(#{temperature => 1, top_k => length(Logits), top_p => 1, min_p => 0}, Options),
    [{Top, _} | _] = Ranked =
        lists:sort([{-X, At} || {At, X} <- lists:enumerate(Logits), X =/= neg_infinity]),
    Best =
        case T == 0 of
            true -> [{element(2, hd(Ranked)), 1.0}];
            false -> [{At, math:exp((Top - Minus) / T)} || {Minus, At} <- lists:sublist(Ranked, K)]
        end,
    Enough = if P == 1 -> Best; true -> until(P * lists:sum([W || {_, W} <- Best]), Best) end,
    lists:sort([Pair || {_, W} = Pair <- Enough, W >= MinP]).

until(Lacking, [{_, Weight} = Pair | Rest]) when Lacking > 0 -> [Pair | until(Lacking - Weight, Rest)];
until(_, _) -> [].

pick(Kept, State) ->
    {Unit, After} = rand:uniform_s(State),
    {element(1, lists:last(until(Unit * lists:sum([W || {_, W} <- Kept]), Kept))), After}.

options() ->
    [#{}, #{temperature => 0}, #{temperature => 0.7}, #{top_p => 0.9}, #{top_p => 0.5}, #{min_p => 0.05}] ++
        [#{top_k => K} || K <- [1, 3, 50, 5000]] ++
            [#{temperature => 2, top_k => 40, top_p => 0.8, min_p => 0.4}].

%% Few different values, so that there are ties at every edge. Every type holds them.
logits(Size, Masked) ->
    [if Masked, I rem 3 =:= 2 -> neg_infinity; true -> erlang:phash2(I, 9) end || I <- lists:seq(1, Size)].

rows(Logits, Type) ->
    Masks = #{f16 => <<16#FC00:16/little>>, bf16 => <<16#FF80:16/little>>,
        f32 => <<16#FF800000:32/little>>, f64 => <<0:48, 16#FFF0:16/little>>},
    One = fun(neg_infinity) -> map_get(Type, Masks); (X) -> rand_nif:packed({choice, {X}}, 1, Type) end,
    rand_nif:rows(iolist_to_binary(lists:map(One, Logits)), Type).

check(Logits, Types, States) ->
    Forms = [Logits | [rows(Logits, Type) || Type <- Types]],
    [
        ?assertEqual(
            {Options, Expected},
            {Options, support:singles(fun(S) ->
                rand_nif:weighted_choice_s(rand_nif:logits(Form, Options), S) end, 30, State)}
        )
     || Options <- options(),
        Kept <- [kept(Logits, Options)],
        State <- States,
        Expected <- [support:singles(fun(S) -> pick(Kept, S) end, 30, State)],
        Form <- Forms
    ].

picks(_) ->
    [check(logits(Size, true), [f32], chosen_cases:states()) || Size <- [1, 5, 300]],
    check([1, 1, 1, 1], [], support:states()),
    check([-1000.0, -1001.5, -1.0e300], [f64], support:states()),
    check(logits(200, false), [s8, s16, s32, s64, u8, u16, u32, u64], [rand:seed_s(exsss, 1)]).

picks_on_every_path(_) ->
    support:on_every_path(fun() ->
        [check(logits(Size, true), [f16, bf16, f32, f64], [rand:seed_s(exsss, Size)]) || Size <-
            [128, 129, 7000]],
        check([math:sin(I) * 9 || I <- lists:seq(1, 7000)], [f64], [rand:seed_s(exsss, 1)]),
        ok
    end).

%% A sample can take just what is kept, and draws have the kept weights' shares.
tables(_) ->
    Logits = logits(300, true),
    rand:seed(exsss, 1),
    [
        begin
            {Kept, Table} = {kept(Logits, Options), rand_nif:weighted(rand_nif:logits(Logits, Options))},
            ?assertEqual([At || {At, _} <- Kept], lists:sort(rand_nif:sample(length(Kept), Table))),
            ?assertError(badarg, rand_nif:sample(length(Kept) + 1, Table)),
            Mean = lists:sum([At * W || {At, W} <- Kept]) / lists:sum([W || {_, W} <- Kept]),
            ?assert(abs(rand_nif:draw({mean, {repeat, 1000000, Table}}) - Mean) < 0.5)
        end
     || Options <- options()
    ].

items(_) ->
    [
        begin
            Weights = Weigh(lists:seq(1, length(Elements))),
            At = fun({Positions, After}) ->
                {[lists:nth(P, Elements) || P <- lists:flatten([Positions])], After} end,
            {Bare, Table} = {rand_nif:weighted(Weights), rand_nif:weighted(Items, Weights)},
            {One, Next} = rand_nif:weighted_choice_s(Items, Weights, State),
            ?assertEqual(At(rand_nif:weighted_choice_s(Weights, State)), {[One], Next}),
            ?assertEqual(At(rand_nif:list_s(Bare, 9, State)), rand_nif:list_s(Table, 9, State)),
            ?assertEqual(At(rand_nif:sample_s(1, Bare, State)), rand_nif:sample_s(1, Table, State))
        end
     || {Items, Elements} <-
         [{rand_nif:rows(<<"abcd">>, 2), [<<"ab">>, <<"cd">>]} | chosen_cases:populations()],
        Weigh <- [fun(L) -> L end, fun(L) -> rows(L, u8) end, fun rand_nif:logits/1],
        State <- chosen_cases:states()
    ],
    ?assertEqual(<<"cdcd">>, rand_nif:packed(rand_nif:weighted(rand_nif:rows(<<"abcd">>, 2), [0, 1]), 2)).

%% A run's count less its share is the difference of two starts', so their spread bounds it.
shares(_) ->
    [
        begin
            Size = length(Labels),
            Strata = rand_nif:stratified(lists:enumerate(Labels), Labels),
            {Order, After} = rand_nif:sample_s(Size, Strata, State),
            ?assertEqual(lists:enumerate(Labels), lists:sort(Order)),
            ?assertEqual({lists:sublist(Order, Size div 3), After},
                rand_nif:sample_s(Size div 3, Strata, State)),
            [
                begin
                    Share = length([L || L <- Labels, L =:= Label]),
                    Step = fun({_, L}, Ahead) ->
                        {Ahead, Ahead - Share + if L =:= Label -> Size; true -> 0 end} end,
                    {Aheads, 0} = lists:mapfoldl(Step, 0, Order),
                    ?assert(lists:max(Aheads) - lists:min(Aheads) < 2 * Size)
                end
             || Label <- lists:usort(Labels)
            ]
        end
     || Labels <- [[], [a], "aaaa", lists:seq(1, 300), lists:duplicate(100, a) ++ lists:seq(1, 100)] ++
            [element(1, rand_nif:list_s({zipf, Kinds, 1.1}, Size, rand:seed_s(exsss, Size)))
                || Size <- [7, 50, 999], Kinds <- [2, 9, 40]],
        State <- chosen_cases:states()
    ].

equal_chances(_) ->
    rand:seed(exsss, 1),
    [
        begin
            Orders = rand_nif:list({sample, 6, rand_nif:stratified(6, Labels)}, 12000),
            Counts = maps:groups_from_list(fun(Pair) ->
                Pair end, lists:flatmap(fun lists:enumerate/1, Orders)),
            ?assertEqual(36, length([ok || Seen <- maps:values(Counts), abs(length(Seen) - 2000) < 180])),
            ?assert(length(lists:usort(Orders)) >= Different)
        end
     || {Labels, Different} <- [{"aaabbc", 72}, {"abcdef", 720}, {"aaaaaa", 720}]
    ].

in_step(_) ->
    Labels = [1000 * (I * I rem 7) || I <- lists:seq(1, 200)],
    Wide = fun(Numbers) -> <<<<N:320>> || N <- Numbers>> end,
    [
        begin
            {Order, After} = rand_nif:sample_s(200, rand_nif:stratified(200, Labels), State),
            Strata = rand_nif:stratified(rand_nif:rows(Wide(lists:seq(1, 200)), 40), Form),
            ?assertEqual({Wide(Order), After}, rand_nif:packed_shuffle_s(Strata, State))
        end
     || Form <- [Labels, rows(Labels, u16), rows(Labels, f64), rand_nif:rows(Wide(Labels), 40)],
        State <- chosen_cases:states()
    ].

errors(_) ->
    Singles = fun(Bits) -> rand_nif:rows(<<0:32, Bits:32/little>>, f32) end,
    [
        fails(badarg, Text, {Function, [rand_nif:logits(Numbers)]})
     || Function <- [weighted, weighted_choice],
        {Text, Numbers} <- [
            {"position 2 is a NaN", Singles(16#7FC00000)},
            {"position 2 is infinite", Singles(16#7F800000)},
            {"position 2 is not a number", [-1, a]},
            {"nothing is left", [neg_infinity]},
            {"no weights", []}
        ]
    ],
    [
        fails(badarg, Text, Call)
     || {Text, Call} <- [
            {"temperature must be", {logits, [[1], #{temperature => -1}]}},
            {"top_k must be", {logits, [[1], [{top_k, 0}]]}},
            {"top_p must be", {logits, [[1], [{top_p, 0}]]}},
            {"min_p must be", {logits, [[1], [{min_p, 2}]]}},
            {"topk is no option", {logits, [[1], [{topk, 2}]]}},
            {"rows/2", {logits, [<<1>>]}},
            {"are weights", {choice, [rand_nif:logits([1])]}},
            {"1 weights for 2", {weighted, [[a, b], [1]]}},
            {"beside the items", {weighted_choice, [[a], #{a => 1}]}},
            {"position 2 is negative", {weighted_choice, [[a, b], [1, -1]]}},
            {"3 labels for 2", {stratified, [2, "abc"]}},
            {"labels are", {stratified, [2, <<1, 2>>]}},
            {"only for sample", {choice, [rand_nif:stratified(1, [a])]}}
        ]
    ].
