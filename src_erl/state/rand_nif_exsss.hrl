%% One step of `exsss' from the state `[A | B]' to `[B | next(A, B)]'; see exsp.rs and
%% word.rs. The masks keep every value a small integer. This has functions, so include it last.

-define(LOW(Bits, X), ((X) band (1 bsl (Bits) - 1))).

-define(FRACTION(Word), (((Word) bsr 5) * (1.0 / (1 bsl 53)))).

%% Takes a step of the process's state, and gives `First' plus a value below `Size'. For a word
%% that `rand' might refuse it takes none, and gives `Otherwise'.
-define(IN_RANGE(First, Size, Handler, A, B, Otherwise),
    case output(B) of
        Word when Word + Size =< ?MAX_WORD ->
            _ = put(rand_seed, {Handler, [B | next(A, B)]}),
            First + Word rem Size;
        _ ->
            Otherwise
    end
).

-compile({inline, [next/2, output/1]}).

-spec next(A :: rand:uint58(), B :: rand:uint58()) -> rand:uint58().
next(A, B) ->
    Mixed = A bxor (?LOW(34, A) bsl 24),
    (Mixed bxor (Mixed bsr 11)) bxor (B bxor (B bsr 41)).

-spec output(B :: rand:uint58()) -> rand:uint58().
output(B) ->
    Times5 = B + (?LOW(56, B) bsl 2),
    Rotated = (?LOW(51, Times5) bsl 7) bor ?LOW(7, Times5 bsr 51),
    ?LOW(58, Rotated + (?LOW(55, Rotated) bsl 3)).
