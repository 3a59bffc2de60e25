%% @private
%% `draw', `list' and `packed'. A built-in generator takes one NIF call, and a plug-in one for
%% each chunk. Choices and `{each, ...}' have modules of their own.
-module(rand_nif_distribution).

-export([draw/2, draw_s/2, list/3, packed/4]).
-export([by_nif/2, checked_list/3, pack/3, in_chunks/4, collect/4, describe/1, family/2]).

-include("rand_nif_terms.hrl").

-compile({inline, [is_plain/1]}).

-type type() :: rand_nif_packed_type:type().
-type draw() :: fun((term()) -> {number(), rand:state()}).
-type chunk(Chunk, State) :: fun((non_neg_integer(), State) -> {Chunk, State}).

%% A list of no more numbers than this is not held against the limit.
-define(FEW, 8).
%% The numbers that are drawn at a time from a plug-in, whose every request starts them again.
-define(CHUNK, 512).

-define(IS_BIGNUM(X), (is_integer(X) andalso (X > ?MAX_WORD orelse X < -?MAX_WORD))).

-include("rand_nif_quick.hrl").

%% `none' for whatever the checked route must see. To find an overflow again could take long.
-spec natively(rand_nif_generator:nif(Value), term()) -> {Value, rand:state()} | none.
natively(Nif, State) ->
    Generator = generator(State),
    case is_tuple(Generator) andalso Nif(element(2, Generator), element(2, State)) of
        {Value, AlgState} -> {Value, {element(1, Generator), AlgState}};
        overflow -> rand_nif_error:fail(overflow);
        _ -> none
    end.

%% Whether the NIF `draw' is the quickest way, and gives what `list' would.
-spec is_plain(term()) -> boolean().
is_plain(uniform) -> false;
is_plain({Name, _}) when Name =:= uniform; Name =:= choice; Name =:= sum -> false;
is_plain({normal, Mean, Variance}) when ?IS_BIGNUM(Mean); ?IS_BIGNUM(Variance) -> false;
is_plain({weighted, _, Table}) when byte_size(Table) > ?QUICKLY_COPIED -> false;
is_plain({weighted, _, _, _}) -> false;
is_plain(_) -> true.

%% On the process's state.
-spec draw(term(), term()) -> term().
draw(Dist, State) ->
    case is_plain(Dist) andalso generator(State) of
        {Own, Alg} ->
            case rand_nif_native:draw(Alg, element(2, State), Dist) of
                {Value, AlgState} -> keep({Value, {Own, AlgState}});
                _ -> keep(one_of_list(Dist, State))
            end;
        _ ->
            keep(draw_s(Dist, State))
    end.

-spec draw_s(term(), term()) -> {term(), rand:state()}.
draw_s(uniform, State) ->
    rand_nif_as_rand:uniform_s(State);
draw_s({uniform, N}, State) when is_integer(N), N >= 1 ->
    rand_nif_as_rand:uniform_s(N, State);
draw_s({choice, Population}, State) ->
    rand_nif_choice:choice_s(Population, State);
draw_s({sum, {repeat, N, {uniform, Sides}}}, State) when
    is_integer(N), N >= 1, N =< 16, is_integer(Sides), Sides >= 1, Sides < 1 bsl 32
->
    rand_nif_statistics:dice(N, Sides, 0, State);
draw_s(Weighted, State) when ?IS_WEIGHTED(Weighted) ->
    rand_nif_choice:choice_s(Weighted, State);
draw_s({normal, Mean, Variance} = Dist, State) when ?IS_BIGNUM(Mean); ?IS_BIGNUM(Variance) ->
    one_of_list(Dist, State);
draw_s(Dist, State) ->
    by_nif(Dist, State).

-spec by_nif(term(), term()) -> {term(), rand:state()}.
by_nif(Dist, State) ->
    Generator = generator(State),
    case is_tuple(Generator) andalso rand_nif_native:draw(element(2, Generator), element(2, State), Dist) of
        {Value, AlgState} -> {Value, {element(1, Generator), AlgState}};
        _ -> one_of_list(Dist, State)
    end.

-spec one_of_list(term(), term()) -> {term(), rand:state()}.
one_of_list(Dist, State) ->
    {[Value], NewState} = checked_list(Dist, 1, State),
    {Value, NewState}.

-spec list(term(), term(), term()) -> {list(), rand:state()}.
list(_, Count, _) when not is_integer(Count); Count < 0 ->
    rand_nif_error:fail(bad_count);
list({choice, Population}, Count, State) ->
    rand_nif_choice:choices(Population, Count, list, State);
list(Weighted, Count, State) when ?IS_WEIGHTED(Weighted) ->
    rand_nif_choice:choices(Weighted, Count, list, State);
