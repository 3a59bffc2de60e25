%% @private
%% Hands `rand' the states that the native code does not know, with OTP 29's
%% behaviour on every host.
-module(rand_nif_fallback).

-export([call/2, diagnose/1]).

%% Words that one draw may use beyond its size. A working generator needs a few.
-define(SPARE_WORDS, 10000).

%% The state is the last of Args.
-spec call(atom(), [term(), ...]) -> term().
call(Function, Args) ->
    State = lists:last(Args),
    try
        case needs_bound(Function, State) of
            false -> as_otp_29(Function, Args);
            true -> bounded(Function, lists:droplast(Args), State)
        end
    catch
        error:Reason:Stack ->
            case diagnose(State) of
                _ when Reason =:= not_implemented, Function =:= jump ->
                    rand_nif_error:fail(no_jump);
                %% The fault is in the plug-in's own code: keep the way to it.
                plug_in -> erlang:raise(error, Reason, Stack);
                Cause -> rand_nif_error:fail(Reason, Cause)
            end
    end.

%% Why the native code does not take a state.
-spec diagnose(term()) -> plug_in | irregular_state | bad_state.
diagnose({#{next := _}, _} = State) ->
    case rand_nif_known:is_built_in(State) of
        false -> plug_in;
        true -> irregular_state
    end;
diagnose(_) ->
    bad_state.

-spec as_otp_29(atom(), [term(), ...]) -> term().
as_otp_29(bytes_s, [Size, {#{bytes := Bytes}, _} = State]) ->
    Bytes(Size, State);
as_otp_29(shuffle_s, [List, State]) ->
    rand_nif_erlang_shuffle:shuffle(List, State);
as_otp_29(Function, Args) ->
    apply(rand, Function, Args).

%% A built-in generator with words out of range, or a ring of the wrong length,
%% can be or become stuck; so can a plug-in made from one. A
%% plug-in's other callbacks must see its own state, so only the draws that use
%% nothing but `next' are bounded for it.
-spec needs_bound(atom(), term()) -> boolean().
needs_bound(jump, {#{type := exro928ss}, _}) ->
    false;
needs_bound(Function, {#{type := Type} = Handler, AlgState} = State) ->
    case lists:member(Type, rand_nif_known:algorithms()) of
        true when Function =:= jump ->
            _ = is_map_key(jump, Handler) andalso check_ring(Type, AlgState),
            false;
        true when Function =:= uniform_real_s; Function =:= shuffle_s ->
            is_map_key(next, Handler);
        true ->
            ok = check_ring(Type, AlgState),
            rand_nif_known:is_built_in(State);
        false ->
            false
    end;
needs_bound(_, _) ->
    false.

%% Wraps the generator in a plug-in that counts its words.
-spec bounded(atom(), [term()], rand:state()) -> term().
bounded(Function, Args, {#{type := Type, next := Next} = Handler, AlgState}) ->
    Counted = fun
        ({0, _}) ->
            rand_nif_error:fail(zero_state);
        ({Left, Before}) ->
            ok = check_ring(Type, Before),
            {Word, After} = Next(Before),
            {Word, {Left - 1, After}}
    end,
    Wrapped = maps:without([uniform, uniform_n], Handler#{next := Counted}),
    Allowance = ?SPARE_WORDS + words_needed(Function, Args),
    {Value, {_, {_, NewAlgState}}} = as_otp_29(
        Function, Args ++ [{Wrapped, {Allowance, AlgState}}]
    ),
    {Value, {Handler, NewAlgState}}.

%% `rand' turns a ring of one word round for ever.
-spec check_ring(atom(), term()) -> ok.
check_ring(Type, {[_], []}) when Type =:= exro928ss; Type =:= exs1024s; Type =:= exs1024 ->
    rand_nif_error:fail(ring_of_one);
check_ring(_, _) ->
    ok.

%% Generous upper bounds.
-spec words_needed(atom(), [term()]) -> non_neg_integer().
words_needed(bytes_s, [Size]) -> Size;
words_needed(shuffle_s, [List]) -> length(List);
words_needed(uniform_s, [N]) -> 10 * erlang:external_size(N);
words_needed(_, []) -> 0.
