%% @private
%% The single draws that `rand' lacks. Each does at once what one word or one NIF call can, and
%% takes the rest through its door, where it may fail.
-module(rand_nif_single).

-export([chance/3, choice/3, draw/3, sample/4]).

-include("rand_nif_rows.hrl").
-include("rand_nif_table.hrl").

-type door() :: rand_nif_door:door().
-type given(Value) :: rand_nif_door:given(Value).

-compile({inline, [nth/2, is_readable/1]}).

-include("rand_nif_engine.hrl").

%% Its state is known to be a pair, which leaves a branch of the macro dead.
-dialyzer({no_match, pair/5}).

%% Element sees the `Offset' that was drawn.
-define(AMONG(Population, Size, Element),
    ?WITH_WORD(
        uniform_n,
        State,
        ?IN_RANGE(Size, Door, Element, any_choice(Population, Size, State, Door)),
        any_choice(Population, Size, State, Door)
    )
).

-spec chance(term(), term(), door()) -> given(boolean()).
chance(P, State, Door) when is_number(P) ->
    ?WITH_WORD(uniform, State, give(Door, ?FRACTION(Word) < P, After), any_chance(P, State, Door));
chance(P, State, Door) ->
    any_chance(P, State, Door).

-spec any_chance(term(), term(), door()) -> given(boolean()).
any_chance(P, State, Door) ->
    ?THROUGH(Door, chance, [P], State, begin
        is_number(P) orelse rand_nif_error:fail(bad_probability),
        {X, After} = rand_nif_engine:uniform(Seeded, inner),
        {X < P, After}
    end).

-spec choice(term(), term(), door()) -> given(term()).
choice(Weighted, State, Door) when ?IS_WEIGHTED(Weighted) ->
    by_nif(choice, Weighted, State, Door);
choice(Tuple, State, Door) when tuple_size(Tuple) >= 1 ->
    ?AMONG(Tuple, tuple_size(Tuple), element(Offset + 1, Tuple));
choice(N, State, Door) when ?IS_WORD(N), N >= 1 ->
    ?AMONG(N, N, Offset + 1);
choice([_ | _] = List, State, Door) ->
    try length(List) of
        Length -> ?AMONG(List, Length, rand_nif_population:in_list(Offset + 1, List))
    catch
        error:badarg -> opening(List, State, Door)
    end;
choice(Population, State, Door) ->
    opening(Population, State, Door).

-spec opening(term(), term(), door()) -> given(term()).
opening(Population, State, Door) ->
    ?THROUGH(Door, choice, [Population], State, begin
        {Size, _} = Members = rand_nif_population:not_empty(rand_nif_population:open(Population)),
        {Position, After} = rand_nif_engine:uniform(Size, Seeded, inner),
        {rand_nif_population:nth(Position, Members), After}
    end).

-spec any_choice(list() | tuple() | pos_integer(), pos_integer(), term(), door()) -> given(term()).
any_choice(Population, Size, State, Door) ->
    ?THROUGH(Door, choice, [Population], State, begin
        {Position, After} = rand_nif_engine:uniform(Size, Seeded, inner),
        case is_list(Population) of
            true -> {rand_nif_population:in_list(Position, Population), After};
            false -> {nth(Position, Population), After}
        end
    end).

-spec nth(pos_integer(), tuple() | pos_integer()) -> term().
nth(Position, Tuple) when is_tuple(Tuple) -> element(Position, Tuple);
nth(Position, _) -> Position.

