%% @private
%% What a batched loop's copy calls for its values. Compiled programs depend on these
%% functions. None touches the process's state, and each gives `none' for what it declines.
%%
%% A row is one round's draws: a value, or a tuple of them if the round makes several.
-module(rand_nif_supply).

-export([open/0, new/4, more/1, close/1, list/4, mapped/5, reversed/5, bytes/4, sort/4]).
-export([fold/3]).

-dialyzer(no_improper_lists).

%% The rounds that are drawn at a time.
-define(CHUNK, 4096).

-type draw() ::
    {uniform | uniform_real | normal}
    | {range | enum_random | choice, term()}
    | {shifted | nth | scaled_normal, term(), term()}.
%% What the NIF is asked for, and what is then made of each value.
-type plan() ::
    {rand_nif:dist() | none | declined, as_drawn | {among, rand_nif_population:members()}}.
-type ended(Value) :: nonempty_maybe_improper_list(Value, term()) | none.

-record(supply, {
    plans :: [plan(), ...],
    left :: integer(),
    alg :: atom(),
    state :: term(),
    %% The state before the last chunk, and that chunk's size.
    before :: term(),
    size = 0 :: non_neg_integer()
}).

-spec open() -> ended(atom()).
open() -> rand_nif_carry:generator().

-spec new(tuple(), pos_integer(), atom(), term()) -> #supply{}.
new(Draws, Count, Alg, State) ->
    #supply{plans = plans(Draws, Alg), left = Count, alg = Alg, state = State, before = State}.

-spec plans(tuple(), atom()) -> [plan(), ...].
plans({Draw}, Alg) -> [plan(Draw, Alg)];
plans(Draws, Alg) -> [plan(Draw, Alg) || Draw <- tuple_to_list(Draws)].

%% No NIF takes `declined'. It stands where a distribution might not be the loop's, bit for
%% bit: hosts round bignums differently. Those would also make a chunk large.
-spec plan(draw(), atom()) -> plan().
plan({Name}, _) ->
    {Name, as_drawn};
plan({range, N}, _) when is_integer(N), N >= 1, N < 1 bsl 63 ->
    {{uniform, N}, as_drawn};
plan({scaled_normal, Mean, Variance}, _) when abs(Mean) + abs(Variance) < 1 bsl 59 ->
    {{normal, Mean, Variance}, as_drawn};
plan({shifted, N, By}, Alg) ->
    among({N, {range, By + 1, 1}}, Alg);
plan({nth, N, List}, Alg) when N =< length(List) ->
    among({N, element(2, members(List))}, Alg);
plan({choice, Population}, Alg) ->
    among(members(Population), Alg);
plan({enum_random, Enumerable}, Alg) when is_list(Enumerable); is_map(Enumerable) ->
    {Size, _} = Members = members(rand_nif_enum_methods:listed(Enumerable)),
    case Size =:= 1 andalso rand_nif_enum_methods:spares_lone_element() of
        true -> {none, {among, Members}};
        false -> among(Members, Alg)
    end;
plan(_, _) ->
    {declined, as_drawn}.

-spec members(term()) -> rand_nif_population:members().
members(Population) ->
    rand_nif_population:indexed(rand_nif_population:open(Population)).

%% A deprecated generator skews `uniform', and not `uniform_int'.
-spec among(rand_nif_population:members(), atom()) -> plan().
among({N, {range, First, 1}}, Alg) when
    is_integer(N), N >= 1, abs(First) + N < 1 bsl 62,
    Alg =/= exs64, Alg =/= exsplus, Alg =/= exs1024
->
    {{uniform_int, First, First + N - 1}, as_drawn};
among({N, _} = Members, _) when is_integer(N), N >= 1, N < 1 bsl 58 ->
    {{uniform, N}, {among, Members}};
among(_, _) ->
    {declined, as_drawn}.

