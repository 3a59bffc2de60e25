%% Guards for the calls on which `rand' is as quick as a NIF call could be, and cannot hang.

-define(MAX_WORD, (1 bsl 58 - 1)).
-define(IS_WORD(X), is_integer(X), X >= 0, X =< ?MAX_WORD).

%% The generators that make a tuple seed into a state with two of their own steps.
-define(STEPS_TUPLES(Alg), (Alg =:= exsp orelse Alg =:= exrop orelse Alg =:= exsplus)).
-define(IS_BUILT_IN(Alg),
    (Alg =:= exsss orelse ?STEPS_TUPLES(Alg) orelse Alg =:= exro928ss orelse Alg =:= exs1024s orelse
        Alg =:= exs1024 orelse Alg =:= exs64)
).

%% A ring of one word would never come back from `rand'.
-define(CAN_STEP(AlgState),
    (not is_tuple(AlgState) orelse element(2, AlgState) =/= [] orelse
        tl(element(1, AlgState)) =/= [])
).

%% Whether the state is not all zeros, on which `uniform_real' would never return.
-define(HAS_BITS(Word), ((Word) band ?MAX_WORD > 0)).

%% `uniform_real' from a 58-bit word that has 53 bits from its leading one, as 15 in 16 do.
%% A table cuts them off, because a branch on random bits would often be guessed wrong.
-define(IS_FULL_REAL(Word), ((Word) >= 1 bsl 54)).
-define(REAL(Word),
    (((Word) band element((Word) bsr 55 + 1, {-4, -8, -16, -16, -32, -32, -32, -32})) *
        (1.0 / (1 bsl 58)))
).

%% The key in the process dictionary of `{Handler, Alg}', for the last handler that was checked.
%% A plug-in's Alg is `foreign'.
-define(CHECKED, rand_nif_checked_handler).
%% The key of the seed on which a loop's copy failed, until the loop as written draws from it.
-define(NEXT_SEED, rand_nif_next_seed).
