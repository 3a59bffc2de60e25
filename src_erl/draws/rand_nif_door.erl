%% @private
%% The doors to a draw differ only in where the state lives, and in whose error they raise:
%%
%%     process    rand_nif:f(...)           in the process dictionary   ours
%%     explicit   rand_nif:f_s(..., State)  returned with the value     ours
%%     renamed    code that says rand:f     in the process dictionary   rand's own
%%     inner      our own modules           returned with the value     thrown
-module(rand_nif_door).

-export([seeded/1, failed/5, current/0, store/1, keep/1]).

-export_type([door/0, given/1]).

-type door() :: process | explicit | renamed | inner.
-type given(Value) :: Value | {Value, rand:state()}.

%% The state for a draw that was given `undefined'.
-spec seeded(door()) -> rand:state() | undefined.
seeded(Door) when Door =:= process; Door =:= renamed -> current();
seeded(_) -> undefined.

%% A draw that fails has not moved the state.
-spec failed(door(), {term(), rand_nif_error:cause()}, atom(), list(), term()) -> term().
failed(inner, {Reason, Cause}, _, _, _) ->
    rand_nif_error:fail(Reason, Cause);
failed(explicit, Failure, Function, Args, State) ->
    rand_nif_error:raise(Failure, list_to_atom(lists:concat([Function, "_s"])), Args ++ [State]);
failed(Door, {_, Cause} = Failure, Function, Args, _) ->
    case Door =:= process orelse rand_nif_error:is_safeguard(Cause) of
        true -> rand_nif_error:raise(Failure, Function, Args);
        false -> apply(rand, Function, Args)
    end.

%% Seeds the process if it has no state.
-spec current() -> rand:state().
current() ->
    case get(rand_seed) of
        undefined -> store(rand_nif_seed:first());
        State -> State
    end.

-spec store(rand:state()) -> rand:state().
store(State) ->
    _ = put(rand_seed, State),
    State.

-spec keep({Value, rand:state()}) -> Value.
keep({Value, State}) ->
    _ = put(rand_seed, State),
    Value.
