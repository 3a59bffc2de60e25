%% @private
%% `list' and `packed': sends each kind of `Dist' to its module.
-module(rand_nif_many).

-export([list_s/3, packed_s/4]).

-include("rand_nif_table.hrl").

-spec list_s(term(), term(), term()) -> {list(), rand:state()}.
list_s(_, Count, _) when not is_integer(Count); Count < 0 ->
    rand_nif_error:fail(bad_count);
list_s({choice, Population}, Count, State) ->
    rand_nif_select:choices(Population, Count, list, State);
list_s(Weighted, Count, State) when ?IS_WEIGHTED(Weighted) ->
    rand_nif_select:choices(Weighted, Count, list, State);
list_s(Dist, Count, State) ->
    case rand_nif_each:is_in(Dist) of
        true -> rand_nif_each:list(Dist, Count, State);
        false -> rand_nif_numbers:list(Dist, Count, State)
    end.

-spec packed_s(term(), term(), rand_nif_packed_type:type(), term()) -> {binary(), rand:state()}.
packed_s(_, Count, _, _) when not is_integer(Count); Count < 0 ->
    rand_nif_error:fail(bad_count);
packed_s({choice, Weighted}, Count, Type, State) when ?IS_WEIGHTED(Weighted) ->
    packed_s(Weighted, Count, Type, State);
packed_s({choice, Population}, Count, Type, State) ->
    rand_nif_select:choices(Population, Count, Type, State);
packed_s(Weighted, Count, Type, State) when ?IS_WEIGHTED(Weighted), tuple_size(Weighted) =:= 3 ->
    rand_nif_table:packed_positions(Weighted, Count, Type, State);
packed_s(Weighted, Count, Type, State) when ?IS_WEIGHTED(Weighted) ->
    rand_nif_select:choices(Weighted, Count, Type, State);
packed_s(Dist, Count, Type, State) ->
    case rand_nif_each:is_in(Dist) of
        true -> rand_nif_each:packed(Dist, Count, Type, State);
        false -> rand_nif_numbers:packed(Dist, Count, Type, State)
    end.
