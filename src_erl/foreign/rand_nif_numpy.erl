%% @doc The numbers of NumPy's `default_rng' and `RandomState', value for value. A function has
%% NumPy's name, arguments and conventions. It takes a state last, and returns `{Value, NewState}'.
%% What NumPy refuses is a `badarg'.
%%
%% Size is `none' for one value, a count for a list, or `{packed, Count}' for a binary of
%% little-endian `f64' or `s64'.
%% ```
%% 1> element(1, rand_nif_numpy:integers(0, 10, 5, rand_nif_numpy:default_rng(42))).
%% [0,7,6,4,4]
%% '''
-module(rand_nif_numpy).

-export([default_rng/1, random_state/1, random/2, uniform/4, integers/4, normal/4]).
-export([exponential/3, permutation/2, choice/4]).

-export_type([state/0, size/0, options/0]).

-include("rand_nif_foreign.hrl").

-import(rand_nif_foreign, [draw/3, require/3, float/3, length/3]).

-type state() :: tuple().
%% A plain term that can be stored. It is not a state of `rand'.
-type size() :: none | nil | non_neg_integer() | {packed, non_neg_integer()}.
-type options() :: #{replace => boolean(), p => [number()] | none | nil} | [{replace | p, term()}].
-type values(Value) :: {Value | [Value] | binary(), state()}.

-define(IS_COUNT(N), (is_integer(N) andalso N >= 0)).
%% How far from 1 the sum of the chances may be: the square root of a float's precision.
-define(TOLERANCE, (1 / (1 bsl 26))).

%% @doc `numpy.random.default_rng(Seed)'.
-spec default_rng(Seed :: non_neg_integer()) -> state().
default_rng(Seed) ->
    ?AS([Seed], begin
        require(?IS_COUNT(Seed), 1, "Seed must be an integer >= 0"),
        rand_nif_foreign:new(default_rng, Seed)
    end).

%% @doc `numpy.random.RandomState(Seed)', which `numpy.random.seed(Seed)' also sets.
-spec random_state(Seed :: non_neg_integer()) -> state().
random_state(Seed) ->
    ?AS([Seed], begin
        require(?IS_COUNT(Seed) andalso Seed < 1 bsl 32, 1, "Seed must be an integer from 0 to 2^32 - 1"),
        rand_nif_foreign:new(random_state, Seed)
    end).

%% @doc Floats from 0 to below 1.
-spec random(size(), state()) -> values(float()).
random(Size, State) ->
    IsOne =
        ?IS_NONE(Size) andalso is_tuple(State) andalso State =/= {} andalso
            (element(1, State) =:= default_rng orelse element(1, State) =:= random_state),
    case IsOne andalso rand_nif_native:foreign_unit(State) of
        {_, _} = Drawn -> Drawn;
        _ -> ?AS([Size, State], draw({uniform, 0.0, 1.0}, size(Size, 1), own(State)))
    end.

%% @doc Floats from Low to below High.
-spec uniform(Low :: number(), High :: number(), size(), state()) -> values(float()).
uniform(Low, High, Size, State) ->
    ?AS([Low, High, Size, State], begin
        {From, To} = {float(Low, 1, "Low"), float(High, 2, "High")},
        require(if is_float(To - From) -> true; true -> false end, 2, "High - Low must be finite"),
        require(is_legacy(State) orelse not is_negative(To - From), 2, "High must be >= Low"),
        draw({uniform, From, To - From}, size(Size, 3), State)
    end).

%% @doc Integers from Low to below High; with `none' as High, from 0 to below Low. On a
%% `random_state', this is its `randint'.
-spec integers(Low :: integer(), High :: integer() | none | nil, size(), state()) -> values(integer()).
integers(Low, High, Size, State) ->
    ?AS([Low, High, Size, State], begin
        require(is_integer(Low), 1, "Low must be an integer"),
        {From, To} = if ?IS_NONE(High) -> {0, Low}; true -> {Low, High} end,
        require(is_integer(To), 2, "High must be an integer"),
        Wanted = size(Size, 3),
        case count(Wanted) of
            %% NumPy does not look at the bounds then.
            0 ->
                draw({integers, 0, 0}, Wanted, own(State));
            _ ->
                require(From >= -(1 bsl 63), 1, "Low must be at least -2^63"),
                require(To > From andalso To =< 1 bsl 63, 2, "High must be above Low, and at most 2^63"),
                draw({integers, From, To - From - 1}, Wanted, own(State))
        end
    end).

%% @doc Normals. Scale is the standard deviation.
-spec normal(Loc :: number(), Scale :: number(), size(), state()) -> values(float()).
normal(Loc, Scale, Size, State) ->
    ?AS([Loc, Scale, Size, State],
        draw({normal, float(Loc, 1, "Loc"), scale(Scale, 2)}, size(Size, 3), own(State))).

%% @doc Exponentials. Scale is the mean.
-spec exponential(Scale :: number(), size(), state()) -> values(float()).
exponential(Scale, Size, State) ->
    ?AS([Scale, Size, State], draw({exponential, 0.0, scale(Scale, 1)}, size(Size, 2), own(State))).

%% @doc A list in random order. An integer N stands for 0 to N - 1.
-spec permutation(A :: integer() | list(), state()) -> {list(), state()}.
permutation(N, State) when is_integer(N) ->
    ?AS([N, State], draw({permutation, max(N, 0), 0}, max(N, 0), own(State)));
