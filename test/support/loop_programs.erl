%% Seeded random programs, as source text. Each has a function of {L, K, N, Bad}: a
%% list, a length, a range, and an element at which to go wrong.
-module(loop_programs).

-export([generate/2, preamble/0, arguments/0, large_argument/0]).

preamble() ->
    [
        "-import(rand, [uniform_real/0]).",
        "-record(plain, {a = 1, b}).",
        "-record(dice, {a = rand:uniform(6), b}).",
        "-compile({nowarn_unused_record, [plain, dice]}).",
        "helper(X) -> X + rand:uniform(3).",
        "maybe_twice(X) when X > 0.5 -> helper(X) + rand:normal(); maybe_twice(X) -> X.",
        "pure(X) when X < 900 -> X * 2; pure(X) when is_integer(X) -> 0.",
        "countdown(0) -> []; countdown(K) when K > 0 -> [rand:uniform(K) | countdown(K - 1)].",
        "fill([]) -> []; fill([7 | T]) -> [rand:uniform(9) | fill(T)]; fill([X | T]) -> [X | fill(T)].",
        "other_than(X) -> case rand:uniform(4) of X -> other_than(X); Y -> Y end.",
        "joined(L, Tail) -> L ++ Tail.",
        "rest([H | T]) -> {H, lists:map(fun(X) -> X + rand:uniform(3) end, T)}.",
        "push(Acc) -> [rand:uniform(6) | Acc].",
        "pad(0, _, Bytes) -> Bytes; pad(K, B, Bytes) -> pad(K - 1, B, <<Bytes/binary, B>>).",
        "call_all(Funs) -> [Fun() || Fun <- Funs].",
        "note(X) -> put(notes, [{X, rand:export_seed()} | case get(notes) of undefined -> []; Ns -> Ns end]), X."
    ].

arguments() ->
    [{lists:seq(1, K), K, N, Bad} || K <- [0, 3, 20, 70], {N, Bad} <- [{6, -1}, {1, 15}, {0, 1}]] ++
        [{lists:seq(1, 20), 20, N, -1} || N <- [2.0, six, 1 bsl 62, 1 bsl 70]] ++
        [{lists:seq(1, 20) ++ Tail, 20.0, 6, -1} || Tail <- [improper, [atom]]].

%% Enough for the count of reductions to show a square.
large_argument() -> {lists:seq(1, 600), 600, 6, -1}.

%% Each program's function, and its forms. Uses the process's state.
generate(Seed, Count) ->
    rand:seed(exrop, Seed),
    [program("f" ++ integer_to_list(I)) || I <- lists:seq(1, Count)].

program(Name) ->
    {Loop, Forms} = (pick([
        fun() -> {["[", draw("N"), " || _ <- ", source(), "]"], []} end,
        fun() -> {loop(), []} end,
        fun() -> {loop(), []} end,
        fun() -> {library_loop(), []} end,
        fun() -> {awkward_loop(), []} end,
        fun() -> recursion(Name ++ "_") end
    ]))(),
    Entry = [
        Name, "({L, K, N, Bad}) -> _ = {L, K, N, Bad}, ", context(["(", Loop, ")"], Name), "."
    ],
    {list_to_atom(Name), lists:map(fun lists:flatten/1, [Entry | Forms])}.

context(Loop, Name) ->
    Other = pick(["[rand:uniform(60)]", "[note(1)]", "countdown(3)", ["(", loop(), ")"]]),
    pick([
        Loop,
        Loop,
        Loop,
        Loop,
        [Loop, " ++ ", Other],
        [Loop, " ++ ", Other],
        ["{", Other, ", ", Loop, ", ", Other, "}"],
        ["#plain{_ = ", Loop, "}"],
        ["(#dice{})#dice{b = ", Loop, "}"],
        ["#{", Other, " => ", Loop, "}"],
        ["try ", Loop, " catch error:Why -> {Why, rand:uniform(9)} after note(last) end"],
        ["case catch ", Loop, " of {'EXIT', {Why, _}} -> Why; Value -> Value end"],
        ["begin ", Loop, ", rand:uniform() end"],
        ["call_all([fun() -> ", Loop, " end || _ <- [1, 2]])"],
        ["[", Loop, " || _ <- lists:seq(1, 3)]"],
        ["[begin is_tuple(rand:seed(exsss, Seed)), ", Loop, " end || Seed <- [1, 2]]"],
        [
            "begin Earlier = get(rand_seed), First = ",
            Loop,
            ", put(rand_seed, Earlier), {First, ",
            Other,
            "} end"
        ],
        [
            "if length(L) > 15 -> ",
            Loop,
            " ++ ",
            Name,
            "({tl(tl(L)) -- lists:seq(9, 99), 3, N, Bad}); true -> [] end"
        ]
    ]).

source() ->
    pick([
        "L",
        "lists:seq(1, K) ++ tail",
        "lists:seq(1, rand:uniform(20))",
        "[rand:uniform(6) || _ <- L]"
    ]).

