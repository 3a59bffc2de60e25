%% @private
%% OTP 29's permutation for plug-in generators, which the native code cannot
%% call and older hosts cannot shuffle with. shuffle.rs describes it.
-module(rand_nif_shuffle).

-export([shuffle/2]).

%% The generator, and what is usable of its words.
-record(source, {
    next :: fun((term()) -> {integer(), term()}),
    weak_low_bits :: 0..3,
    width :: non_neg_integer()
}).

%% Unused bits, lowest first; how many they are; and the generator's state.
-type pool() :: {integer(), non_neg_integer(), term()}.

-spec shuffle(list(), rand:state()) -> {list(), rand:state()}.
shuffle(List, {Handler, AlgState}) ->
    {Shuffled, {_, _, NewAlgState}} = onto(List, {[], {0, 0, AlgState}}, source(Handler)),
    {Shuffled, {Handler, NewAlgState}}.

-spec source(rand:alg_handler()) -> #source{}.
source(#{next := Next, bits := Bits} = Handler) ->
    Weak = maps:get(weak_low_bits, Handler, 0),
    #source{next = Next, weak_low_bits = Weak, width = min(58, Bits - Weak)};
source(#{next := Next, max := Max}) ->
    #source{next = Next, weak_low_bits = 2, width = bit_length((Max bsr 2) band (1 bsl 58 - 1))}.

-spec bit_length(non_neg_integer()) -> non_neg_integer().
bit_length(0) -> 0;
bit_length(N) -> 1 + bit_length(N bsr 1).

%% Shuffles a pile onto the front of the result so far.
-spec onto(list(), {list(), pool()}, #source{}) -> {list(), pool()}.
onto([], Done, _) ->
    Done;
onto([A], {Result, Pool}, _) ->
    {[A | Result], Pool};
onto([A, B], {Result, Pool}, Source) ->
    {Bits, Left, AlgState} = at_least(1, Pool, Source),
    Both =
        case Bits band 1 of
            0 -> [B, A | Result];
            1 -> [A, B | Result]
        end,
    {Both, {Bits bsr 1, Left - 1, AlgState}};
onto([A, B, C] = Pile, {Result, Pool}, Source) ->
    {Bits, Left, AlgState} = at_least(3, Pool, Source),
    Rest = {Bits bsr 3, Left - 3, AlgState},
    case Bits band 7 of
        0 -> {[C, B, A | Result], Rest};
        1 -> {[B, C, A | Result], Rest};
        2 -> {[C, A, B | Result], Rest};
        3 -> {[A, C, B | Result], Rest};
        4 -> {[B, A, C | Result], Rest};
        5 -> {[A, B, C | Result], Rest};
        _ -> onto(Pile, {Result, Rest}, Source)
    end;
onto(Pile, {Result, {Bits, Left, AlgState}}, Source) ->
    deal(Pile, Bits, Left, [], [], [], [], AlgState, Result, Source).

-spec deal(
    list(), integer(), non_neg_integer(), list(), list(), list(), list(), term(), list(), #source{}
) -> {list(), pool()}.
deal([], Bits, Left, P0, P1, P2, P3, AlgState, Result, Source) ->
    First = onto(P0, {Result, {Bits, Left, AlgState}}, Source),
    onto(P3, onto(P2, onto(P1, First, Source), Source), Source);
deal(Pile, Bits, Left, P0, P1, P2, P3, AlgState, Result, Source) when Left < 2 ->
    {Fresh, Width, NewAlgState} = at_least(2, {Bits, Left, AlgState}, Source),
    deal(Pile, Fresh, Width, P0, P1, P2, P3, NewAlgState, Result, Source);
deal([X | Pile], Bits, Left, P0, P1, P2, P3, AlgState, Result, Source) ->
    Rest = Bits bsr 2,
    case Bits band 3 of
        0 -> deal(Pile, Rest, Left - 2, [X | P0], P1, P2, P3, AlgState, Result, Source);
        1 -> deal(Pile, Rest, Left - 2, P0, [X | P1], P2, P3, AlgState, Result, Source);
        2 -> deal(Pile, Rest, Left - 2, P0, P1, [X | P2], P3, AlgState, Result, Source);
        3 -> deal(Pile, Rest, Left - 2, P0, P1, P2, [X | P3], AlgState, Result, Source)
    end.

%% Bits that are too few are dropped.
-spec at_least(1..3, pool(), #source{}) -> pool().
at_least(Count, {_, Left, _} = Pool, _) when Left >= Count ->
    Pool;
at_least(Count, {_, _, AlgState}, #source{next = Next, weak_low_bits = Weak, width = Width}) when
    Width >= Count, Weak >= 0, Weak =< 3
->
    case Next(AlgState) of
        {Word, NewAlgState} when is_integer(Word) ->
            {(Word bsr Weak) band (1 bsl 58 - 1), Width, NewAlgState}
    end.
