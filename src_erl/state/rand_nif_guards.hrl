%% Guards on words and states.

-define(MAX_WORD, (1 bsl 58 - 1)).
-define(IS_WORD(X), is_integer(X), X >= 0, X =< ?MAX_WORD).
%% Each comparison of a bignum is slow, so the one that it fails comes first.
-define(IS_SIZE(N), is_integer(N), N =< ?MAX_WORD, N >= 1).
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
%% Two integers, or a ring that starts with one: `rand''s callbacks may be given it unguarded.
-define(IS_SOUND(AlgState),
    ((is_list(AlgState) andalso is_integer(hd(AlgState)) andalso is_integer(tl(AlgState))) orelse
        (is_integer(hd(element(1, AlgState))) andalso ?CAN_STEP(AlgState)))
).

%% The key in the process dictionary of the `{Handler, Alg}' that was last identified. Released
%% modules read it, so its name and that form are fixed.
-define(IN_USE, rand_nif_checked_handler).