library_loop() ->
    Source = pick(["L", "L", "lists:seq(1, K)"]),
    Fun = fun(Head, Body) -> ["fun(", Head, ") ->\n", Body, " end"] end,
    pick([
        ["lists:foldl(", Fun("X, Acc", ["Acc + ", number("X", 2)]), ", 0, ", Source, ")"],
        ["lists:foldl(", Fun("X, Acc", ["[", term("X"), " | Acc]"]), ", [], ", Source, ")"],
        ["lists:foldr(", Fun("X, Acc", ["[", number("X", 1), " | Acc]"]), ", [], ", Source, ")"],
        [
            "lists:mapfoldl(",
            Fun("X, Acc", ["{", number("X", 1), ", Acc + ", number("X", 0), "}"]),
            ", 0, ",
            Source,
            ")"
        ],
        [
            "lists:zipwith(",
            Fun("X, Y", ["Y + ", number("X", 1)]),
            ", ",
            Source,
            ", lists:seq(1, trunc(K)))"
        ],
        [
            "lists:filter(",
            Fun("X", [number("X", 1), pick([" > 0.5", " > 2", ""])]),
            ", ",
            Source,
            ")"
        ],
        [
            "lists:flatmap(",
            Fun("X", ["lists:duplicate(rand:uniform(3), ", number("X", 1), ")"]),
            ", ",
            Source,
            ")"
        ],
        ["lists:foreach(", Fun("X", number("X", 1)), ", ", Source, ")"],
        [
            "lists:map(fun ",
            pick(["helper", "maybe_twice", "rand:uniform", "note"]),
            "/1, ",
            Source,
            ")"
        ],
        [
            "call_all([fun() -> ",
            number("X", 1),
            " end || X <- ",
            Source,
            ", rand:uniform(2) =:= 1])"
        ],
        ["[lists:sort(fun(A, B) -> A > B end, [X, ", number("X", 1), "]) || X <- ", Source, "]"],
        [
            "(fun Go([]) -> []; Go([X | Rest]) -> [",
            number("X", 1),
            " | Go(Rest)] end)(",
            Source,
            ")"
        ],
        [
            "(fun Go([]) -> []; Go([X | Rest]) -> ",
            pick([
                ["[", draw("N"), ", Go(Rest), ", draw("N"), "]"],
                ["Later = Go(Rest), [", number("X", 1), " | Later]"],
                ["Z = ", draw("N"), ", Later = Go(Rest), [{Z, length(Later)} | Later]"],
                ["Z = ", draw("N"), ", if X > 3 -> Z; true -> {Go(Rest), Z, Go(Rest)} end"]
            ]),
            " end)(",
            Source,
            ")"
        ],
        ["fill(", Source, ")"],
        [
            "(fun Go(0) -> 0; Go(X) -> lists:sum([",
            number("X", 0),
            " + Go(X - 1) || _ <- \"ab\"]) end)(4)"
        ]
    ]).

%% Rare inner loops, improper lists, discarded results, captures as data, and binaries that grow.
awkward_loop() ->
    Inner = pick([
        ["[Q || {Q, _} <- Pairs, ", draw("N"), " > 1]"],
        ["[", draw("Q"), " || Q <- L, Q > 0]"],
        "lists:map(fun({Q, _}) -> rand:uniform(Q) end, Pairs)",
        "if Pairs =:= Twin -> [rand:uniform() || _ <- L]; true -> [] end"
    ]),
    Improper = pick([
        "lists:seq(1, K) ++ 0", "[N] ++ Bad", "joined(lists:seq(1, K), N)", "lists:append(L, tail)"
    ]),
    pick([
        ["begin Pairs = lists:zip(L, L), Twin = lists:zip(L, lists:sort(L)), _ = Twin, ",
            "[case rand:uniform() < 0.001 of true -> ", Inner, "; false -> [] end || _ <- Pairs] end"],
        ["rest(", Improper, ")"],
        ["[{rand:uniform(), rest(", Improper, ")} || _ <- L]"],
        ["lists:reverse(lists:foldl(fun(_, Acc) -> push(Acc), Acc end, [], L))"],
        ["lists:foldl(fun(X, Acc) -> _ = ", term("X"), ", push(Acc), Acc end, [], L)"],
        ["[{fun rand:uniform/1, fun rand:normal/0, ", draw("X"), "} || X <- L]"],
        ["lists:foldl(fun(_, Bytes) -> pad(rand:uniform(9), 7, Bytes) end, <<>>, L)"],
        ["lists:foldl(fun(X, Bytes) -> <<Bytes/binary, (rand:uniform(X))>> end, <<>>, L)"]
    ]).

