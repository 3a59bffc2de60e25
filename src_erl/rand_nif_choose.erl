%% @private
%% `shuffle', `sample' and `weighted'. The lists are measured here, because
%% length/1 yields and a NIF cannot.
-module(rand_nif_choose).

-export([shuffle_s/2, sample_s/3, weighted/1]).

-include("rand_nif_internal.hrl").

-define(CELL_BYTES, 16).
-define(TABLE_ENTRY_BYTES, 12).

-spec shuffle_s(term(), term()) -> {list(), rand:state()}.
shuffle_s(List, State) ->
    Args = [List, State],
    case measure(List) of
        improper ->
            rand_nif_error:raise(function_clause, bad_list, shuffle_s, Args);
        Length ->
            ok = rand_nif_limit:check(Length * ?CELL_BYTES, shuffle_s, Args),
            ?ROUTE(shuffle_s, Args, rand_nif_native:shuffle(Alg, AlgState, List, Length))
    end.

-spec sample_s(term(), term(), term()) -> {list(), rand:state()}.
sample_s(K, List, State) ->
    Args = [K, List, State],
    case measure(List) of
        improper ->
            rand_nif_error:raise(bad_population, sample_s, Args);
        Length when is_integer(K), 0 =< K, K =< Length ->
            ok = rand_nif_limit:check(K * ?CELL_BYTES, sample_s, Args),
            ?ROUTE(
                sample_s,
                Args,
                rand_nif_native:sample(Alg, AlgState, K, List, Length),
                sample_by_shuffling(K, List, State)
            );
        _ ->
            rand_nif_error:raise(bad_sample_size, sample_s, Args)
    end.

-spec sample_by_shuffling(non_neg_integer(), list(), term()) -> {list(), rand:state()}.
sample_by_shuffling(K, List, State) ->
    rand_nif_fallback:has_handler(State) orelse
        rand_nif_fallback:refuse(sample_s, [K, List, State]),
    {Shuffled, NewState} = rand_nif_fallback:call(shuffle_s, [List, State]),
    {lists:sublist(Shuffled, K), NewState}.

-spec weighted(term()) -> rand_nif:weighted().
weighted(Weights) ->
    case measure(Weights) of
        improper ->
            rand_nif_error:raise(bad_weights, weighted, [Weights]);
        Length ->
            ok = rand_nif_limit:check(Length * ?TABLE_ENTRY_BYTES, weighted, [Weights]),
            case rand_nif_native:weighted(Weights, Length) of
                {weighted, _, _} = Prepared -> Prepared;
                Failure -> rand_nif_error:raise(Failure, weighted, [Weights])
            end
    end.

-spec measure(term()) -> non_neg_integer() | improper.
measure(List) ->
    try
        length(List)
    catch
        error:badarg -> improper
    end.
