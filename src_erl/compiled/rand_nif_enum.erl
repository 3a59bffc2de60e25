%% @private
%% Elixir's `Enum.random', `shuffle' and `take_random', with the running release's results,
%% errors and final state, and what loops' copies need to know of an enumerable. Compiled
%% programs depend on these functions. Whatever is unusual goes to `Enum'.
-module(rand_nif_enum).

-export([random/1, between/2, shuffle/1, take_random/2]).
-export([random/3, take_random/4]).
-export([is_known/0, is_among/2, is_long/2, count/1, cursor/1]).

-dialyzer(no_improper_lists).
-compile({inline, [enum/0, is_known/0, position/1]}).

-include("../draws/rand_nif_terms.hrl").

%% Below these, setting out costs more than it saves.
-define(FEWEST_SORTED, 4).
-define(FEWEST_TAKEN_FROM(Count), (24 + 6 * Count)).

-type word() :: rand:uint58().

-include("legacy/rand_nif_enum_0_3_0.hrl").

%%% On the process's state

-spec random(term()) -> term().
random(?RANGE(First, Last, Step) = Range) when ?IS_RANGE(First, Last, Step) ->
    Steps =
        case Step of
            1 -> Last - First;
            _ -> (Last - First) div Step
        end,
    case Steps > 0 andalso position(Steps + 1) of
        false -> (enum()):random(Range);
        Position when Step =:= 1 -> Position - 1 + First;
        Position -> (Position - 1) * Step + First
    end;
random([_, _ | _] = List) ->
    Size =
        try
            length(List)
        catch
            error:badarg -> 0
        end,
    case Size > 0 andalso position(Size) of
        false -> (enum()):random(List);
        Position -> rand_nif_population:in_list(Position, List)
    end;
random(Other) ->
    (enum()):random(Other).

%% `random(First..Last)'.
-spec between(integer(), integer()) -> integer().
between(First, Last) ->
    case position(Last - First + 1) of
        false ->
            (enum()):random(#{
                '__struct__' => 'Elixir.Range', first => First, last => Last, step => 1
            });
        Position ->
            Position - 1 + First
    end.

