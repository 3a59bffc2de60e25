%% @private
%% Elements of a population: one or many, with replacement or without, into a list or a binary.
%%
%% For many, one NIF call does it all. Only for what that cannot take do positions come to Erlang:
%% a plug-in's choices, a range beyond 64 bits, and an enumerable that slices.
-module(rand_nif_choice).

-export([choice_s/2, choices/4, sample/4, pair/2, all/3, type_for/2]).

-include("rand_nif_terms.hrl").

-type into() :: list | rand_nif_packed_type:type().
-type members() :: rand_nif_population:members().
-type selected(State) :: {list() | binary(), State}.
%% Gives that many more positions, from 1.
-type positions(State) :: fun((non_neg_integer(), State) -> {[pos_integer()], State}).

%% The compiler of OTP 27 and 28 rejects its own call of it.
-compile({inline, [pair_at/3]}).

-include("rand_nif_quick.hrl").

-spec choice_s(term(), term()) -> {term(), rand:state()}.
choice_s(Weighted, State) when ?IS_WEIGHTED(Weighted) ->
    weighted(Weighted, State);
choice_s(Population, State) ->
    {Size, _} = Members = rand_nif_population:not_empty(rand_nif_population:open(Population)),
    {Position, NewState} = rand_nif_as_rand:uniform_s(Size, State),
    {rand_nif_population:nth(Position, Members), NewState}.

-spec weighted(tuple(), term()) -> {term(), rand:state()}.
weighted({weighted, 1, Table} = Weighted, State) when byte_size(Table) =< ?QUICKLY_COPIED ->
    rand_nif_distribution:by_nif(Weighted, State);
weighted({weighted, 1, Table, Items}, State) when
    byte_size(Table) =< ?QUICKLY_COPIED, byte_size(Table) =:= ?ENTRY_BYTES * tuple_size(Items)
->
    {Position, After} = rand_nif_distribution:by_nif({weighted, 1, Table}, State),
    {element(Position, Items), After};
weighted(Weighted, State) ->
    {Table, Members} = rand_nif_weights:open(Weighted),
    {Position, After} = rand_nif_distribution:by_nif({weighted, 1, Table}, State),
    {rand_nif_population:nth(Position, Members), After}.

-spec choices(term(), non_neg_integer(), into(), term()) -> selected(rand:state()).
choices(Weighted, Count, Into, State) when ?IS_WEIGHTED(Weighted) ->
    {Table, Members} = rand_nif_weights:open(Weighted),
    ok = check_size(Count, Members, Into),
    Positions = fun(N, Before) -> rand_nif_distribution:checked_list({weighted, 1, Table}, N, Before) end,
    with_replacement({choice, Table}, Positions, {Count, Members, Into}, State);
choices(Population, Count, Into, State) ->
    {Size, _} = Members = rand_nif_population:open(Population),
    _ = Count > 0 andalso rand_nif_population:not_empty(Members),
    ok = check_size(Count, Members, Into),
    Positions = fun(N, Before) -> rand_nif_distribution:list({uniform, max(1, Size)}, N, Before) end,
    with_replacement(choice, Positions, {Count, Members, Into}, State).

-spec with_replacement(term(), positions(term()), {non_neg_integer(), members(), into()}, term()) ->
    selected(rand:state()).
with_replacement(Method, Positions, {_, Members, _} = Job, State) ->
    case rand_nif_population:is_native(Members) andalso rand_nif_generator:run(nif(Method, Job), State) of
        {_, _} = Selected -> Selected;
        _ -> by_positions(Positions, Job, State)
    end.

-spec sample(term(), term(), into(), term()) -> selected(rand:state()).
sample(K, Count, _, _) when is_integer(Count), (is_list(K) orelse is_tuple(K) orelse is_map(K)) ->
    rand_nif_error:fail(swapped_sample);
sample(K, _, _, _) when not is_integer(K); K < 0 ->
    rand_nif_error:fail(bad_sample_size);
sample(K, Weighted, Into, State) when ?IS_WEIGHTED(Weighted) ->
    {Table, {Size, _} = Members} = rand_nif_weights:open(Weighted),
    K =< Size orelse rand_nif_error:fail(sample_too_large),
    ok = check_size(K, Members, Into),
    Nif = nif({sample, Table}, {K, Members, Into}),
    rand_nif_plug_in:any_generator(Nif, State);
sample(K, ?STRATIFIED(_, _) = Stratified, Into, State) ->
    {Method, {Size, _} = Members} = rand_nif_strata:open(Stratified),
    K =< Size orelse rand_nif_error:fail(bad_sample_size),
    ok = check_size(K, Members, Into),
    rand_nif_plug_in:any_generator(nif(Method, {K, Members, Into}), State);
