%% Whole programs as people write them. bench_optimiser compiles this with and without the transform.
-module(bench_programs).

-export([all/1, pi/2]).

%% For K rounds: each program's name, its target at 1,000, and a fun that runs it.
-spec all(non_neg_integer()) -> [{string(), number(), fun(() -> term())}].
all(K) ->
    L = lists:seq(1, K),
    {Genes, Others} = {[X / 7 || X <- L], lists:reverse(L)},
    {Rows, Columns} = {lists:seq(1, ceil(K / 25)), lists:seq(1, min(K, 25))},
    [
        {"Monte Carlo of pi", 2.5, fun() -> pi(K, 0) end},
        {"random walk", 4, fun() -> walk(K, 0) end},
        {"fold of dice", 3.5, fun() ->
            lists:foldl(fun(_, Sum) -> Sum + rand:uniform(6) end, 0, L)
        end},
        {"dice game", 3.5, fun() -> game(K, 0) end},
        {"crossover", 3, fun() -> crossover(L, Others) end},
        {"filter on a draw", 3, fun() -> [X || X <- L, rand:uniform() < 0.5] end},
        {"two generators", 3, fun() -> [{X, Y, rand:uniform(9)} || X <- Rows, Y <- Columns] end},
        {"uniform(I) for each I", 3, fun() -> [rand:uniform(I) || I <- L] end},
        {"mutation", 2.5, fun() -> [mutate(Gene, 0.1) || Gene <- Genes] end},
        {"fold of exp(normal)", 2, fun() ->
            lists:foldl(fun(_, Price) -> Price * math:exp(0.01 * rand:normal()) end, 100.0, L)
        end},
        {"recursion on exp(normal)", 2, fun() -> price(K, 100.0) end},
        {"rows of three", 1, fun() -> [[rand:uniform(6) || _ <- "abc"] || _ <- L] end},
        {"six weights used once", 1, fun() ->
            [rand_nif:choice(rand_nif:weighted([X, 1, 2.5, X / 2, 4, 9])) || X <- L]
        end},
        {"a loop with effects", 1, fun() ->
            lists:foreach(fun(_) -> put(last, rand:uniform(6)) end, L)
        end},
        {"a loop that ends by throw", 1, fun() ->
            try
                search(K)
            catch
                throw:Found -> Found
            end
        end}
    ].

-spec pi(non_neg_integer(), non_neg_integer()) -> non_neg_integer().
pi(0, Hits) ->
    Hits;
pi(N, Hits) ->
    {X, Y} = {rand:uniform(), rand:uniform()},
    case X * X + Y * Y < 1.0 of
        true -> pi(N - 1, Hits + 1);
        false -> pi(N - 1, Hits)
    end.

-spec walk(non_neg_integer(), integer()) -> integer().
walk(0, Position) ->
    Position;
walk(N, Position) ->
    case rand:uniform(10) of
        1 -> walk(N - 1, Position - rand:uniform(abs(Position) + 1));
        _ -> walk(N - 1, Position + 1)
    end.

-spec game(non_neg_integer(), integer()) -> integer().
game(0, Score) -> Score;
game(N, Score) -> game(N - 1, Score + turn()).

-spec turn() -> pos_integer().
turn() ->
    case {die(), die()} of
        {Same, Same} -> 2 * Same + die();
        {First, Second} -> First + Second
    end.

-spec die() -> 1..6.
die() ->
    rand:uniform(6).

-spec crossover([Gene], [Gene]) -> [Gene].
crossover(Mother, Father) ->
    Pick = fun(A, B) ->
        case rand:uniform() < 0.5 of
            true -> A;
            false -> B
        end
    end,
    lists:zipwith(Pick, Mother, Father).

-spec mutate(float(), float()) -> float().
mutate(Gene, P) ->
    case rand:uniform() < P of
        true -> Gene + rand:normal();
        false -> Gene
    end.

-spec price(non_neg_integer(), float()) -> float().
price(0, Price) -> Price;
price(N, Price) -> price(N - 1, Price * math:exp(0.01 * rand:normal())).

-spec search(non_neg_integer()) -> no_return().
search(N) ->
    case rand:uniform(1000) of
        Value when N =< 1 -> throw(Value);
        _ -> search(N - 1)
    end.
