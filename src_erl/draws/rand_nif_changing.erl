%% @private
%% `list' and `packed' with a parameter for each value. One NIF call draws them all. A
%% plug-in, a bad element or an integer of over 53 bits takes a single draw for each.
-module(rand_nif_changing).

-export([list/3, packed/4]).

-include("rand_nif_terms.hrl").

-type type() :: rand_nif_packed_type:type().

-define(ELEMENT_BYTES, 32).

-spec list(tuple(), non_neg_integer(), term()) -> {list(), rand:state()}.
list(Given, Count, State) ->
    Dist = checked(Given, Count),
    ok = rand_nif_limit:check_list(Count * ?ELEMENT_BYTES, 0),
    Nif = fun(Alg, AlgState) -> rand_nif_native:list_each(Alg, AlgState, Dist, Count) end,
    Draw = fun(One, {{Values, Bytes}, Before}) ->
        {Value, After} = rand_nif_distribution:draw_s(One, Before),
        {{[Value | Values], with_bignum(Value, Bytes)}, After}
    end,
    case natively(Nif, Dist, State, fun(One) -> rand_nif_distribution:list(One, 0, State) end) of
        singly ->
            {{Values, _}, NewState} = singly(
                Draw, {{[], Count * ?ELEMENT_BYTES}, State}, Dist, Count
            ),
            {lists:reverse(Values), NewState};
        Drawn ->
            Drawn
    end.

%% Their sizes show only as they come.
-spec with_bignum(number(), non_neg_integer()) -> non_neg_integer().
with_bignum(Value, Bytes) when is_integer(Value), abs(Value) > 1 bsl 64 ->
    More = Bytes + erlang:external_size(Value),
    ok = rand_nif_limit:check_list(0, More),
    More;
with_bignum(_, Bytes) ->
    Bytes.

-spec packed(tuple(), non_neg_integer(), type(), term()) -> {binary(), rand:state()}.
packed(Given, Count, Type, State) ->
    Dist = checked(Given, Count),
    ok = rand_nif_limit:check_binary(Count * rand_nif_packed_type:bytes(Type)),
    Nif = fun(Alg, AlgState) -> rand_nif_native:packed_each(Alg, AlgState, Dist, Count, Type) end,
    Draw = fun(One, {Packed, Before}) ->
        {Value, After} = rand_nif_distribution:packed(One, 1, Type, Before),
        {<<Packed/binary, Value/binary>>, After}
    end,
    case natively(Nif, Dist, State, fun(One) -> rand_nif_distribution:packed(One, 0, Type, State) end) of
        singly -> singly(Draw, {<<>>, State}, Dist, Count);
        Drawn -> Drawn
    end.

%% Check raises for a bad element, so that a late one is not reached by single draws.
-spec natively(fun((atom(), term()) -> term()), tuple(), term(), fun((tuple()) -> term())) ->
    {term(), rand:state()} | singly.
natively(Nif, Dist, State, Check) ->
    try rand_nif_generator:run(Nif, State) of
        {_, _} = Drawn -> Drawn;
        bad_state -> rand_nif_error:fail(bad_state);
        _ -> unless_vectors(Dist)
    catch
        throw:{rand_nif_error, {_, {stopped, row, Position}}} ->
            {One, _} = next([skip(Position - 1, Part) || Part <- tuple_to_list(Dist)]),
            _ = at(Position, fun() -> Check(One) end),
            singly
    end.

%% The NIF has not looked at the family.
-spec unless_vectors(tuple()) -> singly.
unless_vectors(Dist) ->
    IsOfVectors = rand_nif_not_loaded:families() =/= [] andalso element(3, family(Dist)),
    _ = IsOfVectors andalso rand_nif_error:fail(each_of_vectors),
    singly.

-spec singly(fun((tuple(), Acc) -> Acc), Acc, tuple(), non_neg_integer()) -> Acc.
singly(Draw, Acc, Dist, Count) ->
    singly(Draw, Acc, tuple_to_list(Dist), 1, Count).

-spec singly(fun((tuple(), Acc) -> Acc), Acc, list(), pos_integer(), non_neg_integer()) -> Acc.
singly(_, Acc, _, Position, Count) when Position > Count ->
    Acc;
singly(Draw, Acc, Parts, Position, Count) ->
    {One, Rest} = next(Parts),
    singly(Draw, at(Position, fun() -> Draw(One, Acc) end), Rest, Position + 1, Count).

-spec at(pos_integer(), fun(() -> Result)) -> Result.
at(Position, Draw) ->
    try
        Draw()
    catch
        throw:{rand_nif_error, {_, {bad_parameter, Name, Range}}} ->
            rand_nif_error:fail({bad_element, Name, Range, Position})
    end.

