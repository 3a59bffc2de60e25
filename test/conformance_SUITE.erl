%% Every function that rand has, against the live rand: value, state and error.
-module(conformance_SUITE).

-compile([export_all, nowarn_export_all]).

-include_lib("stdlib/include/assert.hrl").

-import(support, [algs/0, states/0, same/2, natively/1, assert_identical/2, outcome/1]).

all() ->
    [
        documented_values,
        everything_is_mirrored,
        seeds,
        bad_seeds,
        automatic_seeds,
        exported_seeds,
        unseeded_process,
        single_draws,
        ranges,
        bytes,
        jumps,
        interleaving,
        rare_words,
        range_rejection,
        niche,
        bad_arguments,
        normal_parameters,
        odd_states,
        native_code_runs,
        short_cuts_are_ours,
        short_cuts_on_every_generator,
        one_handler_is_kept
    ].

documented_values(_) ->
    rand_nif:seed(exro928ss, 123456789),
    ?assertEqual(0.48303622772415256, rand_nif:uniform()),
    State = rand_nif:seed_s(exsss, 4711),
    ?assertMatch({0.5235119324419965, _}, rand_nif:normal_s(State)),
    ?assertMatch({-2.6298211625381906, _}, rand_nif:normal_s(-3, 0.5, State)).

everything_is_mirrored(_) ->
    Undocumented = [
        exro928_jump_2pow512,
        exro928_jump_2pow20,
        exro928_seed,
        exro928_next,
        exro928_next_state,
        format_jumpconst58,
        seed58,
        make_float,
        float2str,
        bc64
    ],
    Missing = rand:module_info(exports) -- rand_nif:module_info(exports),
    ?assertEqual([], [F || {F, _} <- Missing, not lists:member(F, Undocumented)]).

seeds(_) ->
    %% The last makes SplitMix64's first word zero, which seeding skips.
    Integers = [
        0,
        1,
        -1,
        1 bsl 21 - 1,
        1 bsl 27,
        -1 bsl 27,
        1 bsl 27 + 1,
        1 bsl 58 - 1,
        1 bsl 58,
        1 bsl 63,
        -1 bsl 63,
        1 bsl 64 - 1,
        1 bsl 64,
        -(1 bsl 64) - 5,
        7 bsl 200 + 3,
        1 bsl 40000 + 9,
        -16#9e3779b97f4a7c15
    ],
    Tuples = [{A, B, C} || A <- Integers, B <- [0, -7, 1 bsl 70 + 1], C <- [0, 3, A]],
    Lists =
        [[I] || I <- Integers] ++ [[I, J] || I <- Integers, J <- Integers] ++
            [lists:seq(-3, N) || N <- lists:seq(-3, 14)],
    [
        same(F, [Alg, Seed])
     || F <- [seed, seed_s], Alg <- [default, dummy | algs()], Seed <- Integers ++ Tuples ++ Lists
    ].

