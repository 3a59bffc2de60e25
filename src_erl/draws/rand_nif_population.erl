%% @private
%% Lists, tuples, integers, Elixir's ranges and rows, as one kind of thing to choose from.
-module(rand_nif_population).

-export([open/1, open_plain/1, storable/2, is_native/1, not_empty/1, indexed/1, nth/2, in_list/2, at/2]).
-export([element_bytes/1, kind/1, to_tuple/2, to_list/1, map/2, rows/2, aligned/1]).

-export_type([members/0, rows/0]).

-include("rand_nif_terms.hrl").

-type members() :: {Size :: non_neg_integer(), source()}.
-type source() ::
    list() | {tuple, tuple()} | {array, array:array()} | range() | {rows, binary(), form()} |
    sliced().
-opaque rows() :: #{'__struct__' := module(), format := 1, binary := binary(), form := form()}.
-type form() :: rand_nif_packed_type:type() | pos_integer().
%% From RandNif.Population: an enumerable that makes the element at a position on demand.
-type sliced() :: {sliced, fun((pos_integer()) -> term())}.
-type range() :: {range, First :: integer(), Step :: integer()}.

-define(FITS_64_BITS(N), (N >= -(1 bsl 63) andalso N < 1 bsl 63)).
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
open(?RANGE(First, Last, Step)) when ?IS_RANGE(First, Last, Step) ->
    {max(0, (Last - First + Step) div Step), {range, First, Step}};
open(Other) when map_get('__struct__', Other) =:= 'Elixir.Range' ->
    rand_nif_error:fail(bad_population);
open(?ROWS(Binary, Form)) when is_binary(Binary) ->
    IsForm = (is_integer(Form) andalso Form >= 1) orelse rand_nif_packed_type:find(Form) =:= [Form],
    case IsForm andalso byte_size(Binary) rem rand_nif_packed_type:bytes(Form) of
        0 -> {byte_size(Binary) div rand_nif_packed_type:bytes(Form), {rows, Binary, Form}};
        _ -> rand_nif_error:fail(bad_rows)
    end;
open(Other) when ?IS_ROWS(Other) ->
    rand_nif_error:fail(bad_rows);
open(#{'__struct__' := 'Elixir.RandNif.Population', size := Size, at := At}) ->
    {Size, {sliced, At}};
open(?STRATIFIED(_, _)) ->
    rand_nif_error:fail(misplaced_strata);
open(?LOGITS(_, _)) ->
    rand_nif_error:fail(misplaced_logits);
open(Other) when is_map(Other); is_function(Other, 2) ->
    rand_nif_error:fail(unlisted_population);
open(_) ->
    rand_nif_error:fail(bad_population).

%% For what is about to be given weights or labels.
-spec open_plain(term()) -> members().
open_plain(Weighted) when ?IS_WEIGHTED(Weighted) -> rand_nif_error:fail(weighted_already);
open_plain(Population) -> open(Population).

%% The population in a form that opens in O(1), and that a NIF takes.
-spec storable(term(), members()) -> term().
storable(Population, {Size, _} = Members) ->
    case is_native(Members) of
        false -> storable(to_list(Population), {Size, []});
        true when is_list(Population), Size < 1 bsl 24 -> to_tuple(Population, Size);
        true -> Population
    end.

-spec is_native(members()) -> boolean().
is_native({Size, {range, First, Step}}) ->
    Last = First + (Size - 1) * Step,
    Size < 1 bsl 64 andalso ?FITS_64_BITS(First) andalso ?FITS_64_BITS(Step) andalso
        ?FITS_64_BITS(Last);
is_native({_, {rows, _, Form}}) ->
    rand_nif_packed_type:bytes(Form) < 1 bsl 56;
is_native({_, {sliced, _}}) ->
    false;
is_native(_) ->
    true.

-spec rows(term(), term()) -> rows().
rows(Binary, Given) when is_binary(Binary) ->
    Form =
        case rand_nif_packed_type:find(Given) of
            [Type] -> Type;
            [] when is_integer(Given), Given >= 1 -> Given;
            [] -> rand_nif_error:fail(bad_row_form)
        end,
    {Bytes, Width} = {byte_size(Binary), rand_nif_packed_type:bytes(Form)},
    _ = Bytes rem Width =:= 0 orelse rand_nif_error:fail({partial_row, Bytes, Width}),
    #{'__struct__' => 'Elixir.RandNif.Rows', format => 1, binary => aligned(Binary), form => Form};
rows(_, _) ->
    rand_nif_error:fail(bad_binary).

%% The VM copies a binary that starts inside a byte for every NIF call, and does not yield then.
%% A part of under 65 bytes would be a fresh copy, and so tell nothing.
-spec aligned(binary()) -> binary().
aligned(Binary) when byte_size(Binary) > ?QUICKLY_COPIED ->
    Start = binary_part(Binary, 0, 72),
    case rand_nif_not_loaded:unless_early(fun() -> rand_nif_native:is_in_place(Start) end) of
        false -> iolist_to_binary([<<>>, Binary]);
        _ -> Binary
    end;
aligned(Binary) ->
    Binary.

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
    Nif = fun() -> rand_nif_native:to_tuple(List, Length) end,
    case Length > ?QUICKLY_CONVERTED andalso rand_nif_not_loaded:unless_early(Nif) of
        Tuple when is_tuple(Tuple) -> Tuple;
        out_of_memory -> rand_nif_error:fail(out_of_memory);
        _ -> list_to_tuple(List)
    end.

-spec to_list(term()) -> list().
to_list(Population) ->
    {Size, _} = Members = open(Population),
    ok = rand_nif_limit:check_list(Size * (16 + element_bytes(Members)), 0),
    at(lists:seq(1, Size), Members).

%% A deprecated generator can round a huge range up to just beyond its end.
-spec nth(pos_integer(), members()) -> term().
nth(Position, {_, {tuple, Tuple}}) -> element(Position, Tuple);
nth(Position, {Size, {range, First, Step}}) -> First + (min(Position, Size) - 1) * Step;
nth(Position, {_, {array, Array}}) -> array:get(Position - 1, Array);
nth(Position, {_, {rows, Binary, Form}}) -> row(Position, Binary, Form);
nth(Position, {Size, {sliced, At}}) -> At(min(Position, Size));
nth(Position, {_, List}) -> in_list(Position, List).

-spec row(pos_integer(), binary(), form()) -> number() | binary().
row(Position, Binary, Width) when is_integer(Width) ->
    binary_part(Binary, (Position - 1) * Width, Width);
row(Position, Binary, Type) ->
    case rand_nif_packed_type:first(row(Position, Binary, rand_nif_packed_type:bytes(Type)), Type) of
        Number when is_number(Number) -> Number;
        _ -> rand_nif_error:fail(overflow)
    end.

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
    map(fun(Position) -> nth(Position, Members) end, Positions).

%% lists:map/2 builds its result as it returns, and cannot be scheduled out then.
-spec map(fun((A) -> B), [A]) -> [B].
map(Map, List) ->
    lists:reverse(lists:foldl(fun(Element, Done) -> [Map(Element) | Done] end, [], List)).

%% As map/2, without a call for each.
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
