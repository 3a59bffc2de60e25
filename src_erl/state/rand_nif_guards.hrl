%% Guards on words and states.

-define(MAX_WORD, (1 bsl 58 - 1)).
-define(IS_WORD(X), is_integer(X), X >= 0, X =< ?MAX_WORD).
-define(ARE_WORDS(A, B), is_integer(A), is_integer(B), (A bor B) bsr 58 =:= 0).

%% The generators of 58 bits that are not deprecated.
-define(IS_CURRENT_58(Alg),
    (Alg =:= exsss orelse Alg =:= exrop orelse Alg =:= exsp orelse Alg =:= exro928ss)
).
-define(IS_BUILT_IN(Alg),
    (?IS_CURRENT_58(Alg) orelse Alg =:= exs1024s orelse Alg =:= exsplus orelse Alg =:= exs1024 orelse
        Alg =:= exs64)
).

%% A ring of one word would never come back from `rand'.
-define(CAN_STEP(AlgState),
    (not is_tuple(AlgState) orelse element(2, AlgState) =/= [] orelse
        tl(element(1, AlgState)) =/= [])
).

%% The key in the process dictionary of `{#known{}, Copies}'; see rand_nif_known. Compiled
%% recursions read it in every round, and try their copy only if Copies is `exsss'. It is
%% `declined' after a copy has met another generator, and `off' while a failed loop runs again.
-define(KNOWN, rand_nif_checked_handler).
%% The key of the seed on which a loop's copy failed, until the loop as written draws from it.
-define(NEXT_SEED, rand_nif_next_seed).
