%% Batching never changes the stream, on any vector path that the CPU has.
-module(bulk_SUITE).

-compile([export_all, nowarn_export_all]).

-include_lib("stdlib/include/assert.hrl").

-import(support, [states/0, assert_identical/2, natively/1]).

all() -> [{group, Path} || Path <- paths()] ++ [forcing_a_path].

groups() ->
    [{Path, [], [bytes, as_rand, wide_ranges, rare_words, other_distributions]} || Path <- paths()].

paths() ->
    case erlang:system_info(system_architecture) of
        "x86_64" ++ _ -> [avx512, avx2, sse4, portable];
        _ -> [neon, portable]
    end.

init_per_group(Path, Config) ->
    case lists:member(Path, map_get(vector_paths, rand_nif:info())) of
        true ->
            Node = support:start_node(#{env => [{"RAND_NIF_VECTOR_PATH", atom_to_list(Path)}]}),
            ?assertMatch(#{vector_path := Path}, support:on(Node, fun rand_nif:info/0)),
            [{node, Node} | Config];
        false ->
            {skip, "The CPU lacks this path."}
    end.

end_per_group(_, Config) ->
    peer:stop(proplists:get_value(node, Config)).

on_path(Config, Fun) ->
    ok = support:on(proplists:get_value(node, Config), fun() ->
        Fun(),
        ok
    end).

%% Around: stepping a ring in place, a vector, entering a kernel, lanes for short
%% and for long states, a lane block, the guide table, lists and binaries on the
%% normal scheduler, and the stretches of a long call.
counts() ->
    Thresholds = [
        8,
        16,
        32,
        64,
        192,
        256,
        8192,
        16384,
        14705,
        15151,
        17241,
        17857,
        18518,
        32768,
        55555,
        62500,
        65536,
        125000,
        131072
    ],
    lists:usort(lists:seq(0, 20) ++ [T + D || T <- Thresholds, D <- [-1, 0, 1, 9]]).

bytes(Config) ->
    on_path(Config, fun() ->
        Sizes =
            [7 * T + D || T <- [192, 200, 8192, 16384, 32768], D <- [-7, 0, 1, 7, 8, 60]] ++
                [7 * 131072, 7 * 131072 + 8, 1 bsl 20, 1 bsl 20 + 8],
        [
            assert_identical(
                rand:bytes_s(Size, S), natively(fun() -> rand_nif:bytes_s(Size, S) end)
            )
         || S <- states(), Size <- Sizes
        ]
    end).

as_rand(Config) ->
    Dists = [
        uniform, {uniform, 1000}, {uniform, 3 bsl 55}, uniform_real, normal, {normal, -3, 0.5}
    ],
    on_path(Config, fun() ->
        [check_counts(Dist, bulk:by_rand(Dist), counts(), State) || Dist <- Dists, State <- states()]
    end).

wide_ranges(Config) ->
    Ranges = [
        N
     || P <- [1, 16, 32, 53, 57, 58, 62, 63, 64, 128, 400], N <- [1 bsl P - 1, 1 bsl P, 1 bsl P + 1]
    ],
    Dists = [{uniform, N} || N <- Ranges] ++ [{normal, 1 bsl 200 + 1 bsl 147 + 1, 3 bsl 300 + 1}],
    on_path(Config, fun() ->
        [bulk:check(Dist, Count, State) || Dist <- Dists, Count <- [1, 500], State <- states()]
    end).

%% Each rare run of words, inside a vector and astride the end of the block.
rare_words(Config) ->
    on_path(Config, fun() ->
        [
            bulk:check(Dist, 40, rand_nif:advance_s(-Before, craft:state(Alg, Words, Before)))
         || Alg <- [exsss, exro928ss, exs1024s, exs1024],
            {Number, Words} <- lists:enumerate(craft:rare_words(Alg)),
            Before <- [Number rem 17, 38],
            Dist <- [uniform_real, normal, {uniform, 1000}]
        ]
    end).

other_distributions(Config) ->
    on_path(Config, fun() ->
        [
            check_counts(Dist, fun(S) -> rand_nif:draw_s(Dist, S) end, Counts, State)
         || Dist <- pinned_cases:dists(),
            {#{type := Alg}, _} = State <- states(),
            Counts <- [[0, 1, 2, 5, 8, 9, 17, 255, 256, 257, 1000 | [33000 || Alg =:= exsss]]]
        ]
    end).

forcing_a_path(_) ->
    #{vector_paths := [Best | _], version := Version} = rand_nif:info(),
    _ = application:load(rand_nif),
    ?assertEqual({ok, binary_to_list(Version)}, application:get_key(rand_nif, vsn)),
    With = fun(Value, Fun) ->
        support:with_node(#{env => [{"RAND_NIF_VECTOR_PATH", Value}]}, Fun)
    end,
    [
        ?assertMatch(#{vector_path := Best}, With(Value, fun rand_nif:info/0))
     || Value <- ["", "avx512", "AVX512"]
    ],
    %% The VM keeps an environment of its own, which the C library does not see.
    ?assertMatch(
        #{vector_path := portable},
        With("", fun() ->
            os:putenv("RAND_NIF_VECTOR_PATH", "portable"),
            rand_nif:info()
        end)
    ),
    #{native := false, load_error := Message} = With("sse9", fun rand_nif:info/0),
    ?assertMatch({match, _}, re:run(Message, "\"sse9\".*avx512, avx2, sse4, neon or portable")).

%% Walks the single draws once, and compares a batch at each count on the way.
check_counts(Dist, Draw, Counts, Start) ->
    Step = fun(Count, {Done, Values, State}) ->
        {More, Next} = support:singles(Draw, Count - Done, State),
        All = Values ++ More,
        natively(fun() -> bulk:compare(Dist, Count, Start, {All, Next}) end),
        {Count, All, Next}
    end,
    lists:foldl(Step, {0, [], Start}, Counts),
    ok.
