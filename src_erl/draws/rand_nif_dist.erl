%% @private
%% `draw', `list' and `packed': sends each kind of `Dist' to its module.
-module(rand_nif_dist).

-export([draw_s/2, list_s/3, packed_s/3, packed_s/4]).

-include("rand_nif_weighted.hrl").

-spec draw_s(term(), term()) -> {term(), rand:state()}.
draw_s({choice, Population}, State) -> rand_nif_choose:choice_s(Population, State);
draw_s(Weighted, State) when ?IS_WEIGHTED(Weighted) -> rand_nif_weighted:draw(Weighted, State);
draw_s(Dist, State) -> rand_nif_values:draw(Dist, State).

-spec list_s(term(), term(), term()) -> {list(), rand:state()}.
list_s(_, Count, _) when not is_integer(Count); Count < 0 -> rand_nif_error:fail(bad_count);
list_s({choice, Population}, Count, State) ->
    rand_nif_choose:choices(Population, Count, State);
list_s(Weighted, Count, State) when ?IS_WEIGHTED(Weighted) ->
    rand_nif_weighted:list(Weighted, Count, State);
list_s(Dist, Count, State) ->
    case rand_nif_each:is_in(Dist) of
        true -> rand_nif_each:list(Dist, Count, State);
        false -> rand_nif_values:list(Dist, Count, State)
    end.

-spec packed_s(term(), term(), term()) -> {binary(), rand:state()}.
packed_s(Dist, Count, State) ->
    packed(Dist, Count, natural, State).

-spec packed_s(term(), term(), term(), term()) -> {binary(), rand:state()}.
packed_s(Dist, Count, Type, State) ->
    packed(Dist, Count, rand_nif_packed_type:named(Type), State).

-spec packed(term(), term(), rand_nif_packed_type:type(), term()) -> {binary(), rand:state()}.
packed(_, Count, _, _) when not is_integer(Count); Count < 0 ->
    rand_nif_error:fail(bad_count);
packed({choice, Weighted}, Count, Type, State) when ?IS_WEIGHTED(Weighted) ->
    packed(Weighted, Count, Type, State);
packed({choice, Population}, Count, Type, State) ->
    Members = rand_nif_population:indexed(rand_nif_population:open(Population)),
    List = fun(N, S) -> rand_nif_choose:choices_among(Members, N, S) end,
    pack(List, rand_nif_population:kind(Members), Count, Type, State);
packed(Weighted, Count, Type, State) when ?IS_WEIGHTED(Weighted) ->
    List = fun(N, S) -> rand_nif_weighted:list(Weighted, N, S) end,
    case rand_nif_weighted:open(Weighted) of
        {true, _, positions} ->
            rand_nif_values:packed(Weighted, Count, Type, State);
        {false, Table, positions} ->
            Positions = {uniform, byte_size(Table) div ?ENTRY_BYTES},
            _ = rand_nif_values:check_packed(Positions, Count, Type),
            rand_nif_values:pack(List, {Positions, Count, Type}, State);
        {_, _, Items} ->
            pack(
                List, rand_nif_population:kind(rand_nif_population:open(Items)), Count, Type, State
            )
    end;
packed(Dist, Count, Type, State) ->
    case rand_nif_each:is_in(Dist) of
        true -> rand_nif_each:packed(Dist, Count, Type, State);
        false -> rand_nif_values:packed(Dist, Count, Type, State)
    end.

%% For a population, the Kind of whose elements decides what types can hold it.
-spec pack(
    fun((non_neg_integer(), term()) -> {list(), rand:state()}),
    integers | floats | others,
    non_neg_integer(),
    rand_nif_packed_type:type(),
    term()
) ->
    {binary(), rand:state()}.
pack(List, Kind, Count, Wanted, State) ->
    Kind =:= others andalso rand_nif_error:fail(not_numbers),
    Type =
        case Kind =:= floats of
            true when Wanted =:= natural; Wanted =:= f64 -> f64;
            true when Wanted =/= f32, Wanted =/= f16, Wanted =/= bf16 ->
                rand_nif_error:fail(floats_as_integers);
            false when Wanted =:= natural -> s64;
            _ ->
                Wanted
        end,
    _ = rand_nif_values:check_packed(uniform, Count, Type),
    rand_nif_values:pack(List, {any, Count, Type}, State).
