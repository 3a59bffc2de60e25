%% @private
%% OTP 29's permutation where the native code cannot draw, as from a plug-in:
%% older hosts have no shuffle to fall back on. shuffle.rs describes it.
-module(rand_nif_erlang_shuffle).

-export([shuffle/2, few/4]).

-compile({inline, [source/1, fresh_bits/2]}).

-define(MAX_58, ((1 bsl 58) - 1)).

%% The generator's `next', the weak bits of its words, and how many others are used.
-type source() :: {fun((term()) -> {integer(), term()}), integer(), integer()}.
%% The result so far; unused bits, lowest first; their count; the generator's state.
-type progress() :: {list(), integer(), integer(), term()}.

-spec shuffle(list(), rand:state()) -> {list(), rand:state()}.
shuffle(List, {Handler, AlgState}) ->
    {Shuffled, _, _, NewAlgState} = onto(List, [], 0, 0, AlgState, source(Handler)),
    {Shuffled, {Handler, NewAlgState}}.

%% For two or three elements, where setting up would be most of the work.
-spec few([term(), ...], rand:alg_handler(), term(), source()) -> {list(), rand:state()}.
few(List, Handler, AlgState, {Next, Weak, Width} = Source) ->
    {Word, Stepped} = Next(AlgState),
    {Shuffled, _, _, NewAlgState} = onto(List, [], Word bsr Weak, Width, Stepped, Source),
    {Shuffled, {Handler, NewAlgState}}.

-spec source(rand:alg_handler()) -> source().
source(#{next := Next, bits := Bits} = Handler) ->
    case Handler of
        #{weak_low_bits := Weak} when Bits - Weak < 58 -> {Next, Weak, Bits - Weak};
        #{weak_low_bits := Weak} -> {Next, Weak, 58};
        #{} when Bits < 58 -> {Next, 0, Bits};
        #{} -> {Next, 0, 58}
    end;
source(#{next := Next, max := Max}) ->
    {Next, 2, length(integer_to_list((Max bsr 2) band ?MAX_58, 2))}.

%% Shuffles a pile onto the front of the result. Bits that are too few are dropped.
-spec onto(list(), list(), integer(), integer(), term(), source()) -> progress().
onto([], Result, Bits, Left, AlgState, _) ->
    {Result, Bits, Left, AlgState};
onto([A], Result, Bits, Left, AlgState, _) ->
    {[A | Result], Bits, Left, AlgState};
onto([A, B], Result, Bits, Left, AlgState, _) when Left >= 1 ->
    case Bits band 1 of
        0 -> {[B, A | Result], Bits bsr 1, Left - 1, AlgState};
        1 -> {[A, B | Result], Bits bsr 1, Left - 1, AlgState}
    end;
onto([A, B, C] = Pile, Result, Bits, Left, AlgState, Source) when Left >= 3 ->
    %% Picking from a tuple, unlike a branch for each order, cannot be guessed wrong.
    Orders = {{3, 2, 1}, {2, 3, 1}, {3, 1, 2}, {1, 3, 2}, {2, 1, 3}, {1, 2, 3}, again, again},
    case element(Bits band 7 + 1, Orders) of
        {I, J, K} ->
            Three = {A, B, C},
            Ordered = [element(I, Three), element(J, Three), element(K, Three) | Result],
            {Ordered, Bits bsr 3, Left - 3, AlgState};
        again ->
            onto(Pile, Result, Bits bsr 3, Left - 3, AlgState, Source)
    end;
onto([_, _, _, _ | _] = Pile, Result, Bits, Left, AlgState, Source) ->
    deal(Pile, Result, Bits, Left, AlgState, Source, [], [], [], []);
onto(Pile, Result, _, _, AlgState, {_, _, Width} = Source) ->
    {Bits, NewAlgState} = fresh_bits(AlgState, Source),
    onto(Pile, Result, Bits, Width, NewAlgState, Source).

-spec deal(list(), list(), integer(), integer(), term(), source(), list(), list(), list(), list()) ->
    progress().
deal([], Result, Bits, Left, AlgState, Source, P0, P1, P2, P3) ->
    then(
        P3,
        then(P2, then(P1, onto(P0, Result, Bits, Left, AlgState, Source), Source), Source),
        Source
    );
deal([X | Pile], Result, Bits, Left, AlgState, Source, P0, P1, P2, P3) when Left >= 2 ->
    Rest = Bits bsr 2,
    case Bits band 3 of
        0 -> deal(Pile, Result, Rest, Left - 2, AlgState, Source, [X | P0], P1, P2, P3);
        1 -> deal(Pile, Result, Rest, Left - 2, AlgState, Source, P0, [X | P1], P2, P3);
        2 -> deal(Pile, Result, Rest, Left - 2, AlgState, Source, P0, P1, [X | P2], P3);
        3 -> deal(Pile, Result, Rest, Left - 2, AlgState, Source, P0, P1, P2, [X | P3])
    end;
deal([_ | _] = Pile, Result, _, _, AlgState, {_, _, Width} = Source, P0, P1, P2, P3) ->
    {Bits, NewAlgState} = fresh_bits(AlgState, Source),
    deal(Pile, Result, Bits, Width, NewAlgState, Source, P0, P1, P2, P3).

-spec then(list(), progress(), source()) -> progress().
then(Pile, {Result, Bits, Left, AlgState}, Source) ->
    onto(Pile, Result, Bits, Left, AlgState, Source).

-spec fresh_bits(term(), source()) -> {non_neg_integer(), term()}.
fresh_bits(AlgState, {Next, Weak, Width}) when is_integer(Weak), Weak >= 0, Weak =< 3, Width >= 3 ->
    case Next(AlgState) of
        {Word, NewAlgState} when is_integer(Word) -> {(Word bsr Weak) band ?MAX_58, NewAlgState}
    end.