sample(K, Population, Into, State) ->
    {Size, _} = Members = rand_nif_population:open(Population),
    K =< Size orelse rand_nif_error:fail(bad_sample_size),
    ok = check_size(K, Members, Into),
    without_replacement({K, Members, Into}, State).

%% The first two swaps of sample.rs, for which a NIF call would cost more.
-spec pair(term(), term()) -> selected(rand:state()) | none.
pair(Population, State) when
    ?IS_WORD(Population), Population >= 2; tuple_size(Population) >= 2, element(1, Population) =/= weighted
->
    Size = if is_tuple(Population) -> tuple_size(Population); true -> Population end,
    case quickly({fair, Size}, State, returned, ?PLAIN) of
        {One, Next} ->
            case quickly({fair, Size - 1}, Next, returned, ?PLAIN) of
                {Other, After} -> {pair_at(Population, One, Other), After};
                none -> none
            end;
        none ->
            none
    end;
pair(_, _) ->
    none.

%% The second position leaves out the first place, whose element has moved to One.
-spec pair_at(tuple() | pos_integer(), pos_integer(), pos_integer()) -> list().
pair_at(Population, One, Other) ->
    Two = if Other + 1 =:= One -> 1; true -> Other + 1 end,
    if
        is_tuple(Population) -> [element(One, Population), element(Two, Population)];
        true -> [One, Two]
    end.

%% A sample of all the elements.
-spec all(term(), into(), term()) -> selected(rand:state()).
all(Weighted, Into, State) when ?IS_WEIGHTED(Weighted) ->
    {_, {Size, _}} = rand_nif_weights:open(Weighted),
    try
        sample(Size, Weighted, Into, State)
    catch
        throw:{rand_nif_error, {_, sample_too_large}} -> rand_nif_error:fail(zero_weight)
    end;
all(?STRATIFIED(_, _) = Stratified, Into, State) ->
    {_, {Size, _}} = rand_nif_strata:open(Stratified),
    sample(Size, Stratified, Into, State);
all(Population, Into, State) ->
    {Size, _} = Members = rand_nif_population:open(Population),
    ok = check_size(Size, Members, Into),
    without_replacement({Size, Members, Into}, State).

-spec without_replacement({non_neg_integer(), members(), into()}, term()) -> selected(rand:state()).
without_replacement({K, {Size, List}, Into} = Job, State) when is_list(List) ->
    case rand_nif_generator:run(nif(sample, Job), State) of
        plug_in when Into =/= list ->
            at_positions(distinct(K, Size, State), Job);
        Obstacle when Obstacle =:= plug_in; Obstacle =:= irregular_state ->
            at_positions(by_plug_in(K, Size, State), Job);
        Outcome ->
            rand_nif_generator:required(Outcome)
    end;
without_replacement({K, {Size, {sliced, _}}, Into} = Job, State) ->
    case Into =/= list orelse rand_nif_generator:is_built_in(State) of
        true -> at_positions(distinct(K, Size, State), Job);
        false -> at_positions(by_plug_in(K, Size, State), Job)
    end;
without_replacement({K, {Size, _} = Members, _} = Job, State) ->
    case rand_nif_population:is_native(Members) of
        true -> rand_nif_plug_in:any_generator(nif(sample, Job), State);
        false -> at_positions(unrounded(distinct(K, Size, State), Job), Job)
    end.

%% As in the NIF: a range's integers are not rounded, since two could then become one.
-spec unrounded({[pos_integer()], State}, {non_neg_integer(), members(), into()}) ->
    {[pos_integer()], State}.
unrounded({Positions, _} = Drawn, {_, {_, {range, _, _}} = Members, Into}) when Into =/= list ->
    IsExact = fun(Position) ->
        rand_nif_packed_type:holds(Into, rand_nif_population:nth(Position, Members)) end,
    _ = lists:all(IsExact, Positions) orelse rand_nif_error:fail(rounded),
    Drawn;
unrounded(Drawn, _) ->
    Drawn.

-spec nif(term(), {non_neg_integer(), members(), into()}) -> rand_nif_generator:nif(list() | binary()).
nif(Method, {Count, Members, Into}) ->
    fun(Alg, AlgState) -> rand_nif_native:choose(Alg, AlgState, Method, Count, Members, Into) end.

-spec check_size(non_neg_integer(), members(), into()) -> ok.
check_size(Count, Members, list) ->
    rand_nif_limit:check_list(Count * rand_nif_population:element_bytes(Members), 0);
check_size(Count, {_, {rows, _, Form}}, natural) ->
    rand_nif_limit:check_binary(Count * rand_nif_packed_type:bytes(Form));
check_size(Count, _, Type) ->
    rand_nif_limit:check_binary(Count * rand_nif_packed_type:bytes(Type)).

