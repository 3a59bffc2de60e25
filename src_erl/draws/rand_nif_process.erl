%% @private
%% The state in the process dictionary, and short cuts for the draws that programs
%% repeat most. Each leaves whatever is unusual, errors included, to the general route.
%%
%% A NIF call costs more than one step of `exsss', the default generator, so that
%% step is done here. Checking the handler would cost what the step saves, so a
%% second key remembers the last one that passed, with its name.
-module(rand_nif_process).

-export([current/0, first_state/0, store/1, keep/1, between/2, choice_of_few/1]).
-export([uniform/0, uniform/1, uniform_real/0, normal/0, normal/2, chance/1, choice/1, draw/1]).

-include("../errors/rand_nif_error.hrl").
-include("../state/rand_nif_exsss.hrl").
-include("../state/rand_nif_guards.hrl").
-include("rand_nif_weighted.hrl").

-compile({inline, [keep/1, word/1, in_range/2, natively/2, draw/2]}).
-dialyzer(no_improper_lists).

-spec current() -> rand:state().
current() ->
    case get(rand_seed) of
        undefined -> store(first_state());
        State -> State
    end.

%% For a process that has no state.
-spec first_state() -> rand:state().
first_state() ->
    case erase(?NEXT_SEED) of
        undefined -> rand_nif_mirror:seed_s(default);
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
    State = get(rand_seed),
    case {word(State), State} of
        {none, {#{uniform := Uniform, type := Alg}, AlgState}} when
            Alg =/= exsss, ?CAN_STEP(AlgState)
        ->
            keep(Uniform(State));
        {none, {#{max := ?MAX_WORD}, [_ | _]}} ->
            rand:uniform();
        {none, _} ->
            ?AS(uniform, [], keep(rand_nif_mirror:uniform_s(for_word())));
        {Word, _} ->
            ?FRACTION(Word)
    end.

-spec uniform(term()) -> pos_integer().
uniform(N) ->
    State = get(rand_seed),
    Word = is_integer(N) andalso N >= 1 andalso N =< ?MAX_WORD andalso word(State),
    case {in_range(Word, N), State} of
        {none, {#{uniform_n := UniformN, type := Alg}, AlgState}} when
            Alg =/= exsss, ?IS_WORD(N), N >= 1, ?CAN_STEP(AlgState)
        ->
            keep(UniformN(N, State));
        {none, {#{max := ?MAX_WORD}, [_ | _]}} when is_integer(N), N >= 1 ->
            rand:uniform(N);
        {none, _} ->
            ?AS(uniform, [N], keep(rand_nif_mirror:uniform_s(N, for_word())));
        {Value, _} ->
            Value
    end.

-spec uniform_real() -> float().
uniform_real() ->
    case natively(uniform_real, uniform_real) of
        none -> ?AS(uniform_real, [], keep(rand_nif_mirror:uniform_real_s(checked())));
        X -> X
    end.

-spec normal() -> float().
normal() ->
    case natively(normal, normal) of
        none -> ?AS(normal, [], keep(rand_nif_mirror:normal_s(checked())));
        X -> X
    end.

%% As in `rand', a bad variance shows before the draw, and a bad mean after it.
-spec normal(term(), term()) -> float().
normal(Mean, Variance) ->
    ?AS(normal, [Mean, Variance], begin
        Deviation = rand_nif_mirror:deviation(Variance),
        rand_nif_mirror:shift(Mean, Deviation * normal())
    end).

-spec chance(term()) -> boolean().
chance(P) ->
    case is_number(P) andalso word(get(rand_seed)) of
        Word when is_integer(Word) -> ?FRACTION(Word) < P;
        _ -> ?AS(chance, [P], keep(rand_nif_choose:chance_s(P, for_word())))
    end.