%% The next rows, and the supply after them. A loop asks once more than it has rounds.
-spec more(#supply{}) -> nonempty_improper_list(list(), #supply{}) | none.
more(#supply{left = 0} = Supply) ->
    [[none] | Supply#supply{left = -1}];
more(#supply{plans = Plans, left = Left, alg = Alg, state = State} = Supply) when Left > 0 ->
    Size = min(Left, ?CHUNK),
    case rows(Plans, Size, Alg, State) of
        [Rows | Next] ->
            [Rows | Supply#supply{left = Left - Size, state = Next, before = State, size = Size}];
        none ->
            none
    end.

%% The state after the rows that were used. Code from 0.3.0 can leave some.
-spec close(nonempty_improper_list(list(), #supply{})) -> term().
close([[none] | #supply{left = -1, state = State}]) ->
    State;
close([Unused | #supply{plans = Plans, left = Left, alg = Alg, before = Before, size = Size}]) when
    Left >= 0
->
    tl(rows(Plans, Size - length(Unused), Alg, Before)).

-spec rows([plan(), ...], non_neg_integer(), atom(), term()) -> ended(list()).
rows([{none, {among, Members}}], Count, _, State) ->
    [lists:duplicate(Count, rand_nif_population:nth(1, Members)) | State];
rows([{declined, _} | _], _, _, _) ->
    none;
rows([{Dist, Use}], Count, Alg, State) ->
    case {rand_nif_native:list(Alg, State, Dist, Count), Use} of
        {{Values, After}, as_drawn} -> [Values | After];
        {{Places, After}, {among, Members}} -> [rand_nif_population:at(Places, Members) | After];
        _ -> none
    end;
rows(Plans, Count, Alg, State) ->
    case rand_nif_native:tuples(Alg, State, list_to_tuple([Dist || {Dist, _} <- Plans]), Count) of
        {Rows, After} -> [look_up(Plans, 1, Rows) | After];
        _ -> none
    end.

-spec look_up([plan()], pos_integer(), [tuple()]) -> [tuple()].
look_up([], _, Rows) ->
    Rows;
look_up([{_, as_drawn} | Plans], Place, Rows) ->
    look_up(Plans, Place + 1, Rows);
look_up([{_, {among, Members}} | Plans], Place, Rows) ->
    Found = [
        setelement(Place, Row, rand_nif_population:nth(element(Place, Row), Members))
     || Row <- Rows
    ],
    look_up(Plans, Place + 1, Found).

%%% Whole loops

-spec list(tuple(), pos_integer(), atom(), term()) -> ended(list()).
list(Draws, Count, Alg, State) when Count =< ?CHUNK ->
    rows(plans(Draws, Alg), Count, Alg, State);
list(Draws, Count, Alg, State) ->
    mapped(fun(Rows) -> Rows end, Draws, Count, Alg, State).

%% Map makes a list from a chunk of rows.
-spec mapped(fun((list()) -> list()), tuple(), pos_integer(), atom(), term()) -> ended(list()).
mapped(Map, Draws, Count, Alg, State) ->
    Join = fun([Last | Earlier]) -> lists:foldl(fun erlang:'++'/2, Last, Earlier) end,
    joined(Map, Join, Draws, Count, Alg, State).

-spec reversed(term(), tuple(), pos_integer(), atom(), term()) -> ended(list()).
reversed(Tail, Draws, Count, Alg, State) ->
    fold(fun lists:reverse/2, Tail, new(Draws, Count, Alg, State)).

%% The bit syntax takes longer, but wraps what is no byte.
-spec bytes(tuple(), pos_integer(), atom(), term()) -> ended(binary()).
bytes(Draws, Count, Alg, State) ->
    Pack =
        case Draws of
            {{range, N}} when N < 256 -> fun erlang:list_to_binary/1;
            {{shifted, N, By}} when By >= -1, N + By < 256 -> fun erlang:list_to_binary/1;
            _ -> fun(Values) -> <<<<Value>> || Value <- Values>> end
        end,
    joined(Pack, fun(Parts) -> list_to_binary(lists:reverse(Parts)) end, Draws, Count, Alg, State).

%% Join takes what Map made of each chunk, the last first.
-spec joined(fun((list()) -> T), fun(([T]) -> T), tuple(), pos_integer(), atom(), term()) ->
    ended(T).
joined(Map, _, Draws, Count, Alg, State) when Count =< ?CHUNK ->
    then(Map, rows(plans(Draws, Alg), Count, Alg, State));
joined(Map, Join, Draws, Count, Alg, State) ->
    then(Join, fold(fun(Rows, Acc) -> [Map(Rows) | Acc] end, [], new(Draws, Count, Alg, State))).

-spec then(fun((A) -> B), ended(A)) -> ended(B).
then(Map, [Value | After]) -> [Map(Value) | After];
then(_, none) -> none.

-spec fold(fun((list(), Acc) -> Acc), Acc, #supply{}) -> ended(Acc).
fold(_, Acc, #supply{left = 0, state = State}) ->
    [Acc | State];
fold(Add, Acc, Supply) ->
    case more(Supply) of
        [Rows | Next] -> fold(Add, Add(Rows, Acc), Next);
        none -> none
    end.

%% The list in the order of a float for each element. Declines if two are equal.
-spec sort(uniform | uniform_real | normal, list(), atom(), term()) -> ended(list()).
sort(Dist, List, Alg, State) ->
    case rand_nif_native:sort_by_draws(Alg, State, Dist, List, length(List)) of
        {Sorted, After} -> [Sorted | After];
        _ -> none
    end.
