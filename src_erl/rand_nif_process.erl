%% @private
%% The state in the process dictionary, and the draws that programs repeat most.
%%
%% A NIF call costs more than one step of `exsss', the default generator, so that
%% step is the one piece of a generator outside Rust. Checking the handler would
%% cost what the step saves, so a second key remembers one that passed.
-module(rand_nif_process).

-export([current/0, store/1, keep/1, uniform/0, uniform/1, normal/2, draw/1, choice/1]).

-include("rand_nif_weighted.hrl").

-compile({inline, [keep/1, word/1, step/2]}).
-dialyzer(no_improper_lists).

-define(CHECKED, rand_nif_checked_handler).
-define(MAX_WORD, (1 bsl 58 - 1)).
-define(LOW(Bits, X), ((X) band (1 bsl (Bits) - 1))).
-define(IS_WORD(X), is_integer(X), X >= 0, X =< ?MAX_WORD).

-spec current() -> rand:state().
current() ->
    case get(rand_seed) of
        undefined -> store(rand_nif_mirror:seed_s(default));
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

-spec uniform() -> float().
uniform() ->
    case {get(rand_seed), get(?CHECKED)} of
        {{#{} = Handler, [A | B]}, Exsss} when Handler =:= Exsss, ?IS_WORD(A), ?IS_WORD(B) ->
            _ = put(rand_seed, {Exsss, step(A, B)}),
            (word(B) bsr 5) * (1.0 / (1 bsl 53));
        {State, _} ->
            keep(rand_nif_mirror:uniform_s(check(State)))
    end.

-spec uniform(term()) -> pos_integer().
uniform(N) ->
    case {get(rand_seed), get(?CHECKED)} of
        {{#{} = Handler, [A | B]}, Exsss} when
            Handler =:= Exsss, ?IS_WORD(A), ?IS_WORD(B), ?IS_WORD(N), N >= 1
        ->
            _ = put(rand_seed, {Exsss, step(A, B)}),
            Word = word(B),
            case Word rem N of
                Value when Word - Value =< ?MAX_WORD - N + 1 -> Value + 1;
                %% The word is in the last, incomplete run of the range.
                _ -> uniform(N)
            end;
        {State, _} ->
            keep(rand_nif_mirror:uniform_s(N, check(State)))
    end.

%% As in `rand', a bad variance shows before the draw, and a bad mean after it.
-spec normal(term(), term()) -> float().
normal(Mean, Variance) ->
    Deviation = rand_nif_mirror:deviation(Variance),
    rand_nif_mirror:shift(Mean, Deviation * draw(normal)).

-spec draw(term()) -> term().
draw({uniform, N}) when ?IS_WORD(N), N >= 1 ->
    uniform(N);
draw(uniform) ->
    uniform();
draw(Dist) ->
    case {get(rand_seed), get(?CHECKED)} of
        {{#{} = Handler, AlgState} = State, Exsss} when Handler =:= Exsss ->
            case rand_nif_dist:is_plain(Dist) andalso rand_nif_native:draw(exsss, AlgState, Dist) of
                {Value, NewAlgState} ->
                    _ = put(rand_seed, {Exsss, NewAlgState}),
                    Value;
                _ ->
                    keep(rand_nif_dist:draw_s(Dist, State))
            end;
        {State, _} ->
            keep(rand_nif_dist:draw_s(Dist, check(State)))
    end.

-spec choice(term()) -> term().
choice(Weighted) when ?IS_WEIGHTED(Weighted) ->
    draw(Weighted);
choice(Population) ->
    {Size, _} = Members = rand_nif_population:not_empty(rand_nif_population:open(Population)),
    rand_nif_population:nth(uniform(Size), Members).

%% Lets the next call be quick, if it can be.
-spec check(term()) -> term().
check(undefined) ->
    check(current());
check({#{type := exsss}, _} = State) ->
    case rand_nif_handler:open(State) of
        {exsss, Handler, _} -> _ = put(?CHECKED, Handler);
        foreign -> ok
    end,
    State;
check(State) ->
    State.

%% Times 5, rotated left by 7, times 9. The masks keep every value a small integer.
-spec word(non_neg_integer()) -> non_neg_integer().
word(B) ->
    Times5 = B + (?LOW(56, B) bsl 2),
    Rotated = (?LOW(51, Times5) bsl 7) bor ?LOW(7, Times5 bsr 51),
    ?LOW(58, Rotated + (?LOW(55, Rotated) bsl 3)).

-spec step(non_neg_integer(), non_neg_integer()) -> nonempty_improper_list(integer(), integer()).
step(A, B) ->
    Mixed = A bxor (?LOW(34, A) bsl 24),
    [B | (Mixed bxor (Mixed bsr 11)) bxor (B bxor (B bsr 41))].
