%% The short cuts of the draws that programs repeat most. They are inline, as a call, a `try' or a
%% tuple would each cost a tenth of a draw. None fails: each gives `none', and draws nothing, for
%% what is unusual. This file has functions, so include it after all attributes.
%%
%% A NIF call costs more than one step of a 58-bit generator. So the one whose handler is in use
%% steps here, and any other state in its callbacks.

-include("../state/rand_nif_guards.hrl").
-include("../state/rand_nif_word.hrl").

-define(SHORT_CUTS, [keep/1, generator/1, quickly/4, quick_normal/2]).
-compile([{inline, ?SHORT_CUTS}, {nowarn_unused_function, ?SHORT_CUTS}]).
-ignore_xref(?SHORT_CUTS).
-dialyzer([no_improper_lists, {nowarn_function, ?SHORT_CUTS}]).

%% `rand' masks the words of `exsss' and `exsp' too, but `uniform_int' refuses those out of range.
-define(CAN_MASK(Kind, A, B), is_integer(A), is_integer(B), (Kind =/= fair orelse (A bor B) bsr 58 =:= 0)).
-define(IS_WIDE(Alg), (Alg =:= exs1024s orelse Alg =:= exs1024 orelse Alg =:= exs64)).
%% `exsss' is sent on to become the one in use, and so are the others while none is.
-define(CAN_CALL(Alg, Handler, Words, InUse),
    ?IS_SOUND(Words),
    (Alg =/= exsss orelse element(1, InUse) =:= Handler),
    (is_tuple(InUse) orelse not ?IS_CURRENT_58(Alg))
).

%% The draw of `uniform/0', `uniform_real/0' or `uniform/1', for an N from 1 that fits a word.
%% `fair' is that of `uniform_int', which follows no callback and is unbiased on `exsplus' too.
-type quick_draw() :: {unit | real, 1} | {position | fair, N :: pos_integer()}.
%% Whether the next state goes to the process dictionary, or is returned with the value.
-type where() :: process | returned.
%% What is made of the number drawn.
-type shape() :: {plain, []} | {below, number()} | {plus, integer()} | {element, tuple()}.

-define(UNIT, {unit, 1}).
-define(UNIT_REAL, {real, 1}).
-define(PLAIN, {plain, []}).

%% Macros, since the compiler does not put one inline function into another.
-define(FROM_WORD(Kind, N, Where, Shape, With, Word, State),
    case Kind of
        unit -> ?GIVE(Where, Shape, With, ?FRACTION(Word), State);
        real when ?HAS_53_BITS(Word) -> ?GIVE(Where, Shape, With, ?REAL(Word), State);
        real -> none;
        _ when ?IS_ACCEPTED(Word, N) -> ?GIVE(Where, Shape, With, (Word rem N + 1), State);
        _ -> none
    end
).
-define(GIVE(Where, Shape, With, X, State), ?GIVE(Where, ?SHAPED(Shape, With, X), State)).
-define(GIVE(Where, Value, State),
    case Where of
        process -> _ = put(rand_seed, State), Value;
        returned -> {Value, State}
    end
).
-define(SHAPED(Shape, With, X),
    case Shape of
        plain -> X;
        below -> X < With;
        plus -> X + With;
        element -> element(X, With)
    end
).
-define(NATIVELY(Kind, N, Alg, Words),
    case Kind of
        unit -> rand_nif_native:uniform(Alg, Words);
        real -> rand_nif_native:uniform_real(Alg, Words);
        position -> rand_nif_native:uniform(Alg, Words, N);
        fair -> rand_nif_native:draw(Alg, Words, {uniform_int, 1, N})
    end
).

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

