%% @doc The numbers of CPython's `random.Random', value for value. A function has Python's name,
%% arguments and conventions. It takes a state last, and returns `{Value, NewState}'.
%% What Python refuses is a `badarg'.
%% ```
%% 1> element(1, rand_nif_python:random(rand_nif_python:new(42))).
%% 0.6394267984578837
%% '''
-module(rand_nif_python).

-export([new/1, random/1, getrandbits/2, randint/3, randrange/3, uniform/3, gauss/3]).
-export([normalvariate/3, expovariate/2, choice/2, choices/4, shuffle/2, sample/3]).

-export_type([state/0]).

-include("rand_nif_foreign.hrl").

-import(rand_nif_foreign, [unit/1, draw/3, picked/4, require/3, float/3, length/3]).
-import(rand_nif_error, [finite/1]).

-type state() :: tuple().
%% A plain term that can be stored. It is not a state of `rand'.

%% An integer that every release of OTP can hold.
-define(MOST_BITS, (1 bsl 22 - 128)).

%% @doc `random.Random(Seed)'. A binary stands for a string.
-spec new(integer() | binary()) -> state().
new(Seed) ->
    ?AS([Seed], begin
        require(is_integer(Seed) orelse is_binary(Seed), 1, "Seed must be an integer or a binary"),
        rand_nif_foreign:new(python, Seed)
    end).

%% @doc A float from 0 to below 1.
-spec random(state()) -> {float(), state()}.
random(State) ->
    case is_tuple(State) andalso tuple_size(State) =:= 5 andalso element(1, State) =:= python andalso
        rand_nif_native:foreign_unit(State)
    of
        {_, _} = Drawn -> Drawn;
        _ -> ?AS([State], unit(own(State)))
    end.

%% @doc An integer of K random bits.
-spec getrandbits(K :: non_neg_integer(), state()) -> {non_neg_integer(), state()}.
getrandbits(K, State) ->
    ?AS([K, State], begin
        require(is_integer(K) andalso K >= 0, 1, "K must be an integer >= 0"),
        K =< ?MOST_BITS orelse
            rand_nif_error:fail(system_limit, {refused, 1, "K is beyond the VM's integers"}),
        draw({bits, K, 0}, none, own(State))
    end).

%% @doc An integer from A to B, both included.
-spec randint(A :: integer(), B :: integer(), state()) -> {integer(), state()}.
randint(A, B, State) ->
    ?AS([A, B, State], begin
        require(is_integer(A), 1, "A must be an integer"),
        require(is_integer(B) andalso B >= A, 2, "B must be an integer >= A"),
        from(A, B - A + 1, own(State))
    end).

%% @doc An integer from Start to below Stop. With `none' as Stop, from 0 to below Start.
-spec randrange(Start :: integer(), Stop :: integer() | none, state()) -> {integer(), state()}.
randrange(Start, Stop, State) ->
    ?AS([Start, Stop, State], begin
        require(is_integer(Start), 1, "Start must be an integer"),
        {Low, High} = if ?IS_NONE(Stop) -> {0, Start}; true -> {Start, Stop} end,
        require(is_integer(High) andalso High > Low, 2, "Stop must be an integer > Start"),
        from(Low, High - Low, own(State))
    end).

%% @doc A float between A and B.
-spec uniform(A :: number(), B :: number(), state()) -> {float(), state()}.
uniform(A, B, State) ->
    ?AS([A, B, State], begin
        {From, To} = {float(A, 1, "A"), float(B, 2, "B")},
        Span =
            case is_integer(A) andalso is_integer(B) of
                true -> float(B - A, 2, "B - A");
                false -> finite(fun() -> To - From end)
            end,
        placed(From, Span, unit(own(State)))
    end).

%% @doc A normal by Box and Muller's method, which keeps a second one in the state. Sigma is the
%% standard deviation.
-spec gauss(Mu :: number(), Sigma :: number(), state()) -> {float(), state()}.
gauss(Mu, Sigma, State) ->
    ?AS([Mu, Sigma, State], placed(float(Mu, 1, "Mu"), float(Sigma, 2, "Sigma"), box_muller(own(State)))).

%% @doc A normal by Kinderman and Monahan's method. Sigma is the standard deviation.
-spec normalvariate(Mu :: number(), Sigma :: number(), state()) -> {float(), state()}.
normalvariate(Mu, Sigma, State) ->
    ?AS([Mu, Sigma, State], placed(float(Mu, 1, "Mu"), float(Sigma, 2, "Sigma"), by_ratio(own(State)))).

%% @doc An exponential with a mean of 1 / Rate.
-spec expovariate(Rate :: number(), state()) -> {float(), state()}.
expovariate(Rate, State) ->
    ?AS([Rate, State], begin
        Divisor = float(Rate, 1, "Rate"),
        require(Rate /= 0, 1, "Rate must not be 0"),
        {Unit, NewState} = unit(own(State)),
        {finite(fun() -> -1.0 * math:log(1.0 - Unit) / Divisor end), NewState}
    end).

