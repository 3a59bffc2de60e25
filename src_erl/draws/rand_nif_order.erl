%% @private
%% `shuffle' and `permutation'.
-module(rand_nif_order).

-export([shuffle_s/2, permutation_s/2]).

-include("../state/rand_nif_guards.hrl").

-define(CELL_BYTES, 16).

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
