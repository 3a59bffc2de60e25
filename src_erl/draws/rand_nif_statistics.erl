%% @private
%% Vectors of draws, and statistics of them. One NIF call does it all, unless the generator is a
%% plug-in or the numbers pass 64 bits. Then the draws come here, for `rand_nif_summary'.
-module(rand_nif_statistics).

-export([is_one/1, draws/4, dice/4]).

-include("rand_nif_terms.hrl").

-type into() :: list | rand_nif_packed_type:type().
-type vector() :: {repeat | sample, Length :: non_neg_integer(), term()}.
-type drawn() :: {list() | binary(), rand:state()}.
%% What the NIF draws from.
-type source() :: {family, term()} | {Method :: term(), rand_nif_population:members()}.

-define(MOST_DRAWS, (1 bsl 34)).
-define(CHUNK, 4096).
-define(IS_SUMMARY(Name),
    Name =:= sum; Name =:= min; Name =:= max; Name =:= mean; Name =:= variance; Name =:= median
).
-define(IS_RUNNING(Name), Name =:= running_sum; Name =:= running_product).

-spec is_one(term()) -> boolean().
is_one({Name, _}) when ?IS_SUMMARY(Name); ?IS_RUNNING(Name) -> true;
is_one({Name, _, _}) -> Name =:= repeat orelse Name =:= sample orelse Name =:= quantile;
is_one(_) -> false.

%% A sum of a few dice, for which a NIF call would cost more.
-spec dice(non_neg_integer(), pos_integer(), non_neg_integer(), term()) -> {integer(), rand:state()}.
dice(0, _, Sum, State) ->
    {Sum, State};
dice(Left, Sides, Sum, State) ->
    {Face, Next} = rand_nif_as_rand:uniform_s(Sides, State),
    dice(Left - 1, Sides, Sum + Face, Next).

-spec draws(tuple(), non_neg_integer(), into(), term()) -> drawn().
draws(Dist, Count, Into, State) ->
    {Summary, Runnings, {_, Length, _} = Vector} = parsed(Dist),
    Count * Length =< ?MOST_DRAWS orelse rand_nif_error:fail(too_many_draws),
    Numbers = Count * if Summary =:= vector -> Length; true -> 1 end,
    ok =
        case Into of
            list -> rand_nif_limit:check_list(16 * Count + 32 * Numbers, 0);
            Type -> rand_nif_limit:check_binary(Numbers * rand_nif_packed_type:bytes(Type))
        end,
    case {Summary, Runnings} of
        {vector, []} -> vectors(Vector, Count, Into, State);
        _ -> statistics({Length, Runnings, Summary}, Vector, Count, Into, State)
    end.

-spec parsed(tuple()) -> {rand_nif_summary:summary(), [rand_nif_summary:running()], vector()}.
parsed({quantile, Q, Vector}) when Q >= 0, Q =< 1 -> parsed(float(Q), Vector, []);
parsed({quantile, _, _}) -> rand_nif_error:fail({bad_parameter, <<"Q">>, <<"from 0 to 1">>});
parsed({Name, Vector}) when ?IS_SUMMARY(Name) -> parsed(Name, Vector, []);
parsed(Vector) -> parsed(vector, Vector, []).

-spec parsed(rand_nif_summary:summary(), term(), [rand_nif_summary:running()]) ->
    {rand_nif_summary:summary(), [rand_nif_summary:running()], vector()}.
parsed(Summary, {Name, Vector}, Later) when ?IS_RUNNING(Name) ->
    parsed(Summary, Vector, [Name | Later]);
parsed(Summary, {Name, Length, Of} = Vector, Runnings) when Name =:= repeat; Name =:= sample ->
    Least = maps:get(Summary, #{vector => 0, sum => 0, variance => 2}, 1),
    Parameter = map_get(Name, #{repeat => <<"N">>, sample => <<"K">>}),
    (is_integer(Length) andalso Length >= Least) orelse
        rand_nif_error:fail({bad_parameter, Parameter, <<"an integer >= ", ($0 + Least)>>}),
    _ = Name =:= repeat andalso gives_vectors(Of) andalso rand_nif_error:fail(repeat_of_vectors),
    {Summary, Runnings, Vector};
parsed(_, _, _) ->
    rand_nif_error:fail(not_a_vector).

-spec gives_vectors(term()) -> boolean().
gives_vectors({Name, _}) when ?IS_RUNNING(Name) ->
    true;
gives_vectors({Name, _, _}) when Name =:= repeat; Name =:= sample ->
    true;
gives_vectors(Dist) when element(1, Dist) =/= choice ->
    case lists:keyfind(element(1, Dist), 1, rand_nif_not_loaded:families()) of
        {_, _, IsOfVectors} -> IsOfVectors;
        false -> false
    end;
gives_vectors(_) ->
    false.

%% Their elements need not be numbers.
-spec vectors(vector(), non_neg_integer(), into(), term()) -> drawn().
vectors({repeat, N, Dist} = Vector, Count, Into, State) ->
    case {has_each(Dist), Into} of
        {true, _} ->
            one_by_one(Vector, Count, Into, State);
        {false, list} ->
            {Values, NewState} = rand_nif_distribution:list(Dist, N * Count, State),
            {element(1, times(fun(Left) -> lists:split(N, Left) end, Count, Values)), NewState};
        {false, Type} ->
            rand_nif_distribution:packed(Dist, N * Count, Type, State)
    end;
vectors({sample, K, List} = Vector, Count, Into, State) when length(List) > 0, hd(List) =/= weighted ->
    case rand_nif_generator:is_built_in(State) of
        true ->
            Stored = rand_nif_population:storable(List, rand_nif_population:open(List)),
            one_by_one({sample, K, Stored}, Count, Into, State);
        %% On a plug-in, only `sample' itself has this order.
        false when Into =/= list ->
            statistics({K, [], vector}, Vector, Count, Into, State);
        false ->
            one_by_one(Vector, Count, Into, State)
    end;