%% `exsss' has a `case' to itself, or it would pay for the registers that the others save.
-spec quickly(quick_draw(), term(), where(), shape()) -> term().
quickly({Kind, N}, State, Where, {Shape, With}) ->
    case {State, get(?IN_USE)} of
        {{Handler, [A | B]}, {Own, exsss}} when Own =:= Handler, ?CAN_MASK(Kind, A, B) ->
            Word = ?OUTPUT(?WORD(B)),
            ?FROM_WORD(Kind, N, Where, Shape, With, Word, {Own, ?STEPPED(A, B)});
        {_, InUse} ->
            case {Kind, State, InUse} of
                {_, {Handler, [A | B]}, {Own, exrop}} when Own =:= Handler, ?ARE_WORDS(A, B) ->
                    Word = ?WORD(?WORD(A) + ?WORD(B)),
                    After = ?EXROP_STEPPED(?WORD(A), ?WORD(A bxor B)),
                    ?FROM_WORD(Kind, N, Where, Shape, With, Word, {Own, After});
                {_, {Handler, [A | B]}, {Own, Alg}} when
                    Alg =:= exsp orelse (Kind =:= fair andalso Alg =:= exsplus),
                    Own =:= Handler, ?CAN_MASK(Kind, A, B)
                ->
                    Word = ?SUM(A, B),
                    ?FROM_WORD(Kind, N, Where, Shape, With, Word, {Own, ?STEPPED(A, B)});
                {_, {Handler, {[A, B | Ahead], Passed}}, {Own, exro928ss}} when
                    Own =:= Handler, ?ARE_WORDS(A, B)
                ->
                    Word = ?OUTPUT(?WORD(B)),
                    After = ?EXRO928_STEPPED(?WORD(B), ?WORD(A bxor B), Ahead, Passed),
                    ?FROM_WORD(Kind, N, Where, Shape, With, Word, {Own, After});
                %% `exsplus' uses the whole word, and refuses none.
                {unit, {Handler, [A | B]}, {Own, exsplus}} when Own =:= Handler, ?CAN_MASK(Kind, A, B) ->
                    ?GIVE(Where, Shape, With, (?SUM(A, B) * (1.0 / (1 bsl 58))), {Own, ?STEPPED(A, B)});
                {position, {Handler, [A | B]}, {Own, exsplus}} when Own =:= Handler, ?CAN_MASK(Kind, A, B) ->
                    ?GIVE(Where, Shape, With, (?SUM(A, B) rem N + 1), {Own, ?STEPPED(A, B)});
                %% Not where the call alone would need a stack frame, which `exsss' would pay for.
                {_, {Handler, Words}, {Own, Alg}} when
                    Where =:= process orelse (Shape =:= plain andalso Kind =/= fair),
                    ?IS_WIDE(Alg) orelse (Kind =:= real andalso Alg =/= plug_in), Own =:= Handler
                ->
                    case ?NATIVELY(Kind, N, Alg, Words) of
                        {X, After} -> ?GIVE(Where, Shape, With, X, {Own, After});
                        _ -> none
                    end;
                {unit, {#{type := Alg, uniform := Uniform} = Handler, Words}, _} when
                    ?CAN_CALL(Alg, Handler, Words, InUse)
                ->
                    {X, After} = Uniform(State),
                    ?GIVE(Where, Shape, With, X, After);
                {position, {#{type := Alg, uniform_n := UniformN} = Handler, Words}, _} when
                    ?CAN_CALL(Alg, Handler, Words, InUse)
                ->
                    {Position, After} = UniformN(N, State),
                    ?GIVE(Where, Shape, With, Position, After);
                _ ->
                    none
            end
    end.

-spec quick_normal(term(), where()) -> term().
quick_normal(State, Where) ->
    case {State, get(?IN_USE)} of
        {{Handler, [A | B]}, {Own, exsss}} when Own =:= Handler ->
            case rand_nif_native:exsss_normal(A, B) of
                [X | After] -> ?GIVE(Where, X, {Own, After});
                _ -> none
            end;
        {{Handler, Words}, {Own, Alg}} when Own =:= Handler, Alg =/= plug_in ->
            case rand_nif_native:normal(Alg, Words) of
                {X, After} -> ?GIVE(Where, X, {Own, After});
                _ -> none
            end;
        _ ->
            none
    end.
