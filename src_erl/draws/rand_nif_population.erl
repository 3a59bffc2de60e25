%% @private
%% Lists, tuples, integers, Elixir's ranges and rows, as one kind of thing to choose from.
-module(rand_nif_population).

-export([open/1, not_empty/1, indexed/1, nth/2, in_list/2, at/2]).
-export([element_bytes/1, kind/1, to_tuple/2]).

-export_type([members/0]).

-include("rand_nif_rows.hrl").

-type members() :: {Size :: non_neg_integer(), source()}.
-type source() ::
    list() | {tuple, tuple()} | {array, array:array()} | range() | rand_nif_rows:source() | sliced().
%% From RandNif.Population: an enumerable that makes the element at a position on demand.
-type sliced() :: {sliced, fun((pos_integer()) -> term())}.
-type range() :: {range, First :: integer(), Step :: integer()}.

-define(QUICKLY_CONVERTED, 10000).
%% Of a larger enumerable that can slice, the two ends tell what kind of numbers it has.
-define(MOST_SCANNED, (1 bsl 28)).

-spec open(term()) -> members().
open(List) when is_list(List) ->
    %% Here, because length/1 yields and a NIF cannot.
    try
        {length(List), List}
    catch
        error:badarg -> rand_nif_error:fail(bad_population)
    end;
open(Tuple) when is_tuple(Tuple) ->
    {tuple_size(Tuple), {tuple, Tuple}};
open(N) when is_integer(N), N >= 0 ->
    {N, {range, 1, 1}};
open(#{'__struct__' := 'Elixir.Range', first := First, last := Last, step := Step}) when
    is_integer(First), is_integer(Last), is_integer(Step), Step =/= 0
->
    {max(0, (Last - First + Step) div Step), {range, First, Step}};
open(Other) when map_get('__struct__', Other) =:= 'Elixir.Range' ->
    rand_nif_error:fail(bad_population);
open(Rows) when ?IS_ROWS(Rows) ->
    rand_nif_rows:open(Rows);
open(#{'__struct__' := 'Elixir.RandNif.Population', size := Size, at := At}) ->
    {Size, {sliced, At}};
open(Other) when is_map(Other); is_function(Other, 2) ->
    rand_nif_error:fail(unlisted_population);
open(_) ->
    rand_nif_error:fail(bad_population).

-spec not_empty(members()) -> members().
not_empty({0, _}) -> rand_nif_error:fail(empty_population);
not_empty(Members) -> Members.

%% For many look-ups. A tuple holds less than 2^24.
-spec indexed(members()) -> members().
indexed({Size, List}) when is_list(List), Size < 1 bsl 24 -> {Size, {tuple, to_tuple(List, Size)}};
indexed({Size, List}) when is_list(List) -> {Size, {array, array:from_list(List)}};
indexed(Members) -> Members.

%% list_to_tuple/1 does not yield.
-spec to_tuple(list(), Length :: non_neg_integer()) -> tuple().
to_tuple(List, Length) ->
    case Length > ?QUICKLY_CONVERTED andalso rand_nif_native:to_tuple(List, Length) of
        Tuple when is_tuple(Tuple) -> Tuple;
        out_of_memory -> rand_nif_error:fail(out_of_memory);
        _ -> list_to_tuple(List)
    end.

%% A deprecated generator can round a huge range up to just beyond its end.
-spec nth(pos_integer(), members()) -> term().
nth(Position, {_, {tuple, Tuple}}) -> element(Position, Tuple);
nth(Position, {Size, {range, First, Step}}) -> First + (min(Position, Size) - 1) * Step;
nth(Position, {_, {array, Array}}) -> array:get(Position - 1, Array);
nth(Position, {_, {rows, _, _} = Rows}) -> rand_nif_rows:nth(Position, Rows);
nth(Position, {Size, {sliced, At}}) -> At(min(Position, Size));
nth(Position, {_, List}) -> in_list(Position, List).

%% Twice as quick as lists:nth/2.
-spec in_list(pos_integer(), [Element, ...]) -> Element.
in_list(1, [Element | _]) -> Element;
in_list(2, [_, Element | _]) -> Element;
in_list(Position, [_, _ | Rest]) -> in_list(Position - 2, Rest).

-spec at([pos_integer()], members()) -> list().
at(Positions, {_, {tuple, Tuple}}) ->
    elements(Positions, Tuple, []);
at([_, _, _, _ | _] = Positions, {_, List} = Members) when is_list(List) ->
    at(Positions, indexed(Members));
at(Positions, Members) ->
    rand_nif_long:map(fun(Position) -> nth(Position, Members) end, Positions).

%% As rand_nif_long:map/2, without a call for each.
-spec elements([pos_integer()], tuple(), list()) -> list().
elements([], _, Found) -> lists:reverse(Found);
elements([Place | Rest], Tuple, Found) -> elements(Rest, Tuple, [element(Place, Tuple) | Found]).

%% What one of them takes in a new list.
-spec element_bytes(members()) -> pos_integer().
element_bytes({Size, {range, First, Step}}) when abs(First) + Size * abs(Step) >= 1 bsl 59 ->
    24 + erlang:external_size(abs(First) + Size * abs(Step));
element_bytes({_, {rows, _, Width}}) when is_integer(Width) ->
    96;
element_bytes({_, {rows, _, _}}) ->
    32;
element_bytes(_) ->
    16.

%% The narrowest that takes in them all, of indexed members. tuple_to_list/1 does not yield.
-spec kind(members()) -> integers | floats | others.
kind({_, {range, _, _}}) -> integers;
kind({_, {rows, _, Width}}) when is_integer(Width) -> others;
kind({_, {rows, _, Type}}) -> rand_nif_packed_type:kind(Type);
kind({Size, {sliced, At}}) when Size > ?MOST_SCANNED -> kind({2, {tuple, {At(1), At(Size)}}});
kind({Size, _} = Members) -> kind(Size, Members, integers).

-spec kind(non_neg_integer(), members(), integers | floats) -> integers | floats | others.
kind(0, _, Kind) ->
    Kind;
kind(Position, Members, Kind) ->
    case nth(Position, Members) of
        Integer when is_integer(Integer) -> kind(Position - 1, Members, Kind);
        Float when is_float(Float) -> kind(Position - 1, Members, floats);
        _ -> others
    end.
