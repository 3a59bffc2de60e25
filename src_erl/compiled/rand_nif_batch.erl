%% @private
%% What batched loops call. Compiled programs depend on these functions.
%%
%% Each changes the process's state only once the whole loop has succeeded. Where it
%% gives `single' or raises an error, the caller runs the loop as it was written.
-module(rand_nif_batch).

-export([loop/4, sort/2]).

%% The rounds of a loop that are drawn at a time.
-define(CHUNK, 4096).

%% The number of rounds, or the elements if the loop uses them.
-type source() :: non_neg_integer() | list().
%% Runs the loop on a list with a term for each round: a value, or a tuple of them
%% if there are several distributions; and that as `{Element, Drawn}' for elements.
-type body() :: fun((list()) -> list() | bitstring()) | as_drawn | as_bytes.

-spec loop(list | binary, source(), tuple(), body()) -> list() | bitstring() | single.
loop(Kind, Source, Dists, Body) ->
    Count = count(Source),
    case rand_nif_handler:open(state()) of
        {Alg, Handler, AlgState} ->
            ok = check(tuple_to_list(Dists), Handler),
            {Parts, NewAlgState} = chunks(Count, Source, {Alg, Dists, Body}, AlgState, []),
            Result = join(Kind, Parts),
            _ = put(rand_seed, {Handler, NewAlgState}),
            Result;
        foreign ->
            single
    end.

%% The list in the order of a float from Dist for each element.
-spec sort(list(), atom()) -> list() | single.
sort(List, Dist) ->
    case rand_nif_handler:open(state()) of
        {Alg, Handler, AlgState} ->
            {Sorted, NewAlgState} = rand_nif_native:sort_by_draws(
                Alg, AlgState, Dist, List, length(List)
            ),
            _ = put(rand_seed, {Handler, NewAlgState}),
            Sorted;
        foreign ->
            single
    end.

%% A loop that fails before its first draw must leave the process unseeded.
-spec state() -> term().
state() ->
    case get(rand_seed) of
        undefined -> rand_nif_mirror:seed_s(default);
        State -> State
    end.

-spec count(source()) -> non_neg_integer().
count(Count) when is_integer(Count) -> Count;
count(Elements) -> length(Elements).

%% Fails where a distribution might not be the loop's, bit for bit: a deprecated generator
%% skews a range, and hosts round bignums differently. Those would also make a chunk large.
-spec check([term()], rand:alg_handler()) -> ok.
check([], _) ->
    ok;
check([Dist | Dists], Handler) ->
    case Dist of
        {uniform, N} when N < 1 bsl 63 -> ok;
        {uniform_int, Low, High} when
            is_integer(High), abs(Low) + abs(High) < 1 bsl 63, is_map_key(bits, Handler)
        ->
            ok;
        {normal, Mean, Variance} when abs(Mean) + abs(Variance) < 1 bsl 59 -> ok;
        _ when is_atom(Dist) -> ok
    end,
    check(Dists, Handler).

-spec chunks(non_neg_integer(), source(), {atom(), tuple(), body()}, term(), list()) ->
    {list(), term()}.
chunks(Left, Source, {Alg, Dists, Body} = Loop, AlgState, Parts) ->
    Count = min(Left, ?CHUNK),
    {Drawn, NewAlgState} =
        case Dists of
            {Dist} -> rand_nif_native:list(Alg, AlgState, Dist, Count);
            _ -> rand_nif_native:tuples(Alg, AlgState, Dists, Count)
        end,
    Part =
        if
            Body =:= as_drawn -> Drawn;
            Body =:= as_bytes -> bytes(Drawn);
            is_integer(Source) -> Body(Drawn);
            true -> Body(beside(Source, Drawn))
        end,
    case Left - Count of
        0 -> {[Part | Parts], NewAlgState};
        Rest when is_integer(Source) -> chunks(Rest, Source, Loop, NewAlgState, [Part | Parts]);
        Rest -> chunks(Rest, lists:nthtail(Count, Source), Loop, NewAlgState, [Part | Parts])
    end.

%% The bit syntax takes longer, and wraps what is no byte.
-spec bytes(list()) -> binary().
bytes(Values) ->
    try
        list_to_binary(Values)
    catch
        error:badarg -> <<<<Value>> || Value <- Values>>
    end.

-spec beside(list(), list()) -> [{term(), term()}].
beside([Element | Elements], [Drawn | Rest]) -> [{Element, Drawn} | beside(Elements, Rest)];
beside(_, []) -> [].

%% The last part comes first.
-spec join(list | binary, [list() | bitstring(), ...]) -> list() | bitstring().
join(_, [Only]) -> Only;
join(list, [Last | Parts]) -> lists:foldl(fun erlang:'++'/2, Last, Parts);
join(binary, Parts) -> list_to_bitstring(lists:reverse(Parts)).
