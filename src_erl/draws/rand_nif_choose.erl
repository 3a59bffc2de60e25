%% @private
%% `chance', `choice', `shuffle' and `permutation'.
-module(rand_nif_choose).

-export([chance_s/2, choice_s/2, shuffle_s/2, permutation_s/2]).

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
    Nif = fun(Alg, AlgState) -> rand_nif_native:permutation(Alg, AlgState, N) end,
    case N > 3 andalso rand_nif_route:built_in(Nif, State) of
        {_, _} = Shuffled -> Shuffled;
        _ -> shuffle_s(lists:seq(1, N), State)
    end;
permutation_s(_, _) ->
    rand_nif_error:fail(bad_size).
