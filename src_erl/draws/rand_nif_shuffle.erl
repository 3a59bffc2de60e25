%% @private
%% `shuffle' and `permutation', in OTP 29's order. Where the native code cannot draw, as from a
%% plug-in, it is done here: older hosts have no shuffle to fall back on. shuffle.rs describes it.
-module(rand_nif_shuffle).

-export([shuffle_s/2, permutation_s/2, in_erlang/2]).

-include("../state/rand_nif_guards.hrl").

-compile({inline, [source/1, fresh_bits/2]}).

-define(CELL_BYTES, 16).

%% The generator's `next', the weak bits of its words, and how many others are used.
-type source() :: {fun((term()) -> {integer(), term()}), integer(), integer()}.
%% The result so far; unused bits, lowest first; their count; the generator's state.
-type progress() :: {list(), integer(), integer(), term()}.

-spec shuffle_s(term(), term()) -> {list(), rand:state()}.
shuffle_s(List, {#{next := _} = Handler, _} = State) when
    (List =:= [] orelse tl(List) =:= []),
    (is_map_key(bits, Handler) orelse is_map_key(max, Handler))
->
    {List, State};
%% One word orders two or three, and a NIF call would cost more than that.
shuffle_s([_, _ | Rest] = List, {#{bits := 58, next := Next} = Handler, AlgState}) when
    (Rest =:= [] orelse tl(Rest) =:= []),
    ?CAN_STEP(AlgState),
    (not is_map_key(weak_low_bits, Handler) orelse map_get(weak_low_bits, Handler) =:= 1)
->
    {_, Weak, Width} = Source = source(Handler),
    {Word, Stepped} = Next(AlgState),
    {Shuffled, _, _, NewAlgState} = onto(List, [], Word bsr Weak, Width, Stepped, Source),
    {Shuffled, {Handler, NewAlgState}};
shuffle_s(List, State) ->
    Length =
        try
            length(List)
        catch
            error:badarg -> rand_nif_error:fail(function_clause, bad_list)
        end,
    ok = rand_nif_limit:check_list(Length * ?CELL_BYTES, 0),
    Nif = fun(Alg, AlgState) -> rand_nif_native:shuffle(Alg, AlgState, List, Length) end,
    case rand_nif_generator:run(Nif, State) of
        {_, _} = Shuffled -> Shuffled;
        _ -> rand_nif_by_rand:draw(fun(Any) -> in_erlang(List, Any) end, {next, Length}, State)
    end.

-spec permutation_s(term(), term()) -> {[pos_integer()], rand:state()}.
permutation_s(N, State) when is_integer(N), N >= 0 ->
    ok = rand_nif_limit:check_list(N * ?CELL_BYTES, 0),
    Nif = fun(Alg, AlgState) -> rand_nif_native:permutation(Alg, AlgState, N) end,
    case N > 3 andalso rand_nif_generator:run(Nif, State) of
        {_, _} = Shuffled -> Shuffled;
        _ -> shuffle_s(lists:seq(1, N), State)
    end;
permutation_s(_, _) ->
    rand_nif_error:fail(bad_size).

-spec in_erlang(list(), rand:state()) -> {list(), rand:state()}.
in_erlang(List, {Handler, AlgState}) ->
    {Shuffled, _, _, NewAlgState} = onto(List, [], 0, 0, AlgState, source(Handler)),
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
    {Next, 2, length(integer_to_list((Max bsr 2) band ?MAX_WORD, 2))};
source(_) ->
    rand_nif_error:fail(function_clause, no_bits).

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
        {Word, NewAlgState} when is_integer(Word) -> {(Word bsr Weak) band ?MAX_WORD, NewAlgState}
    end;
fresh_bits(_, _) ->
    rand_nif_error:fail(function_clause, no_bits).