%% From 1 to Size, or `false' on an unknown release.
-spec position(pos_integer()) -> pos_integer() | false.
position(Size) ->
    (is_map(get(rand_nif_enum_methods)) orelse is_known()) andalso rand_nif_renamed:uniform(Size).

-spec shuffle(term()) -> list().
shuffle([]) ->
    [];
shuffle(?RANGE(From, To, 1)) when is_integer(From), is_integer(To), To - From < ?FEWEST_SORTED - 1 ->
    shuffle(from_to(From, To));
shuffle(List) when tl(List) =:= []; tl(tl(List)) =:= []; tl(tl(tl(List))) =:= [] ->
    case rand_nif_enum_methods:current() of
        unknown -> (enum()):shuffle(List);
        #{ascends := Ascends} -> by_keys(List, Ascends, [])
    end;
shuffle(Enumerable) ->
    case is_long(Enumerable, ?FEWEST_SORTED) andalso rand_nif_supply:open() of
        [Alg | {_, Words} = State] when is_map(Enumerable); length(Enumerable) > 0 ->
            case is_known() andalso rand_nif_carry:close(State, sorted(Enumerable, Alg, Words)) of
                [Shuffled | _] -> Shuffled;
                _ -> (enum()):shuffle(Enumerable)
            end;
        _ ->
            (enum()):shuffle(Enumerable)
    end.

%% Quicker than lists:seq/2 for a few.
-spec from_to(integer(), integer()) -> [integer()].
from_to(First, Last) when First > Last -> [];
from_to(First, Last) -> [First | from_to(First + 1, Last)].

-spec by_keys(list(), Ascends :: boolean(), [{float(), term()}]) -> list().
by_keys([], _, Keyed) ->
    [X || {_, X} <- Keyed];
by_keys([X | Rest], Ascends, Keyed) ->
    by_keys(Rest, Ascends, insert({rand_nif_renamed:uniform(), X}, Ascends, Keyed)).

%% Of equal keys, the later element's counts as the less.
-spec insert(Pair, Ascends :: boolean(), [Pair]) -> [Pair] when Pair :: {float(), term()}.
insert({Key, _} = New, Ascends, [{Other, _} = First | Rest]) when (Other < Key) =:= Ascends ->
    [First | insert(New, Ascends, Rest)];
insert(New, _, Keyed) ->
    [New | Keyed].

-spec sorted(term(), atom(), term()) -> nonempty_maybe_improper_list() | none.
sorted(Enumerable, Alg, State) ->
    List =
        case Enumerable of
            ?RANGE(First, Last, Step) -> lists:seq(First, Last, Step);
            _ -> Enumerable
        end,
    case {rand_nif_supply:sort(uniform, List, Alg, State), rand_nif_enum_methods:current()} of
        {[Sorted | After], #{ascends := false}} -> [lists:reverse(Sorted) | After];
        {Ascending, _} -> Ascending
    end.

-spec take_random(term(), term()) -> list().
take_random([], _) ->
    [];
take_random(Enumerable, Count) ->
    IsFew = is_integer(Count) andalso Count > 0 andalso is_long(Enumerable, ?FEWEST_TAKEN_FROM(Count)),
    case IsFew andalso rand_nif_carry:open() of
        {_, [A | B]} = State ->
            try is_known() andalso take_random(Enumerable, Count, A, B) of
                false -> (enum()):take_random(Enumerable, Count);
                Result -> hd(rand_nif_carry:close(State, Result))
            catch
                _:_ -> (enum()):take_random(Enumerable, Count)
            end;
        _ ->
            (enum()):take_random(Enumerable, Count)
    end.

%% An Erlang project has no such module, so xref must not see the name.
-spec enum() -> module().
enum() ->
    'Elixir.Enum'.

%%% In a loop's copy, where the release is known. A failure makes the loop run as written.

-spec random(term(), word(), word()) -> rand_nif_carry:drawn(term()).
random(?RANGE(First, Last, 1), A, B) when is_integer(First), is_integer(Last), Last > First ->
    [Position | Words] = rand_nif_carry:uniform(Last - First + 1, A, B),
    [First - 1 + Position | Words];
random(Enumerable, A, B) when is_list(Enumerable); is_map(Enumerable) ->
    {Size, _} = Members = rand_nif_population:open(rand_nif_enum_methods:listed(Enumerable)),
    [Position | Words] =
        case Size =:= 1 andalso rand_nif_enum_methods:spares_lone_element() of
            true -> [1, A | B];
            false -> rand_nif_carry:uniform(Size, A, B)
        end,
    [rand_nif_population:nth(Position, Members) | Words].

-spec take_random(term(), term(), word(), word()) -> rand_nif_carry:drawn(list()).
take_random([], Count, A, B) when is_integer(Count), Count >= 0 ->
    [[], A | B];
take_random(Enumerable, Count, A, B) when is_integer(Count), Count > 0 ->
    true = is_long(Enumerable, 1),
    {Size, _} = Members = rand_nif_population:open(Enumerable),
    #{skips := Skips} = rand_nif_enum_methods:current(),
    [Positions | Words] = rand_nif_take_random:take(Skips, Size, Count, A, B),
    [rand_nif_population:at(Positions, Members) | Words].

%%% Enumerables

%% Whether it is of one of these kinds, on which `Enum' and `Access' run none but their own code.
-spec is_among(term(), [list | range | map | tuple | integer | nil]) -> boolean().
is_among(Term, Kinds) ->
    Kind =
        case Term of
            _ when is_list(Term) -> list;
            ?RANGE(First, Last, Step) when ?IS_RANGE(First, Last, Step) -> range;
            #{'__struct__' := Module} when Module =/= 'Elixir.MapSet' -> struct;
            #{} -> map;
            _ when element(1, Term) =/= weighted -> tuple;
            _ when is_integer(Term) -> integer;
            _ -> Term =:= nil andalso nil
        end,
    lists:member(Kind, Kinds).

%% Whether it is a list or a range of at least that many elements.
-spec is_long(term(), pos_integer()) -> boolean().
is_long(?RANGE(First, Last, 1), Fewest) when is_integer(First), is_integer(Last) ->
    Last - First >= Fewest - 1;
is_long(?RANGE(First, Last, Step), Fewest) when ?IS_RANGE(First, Last, Step) ->
    (Last - First + Step) div Step >= Fewest;
is_long([_ | Rest], Fewest) ->
    Fewest =:= 1 orelse (is_list(Rest) andalso is_long(Rest, Fewest - 1));
is_long(_, _) ->
    false.

-spec count(term()) -> non_neg_integer().
count(?RANGE(First, Last, Step)) when ?IS_RANGE(First, Last, Step) ->
    max(0, (Last - First + Step) div Step);
count(List) ->
    length(List).

%% Where a walk starts and stops, and for a range its step.
-spec cursor(term()) -> {term(), term(), integer() | none}.
cursor(?RANGE(First, _, Step) = Range) -> {First, First + count(Range) * Step, Step};
cursor(List) when is_list(List) -> {List, [], none}.

%%% The release

-spec is_known() -> boolean().
is_known() ->
    rand_nif_enum_methods:current() =/= unknown.
