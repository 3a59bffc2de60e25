%% split and derive give states that neither collide nor go together.
-module(split_SUITE).

-compile([export_all, nowarn_export_all]).

-include_lib("stdlib/include/assert.hrl").

all() -> [recorded, parents, trees, grids, tuple_seeds_collide, errors].

%% A seed must keep giving the same children.
recorded(_) ->
    Children = [
        rand:export_seed_s(Child)
     || State <- support:states(),
        Child <- [
            element(1, rand_nif:split_s(State)) | [rand_nif:derive_s(Key, State) || Key <- keys()]
        ]
    ],
    ?assertEqual(length(Children), length(lists:usort(Children))),
    ?assertEqual(68224624, erlang:phash2(Children)).

keys() ->
    [0, 1, -1, 1 bsl 64, -1 bsl 64, 1 bsl 64 + 1, <<>>, <<0>>, <<1>>, <<1, 0:56>>, <<"alice">>].

parents(_) ->
    [
        begin
            {{Handler, _} = Child, Parent} = support:natively(fun() -> rand_nif:split_s(State) end),
            ?assertEqual(element(2, rand:uniform_s(State)), Parent),
            ?assertEqual(rand:uniform_s(1 bsl 99, Child), rand_nif:uniform_s(1 bsl 99, Child)),
            rand_nif:seed(State),
            ?assertEqual({rand_nif:derive_s(7, State), State}, {rand_nif:derive(7), get(rand_seed)}),
            ?assertEqual({Child, Parent}, {rand_nif:split(), get(rand_seed)})
        end
     || {Handler, _} = State <- support:states()
    ].

%% Wide, deep and bushy.
trees(_) ->
    Bush = fun
        Bush(0, State) ->
            [State];
        Bush(Depth, State) ->
            lists:flatmap(fun(S) -> Bush(Depth - 1, S) end, tuple_to_list(rand_nif:split_s(State)))
    end,
    Deeper = fun(S) ->
        {Child, Parent} = rand_nif:split_s(S),
        {Parent, Child}
    end,
    [
        ?assertEqual([], fit:faults(States))
     || State <- support:states(),
        States <- [
            Bush(13, State)
            | [
                element(1, support:singles(Step, 8192, State))
             || Step <- [fun rand_nif:split_s/1, Deeper]
            ]
        ]
    ].

grids(_) ->
    [
        ?assertEqual([], fit:faults([Cell(I, J) || I <- lists:seq(1, 100), J <- lists:seq(1, 100)]))
     || State <- support:states(),
        Cell <- [
            fun(I, J) -> rand_nif:derive_s(J, rand_nif:derive_s(I, State)) end,
            fun(I, J) -> rand_nif:derive_s(<<I, J>>, State) end,
            fun(I, J) -> rand_nif:derive_s(I bsl 64 + J, State) end
        ]
    ].

%% What the manual warns of, and proof that faults/1 can find some.
tuple_seeds_collide(_) ->
    Grid = [rand_nif:seed_s(exsss, {I, J, 7}) || I <- lists:seq(1, 100), J <- lists:seq(1, 100)],
    ?assertEqual(128, length(lists:usort(Grid))),
    ?assertMatch([collision | _], fit:faults(Grid)),
    Neighbours = [rand_nif:advance_s(I, rand:seed_s(exsss, 1)) || I <- lists:seq(1, 1000)],
    ?assertMatch([collision, {correlation, _} | _], fit:faults(Neighbours)).

errors(_) ->
    [
        support:fails(
            badarg, "a key is an integer, a binary or an atom", {derive, [Bad]}
        )
     || Bad <- [{1.0}, 1.0, #{}, <<1:1>>]
    ],
    ?assertError(zero_seed, rand_nif:split_s(rand:seed_s({exsss, [0 | 0]}))).
