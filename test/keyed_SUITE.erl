%% state, with_state, with_seed, and the keys that are tuples or lists.
-module(keyed_SUITE).

-compile([export_all, nowarn_export_all]).

-include_lib("stdlib/include/assert.hrl").

-import(support, [fails/3]).

all() ->
    [definition, recorded, nestings_differ, grid, scopes, any_state, loops_stay_quick, errors].

keys() ->
    [0, -1, 1 bsl 64, <<>>, <<"alice">>, worker, {}, [], {[]}, [{}], "ab", {avatar, 7}] ++
        [{0, 255, 256, -256, 1 bsl 70}, [<<"é"/utf8>>, 'é'], {[1, {2}], [[]]}].

definition(_) ->
    [
        ?assertEqual(rand:seed_s(exsss, N), support:natively(fun() -> rand_nif:state(N) end))
     || N <- [0, 42, -7, 1 bsl 80]
    ],
    [
        ?assertEqual(rand_nif:derive_s(Key, rand:seed_s(exsss, 0)), rand_nif:state(Key))
     || Key <- keys(), not is_integer(Key)
    ].

recorded(_) ->
    ?assertEqual(support:data("keys.terms"), results()).

results() ->
    [
        {Key, rand:export_seed_s(rand_nif:state(Key)), [
            erlang:phash2(rand:export_seed_s(rand_nif:derive_s(Key, State)))
         || State <- support:states()
        ]}
     || Key <- keys()
    ] ++
        [
            {Name, element(1, rand_nif:string_s(Name, 24, rand_nif:state(1)))}
         || Name <- [digits, hex, alphanumeric, url_safe]
        ].

%% `make record-keys'.
record() ->
    io:format("%% Recorded by keyed_SUITE:record/0. Lines may be added, never changed.~n"),
    ok = io:setopts([{encoding, unicode}]),
    [io:format("~w.~n", [Result]) || Result <- results()].

%% Every tuple and list of up to two parts, two deep.
nestings_differ(_) ->
    Nest = fun(Parts) ->
        Lists = [[]] ++ [[A] || A <- Parts] ++ [[A, B] || A <- Parts, B <- Parts],
        lists:usort(Parts ++ Lists ++ lists:map(fun erlang:list_to_tuple/1, Lists))
    end,
    Keys = Nest(Nest([0, 1, -1, <<>>, <<1>>, '', a])),
    ?assert(length(Keys) > 25000),
    ?assertEqual(length(Keys), length(lists:usort(lists:map(fun rand_nif:state/1, Keys)))).

grid(_) ->
    States = [rand_nif:state({I, J, 7}) || I <- lists:seq(1, 100), J <- lists:seq(1, 100)],
    ?assertEqual({10000, []}, {length(lists:usort(States)), fit:faults(States)}).

scopes(_) ->
    {Roll, After} = rand:uniform_s(1000, rand_nif:state(inner)),
    Inner = fun() -> rand_nif:with_seed(inner, fun() -> rand:uniform(1000) end) end,
    Endings = [fun erlang:error/1, fun erlang:throw/1, fun erlang:exit/1],
    [
        begin
            _ = [put(rand_seed, Own) || Own =/= undefined],
            ?assertEqual(
                {{Roll, Roll, Roll}, After},
                rand_nif:with_state(rand_nif:state(inner), fun() ->
                    {Inner(), rand:uniform(1000), Inner()}
                end)
            ),
            [
                ?assertException(
                    _, stop, rand_nif:with_seed(1, fun() -> rand:seed(exrop), End(stop) end)
                )
             || End <- Endings
            ],
            ?assertEqual([Own || Own =/= undefined], [State || {rand_seed, State} <- get()])
        end
     || Own <- [undefined, rand:seed_s(exs1024s, 1)]
    ].

any_state(_) ->
    [
        begin
            Expected = support:singles(fun rand:uniform_s/1, 3, State),
            {Draw, Seed} = {fun() -> rand_nif:list(uniform, 3) end, fun() -> rand:seed(State) end},
            ?assertEqual(Expected, rand_nif:with_state(State, Draw)),
            ?assertEqual({State, State}, rand_nif:with_state(rand_nif:state(1), Seed))
        end
     || State <- support:states() ++ plug_ins:repeatable()
    ].

loops_stay_quick(_) ->
    [Plain, Optimised] = compiled:both_ways([
        "f(L) -> rand_nif:with_seed({a, 1}, fun() -> [rand:uniform(X) || X <- L] end)."
    ]),
    List = lists:seq(1, 99),
    ?assertEqual(Plain:f(List), Optimised:f(List)),
    ?assertEqual(0, compiled:single_draws(fun() -> Optimised:f(List) end)).

errors(_) ->
    Fun = fun() -> ok end,
    Nested = fun(Depth, Wrap) -> lists:foldl(fun(_, Key) -> Wrap(Key) end, 0, lists:seq(1, Depth)) end,
    [
        fails(Reason, Text, Call)
     || {Reason, Text, Keys} <- [
            {badarg, "argument 1: a key is", [1.0, {1.0}, [a | b], #{}, {[self()]}, [<<1:1>>]]},
            {system_limit, "may nest 64 deep", [Nested(65, fun(Key) -> [Key] end)]}
        ],
        Key <- Keys,
        Call <- [{state, [Key]}, {derive, [Key]}, {with_seed, [Key, Fun]}]
    ],
    ?assertMatch({#{type := exsss}, _}, rand_nif:state(Nested(64, fun(Key) -> {Key} end))),
    Shared = Nested(60, fun(Key) -> {Key, Key} end),
    [
        ?assertEqual(system_limit, try rand_nif:state(Large) catch error:Why -> Why end)
     || Large <- [Shared, {<<0:(8 bsl 20)>>}, lists:duplicate(3, 1 bsl (3 bsl 20)), erlang:make_tuple(200000, 1)]
    ],
    fails(badarg, "argument 1: not a generator state", {with_state, [{exsss, [1 | 2]}, Fun]}),
    fails(badarg, "argument 2: not a fun", {with_state, [rand_nif:state(1), fun erlang:abs/1]}),
    fails(badarg, "argument 2: not a fun", {with_seed, [1, ok]}).