%% @doc One element.
-spec choice([Element, ...], state()) -> {Element, state()}.
choice(List, State) ->
    ?AS([List, State], begin
        Length = length(List, 1, "List"),
        require(Length > 0, 1, "List must not be empty"),
        {Position, NewState} = from(1, Length, own(State)),
        {lists:nth(Position, List), NewState}
    end).

%% @doc K elements with replacement: by their weights, or with `none' all alike.
-spec choices([Element], Weights :: [number()] | none, K :: integer(), state()) -> {[Element], state()}.
choices(List, Weights, K, State) ->
    ?AS([List, Weights, K, State], begin
        Length = length(List, 1, "List"),
        require(is_integer(K), 3, "K must be an integer"),
        require(Length > 0 orelse (K =< 0 andalso ?IS_NONE(Weights)), 1, "List must not be empty"),
        Position = positioner(Length, Weights),
        {Units, NewState} = draw({uniform, 0.0, 1.0}, max(K, 0), own(State)),
        {rand_nif_population:at(rand_nif_population:map(Position, Units), {Length, List}), NewState}
    end).

%% @doc The list in the order that Python's `shuffle' leaves it in.
-spec shuffle([Element], state()) -> {[Element], state()}.
shuffle(List, State) ->
    ?AS([List, State], begin
        Length = length(List, 1, "List"),
        picked(permutation, {Length, List}, Length, own(State))
    end).

%% @doc K elements without replacement.
-spec sample([Element], K :: non_neg_integer(), state()) -> {[Element], state()}.
sample(List, K, State) ->
    ?AS([List, K, State], begin
        Length = length(List, 1, "List"),
        require(is_integer(K) andalso K >= 0 andalso K =< Length, 2,
            "K must be from 0 to the length of List"),
        picked(distinct, {Length, List}, K, own(State))
    end).

-spec own(term()) -> state().
own(State) ->
    rand_nif_foreign:own([python], State).

%% One of that many integers from First.
-spec from(integer(), pos_integer(), state()) -> {integer(), state()}.
from(First, Count, State) when Count < 1 bsl 64 ->
    {Offset, NewState} = draw({below, Count, 0}, none, State),
    {First + Offset, NewState};
from(First, Count, State) ->
    <<Top, Rest/binary>> = binary:encode_unsigned(Count),
    case draw({bits, length(integer_to_list(Top, 2)) + bit_size(Rest), 0}, none, State) of
        {Offset, NewState} when Offset < Count -> {First + Offset, NewState};
        {_, NewState} -> from(First, Count, NewState)
    end.

-spec placed(float(), float(), {float(), state()}) -> {float(), state()}.
placed(Location, Scale, {X, State}) ->
    {finite(fun() -> Location + X * Scale end), State}.

-spec box_muller(state()) -> {float(), state()}.
box_muller({python, 1, <<_:2496/binary>>, Used, Spare} = State) when is_float(Spare),
    is_integer(Used), Used >= 0, Used =< 624 ->
    {Spare, setelement(5, State, none)};
box_muller(State) ->
    {Turn, Next} = unit(State),
    {Unit, After} = unit(Next),
    {Angle, Radius} = {Turn * (2.0 * math:pi()), math:sqrt(-2.0 * math:log(1.0 - Unit))},
    {math:cos(Angle) * Radius, setelement(5, After, math:sin(Angle) * Radius)}.

-spec by_ratio(state()) -> {float(), state()}.
by_ratio(State) ->
    {Across, Next} = unit(State),
    {Down, After} = unit(Next),
    X = 4 * math:exp(-0.5) / math:sqrt(2.0) * (Across - 0.5) / (1.0 - Down),
    case X * X / 4.0 =< -math:log(1.0 - Down) of
        true -> {X, After};
        false -> by_ratio(After)
    end.

%% From a uniform float to a position.
-spec positioner(non_neg_integer(), term()) -> fun((float()) -> pos_integer()).
positioner(Length, Weights) when ?IS_NONE(Weights) ->
    fun(Unit) -> trunc(Unit * Length) + 1 end;
positioner(Length, Weights) ->
    require(length(Weights, 2, "Weights") =:= Length, 2, "Weights must be as many as the elements"),
    Add = fun(Weight, [Sum | _] = Sums) -> [Sum + Weight | Sums] end,
    [Total | _] = Reversed =
        try
            lists:foldl(Add, [0], Weights)
        catch
            error:badarith -> [0]
        end,
    require(Total > 0, 2, "Weights must be numbers with a finite total above 0"),
    Sums = rand_nif_population:indexed({Length, tl(lists:reverse(Reversed))}),
    Whole = float(Total, 2, "the total of Weights"),
    fun(Unit) -> bisect(Unit * Whole, Sums, 0, Length - 1) end.

%% With Python's midpoints, which matter where a weight is negative.
-spec bisect(float(), rand_nif_population:members(), non_neg_integer(), non_neg_integer()) -> pos_integer().
bisect(_, _, Passed, Passed) ->
    Passed + 1;
bisect(Target, Sums, Passed, End) ->
    Middle = (Passed + End) div 2,
    case Target < rand_nif_population:nth(Middle + 1, Sums) of
        true -> bisect(Target, Sums, Passed, Middle);
        false -> bisect(Target, Sums, Middle + 1, End)
    end.