recursion(Name) ->
    {A, B} = {number("X", 2), number("X", 1)},
    Call = fun(Suffix, X, Acc) -> [Name, Suffix, "(", X, ", L, N, Bad, ", Acc, ")"] end,
    Next = fun(Acc) -> Call("", "X - 1", Acc) end,
    Step = pick([
        Next(["Acc + ", A]),
        ["[", term("X"), " |\n", Next("Acc"), "]"],
        ["{", Next("Acc"), ", ", B, "}"],
        ["[", B, ", ", Next("Acc"), ", ", draw("N"), "]"],
        ["if X =:= N -> ", Next(B), "; true -> [X | ", Next("Acc"), "] end"],
        ["case ", B, " > 0.7 of true -> ", Next(A), "; false -> ", Next("Acc"), " end"],
        [
            "if X =:= Bad -> ",
            pick(["throw", "exit", "error"]),
            "({stopped, Acc}); true -> ",
            Next(B),
            " end"
        ],
        [
            "begin if X > 9 -> P = ",
            B,
            ", Q = 1; true -> P = 0, Q = ",
            draw("X"),
            " end, ",
            Next("P + Q"),
            " end"
        ],
        Next(["Acc + lists:sum([", draw("N"), " || _ <- lists:seq(1, X)])"]),
        Next(["hd([Y || {_, Y} <- lists:sort([{rand:uniform(), Z} || Z <- lists:seq(1, X)])])"]),
        Call("other", "X", B)
    ]),
    Forms = [
        [
            Call("", "0", "Acc"),
            " -> _ = {L, N, Bad}, ",
            pick(["Acc", "[]", draw("N")]),
            ";\n",
            Call("", "X", "Acc"),
            " when is_integer(X) ->\n",
            Step,
            "."
        ],
        [Call("other", "X", "Acc"), " -> ", Next(["Acc - ", draw("X")]), "."]
    ],
    {Call("", "K", "0"), Forms}.

loop() ->
    Generator = pick([
        "X <- L",
        "X <- L",
        "X <- lists:seq(1, K)",
        "{X, _} <- [{I, I} || I <- L] ++ [odd || K =:= 20]",
        "{X, _} <- lists:keysort(2, [{I, -I} || I <- L])",
        "{hit, X} <- [{miss, I} || I <- L]",
        "X <- L, X > 999",
        "X <- L, X > 0",
        "Row <- [L, [N], L, [], L], X <- Row",
        "_ <- \"abcd\", X <- lists:seq(1, K - 3)"
    ]),
    Unused = pick([
        "_ <- L",
        "_ <- lists:seq(1, K) ++ tail",
        "_ <- L",
        "_ <- lists:seq(1, K)",
        "_I <- lists:seq(N, K)",
        "_ <- [rand:uniform() || _ <- L]"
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
        fun() -> ["[", term("X"), " || <<X>> <= list_to_binary(L)]"] end,
        fun() -> ["lists:map(fun(X) -> ", term("X"), " end, L)"] end,
        fun() -> ["[[", term("X"), " || _ <- lists:seq(1, 10)] || X <- lists:sublist(L, 12)]"] end,
        fun() -> ["[", term("X"), " || X <- lists:sublist(L, 12), _ <- [a, b]]"] end,
        fun() ->
            [
                "[Y || {_, Y} <- lists:",
                pick(["sort(", "keysort(1, "]),
                "[{",
                draw("X"),
                ", X} || X <- ",
                pick(["L", "L", "lists:sort(L)"]),
                "])]"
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
        ["(#{a => ", A, ", c => L})#{a := ", B, ", ", X, " => helper(N)}"],
        ["case #{", X, " => ", A, "} of #{", X, " := Found} -> {Found, ", B, "} end"],
        [
            "case <<(rand:uniform(8)), 255, 3>> of <<Size, Bits:Size, _/bits>> when Bits > 7 -> Bits; _ -> ",
            B,
            " end"
        ],
        ["(#plain{a = ", A, "})#plain.a"],
        ["#plain{b = ", A, ", a = ", B, "}"],
        ["#dice{b = ", A, "}"],
        ["begin V = ", A, ", {V, V, ", B, "} end"],
        ["begin W = rand:uniform(9), rand:uniform(W) end"],
        ["{", pick(["0.0", "-0.0"]), ", rand:uniform(", X, ")}"],
        ["rand_nif:choice(", pick(["L", "N", "{a, b}", "\"xyz\"", ["[a, ", X, "]"]]), ")"],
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
        [
            "case rand:uniform() ",
            pick(["<", ">", "=<", ">="]),
            pick([" 0.3", " 1.0", " 0.0"]),
            " of true -> ",
            A,
            "; false -> 0 end"
        ],
        ["case ", A, " > 0.5 of true -> ", pick([B, "1"]), "; false -> 0 end"],
        ["rand:normal(", A, ", ", pick(["2", "N", B]), ")"],
        [pick(["helper(", "maybe_twice(", "pure(", "other_than("]), A, ")"],
        pick([
            ["note(", A, ")"],
            ["try ", A, " catch _:_ -> 0 end"],
            ["(try 1 / (", X, " - Bad) catch error:badarith -> 0 end + ", A, ")"]
        ])
    ]).

draw(X) ->
    pick([
        "rand:uniform()",
        "rand:uniform(N)",
        "rand:uniform(N)",
        "rand:uniform(256)",
        "rand:uniform(6)",
        "rand:uniform(3 bsl 56)",
        "rand:uniform(1 bsl 64)",
        "uniform_real()",
        "rand:normal()",
        "rand:normal(N, 2)",
        ["rand:uniform(", X, ")"]
    ]).

pick(Choices) -> lists:nth(rand:uniform(length(Choices)), Choices).
