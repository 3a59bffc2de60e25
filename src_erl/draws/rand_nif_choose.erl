%% @private
%% `chance', `choice', `sample', `shuffle' and `permutation'.
-module(rand_nif_choose).

-export([
    chance_s/2, choice_s/2, choices/3, choices_among/3, sample_s/3, shuffle_s/2, permutation_s/2
]).

-include("../state/rand_nif_guards.hrl").
-include("rand_nif_weighted.hrl").

-define(CELL_BYTES, 16).

-spec chance_s(term(), term()) -> {boolean(), rand:state()}.
chance_s(P, State) when is_number(P) ->
    {X, NewState} = rand_nif_mirror:uniform_s(State),
    {X < P, NewState};
chance_s(_, _) ->
    rand_nif_error:fail(bad_probability).

-spec choice_s(term(), term()) -> {term(), rand:state()}.
choice_s(Weighted, State) when ?IS_WEIGHTED(Weighted) ->
    rand_nif_weighted:draw(Weighted, State);
choice_s(Population, State) ->
    {Size, _} = Members = rand_nif_population:not_empty(rand_nif_population:open(Population)),
    {Position, NewState} = rand_nif_mirror:uniform_s(Size, State),
    {rand_nif_population:nth(Position, Members), NewState}.

-spec choices(term(), non_neg_integer(), term()) -> {list(), rand:state()}.
choices(Weighted, Count, State) when ?IS_WEIGHTED(Weighted) ->
    rand_nif_weighted:list(Weighted, Count, State);
choices(Population, Count, State) ->
    choices_among(rand_nif_population:indexed(rand_nif_population:open(Population)), Count, State).

-spec choices_among(rand_nif_population:members(), non_neg_integer(), term()) ->
    {list(), rand:state()}.
choices_among(_, 0, State) ->
    rand_nif_values:list(uniform, 0, State);
choices_among(Members, Count, State) ->
    {Size, _} = rand_nif_population:not_empty(Members),
    ok = rand_nif_limit:check_list(Count * rand_nif_population:element_bytes(Members), 0),
    {Positions, NewState} = rand_nif_values:list({uniform, Size}, Count, State),
    {rand_nif_population:at(Positions, Members), NewState}.

-spec sample_s(term(), term(), term()) -> {list(), rand:state()}.
sample_s(K, Count, _) when is_integer(Count), (is_list(K) orelse is_tuple(K) orelse is_map(K)) ->
    rand_nif_error:fail(swapped_sample);
sample_s(K, _, _) when not is_integer(K); K < 0 ->
    rand_nif_error:fail(bad_sample_size);
sample_s(K, Weighted, State) when ?IS_WEIGHTED(Weighted) ->
    rand_nif_weighted:sample(K, Weighted, State);
sample_s(K, Population, State) ->
    {Size, _} = Members = rand_nif_population:open(Population),
    K =< Size orelse rand_nif_error:fail(bad_sample_size),
    ok = rand_nif_limit:check_list(K * rand_nif_population:element_bytes(Members), 0),
    case Members of
        {_, List} when is_list(List) ->
            sample_list(K, List, Size, State);
        _ ->
            {Indices, NewState} = indices(K, Size, State),
            Element = fun(Index) -> rand_nif_population:nth(Index + 1, Members) end,
            {rand_nif_long:map(Element, Indices), NewState}
    end.

-spec sample_list(non_neg_integer(), list(), non_neg_integer(), term()) -> {list(), rand:state()}.
sample_list(K, List, Length, State) ->
    Nif = fun(Alg, AlgState) -> rand_nif_native:sample(Alg, AlgState, K, List, Length) end,
    case rand_nif_route:built_in(Nif, State) of
        Obstacle when Obstacle =:= plug_in; Obstacle =:= irregular_state ->
            {Shuffled, NewState} = rand_nif_fallback:call(shuffle_s, [List, State]),
            {element(1, lists:split(K, Shuffled)), NewState};
        Outcome ->
            rand_nif_route:required(Outcome)
    end.

%% What sample_list/4 gives for the elements 0 to Size - 1.
-spec indices(non_neg_integer(), non_neg_integer(), term()) -> {[non_neg_integer()], rand:state()}.
indices(K, Size, State) when Size < 1 bsl 64 ->
    Nif = fun(Alg, AlgState) -> rand_nif_native:sample_positions(Alg, AlgState, K, Size) end,
    rand_nif_route:any_generator(Nif, State);
indices(K, Size, State) ->
    %% The same swaps as in sample.rs, storing only the places that they changed.
    Swap = fun(Done, {Moved, Before}) ->
        {Place, After} = rand_nif_values:draw({uniform_int, Done, Size - 1}, Before),
        {maps:get(Place, Moved, Place), {Moved#{Place => maps:get(Done, Moved, Done)}, After}}
    end,
    {Indices, {_, NewState}} = rand_nif_long:mapfoldl(Swap, {#{}, State}, lists:seq(0, K - 1)),
    {Indices, NewState}.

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
    not is_map_key(weak_low_bits, Handler)
->
    rand_nif_erlang_shuffle:few(List, Handler, AlgState, {Next, 0, 58});
shuffle_s([_, _ | Rest] = List, {
    #{bits := 58, next := Next, weak_low_bits := 1} = Handler, [_ | _] = AlgState
}) when
    Rest =:= []; tl(Rest) =:= []
->
    rand_nif_erlang_shuffle:few(List, Handler, AlgState, {Next, 1, 57});
shuffle_s(List, State) ->
    Length =
        try
            length(List)
        catch
            error:badarg -> rand_nif_error:fail(function_clause, bad_list)
        end,
    ok = rand_nif_limit:check_list(Length * ?CELL_BYTES, 0),
    case
        rand_nif_route:built_in(
            fun(Alg, AlgState) -> rand_nif_native:shuffle(Alg, AlgState, List, Length) end, State
        )
    of
        {_, _} = Shuffled -> Shuffled;
        _ -> rand_nif_fallback:call(shuffle_s, [List, State])
    end.

-spec permutation_s(term(), term()) -> {[pos_integer()], rand:state()}.
permutation_s(N, State) when is_integer(N), N >= 0 ->
    ok = rand_nif_limit:check_list(N * ?CELL_BYTES, 0),
    shuffle_s(lists:seq(1, N), State);
permutation_s(_, _) ->
    rand_nif_error:fail(bad_size).
