%% Loops as people write them. bench_optimiser compiles this with and without the transform.
-module(bench_loops).

-export([all/1]).

%% For K elements: each loop's name, its target at 1,000, and a fun that runs it.
-spec all(non_neg_integer()) -> [{string(), number(), fun(() -> term())}].
all(K) ->
    N = 1000 + K,
    L = lists:seq(1, K),
    Cs = lists:seq($a, $z) ++ lists:seq($A, $Z) ++ lists:seq($0, $9 + min(K, 0)),
    [
        {"uniform(N)", 8, fun() -> [rand:uniform(N) || _ <- lists:seq(1, K)] end},
        {"uniform(N) * 2 - 1", 4, fun() -> [rand:uniform(N) * 2 - 1 || _ <- lists:seq(1, K)] end},
        {"uniform()", 4, fun() -> [rand:uniform() || _ <- lists:seq(1, K)] end},
        {"uniform() * N", 4, fun() -> [rand:uniform() * N || _ <- lists:seq(1, K)] end},
        {"uniform_real()", 4, fun() -> [rand:uniform_real() || _ <- lists:seq(1, K)] end},
        {"normal()", 4, fun() -> [rand:normal() || _ <- lists:seq(1, K)] end},
        {"normal(5, N)", 4, fun() -> [rand:normal(5, N) || _ <- lists:seq(1, K)] end},
        {"bytes from uniform(256)", 5, fun() ->
            <<<<(rand:uniform(256) - 1)>> || _ <- lists:seq(1, K)>>
        end},
        {"lists:nth of 62", 2, fun() ->
            [lists:nth(rand:uniform(length(Cs)), Cs) || _ <- lists:seq(1, K)]
        end},
        {"shuffle by sort", 8, fun() ->
            [X || {_, X} <- lists:sort([{rand:uniform(), X} || X <- L])]
        end},
        {"shuffle by keysort", 8, fun() ->
            [X || {_, X} <- lists:keysort(1, [{rand:uniform(), X} || X <- L])]
        end},
        {"{uniform(N), normal()}", 1, fun() -> [{rand:uniform(N), rand:normal()} || _ <- L] end},
        {"filter by uniform() < 0.5", 1, fun() -> [X || X <- L, rand:uniform() < 0.5] end},
        {"lists:map", 1, fun() -> lists:map(fun(X) -> X + rand:uniform(N) end, L) end}
    ].
