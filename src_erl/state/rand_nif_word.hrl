%% What becomes of a 58-bit word, and the step of `exsss' from `[A | B]' to `[B | ?NEXT(A, B)]';
%% see exsp.rs and word.rs. The masks keep every value a small integer.

-define(LOW(Bits, X), ((X) band (1 bsl (Bits) - 1))).
-define(SHIFTED(X, By), (?LOW(58 - (By), X) bsl (By))).
-define(ROTATED(X, By), (?SHIFTED(X, By) bor ((X) bsr (58 - (By))))).

-define(FRACTION(Word), (((Word) bsr 5) * (1.0 / (1 bsl 53)))).

%% A range of N refuses the words of its last, incomplete run. The first test spares a division.
-define(IS_ACCEPTED(Word, N), (Word + N =< ?MAX_WORD orelse Word - Word rem N + N =< ?MAX_WORD + 1)).

%% `uniform_real' keeps the 53 bits from a word's leading one, and 15 words in 16 have them.
-define(HAS_53_BITS(Word), ((Word) >= 1 bsl 54)).
%% By a word's top three bits, the low bits that it has beyond those 53. A branch would be guessed wrong.
-define(SURPLUS_BITS, {2#11, 2#111, 2#1111, 2#1111, 2#11111, 2#11111, 2#11111, 2#11111}).
-define(REAL(Word),
    ((Word - (Word band element(Word bsr 55 + 1, ?SURPLUS_BITS))) * (1.0 / (1 bsl 58)))
).

%% The compiler works each repeated part out once.
-define(FOLDED(X, By), ((X) bxor ((X) bsr (By)))).
-define(NEXT(A, B), (?FOLDED(A bxor ?SHIFTED(A, 24), 11) bxor ?FOLDED(B, 41))).
-define(WORD(X), ?LOW(58, X)).
-define(STEPPED(A, B), [?WORD(B) | ?NEXT(?WORD(A), ?WORD(B))]).
%% The output of `exsplus'.
-define(SUM(A, B), ?WORD(?WORD(B) + ?NEXT(?WORD(A), ?WORD(B)))).

%% The steps of exrop.rs and exro928ss.rs, where Both is `A bxor B'.
-define(EXROP_STEPPED(A, Both), [?ROTATED(A, 24) bxor Both bxor ?SHIFTED(Both, 2) | ?ROTATED(Both, 35)]).
-define(EXRO928_STEPPED(B, Both, Ahead, Passed),
    {[?ROTATED(Both, 45) | Ahead], [?ROTATED(B, 44) bxor Both bxor ?SHIFTED(Both, 9) | Passed]}
).

%% The `**' scrambler: times 5, rotated by 7, times 9.
-define(TIMES(X, Shift), ?LOW(58, (X) + ?SHIFTED(X, Shift))).
-define(OUTPUT(B), ?TIMES(?ROTATED(?TIMES(B, 2), 7), 3)).
