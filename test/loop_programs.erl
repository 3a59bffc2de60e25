%% Seeded random loops, as source text, for batching_SUITE. Each is the body of
%% f({L, K, N, Bad}): a list, a length, a range, and an element at which to go wrong.
-module(loop_programs).

-export([generate/2, preamble/0]).

preamble() ->
    [
        "-import(rand, [uniform_real/0]).",
        "-record(plain, {a = 1, b}).",
        "-record(dice, {a = rand:uniform(6), b}).",
        "-compile({nowarn_unused_record, [plain, dice]}).",
        "helper(X) -> X + rand:uniform(3).",
        "note(X) -> put(notes, [{X, rand:export_seed()} | case get(notes) of undefined -> []; Ns -> Ns end]), X."
    ].

%% Uses the process's state.
generate(Seed, Count) ->
    rand:seed(exrop, Seed),
    [lists:flatten(loop()) || _ <- lists:seq(1, Count)].

loop() ->
    Generator = pick([
        "X <- L",
        "X <- L",
        "X <- lists:seq(1, K)",
        "{X, _} <- [{I, I} || I <- L] ++ [odd || K =:= 20]"
    ]),
    Unused = pick([
        "_ <- L", "_ <- lists:seq(1, K)", "_I <- lists:seq(N, K)", "_ <- [rand:uniform() || _ <- L]"
    ]),
    (pick([
        fun() -> ["[", term("X"), "\n || ", Generator, "]"] end,
        fun() -> ["[", term("N"), "\n || ", Unused, "]"] end,
        fun() -> ["[", term("X"), " || ", Generator, ", ", number("X", 1), " > 0.5]"] end,
        fun() -> ["[X || ", Generator, ", ", number("X", 2), " > 1, X =/= 3]"] end,
        fun() -> ["[", term("X"), " || ", Generator, ", X rem 2 =:= 0]"] end,
        fun() ->
            [
                "<< <<(",
                number("N", 1),
                ")",
                pick(["", ":8", ":3", ":16/little", "/float"]),
                ">> || ",
                Unused,
                " >>"
            ]
        end,
        fun() ->
            ["<< <<(", number("X", 1), "):7, (", number("X", 0), ")/float>> || ", Generator, " >>"]
        end,
        fun() -> ["lists:map(fun(X) -> ", term("X"), " end, L)"] end,
        fun() -> ["[[", term("X"), " || _ <- lists:seq(1, 10)] || X <- lists:sublist(L, 12)]"] end,
        fun() -> ["[", term("X"), " || X <- lists:sublist(L, 12), _ <- [a, b]]"] end,
        fun() ->
            [
                "[Y || {_, Y} <- lists:",
                pick(["sort(", "keysort(1, "]),
                "[{",
                draw("X"),
                ", X} || X <- L])]"
            ]
        end
    ]))().

term(X) ->
    {A, B} = {number(X, 2), number(X, 1)},
    pick([
        A,
        A,
        A,
        ["{", A, ",\n", B, "}"],
        ["[", A, ", ", B, " | ", number(X, 0), "]"],
        ["#{b => ", A, ", a => ", B, "}"],
        ["#plain{b = ", A, ", a = ", B, "}"],
        ["#dice{b = ", A, "}"],
        ["begin V = ", A, ", {V, V, ", B, "} end"],
        ["begin V = rand:uniform(9), rand:uniform(V) end"],
        ["lists:nth(rand:uniform(length(L)), L)"]
    ]).

number(X, 0) ->
    pick([draw(X), draw(X), draw(X), X, "2"]);
number(X, Depth) ->
    {A, B} = {number(X, Depth - 1), number(X, Depth - 1)},
    pick([
        A,
        A,
        A,
        ["(", A, pick([" + ", " - ", " * "]), B, ")"],
        ["(", A, " - 1)"],
        ["($a + ", A, ")"],
        ["max(", A, ",\n", B, ")"],
        ["(", A, " / (", X, " - Bad))"],
        ["(1 / (", X, " - Bad) + ", A, ")"],
        ["(10 div (rand:uniform(200) - 1) + ", A, ")"],
        ["case ", A, " > 0.5 of true -> ", pick([B, "1"]), "; false -> 0 end"],
        ["rand:normal(", A, ", ", pick(["2", "N", B]), ")"],
        pick([["helper(", A, ")"], ["note(", A, ")"], ["try ", A, " catch _:_ -> 0 end"]])
    ]).

draw(X) ->
    pick([
        "rand:uniform()",
        "rand:uniform(N)",
        "rand:uniform(N)",
        "rand:uniform(256)",
        "rand:uniform(3 bsl 56)",
        "uniform_real()",
        "rand:normal()",
        "rand:normal(N, 2)",
        ["rand:uniform(", X, ")"]
    ]).

pick(Choices) -> lists:nth(rand:uniform(length(Choices)), Choices).
