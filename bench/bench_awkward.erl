%% Code that gives the optimiser little to gain. bench_harmless compiles it with and without.
-module(bench_awkward).

-export([all/1]).

%% For K rounds: each shape's name, and a fun that runs it.
-spec all(non_neg_integer()) -> [{string(), fun(() -> term())}].
all(K) ->
    L = lists:seq(1, K),
    Pool = lists:seq(1, 5000),
    Misses = [{miss, X} || X <- L],
    OneHit = lists:sublist([{hit, 1} | Misses], K),
    Scores = [{X, X * 7919 rem 1000} || X <- L],
    Text = lists:duplicate(K, $a),
    Rows = [[] || _ <- L],
    People = [{X, 0.001} || X <- L],
    State = rand:seed_s(exsss, 1),
    [
        {"no draw: the same code on both sides", fun() -> lists:map(fun(X) -> X end, L) end},
        {"a list of dice", fun() -> [rand:uniform(6) || _ <- L] end},
        {"a list of normals", fun() -> [rand:normal() || _ <- L] end},
        {"a range for each element", fun() -> [rand:uniform(X) || X <- L] end},
        {"a recursion that draws in each round", fun() -> sum(K, 0) end},
        {"64-bit keys, deep in a stack", fun() -> [{is_reference(make_ref()), key()} || _ <- L] end},
        {"bytes from uniform(256), deep in a stack", fun() ->
            [{is_reference(make_ref()), token()} || _ <- L]
        end},
        {"a pool, and no hit", fun() ->
            [lists:nth(rand:uniform(length(Pool)), Pool) || {hit, _} <- Misses]
        end},
        {"normals, and no hit", fun() -> [X * rand:normal() || {hit, X} <- Misses] end},
        {"dice, and one hit", fun() -> [X * rand:uniform(6) || {hit, X} <- OneHit] end},
        {"a loop over a keysort", fun() ->
            [{Name, rand:uniform(6)} || {Name, _} <- lists:keysort(2, Scores)]
        end},
        {"a branch never taken", fun() ->
            lists:map(
                fun
                    (0) -> rand:uniform();
                    (X) -> X
                end,
                L
            )
        end},
        {"a loop in a rare branch", fun() -> epidemic(People) end},
        {"runs of bytes, appended", fun() -> runs(K, <<>>) end},
        {"empty rows", fun() -> [[rand:uniform(6) || _ <- Row] || Row <- Rows] end},
        {"a copy of text that never draws", fun() -> fill(Text) end},
        {"bytes", fun() -> rand:bytes(K) end},
        {"bytes_s", fun() -> with_state(fun(S) -> rand:bytes_s(K, S) end) end}
    ] ++
        [
            Shape
         || erlang:function_exported(rand, shuffle, 1),
            Shape <- [
                {"shuffle", fun() -> rand:shuffle(L) end},
                {"shuffle_s", fun() -> with_state(fun(S) -> rand:shuffle_s(L, S) end) end}
            ]
        ] ++
        [
            Shape
         || K =:= 1,
            Shape <- [
                {"four elements that never draw", fun() -> never(K) end},
                {"a recursion of one round", fun() -> other_than(K) end},
                {"one uniform(N)", fun() -> rand:uniform(K + 5) end},
                {"one uniform(1 bsl 58)", fun() -> rand:uniform(1 bsl 58) end},
                {"one uniform(1 bsl 256)", fun() -> rand:uniform(1 bsl 256) end},
                {"one uniform()", fun() -> rand:uniform() end},
                {"one uniform_real()", fun() -> rand:uniform_real() end},
                {"one normal()", fun() -> rand:normal() end},
                {"one normal(Mean, Variance)", fun() -> rand:normal(K, 0.5) end},
                {"one uniform_s(N, State)", fun() -> element(1, rand:uniform_s(6, State)) end},
                {"one seed(exsp, {1, 2, 3})", fun() -> element(2, rand:seed(exsp, {1, 2, 3})) end}
            ]
        ].

-spec with_state(fun((rand:state()) -> {Value, rand:state()})) -> Value.
with_state(Draw) ->
    {Value, State} =
        case get(rand_seed) of
            undefined -> Draw(rand:seed_s(exsss));
            Before -> Draw(Before)
        end,
    _ = put(rand_seed, State),
    Value.

-spec never(integer()) -> [integer()].
never(N) -> [if N < 0 -> rand:uniform(X); true -> X end || X <- [1, 2, 3, N]].

-spec sum(non_neg_integer(), integer()) -> integer().
sum(0, Sum) -> Sum;
sum(K, Sum) -> sum(K - 1, Sum + rand:uniform(6)).

-spec epidemic([{integer(), float()}]) -> [[integer()]].
epidemic(People) ->
    [
        case rand:uniform() < Risk of
            true -> [Other || {Other, _} <- People, rand:uniform() < 0.1];
            false -> []
        end
     || {_, Risk} <- People
    ].

-spec runs(non_neg_integer(), binary()) -> binary().
runs(0, Bytes) -> Bytes;
runs(N, Bytes) -> runs(N - 1, append(rand:uniform(200), N band 255, Bytes)).

-spec append(non_neg_integer(), byte(), binary()) -> binary().
append(0, _, Bytes) -> Bytes;
append(K, Byte, Bytes) -> append(K - 1, Byte, <<Bytes/binary, Byte>>).

-spec key() -> [pos_integer()].
key() ->
    [rand:uniform(1 bsl 64) || _ <- lists:seq(1, 16)].

-spec token() -> binary().
token() ->
    <<<<(rand:uniform(256))>> || _ <- lists:seq(1, 64)>>.

-spec fill(string()) -> string().
fill([]) -> [];
fill([$? | Text]) -> [$a + rand:uniform(26) - 1 | fill(Text)];
fill([Character | Text]) -> [Character | fill(Text)].

-spec other_than(integer()) -> pos_integer().
other_than(N) ->
    case rand:uniform(1000) of
        N -> other_than(N);
        X -> X
    end.
