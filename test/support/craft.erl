%% Makes states whose next raw words are chosen, to reach rare branches.
-module(craft).

-export([state/3, control/1, rare_words/1]).

-include_lib("stdlib/include/assert.hrl").

-define(M58, (1 bsl 58 - 1)).
-define(M64, (1 bsl 64 - 1)).

%% How many words in a row can be chosen.
control(exsss) -> 2;
control(Alg) when Alg =:= exro928ss; Alg =:= exs1024s; Alg =:= exs1024 -> 15;
control(_) -> 1.

%% Salt varies the words after those. rand itself confirms the result.
state(Alg, Words, Salt) ->
    {Handler, Free} = rand:seed_s(Alg, Salt),
    {AlgState, StepsTaken} = solve(Alg, Words, Free),
    {#{next := Next}, Start} = State = rand_nif:advance_s(-StepsTaken, {Handler, AlgState}),
    ?assertMatch({Words, _}, support:singles(Next, length(Words), Start)),
    State.

solve(exsss, [W], [A | _]) ->
    {[A | unscramble(W)], 0};
solve(exsss, [W1, W2], _) ->
    {[unscramble(W1) | unscramble(W2)], 1};
solve(exro928ss, Words, {[First | Free], []}) ->
    {{[First | pad(lists:map(fun unscramble/1, Words), Free)], []}, 0};
solve(exrop, [W], [A | _]) ->
    {[A | (W - A) band ?M58], 0};
solve(Alg, [W], [A | _]) when Alg =:= exsp; Alg =:= exsplus ->
    {[A | (W - A) band ?M58], 1};
solve(exs64, [W], _) ->
    {divide(W, 2685821657736338717, ?M64), 1};
solve(_Exs1024, Words, {[First | Free], []}) ->
    {{[First | pad([divide(W, 1181783497276652981, ?M64) || W <- Words], Free)], []}, 16}.

pad(Words, Free) -> Words ++ lists:nthtail(length(Words), Free).

unscramble(Word) ->
    Rotated = divide(Word, 9, ?M58),
    divide((Rotated bsr 7) bor ((Rotated band 127) bsl 51), 5, ?M58).

%% By an odd number, modulo a power of two; Newton's iteration finds the inverse.
divide(X, Odd, Mask) ->
    Inverse = lists:foldl(fun(_, I) -> I * (2 - Odd * I) band Mask end, Odd, lists:seq(1, 6)),
    X * Inverse band Mask.

%% Runs of words that reach a rare branch of some sampler.
rare_words(Alg) ->
    Bits = support:bits(Alg),
    Max = 1 bsl Bits - 1,
    Deprecated = is_map_key(max, element(1, rand:seed_s(Alg, 1))),
    Point = fun
        (Magnitude, Sign) when Deprecated -> Sign bsl 51 bor Magnitude bor (1 bsl 57);
        (Magnitude, Sign) -> (Magnitude bsl 1 bor Sign) bsl (Bits - 52)
    end,
    Layers = lists:enumerate(rand_nif_native:ziggurat_layers()),
    Ziggurat = [
        [Point(max(0, Edge) band -256 bor (Number - 1), Sign)]
     || {Number, {Limit, _}} <- Layers,
        Number =< 3 orelse Number rem 64 =:= 0,
        Edge <- [0, Limit - 256, Limit + 256, 1 bsl 51 - 1],
        Sign <- [0, 1]
    ],
    FewBits = [
        [Word]
     || Length <- lists:seq(1, Bits), Word <- [1 bsl (Length - 1), 1 bsl Length - 1]
    ],
    Zeros = [
        lists:duplicate(Run, 0) ++ lists:sublist([Last], control(Alg) - Run)
     || Run <- lists:seq(1, control(Alg)), Last <- [4, 1 bsl 30, Max]
    ],
    Tail = Point(1 bsl 51 - 256, 1),
    Longer = [[Tail, 0], [Tail, 1 bsl 12], [Tail, Max], [Tail, Max, 0], [Max, Max], [1 bsl 30, 0]],
    All = Ziggurat ++ FewBits ++ Zeros ++ [Words || Words <- Longer, length(Words) =< control(Alg)],
    %% Only the all-zero state gives a zero word on exs64, or two on exsss.
    [Words || Words <- All, {Alg, Words} =/= {exs64, [0]}, {Alg, Words} =/= {exsss, [0, 0]}].