bad_seeds(_) ->
    Seeds = [
        [],
        [0],
        [0, 0],
        [1 bsl 64],
        [a],
        [1, 2.0],
        [1 | 2],
        [0, 0, a],
        lists:duplicate(17, 0),
        1.5,
        atom,
        {},
        {1, 2},
        {1, 2, 3, 4},
        {a, 2, 3},
        {1, 2, 3.0},
        <<>>,
        #{}
    ],
    rand:seed(exsss, 1),
    [same(seed, [Alg, Seed]) || Alg <- [nope, "exsss", dummy | algs()], Seed <- Seeds],
    [same(seed, [Bad]) || Bad <- [nope, 1, [], {nope, 1}, {default, 1}, {1, 2}, {a, b, c}, #{}]].

automatic_seeds(_) ->
    [
        begin
            States = [rand_nif:seed_s(Alg) || _ <- lists:seq(1, 500)],
            {Handler, _} = rand:seed_s(Alg),
            ?assertEqual([Handler], lists:usort([H || {H, _} <- States])),
            ?assertEqual(500, length(lists:usort([element(1, rand:uniform_s(S)) || S <- States])))
        end
     || Alg <- [default | algs()]
    ],
    Seeds = [rand_nif:mwc59_seed() || _ <- lists:seq(1, 500)],
    ?assertEqual(500, length(lists:usort([rand_nif:mwc59(Seed) || Seed <- Seeds]))).

exported_seeds(_) ->
    same(export_seed, []),
    [
        begin
            same(seed, [State]),
            same(seed_s, [State]),
            same(seed, [same(export_seed, [])]),
            same(seed_s, [same(export_seed_s, [State])])
        end
     || State <- [rand:seed_s(dummy, 1) | states()]
    ].

unseeded_process(_) ->
    Calls = [
        {uniform, []},
        {uniform, [6]},
        {uniform_real, []},
        {normal, []},
        {normal, [0, 1]},
        {bytes, [3]},
        {jump, []},
        {shuffle, [[]]},
        {draw, [normal]},
        {list, [uniform, 2]},
        {packed, [uniform, 2]},
        {sample, [1, [a]]},
        {choice, [[a]]},
        {chance, [0.5]},
        {string, ["a", 1]},
        {permutation, [2]},
        {split, []},
        {derive, [1]},
        {advance, [1]},
        {streams, [1]}
    ],
    [
        begin
            erase(rand_seed),
            apply(rand_nif, F, Args),
            ?assertMatch({exsss, _}, rand:export_seed())
        end
     || {F, Args} <- Calls
    ].

%% Enough draws to turn a ring many times and to meet the common slow paths.
single_draws(_) ->
    Calls = [
        {uniform, []}, {uniform, [1000]}, {uniform_real, []}, {normal, []}, {normal, [-3, 0.5]}
    ],
    [support:repeat(1500, F, Args, State) || {F, Args} <- Calls, State <- states()].

ranges(_) ->
    Powers = [
        1,
        16,
        32,
        50,
        53,
        56,
        57,
        58,
        59,
        62,
        63,
        64,
        65,
        112,
        113,
        114,
        115,
        116,
        117,
        123,
        124,
        125,
        128,
        171,
        174,
        191,
        192,
        193,
        500,
        1023,
        1024,
        5000
    ],
    Ranges = [N || P <- Powers, N <- [1 bsl P - 1, 1 bsl P, 1 bsl P + 1, 1 bsl P * 2 div 3 + 1]],
    [support:repeat(20, uniform, [N], State) || N <- Ranges, State <- states()],
    [support:repeat(2, uniform, [1 bsl 40000 - 1], State) || State <- states()].

bytes(_) ->
    [support:repeat(17, bytes, [Size], State) || Size <- lists:seq(0, 130), State <- states()].

jumps(_) ->
    [
        begin
            {_, Turned} = support:singles(fun rand:uniform_s/1, Steps, State),
            same(jump, [Turned]),
            rand:seed(Turned),
            same(jump, [])
        end
     || State <- states(), Steps <- lists:seq(0, 17)
    ].

%% A stream that both modules draw from equals one that only rand draws from.
interleaving(_) ->
    Calls = {
        {uniform, []},
        {uniform, [6]},
        {uniform, [1 bsl 100]},
        {uniform_real, []},
        {normal, []},
        {normal, [1, 2]},
        {bytes, [9]},
        {bytes, [2000]},
        {export_seed, []}
    },
    {Picks, _} = support:singles(fun(S) -> rand:uniform_s(18, S) end, 2000, rand:seed_s(exsp, 5)),
    Run = fun(State, Modules) ->
        rand:seed(State),
        [
            apply(element(Pick rem 2 + 1, Modules), F, Args)
         || Pick <- Picks, {F, Args} <- [element((Pick + 1) div 2, Calls)]
        ]
    end,
    [assert_identical(Run(S, {rand, rand}), Run(S, {rand, rand_nif})) || S <- states()].

%% Runs of zeros, the Ziggurat's wedges and tail, and log(0) in the tail.
rare_words(_) ->
    [
        support:repeat(1, F, [], craft:state(Alg, Words, Salt))
     || Alg <- algs(),
        Words <- craft:rare_words(Alg),
        Salt <- [1, 2],
        F <- [uniform, uniform_real, normal]
    ],
    %% As OTP 29, on every host; OTP 25 loses this sign.
    {MinusZero, _} = rand_nif:normal_s(craft:state(exsss, [1 bsl 6], 1)),
    ?assertEqual(<<1:1, 0:63>>, <<MinusZero/float>>),
    Tail = (1 bsl 51 - 256) bsl 7,
    ?assertError(badarith, rand_nif:normal_s(craft:state(exsss, [Tail, 0], 1))).

range_rejection(_) ->
    [
        support:repeat(1, uniform, [N], craft:state(Alg, [Word], 1))
     || Alg <- algs(),
        Words <- [1 bsl support:bits(Alg)],
        N <- [
            3,
            1000,
            1 bsl 49 + 1,
            3 bsl 55,
            1 bsl 58 - 1,
            3 bsl 61,
            1 bsl 64 - 1,
            3 bsl 112,
            3 bsl 226
        ],
        Word <- [
            Words - 1,
            Words - N,
            Words - N + 1,
            Words - Words rem N - 1,
            Words - Words rem N,
            N - 1,
            N
        ],
        Word > 0,
        Word < Words
    ].

niche(_) ->
    Chain = fun(Step, Start) -> lists:foldl(fun(_, S) -> Step(S) end, Start, lists:seq(1, 500)) end,
    Odd = [[0 | 0], [-1 | 5], [1 bsl 70 | 1 bsl 58 + 3], [a | 1], [1, 2], [], 7],
    Chain(
        fun(S) ->
            same(exsp_jump, [S]),
            element(2, same(exsp_next, [S]))
        end,
        [1 | 2]
    ),
    [same(F, [S]) || F <- [exsp_next, exsp_jump], S <- Odd],
    Chain(fun(S) -> element(2, same(splitmix64_next, [S])) end, 0),
    [same(splitmix64_next, [S]) || S <- [-1, 1 bsl 64, -1 bsl 99 + 1, 1.0, a]],
    [same(mwc59_seed, [S]) || S <- [0, 1, 1 bsl 58 - 1, 1 bsl 58, -1, 1.0, a]],
    Readers = [mwc59_value32, mwc59_value, mwc59_float],
    Prime = 16#7fa6502 bsl 32 - 1,
    [
        Chain(
            fun(S) ->
                [same(F, [S]) || F <- Readers],
                same(mwc59, [S])
            end,
            Start
        )
     || Start <- [1, 42, Prime - 1]
    ],
    [
        begin
            ?assertError(function_clause, rand_nif:F(Bad)),
            support:otp() >= 29 andalso same(F, [Bad])
        end
     || F <- [mwc59 | Readers], Bad <- [0, -1, Prime, 1.0, a]
    ].

bad_arguments(_) ->
    [
        support:repeat(1, F, [Bad], State)
     || State <- states(), F <- [uniform, bytes], Bad <- [0, -1, -1 bsl 80, 1.0, a, [], {1}]
    ],
    Calls = [
        {uniform_s, []},
        {uniform_s, [5]},
        {uniform_real_s, []},
        {normal_s, []},
        {normal_s, [0, 1]},
        {bytes_s, [1]},
        {jump, []},
        {export_seed_s, []}
    ],
    NotStates = [undefined, 1, {}, {exsss, [1 | 2]}, {#{}, 1}, {#{type => exsss}, [1 | 2]}],
    [same(F, Args ++ [Bad]) || {F, Args} <- Calls, Bad <- NotStates].

normal_parameters(_) ->
    Numbers = [0, 3, -2.5, 1.0e308, 1 bsl 59, 1 bsl 200 + 12345, 1 bsl 2000, a],
    State = rand:seed_s(exsss, 1),
    [
        support:repeat(1, normal, [M, V], State)
     || M <- Numbers, V <- Numbers, V /= 0 orelse support:otp() >= 27
    ],
    %% Hosts round this mean differently, and its sum with the variance is no float.
    Mean = (1 bsl 1023) + (1 bsl 970) + 1,
    {X, After} = Expected = rand:normal_s(Mean, 1.7e308, State),
    ?assertEqual(Expected, rand_nif:draw_s({normal, Mean, 1.7e308}, State)),
    ?assertEqual({[X], After}, rand_nif:list_s({normal, Mean, 1.7e308}, 1, State)),
    rand:seed(State),
    ?assertEqual(X, rand_nif:draw({normal, Mean, 1.7e308})),
    %% As OTP 29, on every host.
    ?assertEqual({5.0, element(2, rand:normal_s(State))}, rand_nif:normal_s(5, 0, State)).

%% Imported states that the generators cannot reach, but that rand takes or trips on.
odd_states(_) ->
    Ring = lists:seq(1 bsl 40, 1 bsl 40 + 14),
    AlgStates = [
        [1 bsl 58 + 5 | 7],
        [-5 | 1 bsl 57],
        [1 bsl 57 | 1 bsl 90 + 1],
        [1 | a],
        [1.0 | 2],
        [1, 2],
        1 bsl 64 + 77,
        -12345,
        a,
        {Ring, []},
        {[1, 2 | Ring], []},
        {[], [1 | Ring]},
        {[5, 1 bsl 64 + 9], tl(Ring)},
        {Ring ++ [-1], []},
        {[1 bsl 50], [3 bsl 50]},
        {[7, 8 | a], b}
    ],
    Calls = [
        {uniform, []},
        {uniform, [1000]},
        {uniform, [1 bsl 100]},
        {uniform_real, []},
        {normal, []},
        {bytes, [20]},
        {bytes, [500]}
    ],
    [
        begin
            State = same(seed_s, [{Alg, AlgState}]),
            [support:repeat(20, F, Args, State) || {F, Args} <- Calls],
            same(jump, [State])
        end
     || Alg <- algs(), AlgState <- AlgStates
    ].

%% Forwarding to rand would pass everything above.
native_code_runs(_) ->
    Check = fun(F, Args) ->
        Expected = outcome(fun() -> apply(rand, F, Args) end),
        assert_identical(
            Expected, natively(fun() -> outcome(fun() -> apply(rand_nif, F, Args) end) end)
        )
    end,
    [
        begin
            [Check(seed_s, [Alg, Seed]) || Seed <- [1, [-1], {1 bsl 40, 2, 3}]],
            [Check(bytes_s, [Size, State]) || Size <- [0, 16, 5000]],
            Check(jump, [State]),
            %% Short seeds and draws on 58-bit generators stay in Erlang, so ask for the NIF itself.
            [
                assert_identical(
                    element(2, rand:seed_s(Alg, Seed)),
                    natively(fun() -> rand_nif_native:seed(Alg, Seed) end)
                )
             || Seed <- [[1], {1, 2, 3}]
            ],
            [
                begin
                    {X, {_, Next}} = apply(rand, RandF, Args ++ [State]),
                    Nif = fun() -> apply(rand_nif_native, F, [Alg, AlgState | Args]) end,
                    assert_identical({X, Next}, natively(Nif)),
                    support:bits(Alg) =:= 64 andalso Check(RandF, Args ++ [State])
                end
             || {RandF, F, Args} <- [
                    {uniform_s, uniform, []},
                    {uniform_s, uniform, [1000]},
                    {uniform_real_s, uniform_real, []},
                    {normal_s, normal, []}
                ]
            ],
            Alg =/= exsplus andalso [Check(uniform_s, [1 bsl P + 1, State]) || P <- [60, 128, 300]]
        end
     || {#{type := Alg}, AlgState} = State <- states()
    ],
    [Check(F, [Arg]) || {F, Arg} <- [{exsp_jump, [1 | 2]}, {splitmix64_next, 1}, {mwc59_seed, 1}]],
    ?assertError({assertEqual, _}, natively(fun rand:uniform/0)).

%% The step in rand_nif_as_rand is neither rand's nor the NIF's.
short_cuts_are_ours(_) ->
    State = rand:seed(exsss, 1),
    Draws = fun(M) ->
        [{M:uniform(), M:uniform(1000), M:normal(), M:uniform_real()} || _ <- lists:seq(1, 300)]
    end,
    Expected = {Draws(rand), rand:export_seed()},
    rand:seed(State),
    assert_identical(Expected, {natively(fun() -> Draws(rand_nif) end), rand:export_seed()}),
    %% The remembered handler must not vouch for a plug-in that keeps its name.
    [
        begin
            rand:seed(exsss, 1),
            rand_nif:uniform(),
            rand:seed(PlugIn),
            [
                same(F, Args)
             || {F, Args} <- [{uniform, []}, {uniform, [1000]}, {normal, []}, {uniform_real, []}]
            ]
        end
     || {_, PlugIn} <- plug_ins:all()
    ].

%% Forty draws turn a ring round. The lists take no short cut.
short_cuts_on_every_generator(_) ->
    Made = fun(Make, {X, State}) -> {Make(X), State} end,
    Wide = 1 bsl 57 + 5,
    Cases = [
        {uniform_real, [], fun rand:uniform_real_s/1},
        {draw, [uniform], fun rand:uniform_s/1},
        {chance, [0.5], fun(S) -> Made(fun(X) -> X < 0.5 end, rand:uniform_s(S)) end},
        {choice, [{1, 2, 3}], fun(S) -> rand:uniform_s(3, S) end},
        {choice, [[1, 2, 3]], fun(S) -> rand:uniform_s(3, S) end},
        {draw, [{uniform_int, -5, Wide}],
            fun(S) -> Made(fun erlang:hd/1, rand_nif:list_s({uniform_int, -5, Wide}, 1, S)) end},
        {sample, [2, Wide],
            fun(S) -> Made(fun(Two) -> support:unpack(Two, [1]) end, rand_nif:packed_sample_s(2, Wide, S)) end}
    ],
    OutOfRange = [
        {Handler, Words}
     || {Handler, [A | B]} <- states(), Words <- [[-A | B], [A | B + 1 bsl 58], [A bsl 70 | -B]]
    ],
    Largest = [craft:state(Alg, [1 bsl support:bits(Alg) - 1], 1) || Alg <- algs()],
    [
        begin
            Run = fun(Draw) -> outcome(fun() -> support:singles(Draw, 40, State) end) end,
            Expected = Run(Oracle),
            true = rand_nif_generator:is_built_in(State),
            Explicit = list_to_atom(lists:concat([Name, "_s"])),
            assert_identical(Expected, Run(fun(S) -> apply(rand_nif, Explicit, Args ++ [S]) end)),
            assert_identical(
                Expected, Run(fun(S) -> rand_nif:with_state(S, fun() -> apply(rand_nif, Name, Args) end) end)
            )
        end
     || State <- states() ++ Largest ++ OutOfRange, {Name, Args, Oracle} <- Cases
    ].

%% Every crash report prints the dictionary.
one_handler_is_kept(_) ->
    [
        begin
            erase(),
            {Handler, _} = rand_nif:seed(Alg, 1),
            _ = {rand_nif:uniform(), rand_nif:normal(), rand_nif:list(uniform, 9)},
            ?assertEqual([{Handler, Alg}], [Value || {Key, Value} <- get(), Key =/= rand_seed])
        end
     || Alg <- algs()
    ].