%% A plug-in's released sample of a list is the start of its shuffle. Nobody can repeat that of
%% crypto's unseeded states, so they go the short way.
-spec by_plug_in(non_neg_integer(), non_neg_integer(), term()) -> {[pos_integer()], rand:state()}.
by_plug_in(K, Size, State) ->
    case is_unrepeatable(State) of
        true ->
            distinct(K, Size, State);
        false ->
            ok = rand_nif_limit:check_list(16 * Size, 0),
            {Shuffled, NewState} = rand_nif_shuffle:shuffle_s(lists:seq(1, Size), State),
            {element(1, lists:split(K, Shuffled)), NewState}
    end.

-spec is_unrepeatable(term()) -> boolean().
is_unrepeatable({#{next := Next}, _}) when is_function(Next) ->
    Name = {erlang:fun_info(Next, module), erlang:fun_info(Next, name)},
    lists:member(Name, [{{module, crypto}, {name, F}} || F <- [rand_plugin_next, rand_cache_plugin_next]]);
is_unrepeatable(_) ->
    false.

%% A sample of the positions from 1 to Size.
-spec distinct(non_neg_integer(), non_neg_integer(), term()) -> {[pos_integer()], rand:state()}.
distinct(K, Size, State) when Size < 1 bsl 64 ->
    %% Lowered, if need be, to lie within 64 signed bits.
    Drop = max(0, Size - (1 bsl 63 - 1)),
    Lowered = {Size, {range, 1 - Drop, 1}},
    ok = rand_nif_limit:check_list(0, K * rand_nif_population:element_bytes(Lowered)),
    {Drawn, NewState} = rand_nif_plug_in:any_generator(nif(sample, {K, Lowered, list}), State),
    {rand_nif_population:map(fun(Position) -> Position + Drop end, Drawn), NewState};
distinct(K, Size, State) ->
    %% The same swaps as in sample.rs, storing only the places that they changed.
    Swap = fun(Nth, {Taken, Moved, Before}) ->
        {Place, After} = rand_nif_distribution:draw_s({uniform_int, Nth, Size}, Before),
        {[maps:get(Place, Moved, Place) | Taken], Moved#{Place => maps:get(Nth, Moved, Nth)}, After}
    end,
    {Taken, _, NewState} = lists:foldl(Swap, {[], #{}, State}, lists:seq(1, K)),
    {lists:reverse(Taken), NewState}.

-spec at_positions({[pos_integer()], State}, {non_neg_integer(), members(), into()}) ->
    selected(State).
at_positions({Positions, State}, {_, Members, list}) ->
    {rand_nif_population:at(Positions, Members), State};
at_positions({Positions, State}, Job) ->
    {Selected, []} = by_positions(fun lists:split/2, Job, Positions),
    {Selected, State}.

-spec by_positions(positions(State), {non_neg_integer(), members(), into()}, State) ->
    selected(State).
by_positions(Positions, {Count, Members, list}, State) ->
    elements(Positions, Members, Count, State);
by_positions(Positions, {Count, {Size, {rows, Binary, Form}}, Into}, State) when
    Into =:= natural; Into =:= Form
->
    Parts = {Size, {rows, Binary, rand_nif_packed_type:bytes(Form)}},
    Chunk = fun(N, Before) ->
        {Rows, After} = elements(Positions, Parts, N, Before),
        {iolist_to_binary(Rows), After}
    end,
    {Chunks, NewState} = rand_nif_distribution:in_chunks(Chunk, Count, 1, State),
    {iolist_to_binary(Chunks), NewState};
by_positions(Positions, {Count, Given, Into}, State) ->
    Members = rand_nif_population:indexed(Given),
    Type =
        case Members of
            {_, {sliced, _}} when Into =/= natural -> Into;
            {Size, {tuple, _}} when Into =/= natural, Size > 1027, Size div 4 > Count -> Into;
            _ -> type_for(rand_nif_population:kind(Members), Into)
        end,
    Chunk = fun(N, Before) ->
        {Values, _} = Drawn = elements(Positions, Members, N, Before),
        %% What slices, or a large tuple, has not been read whole.
        Type = type_for(rand_nif_population:kind({N, {tuple, list_to_tuple(Values)}}), Type),
        Drawn
    end,
    rand_nif_distribution:pack(Chunk, {any, Count, Type}, State).

-spec elements(positions(State), members(), non_neg_integer(), State) -> {list(), State}.
elements(Positions, Members, Count, State) ->
    {Drawn, NewState} = Positions(Count, State),
    {rand_nif_population:at(Drawn, Members), NewState}.

-spec type_for(integers | floats | others, rand_nif_packed_type:type()) ->
    rand_nif_packed_type:type().
type_for(others, _) -> rand_nif_error:fail(not_numbers);
type_for(integers, natural) -> s64;
type_for(integers, Type) -> Type;
type_for(floats, natural) -> f64;
type_for(floats, Type) ->
    _ = rand_nif_packed_type:kind(Type) =:= floats orelse rand_nif_error:fail(floats_as_integers),
    Type.