vectors(Vector, Count, Into, State) ->
    one_by_one(Vector, Count, Into, State).

-spec one_by_one(vector(), non_neg_integer(), into(), term()) -> drawn().
one_by_one({_, Length, _} = Vector, Count, Into, State) ->
    _ = Count =:= 0 andalso check(Vector, Into, State),
    {Vectors, NewState} = times(fun(Before) -> part(Vector, Length, Into, Before) end, Count, State),
    {if Into =:= list -> Vectors; true -> iolist_to_binary(Vectors) end, NewState}.

%% For when nothing is drawn, and errors are still due.
-spec check(vector(), into(), term()) -> term().
check({repeat, _, Dist} = Vector, Into, State) ->
    has_each(Dist) orelse part(Vector, 0, Into, State);
check({sample, K, _} = Vector, _, State) ->
    {_, {Size, _}} = source(Vector, State),
    K =< Size orelse rand_nif_error:fail(bad_sample_size).

%% That many of a vector's elements. Only `repeat' has fewer than all.
-spec part(vector(), non_neg_integer(), into(), term()) -> drawn().
part({repeat, _, Dist}, N, list, State) -> rand_nif_distribution:list(Dist, N, State);
part({repeat, _, Dist}, N, Type, State) -> rand_nif_distribution:packed(Dist, N, Type, State);
part({sample, _, Population}, K, Into, State) -> rand_nif_choice:sample(K, Population, Into, State).

-spec has_each(term()) -> boolean().
has_each(Dist) when ?HAS_EACH(Dist) -> element(1, Dist) =/= choice andalso element(1, Dist) =/= weighted;
has_each(_) -> false.