-spec choice(term()) -> term().
choice(#{'__struct__' := 'Elixir.Range', first := First, last := Last, step := Step} = Range) when
    is_integer(First), is_integer(Last), is_integer(Step), Step =/= 0
->
    Size =
        case Step of
            1 -> Last - First + 1;
            _ -> (Last - First + Step) div Step
        end,
    case up_to(Size, get(rand_seed)) of
        none -> ?AS(choice, [Range], keep(rand_nif_choose:choice_s(Range, for_word())));
        Position -> First + (Position - 1) * Step
    end;
choice(Population) ->
    Size =
        if
            element(1, Population) =/= weighted ->
                tuple_size(Population);
            is_list(Population) ->
                try
                    length(Population)
                catch
                    error:badarg -> none
                end;
            true ->
                Population
        end,
    case up_to(Size, get(rand_seed)) of
        none when ?IS_WEIGHTED(Population) -> draw(Population, choice);
        none -> ?AS(choice, [Population], keep(rand_nif_choose:choice_s(Population, for_word())));
        Position when is_tuple(Population) -> element(Position, Population);
        Position when is_list(Population) -> rand_nif_population:in_list(Position, Population);
        Position -> Position
    end.

%% `choice' from a range, in one function: Elixir programs repeat it most.
-spec between(integer(), integer()) -> integer().
between(First, Last) ->
    Size = Last - First + 1,
    case {get(rand_seed), get(?CHECKED)} of
        {{Handler, [A | B]}, {Own, exsss}} when
            Handler =:= Own, ?IS_WORD(A), ?IS_WORD(B), ?IS_WORD(Size), ?IS_WORD(First)
        ->
            ?IN_RANGE(First, Size, Own, A, B, First - 1 + choice(Size));
        _ ->
            First - 1 + choice(Size)
    end.

%% `choice(weighted(Weights))' in one NIF call, if it is usual.
-spec choice_of_few(term()) -> number() | [number()] | none.
choice_of_few([First | _] = Weights) when is_number(First) -> natively(choice_of_few, Weights);
choice_of_few(_) -> none.

-spec draw(term()) -> term().
draw(Dist) ->
    draw(Dist, draw).

-spec draw(term(), draw | choice) -> term().
draw(Dist, Function) ->
    case number(Dist) of
        none ->
            ?AS(Function, [Dist], keep(rand_nif_dist:draw_s(Dist, checked())));
        Position when tuple_size(Dist) =:= 4, element(1, Dist) =:= weighted ->
            element(Position, element(4, Dist));
        Value ->
            Value
    end.

%% For weighted items, the position.
-spec number(term()) -> number() | [number()] | none.
number(uniform) ->
    case word(get(rand_seed)) of
        none -> none;
        Word -> ?FRACTION(Word)
    end;
number({uniform, N}) ->
    up_to(N, get(rand_seed));
number({uniform_int, Low, High}) when is_integer(Low), is_integer(High) ->
    case up_to(High - Low + 1, get(rand_seed)) of
        none -> natively(draw, {uniform_int, Low, High});
        Position -> Low + Position - 1
    end;
number({weighted, 1, Table, Items}) when byte_size(Table) =:= ?ENTRY_BYTES * tuple_size(Items) ->
    number({weighted, 1, Table});
number({weighted, _, Table} = Dist) ->
    case is_binary(Table) andalso rand_nif_rows:is_aligned(Table) of
        true -> natively(draw, Dist);
        false -> none
    end;
number({choice, _}) ->
    none;
%% The host must round a bignum.
number({normal, Mean, Variance}) when abs(Mean) > ?MAX_WORD; abs(Variance) > ?MAX_WORD ->
    none;
number(Dist) ->
    natively(draw, Dist).

-spec natively(draw | choice_of_few | normal | uniform_real, term()) ->
    number() | [number()] | none.
natively(Nif, Dist) ->
    case {get(rand_seed), get(?CHECKED)} of
        {{Handler, AlgState}, {Own, Alg}} when Handler =:= Own, Alg =/= foreign ->
            Drawn =
                case Nif of
                    draw -> rand_nif_native:draw(Alg, AlgState, Dist);
                    choice_of_few -> rand_nif_native:choice_of_few(Alg, AlgState, Dist);
                    normal -> rand_nif_native:normal(Alg, AlgState);
                    uniform_real -> rand_nif_native:uniform_real(Alg, AlgState)
                end,
            case Drawn of
                {Value, NewAlgState} ->
                    _ = put(rand_seed, {Own, NewAlgState}),
                    Value;
                _ ->
                    none
            end;
        _ ->
            none
    end.

%% A word from the last, incomplete run of the range is refused. The general route
%% then starts again from the next, as `rand' does.
-spec in_range(non_neg_integer() | none | false, term()) -> pos_integer() | none.
in_range(Word, N) when is_integer(Word) ->
    case Word rem N of
        Value when Word + N =< ?MAX_WORD; Word - Value + N =< ?MAX_WORD + 1 -> Value + 1;
        _ -> none
    end;
in_range(_, _) ->
    none.

-spec up_to(term(), term()) -> pos_integer() | none.
up_to(N, State) when ?IS_WORD(N), N >= 1 -> in_range(word(State), N);
up_to(_, _) -> none.

%% The map's size spares the other generators the look at the second key.
-spec word(term()) -> non_neg_integer() | none.
word({Handler, [First | Second]}) when
    map_size(Handler) =:= 6, is_integer(First), is_integer(Second)
->
    case get(?CHECKED) of
        {Exsss, exsss} when Handler =:= Exsss ->
            {A, B} = {?LOW(58, First), ?LOW(58, Second)},
            _ = put(rand_seed, {Exsss, [B | next(A, B)]}),
            output(B);
        _ ->
            none
    end;
word(_) ->
    none.

%% Only `exsss' has a short cut by word/1.
-spec for_word() -> term().
for_word() ->
    case get(rand_seed) of
        {_, AlgState} = State when not is_list(AlgState) -> State;
        _ -> checked()
    end.

%% The current state. If it is a built-in generator's, the next call can take a short cut.
-spec checked() -> term().
checked() ->
    State = current(),
    _ = rand_nif_handler:remember(State),
    State.
