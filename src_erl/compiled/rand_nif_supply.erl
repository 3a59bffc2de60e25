%% @private
%% What a batched loop's copy calls for its values. Compiled programs depend on these
%% functions. None touches the process's state; if one fails, the loop runs as written.
%%
%% A row is one round's draws: a value, or a tuple of them if the round makes several.
-module(rand_nif_supply).

-export([open/0, new/4, more/1, close/1, list/4, mapped/5, reversed/5, bytes/4, sort/4]).

-dialyzer(no_improper_lists).

%% The rounds that are drawn at a time.
-define(CHUNK, 4096).

-type draw() ::
    {uniform | uniform_real | normal}
    | {range | enum_random, term()}
    | {shifted | nth | scaled_normal, term(), term()}.
%% What the NIF is asked for, and what is then made of each value.
-type plan() :: {rand_nif:dist() | none, as_drawn | {among, rand_nif_population:members()}}.
-type ended(Value) :: nonempty_maybe_improper_list(Value, term()).

-record(supply, {
    plans :: [plan(), ...],
    left :: integer(),
    alg :: atom(),
    state :: term(),
    %% The state before the last chunk, and that chunk's size.
    before :: term(),
    size = 0 :: non_neg_integer()
}).

%% The algorithm and the state, if that is built in. An unseeded process stays so for now.
-spec open() -> ended(atom()) | none.
open() ->
    State =
        case get(rand_seed) of
            undefined -> rand_nif_mirror:seed_s(default);
            Stored -> Stored
        end,
    case rand_nif_handler:open(State) of
        {Alg, Handler, AlgState} -> [Alg | {Handler, AlgState}];
        foreign -> none
    end.

-spec new(tuple(), pos_integer(), atom(), term()) -> #supply{}.
new(Draws, Count, Alg, State) ->
    #supply{plans = plans(Draws, Alg), left = Count, alg = Alg, state = State, before = State}.

-spec plans(tuple(), atom()) -> [plan(), ...].
plans({Draw}, Alg) -> [plan(Draw, Alg)];
plans(Draws, Alg) -> [plan(Draw, Alg) || Draw <- tuple_to_list(Draws)].

%% Fails where a distribution might not be the loop's, bit for bit: hosts round bignums
%% differently. Those would also make a chunk large.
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
    {_, Members} = rand_nif_population:indexed(rand_nif_population:open(List)),
    among({N, Members}, Alg);
plan({enum_random, Enumerable}, Alg) when is_list(Enumerable); is_map(Enumerable) ->
    {Size, _} = Members = rand_nif_population:indexed(rand_nif_enum:open(Enumerable)),
    case Size =:= 1 andalso rand_nif_enum_era:current() of
        sparing -> {none, {among, Members}};
        _ -> among(Members, Alg)
    end.

%% A deprecated generator skews `uniform', and not `uniform_int'.
-spec among(rand_nif_population:members(), atom()) -> plan().
among({N, {range, First, 1}}, Alg) when
    is_integer(N),
    N >= 1,
    abs(First) + N < 1 bsl 62,
    Alg =/= exs64,
    Alg =/= exsplus,
    Alg =/= exs1024
->
    {{uniform_int, First, First + N - 1}, as_drawn};
among({N, _} = Members, _) when is_integer(N), N >= 1, N < 1 bsl 58 ->
    {{uniform, N}, {among, Members}}.

%% The next rows, and the supply after them. A loop asks once more than it has rounds.
-spec more(#supply{}) -> nonempty_improper_list(list(), #supply{}).
more(#supply{left = 0} = Supply) ->
    [[none] | Supply#supply{left = -1}];
more(#supply{plans = Plans, left = Left, alg = Alg, state = State} = Supply) when Left > 0 ->
    Size = min(Left, ?CHUNK),
    [Rows | After] = rows(Plans, Size, Alg, State),
    [Rows | Supply#supply{left = Left - Size, state = After, before = State, size = Size}].

%% The state after the rows that were used.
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
rows([{Dist, as_drawn}], Count, Alg, State) ->
    values(Dist, Count, Alg, State);
rows([{Dist, {among, Members}}], Count, Alg, State) ->
    [Positions | After] = values(Dist, Count, Alg, State),
    [rand_nif_population:at(Positions, Members) | After];
rows(Plans, Count, Alg, State) ->
    {Rows, After} = rand_nif_native:tuples(
        Alg, State, list_to_tuple([Dist || {Dist, _} <- Plans]), Count
    ),
    [look_up(Plans, 1, Rows) | After].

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

-spec values(rand_nif:dist(), non_neg_integer(), atom(), term()) -> ended(list()).
values(Dist, Count, Alg, State) ->
    {Values, After} = rand_nif_native:list(Alg, State, Dist, Count),
    [Values | After].

%%% Whole loops

-spec list(tuple(), pos_integer(), atom(), term()) -> ended(list()).
list({Draw}, Count, Alg, State) when Count =< ?CHUNK ->
    rows([plan(Draw, Alg)], Count, Alg, State);
list(Draws, Count, Alg, State) ->
    mapped(fun(Rows) -> Rows end, Draws, Count, Alg, State).

%% Map makes a list from a chunk of rows.
-spec mapped(fun((list()) -> list()), tuple(), pos_integer(), atom(), term()) -> ended(list()).
mapped(Map, Draws, Count, Alg, State) when Count =< ?CHUNK ->
    [Rows | After] = rows(plans(Draws, Alg), Count, Alg, State),
    [Map(Rows) | After];
mapped(Map, Draws, Count, Alg, State) ->
    [Chunks | After] = fold(
        fun(Rows, Acc) -> [Map(Rows) | Acc] end, [], new(Draws, Count, Alg, State)
    ),
    [lists:foldl(fun erlang:'++'/2, hd(Chunks), tl(Chunks)) | After].

-spec reversed(term(), tuple(), pos_integer(), atom(), term()) -> ended(list()).
reversed(Tail, Draws, Count, Alg, State) ->
    fold(fun lists:reverse/2, Tail, new(Draws, Count, Alg, State)).

-spec bytes(tuple(), pos_integer(), atom(), term()) -> ended(binary()).
bytes({Draw}, Count, Alg, State) when Count =< ?CHUNK ->
    [Rows | After] = rows([plan(Draw, Alg)], Count, Alg, State),
    [as_bytes(Rows) | After];
bytes(Draws, Count, Alg, State) ->
    [Chunks | After] = fold(
        fun(Rows, Acc) -> [as_bytes(Rows) | Acc] end, [], new(Draws, Count, Alg, State)
    ),
    [list_to_binary(lists:reverse(Chunks)) | After].

%% The bit syntax takes longer, wraps what is no byte, and refuses what is no integer.
-spec as_bytes(list()) -> binary().
as_bytes(Values) ->
    try
        list_to_binary(Values)
    catch
        error:badarg -> <<<<Value>> || Value <- Values>>
    end.

-spec fold(fun((list(), Acc) -> Acc), Acc, #supply{}) -> ended(Acc).
fold(_, Acc, #supply{left = 0, state = State}) ->
    [Acc | State];
fold(Add, Acc, Supply) ->
    [Rows | Next] = more(Supply),
    fold(Add, Add(Rows, Acc), Next).

%% The list in the order of a float for each element. Fails if two are equal.
-spec sort(uniform | uniform_real | normal, list(), atom(), term()) -> ended(list()).
sort(Dist, List, Alg, State) ->
    {Sorted, After} = rand_nif_native:sort_by_draws(Alg, State, Dist, List, length(List)),
    [Sorted | After].