list(Dist, Count, State) when ?HAS_EACH(Dist) ->
    rand_nif_changing:list(Dist, Count, State);
list(Dist, Count, State) ->
    Allowed = rand_nif_limit:allowance(16 * Count),
    Nif = fun(Alg, Words) -> rand_nif_native:list(Alg, Words, for_host(Dist, State), Count, Allowed) end,
    case natively(Nif, State) of
        none -> checked_list(Dist, Count, State);
        Drawn -> Drawn
    end.

-spec packed(term(), term(), type(), term()) -> {binary(), rand:state()}.
packed(_, Count, _, _) when not is_integer(Count); Count < 0 ->
    rand_nif_error:fail(bad_count);
packed({choice, Weighted}, Count, Type, State) when ?IS_WEIGHTED(Weighted) ->
    packed(Weighted, Count, Type, State);
packed({choice, Population}, Count, Type, State) ->
    rand_nif_choice:choices(Population, Count, Type, State);
%% Unlike items, positions have bounds, within which a narrow float must stay.
packed(Weighted, Count, Type, State) when ?IS_WEIGHTED(Weighted), tuple_size(Weighted) =:= 3 ->
    checked_packed({weighted, 1, element(1, rand_nif_weights:open(Weighted))}, Count, Type, State);
packed(Weighted, Count, Type, State) when ?IS_WEIGHTED(Weighted) ->
    rand_nif_choice:choices(Weighted, Count, Type, State);
packed(Dist, Count, Type, State) when ?HAS_EACH(Dist) ->
    rand_nif_changing:packed(Dist, Count, Type, State);
packed(Dist, Count, Type, State) ->
    {Plain, Allowed} = {for_host(Dist, State), rand_nif_limit:allowance(4 * Count)},
    Nif = fun(Alg, Words) -> rand_nif_native:packed(Alg, Words, Plain, Count, Type, Allowed) end,
    case natively(Nif, State) of
        none -> checked_packed(Dist, Count, Type, State);
        Drawn -> Drawn
    end.

%%% For what one NIF call does not do: a plug-in, a size near a limit, and naming a fault.

-spec checked_list(term(), non_neg_integer(), term()) -> {list(), rand:state()}.
checked_list(Dist, Count, State) ->
    case rand_nif_statistics:is_one(Dist) of
        true -> rand_nif_statistics:draws(Dist, Count, list, State);
        false -> family_list(without_rows(Dist), Count, State)
    end.

-spec family_list(term(), non_neg_integer(), term()) -> {list(), rand:state()}.
family_list(Dist, Count, State) ->
    {ValueBytes, Numbers, SetUpBytes} = size_of(Dist),
    _ = Count * Numbers > ?FEW andalso rand_nif_limit:check_list(Count * ValueBytes, SetUpBytes),
    Plain = for_host(Dist, State),
    Nif = fun(N) -> fun(Alg, Words) -> rand_nif_native:list(Alg, Words, Plain, N) end end,
    case any_way(Nif, {Dist, Count, Numbers}, State) of
        {chunks, Lists, After} -> {lists:foldl(fun erlang:'++'/2, [], lists:reverse(Lists)), After};
        {singly, Draw, _} -> collect(Draw, Count, State, []);
        Drawn -> Drawn
    end.

-spec checked_packed(term(), non_neg_integer(), type(), term()) -> {binary(), rand:state()}.
checked_packed(Dist, Count, Type, State) ->
    case rand_nif_statistics:is_one(Dist) of
        true -> rand_nif_statistics:draws(Dist, Count, Type, State);
        false -> family_packed(without_rows(Dist), Count, Type, State)
    end.

-spec family_packed(term(), non_neg_integer(), type(), term()) -> {binary(), rand:state()}.
family_packed(Dist, Count, Type, State) ->
    {_, Numbers, SetUpBytes} = size_of(Dist),
    ok = rand_nif_limit:check_binary(Count * Numbers * rand_nif_packed_type:bytes(Type) + SetUpBytes),
    Plain = for_host(Dist, State),
    Nif = fun(N) -> fun(Alg, Words) -> rand_nif_native:packed(Alg, Words, Plain, N, Type) end end,
    case any_way(Nif, {Dist, Count, Numbers}, State) of
        {chunks, Parts, After} -> {iolist_to_binary(Parts), After};
        {singly, Draw, _} -> pack(fun(N, S) -> collect(Draw, N, S, []) end, {Dist, Count, Type}, State);
        Drawn -> Drawn
    end.

-spec without_rows(term()) -> term().
without_rows(Dist) when ?IS_ROWS(element(2, Dist)); ?IS_ROWS(element(3, Dist)), tuple_size(Dist) =< 4 ->
    Listed = fun(Rows) when ?IS_ROWS(Rows) -> rand_nif_population:to_list(Rows); (Other) -> Other end,
    list_to_tuple(lists:map(Listed, tuple_to_list(Dist)));
