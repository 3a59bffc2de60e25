%% @private
%% A population with a label for each element. strata.rs shuffles it.
-module(rand_nif_strata).

-export([new/2, open/1]).

-export_type([stratified/0]).

-include("rand_nif_terms.hrl").

-opaque stratified() :: #{'__struct__' := module(), format := 1, population := term(), labels := term()}.

-spec new(term(), term()) -> stratified().
new(Population, Given) ->
    Labels =
        if
            length(Given) >= 0 -> rand_nif_population:rows(numbered(Given, #{}, <<>>), u32);
            ?IS_ROWS(Given) -> Given;
            true -> rand_nif_error:fail(bad_labels)
        end,
    Stored = rand_nif_population:storable(Population, rand_nif_population:open_plain(Population)),
    Stratified = #{
        '__struct__' => 'Elixir.RandNif.Stratified', format => 1, population => Stored, labels => Labels
    },
    _ = open(Stratified),
    Stratified.

-spec numbered(list(), #{term() => non_neg_integer()}, binary()) -> binary().
numbered([Label | Rest] = Labels, Numbers, Packed) ->
    case Numbers of
        #{Label := Number} -> numbered(Rest, Numbers, <<Packed/binary, Number:32/little>>);
        #{} -> numbered(Labels, Numbers#{Label => map_size(Numbers)}, Packed)
    end;
numbered([], _, Packed) ->
    Packed.

%% The method for the NIF `choose', and the elements.
-spec open(term()) -> {{sample, binary(), pos_integer()}, rand_nif_population:members()}.
open(?STRATIFIED(Population, Labels)) ->
    {Size, _} = Members = rand_nif_population:open(Population),
    case rand_nif_population:open(Labels) of
        {Size, _} when Size >= 1 bsl 32 - 257 -> rand_nif_error:fail(too_many_labels);
        {Size, {rows, Binary, Form}} -> {{sample, Binary, rand_nif_packed_type:bytes(Form)}, Members};
        {Size, _} -> rand_nif_error:fail(bad_labels);
        {Other, _} -> rand_nif_error:fail({other_size, "labels", Other, Size})
    end.
