%% @private
%% `jump', `advance' and `streams'.
-module(rand_nif_position).

-export([jump/1, advance_s/2, streams_s/2]).

-include("rand_nif_internal.hrl").

-spec jump(term()) -> rand:state().
jump(State) ->
    {ok, NewState} = ?ROUTE(
        jump,
        [State],
        rand_nif_native:jump(Alg, AlgState),
        {ok, rand_nif_fallback:call(jump, [State])}
    ),
    NewState.

-spec advance_s(term(), term()) -> rand:state().
advance_s(Steps, State) when is_integer(Steps) ->
    {ok, NewState} = ?ROUTE(
        advance_s,
        [Steps, State],
        rand_nif_native:advance(Alg, AlgState, Steps),
        rand_nif_fallback:refuse(advance_s, [Steps, State])
    ),
    NewState;
advance_s(Steps, State) ->
    rand_nif_error:raise(bad_integer, advance_s, [Steps, State]).

-spec streams_s(term(), term()) -> {[rand:state()], rand:state()}.
streams_s(K, State) when is_integer(K), K >= 0 ->
    Args = [K, State],
    ok = rand_nif_limit:check(K * element_bytes(State), streams_s, Args),
    ?ROUTE(
        streams_s,
        Args,
        rand_nif_native:streams(Alg, AlgState, K, Handler),
        case rand_nif_fallback:has_handler(State) of
            true -> by_jumping(K, State, []);
            false -> rand_nif_fallback:refuse(streams_s, Args)
        end
    );
streams_s(K, State) ->
    rand_nif_error:raise(bad_size, streams_s, [K, State]).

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