without_rows(Dist) ->
    Dist.

-spec any_way(fun((non_neg_integer()) -> rand_nif_generator:nif(Value)), tuple(), term()) ->
    {Value, rand:state()} | {chunks, [Value], rand:state()} | {singly, draw(), term()}.
any_way(Nif, {Dist, Count, Numbers}, State) ->
    case {rand_nif_generator:run(Nif(Count), State), by_rand(Dist)} of
        {{_, _} = Drawn, _} ->
            Drawn;
        {plug_in, none} ->
            Chunk = fun(N, Before) -> rand_nif_plug_in:feed(Nif(N), Before) end,
            erlang:insert_element(1, in_chunks(Chunk, Count, Numbers, State), chunks);
        {Obstacle, Draw} when Obstacle =:= bad_state; Draw =:= none ->
            rand_nif_error:fail(Obstacle);
        {_, Draw} ->
            {singly, Draw, State}
    end.

%% Packs what List draws, within Dist's bounds unless that is `any'.
-spec pack(chunk(list(), State), {term(), non_neg_integer(), type()}, State) -> {binary(), State}.
pack(List, {Dist, Count, Type}, State) ->
    Chunk = fun(N, Before) ->
        {Values, After} = List(N, Before),
        case rand_nif_not_loaded:unless_early(fun() -> rand_nif_native:pack(Values, N, Dist, Type) end) of
            Packed when is_binary(Packed) -> {Packed, After};
            Failure -> rand_nif_error:fail(Failure)
        end
    end,
    {Parts, NewState} = in_chunks(Chunk, Count, 1, State),
    {iolist_to_binary(Parts), NewState}.

%% Count values of that many Numbers each. Even none is asked for, so that errors show.
-spec in_chunks(chunk(Chunk, State), non_neg_integer(), non_neg_integer(), State) -> {[Chunk], State}.
in_chunks(Draw, Count, Numbers, State) ->
    Most = max(1, ?CHUNK div max(1, Numbers)),
    {First, Next} = Draw(Count rem Most, State),
    collect(fun(Before) -> Draw(Most, Before) end, Count div Most, Next, [First]).

-spec collect(fun((State) -> {Value, State}), non_neg_integer(), State, [Value]) -> {[Value], State}.
collect(_, 0, State, Values) ->
    {lists:reverse(Values), State};
collect(Draw, Count, State, Values) ->
    {Value, NewState} = Draw(State),
    collect(Draw, Count - 1, NewState, [Value | Values]).

%% What a value takes in a list, the numbers in it, and what preparing takes.
-spec size_of(term()) -> {non_neg_integer(), non_neg_integer(), non_neg_integer()}.
size_of(Dist) ->
    case {describe(Dist), by_rand(Dist)} of
        {{Bytes, _, _} = Size, _} when is_integer(Bytes) -> Size;
        {not_loaded, Draw} when Draw =/= none -> {32 + erlang:external_size(Dist), 1, 0};
        {Failure, _} -> rand_nif_error:fail(Failure)
    end.

-spec describe(term()) -> tuple() | rand_nif_native:failure().
describe(Dist) ->
    rand_nif_not_loaded:unless_early(fun() -> rand_nif_native:describe(Dist) end).

%% `rand''s own distributions follow a plug-in's callbacks, and need no native code.
-spec by_rand(term()) -> draw() | none.
by_rand(uniform) -> fun rand_nif_as_rand:uniform_s/1;
by_rand({uniform, N}) when is_integer(N), N >= 1 -> fun(S) -> rand_nif_as_rand:uniform_s(N, S) end;
by_rand(uniform_real) -> fun rand_nif_as_rand:uniform_real_s/1;
by_rand(normal) -> fun rand_nif_as_rand:normal_s/1;
by_rand({normal, Mean, Variance}) when is_float(float(Mean)), float(Variance) >= 0 ->
    fun(State) -> rand_nif_as_rand:normal_s(Mean, Variance, State) end;
by_rand(_) -> none.

%% As the NIF `statistic' takes it.
-spec family(term(), term()) -> {family, term()}.
family(Dist, State) ->
    {family, for_host(Dist, State)}.

%% Where `rand' would turn a bignum into a float, the host must do it: hosts round differently.
-spec for_host(term(), term()) -> term().
for_host({uniform, N}, {#{max := _}, _}) -> {uniform, host_rounded(N)};
for_host({normal, Mean, Variance}, _) -> {normal, host_rounded(Mean), host_rounded(Variance)};
for_host(Dist, _) -> Dist.

-spec host_rounded(Number) -> Number.
host_rounded(N) when is_integer(N), abs(N) >= 1 bsl 64, is_float(float(N)) -> trunc(float(N));
host_rounded(Other) -> Other.
