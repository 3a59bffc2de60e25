%% @private
%% `advance', `streams', `split' and `derive'.
-module(rand_nif_position).

-export([advance_s/2, streams_s/2, split_s/1, derive_s/2]).

-include("../state/rand_nif_known.hrl").

-spec advance_s(term(), term()) -> rand:state().
advance_s(Steps, State) when is_integer(Steps) ->
    {ok, NewState} = natively(
        fun(Alg, AlgState) -> rand_nif_native:advance(Alg, AlgState, Steps) end, State
    ),
    NewState;
advance_s(_, _) ->
    rand_nif_error:fail(bad_integer).

-spec streams_s(term(), term()) -> {[rand:state()], rand:state()}.
streams_s(K, State) when is_integer(K), K >= 0 ->
    ok = rand_nif_limit:check_list(K * element_bytes(State), 0),
    Nif = fun(Alg, AlgState) ->
        rand_nif_native:streams(Alg, AlgState, K, rand_nif_known:handler(Alg))
    end,
    case rand_nif_route:built_in(Nif, State) of
        {_, _} = Streams -> Streams;
        bad_state -> rand_nif_error:fail(bad_state);
        _ -> by_jumping(K, State, [])
    end;
streams_s(_, _) ->
    rand_nif_error:fail(bad_size).

-spec split_s(term()) -> {rand:state(), rand:state()}.
split_s(State) ->
    case rand_nif_known:generator(State) of
        #generator{name = Alg, handler = Handler} ->
            case rand_nif_native:split(Alg, element(2, State)) of
                {Child, Parent} -> {{Handler, Child}, {Handler, Parent}};
                Failure -> rand_nif_error:fail(Failure)
            end;
        foreign ->
            rand_nif_error:fail(rand_nif_fallback:diagnose(State))
    end.

-spec derive_s(term(), term()) -> rand:state().
derive_s(Given, State) ->
    {Key, Size} = rand_nif_key:encode(Given),
    {Child, {Handler, _}} = natively(
        fun(Alg, AlgState) -> rand_nif_native:derive(Alg, AlgState, Key, Size) end, State
    ),
    {Handler, Child}.

-spec natively(rand_nif_route:nif(Value), term()) -> {Value, rand:state()}.
natively(Nif, State) ->
    rand_nif_route:required(rand_nif_route:built_in(Nif, State)).

%% A list cell, the state's tuple and its words; the handler is shared. A
%% plug-in is taken to be as large as the largest built-in generator.
-spec element_bytes(term()) -> pos_integer().
element_bytes({_, [_ | Word]}) when is_integer(Word) -> 56;
element_bytes({#{type := exro928ss}, _}) -> 320;
element_bytes(_) -> 576.

-spec by_jumping(non_neg_integer(), rand:state(), [rand:state()]) -> {[rand:state()], rand:state()}.
by_jumping(0, State, States) ->
    {lists:reverse(States), State};
by_jumping(K, State, States) ->
    by_jumping(K - 1, rand_nif_fallback:call(jump, [State]), [State | States]).