-spec sample(term(), term(), term(), door()) -> given(list()).
sample(2, Population, {#{type := Alg}, _} = State, Door) when
    ?IS_CURRENT_58(Alg),
    (is_integer(Population) andalso Population >= 2 andalso Population =< ?MAX_WORD) orelse
        (tuple_size(Population) >= 2 andalso element(1, Population) =/= weighted)
->
    pair(Population, [], State, State, Door);
sample(K, Population, State, Door) ->
    any_sample(K, Population, State, Door).

%% The first two swaps of sample.rs. Taken has the first position, once that is drawn.
-spec pair(tuple() | pos_integer(), [pos_integer()], rand:state(), rand:state(), door()) ->
    given(list()).
pair(Population, Taken, Start, State, Door) ->
    All = if is_tuple(Population) -> tuple_size(Population); true -> Population end,
    Size = All - length(Taken),
    ?WITH_GENERATOR(
        State,
        ?STEP(
            Alg,
            Own,
            AlgState,
            case {?IS_ACCEPTED(Word, Size), Word rem Size, Taken} of
                {true, Offset, []} ->
                    pair(Population, [Offset + 1], Start, After, Door);
                {true, Offset, [One]} ->
                    Two = if Offset + 2 =:= One -> 1; true -> Offset + 2 end,
                    give(Door, [nth(One, Population), nth(Two, Population)], After);
                _ ->
                    any_sample(2, Population, Start, Door)
            end,
            any_sample(2, Population, Start, Door)
        ),
        any_sample(2, Population, Start, Door)
    ).

-spec any_sample(term(), term(), term(), door()) -> given(list()).
any_sample(K, Population, State, Door) ->
    ?THROUGH(Door, sample, [K, Population], State, rand_nif_select:sample(K, Population, list, Seeded)).

-spec draw(term(), term(), door()) -> given(term()).
draw({uniform_int, Low, High} = Dist, State, Door) when
    is_integer(Low), is_integer(High), Low =< High, High - Low < ?MAX_WORD
->
    Size = High - Low + 1,
    ?WITH_GENERATOR(
        State,
        ?STEP(
            Alg,
            Own,
            AlgState,
            ?IN_RANGE(Size, Door, Low + Offset, by_nif(draw, Dist, State, Door)),
            ?BY_NIF(rand_nif_native:draw(Alg, AlgState, Dist), Door, Drawn, general(draw, Dist, State, Door))
        ),
        general(draw, Dist, State, Door)
    );
draw(Dist, State, Door) when
    Dist =:= uniform; element(1, Dist) =:= uniform; element(1, Dist) =:= choice;
    %% The host must round a bignum.
    element(1, Dist) =:= normal, abs(element(2, Dist)) + abs(element(3, Dist)) > 1.0e17
->
    general(draw, Dist, State, Door);
draw(Dist, State, Door) ->
    by_nif(draw, Dist, State, Door).

-spec by_nif(choice | draw, term(), term(), door()) -> given(term()).
by_nif(Function, Dist, State, Door) ->
    {Plain, Items} =
        case Dist of
            {weighted, 1, Table, Given} when byte_size(Table) =:= ?ENTRY_BYTES * tuple_size(Given) ->
                {{weighted, 1, Table}, Given};
            _ ->
                {Dist, none}
        end,
    ?WITH_GENERATOR(
        State,
        ?BY_NIF(
            is_readable(Plain) andalso rand_nif_native:draw(Alg, AlgState, Plain),
            Door,
            if is_tuple(Items) -> element(Drawn, Items); true -> Drawn end,
            general(Function, Dist, State, Door)
        ),
        general(Function, Dist, State, Door)
    ).

-spec is_readable(term()) -> boolean().
is_readable({weighted, _, Table}) when byte_size(Table) > ?QUICKLY_COPIED ->
    is_binary(Table) andalso rand_nif_rows:is_aligned(Table);
is_readable(_) ->
    true.

-spec general(choice | draw, term(), term(), door()) -> given(term()).
general(Function, Dist, State, Door) ->
    ?THROUGH(Door, Function, [Dist], State, any_draw(Dist, Seeded)).

-spec any_draw(term(), term()) -> {term(), rand:state()}.
any_draw(uniform, State) ->
    rand_nif_engine:uniform(State, inner);
any_draw({uniform, N}, State) when is_integer(N), N >= 1 ->
    rand_nif_engine:uniform(N, State, inner);
any_draw({normal, Mean, Variance}, State) when is_float(float(Mean)), float(Variance) >= 0.0 ->
    rand_nif_engine:normal(Mean, Variance, State);
any_draw({choice, Population}, State) ->
    choice(Population, State, inner);
any_draw(Weighted, State) when ?IS_WEIGHTED(Weighted) ->
    {Table, Members} = rand_nif_table:open(Weighted),
    {[Position], After} = rand_nif_table:positions(Table, 1, State),
    {rand_nif_population:nth(Position, Members), After};
any_draw(Dist, State) ->
    {[Value], After} = rand_nif_numbers:list(Dist, 1, State),
    {Value, After}.
