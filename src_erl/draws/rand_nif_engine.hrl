%% The parts of a single draw. They are macros and inline functions, since to pass a word and a
%% state through calls would cost a third of the draw. Each macro must end its function.

-include("../state/rand_nif_guards.hrl").
-include("../state/rand_nif_known.hrl").
-include("../state/rand_nif_word.hrl").

-compile({inline, [give/3]}).
-dialyzer(no_improper_lists).

%% One step of a 58-bit generator; see their files in native/core. Use sees the `Word', and the
%% state `After' it. A ring that must turn round is left to Otherwise, like any other state.
-define(STEP(Alg, Handler, AlgState, Use, Otherwise),
    case AlgState of
        [First | Second] when ?ARE_WORDS(First, Second) ->
            {A, B} = {?LOW(58, First), ?LOW(58, Second)},
            if
                Alg =:= exsss ->
                    {Word, After} = {?OUTPUT(B), {Handler, [B | ?NEXT(A, B)]}},
                    Use;
                Alg =:= exrop ->
                    Front = ?ROTATED(A, 24) bxor (A bxor B) bxor ?SHIFTED(A bxor B, 2),
                    {Word, After} = {?LOW(58, A + B), {Handler, [Front | ?ROTATED(A bxor B, 35)]}},
                    Use;
                Alg =:= exsp; Alg =:= exsplus ->
                    Next = ?NEXT(A, B),
                    {Word, After} = {?LOW(58, B + Next), {Handler, [B | Next]}},
                    Use;
                true ->
                    Otherwise
            end;
        {[First, Second | Ahead], Passed} when Alg =:= exro928ss, ?ARE_WORDS(First, Second) ->
            {A, B} = {?LOW(58, First), ?LOW(58, Second)},
            Back = ?ROTATED(B, 44) bxor (A bxor B) bxor ?SHIFTED(A bxor B, 9),
            {Word, After} = {?OUTPUT(B), {Handler, {[?ROTATED(A bxor B, 45) | Ahead], [Back | Passed]}}},
            Use;
        _ ->
            Otherwise
    end
).

%% STEP, for a draw that `rand' would hand to that callback. If the callback is `rand''s own,
%% the rest of the handler has no say, and one fun is quicker to compare than a handler.
-define(WITH_WORD(Callback, State, Use, Otherwise),
    case State of
        {#{type := Alg, Callback := Given} = Handler, AlgState} ->
            case ?CACHED(Alg) of
                #generator{Callback = Own} when Own =:= Given -> ?STEP(Alg, Handler, AlgState, Use, Otherwise);
                _ -> Otherwise
            end;
        _ ->
            Otherwise
    end
).

%% Use sees the built-in generator's name `Alg', our copy `Own' of its handler, and its `AlgState'.
-define(WITH_GENERATOR(State, Use, Otherwise),
    case State of
        {#{type := Alg} = Handler, AlgState} ->
            case ?CACHED(Alg) of
                #generator{handler = Own} when Own =:= Handler -> Use;
                _ -> Otherwise
            end;
        _ ->
            Otherwise
    end
).

%% Gives Value, which sees the `Offset' below N, unless the range refuses the word.
-define(IN_RANGE(N, Door, Value, Otherwise),
    case ?IS_ACCEPTED(Word, N) of
        true -> Offset = Word rem N, give(Door, Value, After);
        false -> Otherwise
    end
).

%% Gives Value, which sees what a NIF has `Drawn'. Its module is undefined until `on_load' has run.
-define(BY_NIF(Call, Door, Value, Otherwise),
    try Call of
        {Drawn, Stepped} -> give(Door, Value, {Own, Stepped});
        _ -> Otherwise
    catch
        error:undef -> Otherwise
    end
).

%% For a Call that may fail, on the state `Seeded'. It gives `{Value, NewState}'.
-define(THROUGH(Door, Function, Args, State, Call),
    try
        Seeded = if State =:= undefined -> rand_nif_door:seeded(Door); true -> State end,
        Call
    of
        {Result, NewState} -> give(Door, Result, NewState)
    catch
        throw:{rand_nif_error, Failure} -> rand_nif_door:failed(Door, Failure, Function, Args, State);
        error:undef:Stack -> rand_nif_door:failed(Door, rand_nif_early:failure(Stack), Function, Args, State)
    end
).

-spec give(rand_nif_door:door(), Value, rand:state()) -> rand_nif_door:given(Value).
give(Door, Value, State) when Door =:= explicit; Door =:= inner ->
    {Value, State};
give(_, Value, State) ->
    _ = put(rand_seed, State),
    Value.
