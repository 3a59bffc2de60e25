%% @private
%% Lets Erlang code draw from a state that the native code does not take, and keeps it from hanging.
-module(rand_nif_by_rand).

-export([draw/3, jump/1]).

-include("rand_nif_guards.hrl").

%% Words that one draw may use beyond its size. A working generator needs a few.
-define(SPARE_WORDS, 10000).

%% What of the handler the draw may call, and a generous bound on the words that it needs.
-type uses() :: {next | callbacks, Words :: non_neg_integer()}.

%% A built-in generator with words out of range, or a ring of the wrong length, can be or become
%% stuck; so can a plug-in made from one. A plug-in's other callbacks must see its own state, so
%% only the draws that use nothing but `next' are bounded for it.
-spec draw(fun((term()) -> Drawn), uses(), term()) -> Drawn.
draw(Draw, _, {#{type := Alg, next := _}, _} = State) when not ?IS_BUILT_IN(Alg) ->
    Draw(State);
draw(Draw, {Calls, Words}, {#{type := Alg, next := _}, AlgState} = State) ->
    ok = check_ring(Alg, AlgState),
    case Calls =:= callbacks andalso rand_nif_generator:of_state(State) of
        plug_in -> Draw(State);
        _ -> explained(fun(_) -> bounded(Draw, ?SPARE_WORDS + Words, State) end, State)
    end;
draw(Draw, _, State) ->
    explained(Draw, State).

-spec jump(term()) -> rand:state().
jump({#{type := Alg, jump := _}, AlgState} = State) when Alg =/= exro928ss ->
    ok = check_ring(Alg, AlgState),
    explained(fun rand:jump/1, State);
jump({#{} = Handler, _}) when not is_map_key(jump, Handler) ->
    rand_nif_error:fail(no_jump);
jump(State) ->
    explained(fun rand:jump/1, State).

-spec explained(fun((term()) -> Result), term()) -> Result.
explained(Call, State) ->
    try
        Call(State)
    catch
        error:Reason:Stack ->
            case rand_nif_generator:of_state(State) of
                %% The fault is in the plug-in's own code: keep the way to it.
                plug_in -> erlang:raise(error, Reason, Stack);
                bad_state -> rand_nif_error:fail(Reason, bad_state);
                _ -> rand_nif_error:fail(Reason, irregular_state)
            end
    end.

%% Wraps the generator in a plug-in that counts its words.
-spec bounded(fun((term()) -> {Value, term()}), pos_integer(), rand:state()) -> {Value, rand:state()}.
bounded(Draw, Allowance, {#{type := Alg, next := Next} = Handler, AlgState}) ->
    Counted = fun
        ({0, _}) ->
            rand_nif_error:fail(zero_state);
        ({Left, Before}) ->
            ok = check_ring(Alg, Before),
            {Word, After} = Next(Before),
            {Word, {Left - 1, After}}
    end,
    Wrapped = maps:without([uniform, uniform_n], Handler#{next := Counted}),
    {Value, {_, {_, NewAlgState}}} = Draw({Wrapped, {Allowance, AlgState}}),
    {Value, {Handler, NewAlgState}}.

%% `rand' turns a ring of one word round for ever.
-spec check_ring(atom(), term()) -> ok.
check_ring(Alg, {[_], []}) when Alg =:= exro928ss; Alg =:= exs1024s; Alg =:= exs1024 ->
    rand_nif_error:fail(ring_of_one);
check_ring(_, _) ->
    ok.