permutation(List, State) ->
    ?AS([List, State], begin
        Length = length(List, 1, "A, unless it is an integer,"),
        rand_nif_foreign:picked(permutation, {Length, List}, Length, own(State))
    end).

%% @doc Elements of a list. An integer N stands for 0 to N - 1. The options are `replace', which is
%% `true' if absent, and `p', the elements' probabilities.
-spec choice(A :: integer() | list(), size(), options(), state()) -> values(term()).
choice(A, Size, Options, State) ->
    ?AS([A, Size, Options, State], begin
        Wanted = size(Size, 2),
        Length = if is_integer(A) -> A; true -> length(A, 1, "A, unless it is an integer,") end,
        require(Length > 0 orelse count(Wanted) =:= 0, 1, "A must not be empty"),
        require(Length < 1 bsl 63, 1, "A must be below 2^63"),
        Method = method(Length, count(Wanted), options(Options, #{replace => true, p => none}),
            is_legacy(State)),
        case {is_integer(A), Wanted} of
            {true, _} -> draw(Method(0), Wanted, State);
            {false, _} -> elements(draw(Method(1), count(Wanted), State), {Length, A}, Wanted)
        end
    end).

%% The NIF's call, for positions that count from First.
-spec method(integer(), non_neg_integer(), map(), boolean()) -> fun((0 | 1) -> {atom(), term(), term()}).
method(Length, _, #{replace := true, p := P}, _) when ?IS_NONE(P) ->
    fun(First) -> {integers, First, max(Length - 1, 0)} end;
method(Length, Count, #{replace := false, p := P}, IsLegacy) when ?IS_NONE(P) ->
    require(Count =< Length, 2, "without replacement, Size must be at most the length of A"),
    _ = (IsLegacy orelse Count > Length div 50) andalso rand_nif_limit:check_binary(8 * Length),
    fun(First) -> {distinct, Length, First} end;
method(Length, Count, #{replace := Replace, p := P}, _) ->
    require(length(P, 3, "p") =:= Length, 3, "p must be as long as A"),
    Chances = rand_nif_population:map(fun(Chance) -> float(Chance, 3, "each of p") end, P),
    require(lists:all(fun(Chance) -> Chance >= 0 andalso Chance =< 2 end, Chances), 3,
        "each of p must be from 0 to 1"),
    require(abs(careful_sum(Chances, 0.0, 0.0) - 1.0) =< ?TOLERANCE, 3, "p must add up to 1"),
    IsEnough = Replace orelse Count =< length([Chance || Chance <- Chances, Chance > 0]),
    require(IsEnough, 2, "without replacement, Size must be at most the number of p that are > 0"),
    fun(First) -> {if Replace -> by_chance; true -> distinct_by_chance end, Chances, First} end.

%% Kahan's.
-spec careful_sum([float()], float(), float()) -> float().
careful_sum([], Sum, _) ->
    Sum;
careful_sum([X | Rest], Sum, Excess) ->
    Next = Sum + (X - Excess),
    careful_sum(Rest, Next, (Next - Sum) - (X - Excess)).

-spec options(term(), map()) -> map().
options([], Known) -> Known;
options([{replace, Replace} | Rest], Known) when is_boolean(Replace) ->
    (options(Rest, Known))#{replace := Replace};
options([{p, P} | Rest], Known) -> (options(Rest, Known))#{p := P};
options(Map, Known) when map_size(Map) =< 2 -> options(maps:to_list(Map), Known);
options(_, _) ->
    rand_nif_error:fail({refused, 3, "Options are a map or a keyword list of replace, a boolean, and p"}).

-spec elements({[pos_integer()], state()}, {non_neg_integer(), list()}, size()) -> values(term()).
elements({Positions, State}, {_, A} = Members, {packed, Count}) ->
    require(lists:all(fun erlang:is_number/1, A), 1, "only numbers can be packed"),
    Type = case lists:any(fun erlang:is_float/1, A) of true -> f64; false -> s64 end,
    Elements = rand_nif_population:at(Positions, Members),
    {element(1, rand_nif_distribution:pack(fun lists:split/2, {any, Count, Type}, Elements)), State};
elements({Positions, State}, Members, Size) ->
    Elements = rand_nif_population:at(Positions, Members),
    {if Size =:= none -> hd(Elements); true -> Elements end, State}.

-spec size(term(), Argument :: pos_integer()) -> size().
size(Size, _) when ?IS_NONE(Size) -> none;
size(Count, _) when ?IS_COUNT(Count) -> Count;
size({packed, Count} = Size, _) when ?IS_COUNT(Count) -> Size;
size(_, Argument) ->
    rand_nif_error:fail({refused, Argument, "Size must be none or nil, a count, or a packed count"}).

-spec count(size()) -> non_neg_integer().
count(none) -> 1;
count({packed, Count}) -> Count;
count(Count) -> Count.

-spec scale(term(), Argument :: pos_integer()) -> float().
scale(Given, Argument) ->
    Scale = float(Given, Argument, "Scale"),
    require(not is_negative(Scale), Argument, "Scale must be >= 0"),
    Scale.

%% NumPy goes by the sign, and so refuses -0.0.
-spec is_negative(float()) -> boolean().
is_negative(X) ->
    binary:first(<<X/float>>) >= 128.

-spec is_legacy(term()) -> boolean().
is_legacy(State) ->
    element(1, own(State)) =:= random_state.

-spec own(term()) -> state().
own(State) ->
    rand_nif_foreign:own([default_rng, random_state], State).
