%% The only generator code outside Rust: steps so short that a NIF call would
%% cost more than they do. It is a header so that rand_nif can inline it.
%% Every intermediate value is kept below 2^59, and so is never a bignum.

-compile({inline, [xorshift116/2, star_star/1, mwc59_scramble/1]}).

-define(LOW(Bits, X), ((X) band ((1 bsl (Bits)) - 1))).
-define(IN_RANGE(X, Low, High), (is_integer(X) andalso Low =< X andalso X =< High)).
-define(IS_WORD(X), ?IN_RANGE(X, 0, ((1 bsl 58) - 1))).

-define(TWO_TO_MINUS_53, (1.0 / (1 bsl 53))).
-define(TWO_TO_MINUS_58, (1.0 / (1 bsl 58))).

-define(MWC59_MULTIPLIER, 16#7fa6502).
-define(IS_MWC59(X), ?IN_RANGE(X, 1, ((?MWC59_MULTIPLIER bsl 32) - 2))).

%% By a word's top four bits, when they are not all zero: the 53 bits from its
%% leading one down. A table, because branches on random bits are mispredicted.
-define(TOP_53_MASKS,
    {-4, -8, -8, -16, -16, -16, -16, -32, -32, -32, -32, -32, -32, -32, -32}
).

%% The word that follows First and Second.
-spec xorshift116(rand:uint58(), rand:uint58()) -> rand:uint58().
xorshift116(First, Second) ->
    Mixed = First bxor (?LOW(34, First) bsl 24),
    (Mixed bxor (Mixed bsr 11)) bxor (Second bxor (Second bsr 41)).

%% Times 5, rotated left by 7, times 9.
-spec star_star(rand:uint58()) -> rand:uint58().
star_star(Word) ->
    Times5 = Word + (?LOW(56, Word) bsl 2),
    Rotated = (?LOW(51, Times5) bsl 7) bor ?LOW(7, Times5 bsr 51),
    ?LOW(58, Rotated + (?LOW(55, Rotated) bsl 3)).

-spec mwc59_scramble(rand:mwc59_state()) -> non_neg_integer().
mwc59_scramble(State) ->
    Mixed = State bxor (?LOW(55, State) bsl 4),
    Mixed bxor (?LOW(32, Mixed) bsl 27).