%% The distribution of the first elements, and the parts without them.
-spec next(list()) -> {tuple(), list()}.
next(Parts) ->
    First = fun
        ({each, [Element | _]}) -> Element;
        ({each, Binary, Type}) -> rand_nif_packed_type:first(Binary, Type);
        (Plain) -> Plain
    end,
    {list_to_tuple(lists:map(First, Parts)), [skip(1, Part) || Part <- Parts]}.

-spec skip(non_neg_integer(), term()) -> term().
skip(Count, {each, List}) ->
    {each, lists:nthtail(Count, List)};
skip(Count, {each, Binary, Type}) ->
    Bytes = Count * rand_nif_packed_type:bytes(Type),
    {each, binary_part(Binary, Bytes, byte_size(Binary) - Bytes), Type};
skip(_, Plain) ->
    Plain.

%% With the lengths checked, and the types by their atoms.
-spec checked(tuple(), non_neg_integer()) -> tuple().
checked(Dist, Count) ->
    Check = fun({Index, Part}) ->
        case measured(Part) of
            plain -> Part;
            {Count, Each} -> Each;
            {Length, _} -> rand_nif_error:fail({bad_length, name(Dist, Index), Length, Count});
            bad -> rand_nif_error:fail({bad_each, name(Dist, Index)})
        end
    end,
    [Name | Parts] = tuple_to_list(Dist),
    (is_atom(Name) andalso length(Parts) =< 4) orelse rand_nif_error:fail(unknown_distribution),
    Checked = lists:map(Check, lists:enumerate(Parts)),
    _ = Count =:= 0 andalso check_plain(Dist, Checked),
    list_to_tuple([Name | Checked]).

%% With no elements, the plain parameters are good if any elements could go with them. If not,
%% the bad one is that without which they could.
-spec check_plain(tuple(), list()) -> boolean().
check_plain(Dist, Parts) ->
    Given = list_to_tuple([element(1, Dist) | Parts]),
    Faults = faults(Given),
    Blamed = [
        {faults(setelement(Index + 1, Given, {each, []})) =/= [], Fault}
     || {Index, Part} <- lists:enumerate(Parts),
        not is_tuple(Part),
        {bad_parameter, Name, _} = Fault <- Faults,
        Name =:= name(Dist, Index)
    ],
    Blamed =/= [] andalso rand_nif_error:fail(element(2, lists:min(Blamed))).

%% What is said of each choice of likely elements, or nothing if one is good.
-spec faults(tuple()) -> [rand_nif_native:failure()].
faults(Dist) ->
    [Name | Parts] = tuple_to_list(Dist),
    Elements = [1, 0, 0.5, 1.0e300, infinity, neg_infinity] ++ [P || P <- Parts, is_number(P)],
    Extend = fun(Part, Rests) ->
        Choices = maps:get(is_tuple(Part), #{true => Elements}, [Part]),
        [[Value | Rest] || Value <- Choices, Rest <- Rests]
    end,
    HasPlain = not lists:all(fun erlang:is_tuple/1, Parts),
    Rows = [Row || HasPlain, Row <- lists:foldr(Extend, [[]], Parts)],
    Said = [rand_nif_distribution:describe(list_to_tuple([Name | Row])) || Row <- Rows],
    Faults = [Fault || {bad_parameter, _, _} = Fault <- Said],
    lists:usort([Fault || Faults =:= Said, Fault <- Faults]).

-spec measured(term()) -> {non_neg_integer(), tuple()} | plain | bad.
measured({each, ?ROWS(Binary, Type)}) ->
    measured({each, Binary, Type});
measured({each, List} = Each) ->
    try
        {length(List), Each}
    catch
        error:badarg -> bad
    end;
measured({each, Binary, Given}) ->
    case rand_nif_packed_type:find(Given) of
        [Type] when is_binary(Binary) ->
            Bytes = rand_nif_packed_type:bytes(Type),
            case byte_size(Binary) rem Bytes of
                0 -> {byte_size(Binary) div Bytes, {each, Binary, Type}};
                _ -> bad
            end;
        _ ->
            bad
    end;
measured(Other) when is_tuple(Other) ->
    bad;
measured(_) ->
    plain.

-spec name(tuple(), pos_integer()) -> binary().
name(Dist, Index) ->
    lists:nth(Index, element(2, family(Dist))).

-spec family(tuple()) -> {atom(), [binary()], IsOfVectors :: boolean()}.
family(Dist) ->
    Families = rand_nif_not_loaded:families(),
    Families =:= [] andalso rand_nif_error:fail(not_loaded),
    Form = {element(1, Dist), tuple_size(Dist) - 1},
    case
        [Family || {Name, Parameters, _} = Family <- Families, {Name, length(Parameters)} =:= Form]
    of
        [Family] -> Family;
        [] -> rand_nif_error:fail(unknown_distribution)
    end.
