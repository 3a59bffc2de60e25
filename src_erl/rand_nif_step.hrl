%% Draws and seeds so short that a NIF call would cost more than they do: the only
%% generator and sampler code outside Rust. It is a header so that rand_nif can
%% inline it. No intermediate value reaches 2^59, so none is a bignum.
%%
%% Checking that a handler is rand's own costs what stepping here saves. So most
%% of these take the word through the handler's callback, as rand does, which is
%% right for any handler, and gain in what they make of it. A draw is stepped here
%% only on exsss, and only where the conversion is the larger part.

-include("rand_nif_ziggurat.hrl").

%% The compiler inlines one level only, so what these share is macros.
-compile(
    {inline, [
        quick_seed/2,
        quick_uniform/1,
        quick_uniform/2,
        quick_uniform_real/1,
        quick_normal/1,
        mwc59_scramble/1
    ]}
).

-define(LOW(Bits, X), ((X) band ((1 bsl (Bits)) - 1))).
%% Rotates the low 58 bits left, and drops any carry above them.
-define(ROTATE(X, Bits),
    ((?LOW(58 - (Bits), X) bsl (Bits)) bor ?LOW(Bits, (X) bsr (58 - (Bits))))
).
-define(IN_RANGE(X, Low, High), is_integer(X), Low =< X, X =< High).
-define(MAX_58, ((1 bsl 58) - 1)).
-define(IS_WORD(X), ?IN_RANGE(X, 0, ?MAX_58)).

%% A ring of one word would never come back from rand's callbacks.
-define(CAN_STEP(AlgState),
    (not is_tuple(AlgState) orelse element(2, AlgState) =/= [] orelse
        tl(element(1, AlgState)) =/= [])
).

-define(TWO_TO_MINUS_53, (1.0 / (1 bsl 53))).
-define(TWO_TO_MINUS_58, (1.0 / (1 bsl 58))).