-spec source(vector(), term()) -> source().
source({repeat, _, {choice, Population}}, _) -> elements(choice, Population);
source({repeat, _, Weighted}, _) when ?IS_WEIGHTED(Weighted) -> elements(choice, Weighted);
source({repeat, _, Dist}, State) -> rand_nif_distribution:family(Dist, State);
source({sample, _, ?STRATIFIED(_, _) = Stratified}, _) -> rand_nif_strata:open(Stratified);
source({sample, _, Population}, _) -> elements(sample, Population).

-spec elements(choice | sample, term()) -> source().
elements(Method, Weighted) when ?IS_WEIGHTED(Weighted) ->
    {Table, Members} = rand_nif_weights:open(Weighted),
    {{Method, Table}, Members};
elements(Method, Population) ->
    {Method, rand_nif_population:open(Population)}.

-spec statistics(rand_nif_summary:shape(), vector(), non_neg_integer(), into(), term()) -> drawn().
statistics({Length, _, Summary} = Shape, {Name, _, _} = Vector, Count, Into, State) ->
    _ = (Name =:= sample orelse Count =:= 0) andalso check(Vector, list, State),
    HoldsVector = Name =:= sample orelse Summary =:= median orelse is_float(Summary),
    _ = HoldsVector andalso rand_nif_limit:check_binary(8 * Length),
    {How, What} = Source = source(Vector, State),
    Nif = fun(Alg, Words) ->
        case rand_nif_native:statistic(Alg, Words, Source, Shape, Count, Into) of
            Failure when Failure =:= overflow; Failure =:= out_of_memory -> rand_nif_error:fail(Failure);
            {_, _} = Drawn -> Drawn;
            _ -> {none, Words}
        end
    end,
    IsNative = Length > 0 andalso (How =:= family orelse rand_nif_population:is_native(What)),
    case IsNative andalso rand_nif_generator:run(Nif, State) of
        {Results, _} = Drawn when Results =/= none -> Drawn;
        _ -> in_erlang(Shape, {Vector, kind(Source)}, Count, Into, State)
    end.

%% One float among the elements makes floats of them all.
-spec kind(source()) -> integers | floats | as_drawn.
kind({family, _}) ->
    as_drawn;
kind({_, Members}) ->
    case rand_nif_population:kind(rand_nif_population:indexed(Members)) of
        others -> rand_nif_error:fail(statistic_of_others);
        Kind -> Kind
    end.

-spec in_erlang(rand_nif_summary:shape(), {vector(), atom()}, non_neg_integer(), into(), term()) -> drawn().
in_erlang({Length, _, _} = Shape, {{Name, _, Of} = Vector, Kind}, Count, Into, State) ->
    Most = case Name =:= sample orelse has_each(Of) of true -> Length; false -> ?CHUNK end,
    One = fun(First) ->
        Next = fun
            Next(Left, Tally, Before) when Left > 0; Tally =:= none ->
                {Values, After} = part(Vector, min(Left, Most), list, Before),
                Next(Left - min(Left, Most), rand_nif_summary:add(Values, Kind, Shape, Tally), After);
            Next(_, Tally, After) ->
                {packed(rand_nif_summary:result(Shape, Tally), Into), After}
        end,
        Next(Length, none, First)
    end,
    {Results, NewState} = times(One, Count, State),
    {if Into =:= list -> Results; true -> iolist_to_binary(Results) end, NewState}.

-spec packed(number() | [number()], into()) -> number() | [number()] | binary().
packed(Result, list) ->
    Result;
packed(Result, Into) ->
    Numbers = lists:flatten([Result]),
    Kind = if is_float(hd(Numbers)) -> floats; true -> integers end,
    Type = rand_nif_choice:type_for(Kind, Into),
    element(1, rand_nif_distribution:pack(fun lists:split/2, {any, length(Numbers), Type}, Numbers)).

-spec times(fun((State) -> {Value, State}), non_neg_integer(), State) -> {[Value], State}.
times(Draw, Count, State) ->
    rand_nif_distribution:collect(Draw, Count, State, []).
