%% The short cuts of the draws that programs repeat most. They are inline, as a call, a `try' or a
%% tuple would each cost a tenth of a draw. None fails: each gives `none', and draws nothing, for
%% what is unusual. This file has functions, so include it after all attributes.
%%
%% A NIF call costs more than one step of a 58-bit generator. So `exsss' steps here, once its
%% handler is the one in use, and the others in their callbacks. `exsplus' has none, and shares
%% the step.

-include("../state/rand_nif_guards.hrl").
-include("../state/rand_nif_word.hrl").

-define(SHORT_CUTS, [keep/1, generator/1, current_58/1, unit/3, position/4, real/3]).
-compile([{inline, ?SHORT_CUTS}, {nowarn_unused_function, ?SHORT_CUTS}]).
-ignore_xref(?SHORT_CUTS).
-dialyzer([no_improper_lists, {nowarn_function, ?SHORT_CUTS}]).

%% `rand' masks the words too.
-define(IS_IN_USE(Handler, Own, A, B), Own =:= Handler, is_integer(A), is_integer(B)).
-define(CAN_CALL(Alg, Handler, Words, InUse),
    ?IS_SOUND(Words), (Alg =/= exsss orelse element(1, InUse) =:= Handler)
).

%% Whether the next state goes to the process dictionary, or is returned with the value.
-type where() :: process | returned.
%% What is made of the number drawn.
-type shape() :: {plain, []} | {below, number()} | {plus, integer()} | {element, tuple()}.

%% A macro, since the compiler does not put one inline function into another.
-define(GIVE(Where, Shape, X, State),
    case Where of
        process -> _ = put(rand_seed, State), ?SHAPED(Shape, X);
        returned -> {?SHAPED(Shape, X), State}
    end
).
-define(SHAPED(Shape, X),
    case element(1, Shape) of
        plain -> X;
        below -> if X < element(2, Shape) -> true; true -> false end;
        plus -> X + element(2, Shape);
        element -> element(X, element(2, Shape))
    end
).
-define(PLAIN, {plain, []}).

-spec keep({Value, rand:state()}) -> Value.
keep({Value, State}) ->
    _ = put(rand_seed, State),
    Value.

-spec generator(term()) -> {rand:alg_handler(), rand:builtin_alg()} | rand_nif_generator:obstacle().
generator(State) ->
    case {State, get(?IN_USE)} of
        {{Handler, _}, {Own, Alg} = InUse} when Own =:= Handler, Alg =/= plug_in -> InUse;
        _ -> rand_nif_generator:of_state(State)
    end.

%% The state, if position/4 gives on it what the NIF would make of its words.
-spec current_58(term()) -> rand:state() | none.
current_58(State) ->
    case {State, get(?IN_USE)} of
        {{Handler, _}, {Own, exsss}} when Own =:= Handler -> State;
        {{Handler, Words}, {Own, Alg}} when Own =:= Handler, ?IS_CURRENT_58(Alg) -> {Own, Words};
        _ -> none
    end.

%% As `uniform/0'.
-spec unit(term(), where(), shape()) -> term().
unit(State, Where, Shape) ->
    case {State, get(?IN_USE)} of
        {{Handler, [A | B]}, {Own, exsss}} when ?IS_IN_USE(Handler, Own, A, B) ->
            ?GIVE(Where, Shape, ?FRACTION(?OUTPUT(?WORD(B))), {Own, ?STEPPED(A, B)});
        {{#{type := Alg, uniform := Uniform} = Handler, Words}, InUse} when
            ?CAN_CALL(Alg, Handler, Words, InUse)
        ->
            {X, After} = Uniform(State),
            ?GIVE(Where, Shape, X, After);
        {{Handler, [A | B]}, {Own, exsplus}} when ?IS_IN_USE(Handler, Own, A, B) ->
            ?GIVE(Where, Shape, (?SUM(A, B) * (1.0 / (1 bsl 58))), {Own, ?STEPPED(A, B)});
        _ ->
            none
    end.

%% As `uniform/1', for an N from 1 that fits a word.
-spec position(pos_integer(), term(), where(), shape()) -> term().
position(N, State, Where, Shape) ->
    case {State, get(?IN_USE)} of
        {{Handler, [A | B]}, {Own, exsss}} when ?IS_IN_USE(Handler, Own, A, B) ->
            case ?OUTPUT(?WORD(B)) of
                Word when ?IS_ACCEPTED(Word, N) ->
                    ?GIVE(Where, Shape, (Word rem N + 1), {Own, ?STEPPED(A, B)});
                _ -> none
            end;
        {{#{type := Alg, uniform_n := UniformN} = Handler, Words}, InUse} when
            ?CAN_CALL(Alg, Handler, Words, InUse)
        ->
            {Position, After} = UniformN(N, State),
            ?GIVE(Where, Shape, Position, After);
        {{Handler, [A | B]}, {Own, exsplus}} when ?IS_IN_USE(Handler, Own, A, B) ->
            ?GIVE(Where, Shape, (?SUM(A, B) rem N + 1), {Own, ?STEPPED(A, B)});
        _ ->
            none
    end.

%% As `uniform_real/0'.
-spec real(term(), where(), shape()) -> term().
real(State, Where, Shape) ->
    case {State, get(?IN_USE)} of
        {{Handler, [A | B]}, {Own, exsss}} when ?IS_IN_USE(Handler, Own, A, B) ->
            case ?OUTPUT(?WORD(B)) of
                Word when ?HAS_53_BITS(Word) -> ?GIVE(Where, Shape, ?REAL(Word), {Own, ?STEPPED(A, B)});
                _ -> none
            end;
        _ ->
            none
    end.
