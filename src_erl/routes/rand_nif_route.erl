%% @private
%% Runs a NIF on a state.
-module(rand_nif_route).

-export([built_in/2, any_generator/2, required/1]).

-export_type([nif/1, obstacle/0]).

-include("../state/rand_nif_known.hrl").

%% Takes an algorithm's name and its own state.
-type nif(Value) :: fun((term(), term()) -> {Value, term()} | rand_nif_native:failure()).
%% Why the native code did not get to draw.
-type obstacle() :: plug_in | irregular_state | bad_state | not_loaded.

-spec built_in(nif(Value), term()) -> {Value, rand:state()} | obstacle().
built_in(Nif, State) ->
    case rand_nif_known:generator(State) of
        #generator{name = Alg, handler = Handler} ->
            case Nif(Alg, element(2, State)) of
                {Value, NewAlgState} -> {Value, {Handler, NewAlgState}};
                Obstacle when Obstacle =:= irregular_state; Obstacle =:= not_loaded -> Obstacle;
                Failure -> rand_nif_error:fail(Failure)
            end;
        foreign ->
            rand_nif_fallback:diagnose(State)
    end.

%% A plug-in feeds the NIF with its own words.
-spec any_generator(nif(Value), term()) -> {Value, rand:state()}.
any_generator(Nif, State) ->
    case built_in(Nif, State) of
        plug_in -> rand_nif_plug_in:feed(Nif, State);
        Outcome -> required(Outcome)
    end.

-spec required({Value, rand:state()} | obstacle()) -> {Value, rand:state()}.
required({_, _} = Drawn) -> Drawn;
required(Obstacle) -> rand_nif_error:fail(Obstacle).