-define(MWC59_MULTIPLIER, 16#7fa6502).
-define(IS_MWC59(X), ?IN_RANGE(X, 1, ((?MWC59_MULTIPLIER bsl 32) - 2))).

%% The generators that make a 3-tuple into a state with two of their own steps.
-define(STEPS_TUPLE(Alg), (Alg =:= exsp orelse Alg =:= exrop orelse Alg =:= exsplus)).
-define(HAS_TWO_WORDS(Alg), (Alg =:= exsss orelse ?STEPS_TUPLE(Alg))).
-define(CAN_SPREAD(X), ?IN_RANGE(X, -(1 bsl 27), (1 bsl 27))).
%% The multipliers are TRIPLE_PRIMES in seed.rs.
-define(SPREAD(X, Prime), ?LOW(58, X * Prime + 1)).

%% Of the handlers with a two-word state, only exsss's has six keys: a cheap
%% way to spare the others the comparison.
-define(MAY_BE_EXSSS(Handler, A, B), is_integer(A), is_integer(B), map_size(Handler) =:= 6).
-define(OWN_HANDLERS, persistent_term:get(?HANDLERS_KEY, undefined)).

%% The Xorshift116 state after [A|B]. Binds Mixed.
-define(XORSHIFT116(A, B), begin
    Mixed = A bxor (?LOW(34, A) bsl 24),
    [B | (Mixed bxor (Mixed bsr 11)) bxor (B bxor (B bsr 41))]
end).

%% Times 5, rotated left by 7, times 9. Binds Times5 and Rotated.
-define(STAR_STAR(B), begin
    Times5 = B + (?LOW(56, B) bsl 2),
    Rotated = ?ROTATE(Times5, 7),
    ?LOW(58, Rotated + (?LOW(55, Rotated) bsl 3))
end).

%% The leading 53 bits of a word whose top four are not all zero, as a float.
%% They index a table of masks, because branches on random bits are guessed wrong.
-define(LEADING_53_BITS(Word),
    (?TWO_TO_MINUS_58 *
        (Word band
            element(
                Word bsr 54, {
                    -4, -8, -8, -16, -16, -16, -16, -32, -32, -32, -32, -32, -32, -32, -32
                }
            )))
).

%% The Ziggurat's fast path, with no branch on the sign. Binds InnerLimit and Width.
-define(NORMAL(Magnitude, SignedLayer, NewState, Otherwise),
    case element(SignedLayer + 1, ?SIGNED_LAYERS) of
        {InnerLimit, Width} when Magnitude < InnerLimit, is_float(Width) ->
            {Magnitude * Width, NewState};
        _ ->
            Otherwise
    end
).

-spec mwc59_scramble(rand:mwc59_state()) -> non_neg_integer().
mwc59_scramble(State) ->
    Mixed = State bxor (?LOW(55, State) bsl 4),
    Mixed bxor (?LOW(32, Mixed) bsl 27).

-spec quick_seed(term(), term()) -> rand:state().
quick_seed(Alg, [A]) when ?HAS_TWO_WORDS(Alg), ?IS_WORD(A), A > 0 ->
    {rand_nif_handler:lookup(Alg), [A | 0]};
quick_seed(Alg, [A, B]) when ?HAS_TWO_WORDS(Alg), ?IS_WORD(A), ?IS_WORD(B), A + B > 0 ->
    {rand_nif_handler:lookup(Alg), [A | B]};
quick_seed(Alg, {A, B, C}) when ?STEPS_TUPLE(Alg), ?CAN_SPREAD(A), ?CAN_SPREAD(B), ?CAN_SPREAD(C) ->
    [_ | Back] = seed_step(Alg, ?SPREAD(A, 4294967197), ?SPREAD(B, 4294967231)),
    AlgState = seed_step(Alg, ?SPREAD(C, 4294967279), Back),
    {rand_nif_handler:lookup(Alg), AlgState};
quick_seed(Alg, Seed) ->
    rand_nif_mirror:seed_s(Alg, Seed).

%% Not the handler's `next': two calls through a fun cost more than the NIF does.
-spec seed_step(exsp | exrop | exsplus, integer(), integer()) ->
    nonempty_improper_list(integer(), integer()).
seed_step(exrop, A, B) ->
    Mixed = A bxor B,
    [?ROTATE(A, 24) bxor Mixed bxor (?LOW(56, Mixed) bsl 2) | ?ROTATE(Mixed, 35)];
seed_step(_, A, B) ->
    ?XORSHIFT116(A, B).

%% In each of the next four, the clause for `max' is that of exsplus.
-spec quick_uniform(term()) -> {float(), rand:state()}.
quick_uniform({#{uniform := Uniform}, AlgState} = State) when ?CAN_STEP(AlgState) ->
    Uniform(State);
quick_uniform({Handler, [_ | _] = AlgState} = State) ->
    case Handler of
        #{max := ?MAX_58, next := Next} when not is_map_key(bits, Handler) ->
            {Word, NewAlgState} = Next(AlgState),
            {Word * ?TWO_TO_MINUS_58, {Handler, NewAlgState}};
        _ ->
            rand_nif_mirror:uniform_s(State)
    end;
quick_uniform(State) ->
    rand_nif_mirror:uniform_s(State).

-spec quick_uniform(term(), term()) -> {pos_integer(), rand:state()}.
quick_uniform(N, {#{uniform_n := UniformN}, AlgState} = State) ->
    if
        is_integer(N), N =< 1 bsl 58, N >= 1, ?CAN_STEP(AlgState) -> UniformN(N, State);
        true -> rand_nif_mirror:uniform_s(N, State)
    end;
quick_uniform(N, {Handler, [_ | _] = AlgState} = State) when is_integer(N) ->
    case Handler of
        #{max := ?MAX_58, next := Next} when N >= 1, not is_map_key(bits, Handler) ->
            case Next(AlgState) of
                {Word, NewAlgState} when N =< ?MAX_58 ->
                    {Word rem N + 1, {Handler, NewAlgState}};
                {Word, NewAlgState} ->
                    {trunc(Word * ?TWO_TO_MINUS_58 * N) + 1, {Handler, NewAlgState}}
            end;
        _ ->
            rand_nif_mirror:uniform_s(N, State)
    end;
quick_uniform(N, State) ->
    rand_nif_mirror:uniform_s(N, State).

-spec quick_uniform_real(term()) -> {float(), rand:state()}.
quick_uniform_real({Handler, [First | Second]} = State) when
    ?MAY_BE_EXSSS(Handler, First, Second)
->
    A = ?LOW(58, First),
    B = ?LOW(58, Second),
    Word = ?STAR_STAR(B),
    case ?OWN_HANDLERS of
        #handlers{exsss = Own} when Own =:= Handler, Word >= 1 bsl 54 ->
            {?LEADING_53_BITS(Word), {Own, ?XORSHIFT116(A, B)}};
        _ ->
            rand_nif_mirror:uniform_real_s(State)
    end;
quick_uniform_real({#{bits := 58, next := Next} = Handler, AlgState} = State) when
    ?CAN_STEP(AlgState)
->
    case Next(AlgState) of
        {Word, NewAlgState} when ?IN_RANGE(Word, (1 bsl 54), ?MAX_58) ->
            {?LEADING_53_BITS(Word), {Handler, NewAlgState}};
        Step ->
            real_from(Step, 0, Next, State)
    end;
quick_uniform_real({#{max := ?MAX_58, next := Next} = Handler, [_ | _] = AlgState} = State) when
    not is_map_key(bits, Handler)
->
    real_from(Next(AlgState), 2, Next, State);
quick_uniform_real(State) ->
    rand_nif_mirror:uniform_real_s(State).

%% Reads the 56 bits below each word's top Skipped. One word in 16 has too few
%% left after its leading zeros, and is topped up from the next, unmasked as in rand.
-spec real_from({term(), term()}, 0 | 2, fun(), rand:state()) -> {float(), rand:state()}.
real_from({Word, AlgState} = Step, Skipped, Next, {Handler, _} = State) when ?IS_WORD(Word) ->
    case (Word band (?MAX_58 bsr Skipped)) bsl Skipped of
        Full when Full >= 1 bsl 54 ->
            {?LEADING_53_BITS(Full), {Handler, AlgState}};
        Short when Short >= 1 bsl 50 ->
            {More, NewAlgState} = Next(AlgState),
            Joined = ((Short bsr 2) bsl 6) bor (More bsr (52 - Skipped)),
            {?LEADING_53_BITS(Joined) / 16, {Handler, NewAlgState}};
        _ ->
            rand_nif_mirror:resume(uniform_real_s, State, Step)
    end;
real_from(Step, _, _, State) ->
    rand_nif_mirror:resume(uniform_real_s, State, Step).

-spec quick_normal(term()) -> {float(), rand:state()}.
quick_normal({Handler, [First | Second]} = State) when ?MAY_BE_EXSSS(Handler, First, Second) ->
    A = ?LOW(58, First),
    B = ?LOW(58, Second),
    Word = ?STAR_STAR(B),
    case ?OWN_HANDLERS of
        #handlers{exsss = Own} when Own =:= Handler ->
            Magnitude = Word bsr 7,
            ?NORMAL(
                Magnitude,
                ?LOW(9, Word bsr 6),
                {Own, ?XORSHIFT116(A, B)},
                rand_nif_mirror:normal_s(State)
            );
        _ ->
            rand_nif_mirror:normal_s(State)
    end;
quick_normal({#{bits := 58, next := Next} = Handler, AlgState} = State) when ?CAN_STEP(AlgState) ->
    case Next(AlgState) of
        {Word, NewAlgState} = Step when ?IS_WORD(Word) ->
            Magnitude = Word bsr 7,
            ?NORMAL(
                Magnitude,
                ?LOW(9, Word bsr 6),
                {Handler, NewAlgState},
                rand_nif_mirror:resume(normal_s, State, Step)
            );
        Step ->
            rand_nif_mirror:resume(normal_s, State, Step)
    end;
quick_normal({#{max := ?MAX_58, next := Next} = Handler, [_ | _] = AlgState} = State) when
    not is_map_key(bits, Handler)
->
    {Word, NewAlgState} = Step = Next(AlgState),
    Magnitude = ?LOW(51, Word),
    ?NORMAL(
        Magnitude,
        ((?LOW(8, Word) bsl 1) bor ?LOW(1, Word bsr 51)),
        {Handler, NewAlgState},
        rand_nif_mirror:resume(normal_s, State, Step)
    );
quick_normal(State) ->
    rand_nif_mirror:normal_s(State).
