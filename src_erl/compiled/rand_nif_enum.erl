%% @private
%% Elixir's `Enum.random', `shuffle' and `take_random', with the running release's results,
%% errors and final state, and what loops' copies need to know of an enumerable. Compiled
%% programs depend on these functions. Whatever is unusual goes to `Enum'.
-module(rand_nif_enum).

-export([random/1, shuffle/1, take_random/2]).
-export([random/3, shuffle/3, take_random/4]).
-export([is_known/0, is_plain/1, is_long/2, count/1, cursor/1]).

-dialyzer(no_improper_lists).

-define(RANGE(First, Last, Step), #{
    '__struct__' := 'Elixir.Range', first := First, last := Last, step := Step
}).
-define(IS_RANGE(First, Last, Step), is_integer(First), is_integer(Last), is_integer(Step), Step =/= 0).

%% Below this, a NIF call costs more than it saves.
-define(FEWEST_SORTED, 4).

-type word() :: rand:uint58().

%%% On the process's state

-spec random(term()) -> term().
random(Enumerable) ->
    case {rand_nif_enum_era:current(), Enumerable} of
        {unknown, _} ->
            enum(random, [Enumerable]);
        {_, ?RANGE(First, Last, 1)} when is_integer(First), is_integer(Last), Last > First ->
            First - 1 + rand_nif_process:uniform(Last - First + 1);
        {_, [_, _ | _]} ->
            try length(Enumerable) of
                Size -> lists:nth(rand_nif_process:uniform(Size), Enumerable)
            catch
                error:badarg -> enum(random, [Enumerable])
            end;
        {_, ?RANGE(First, Last, Step)} when ?IS_RANGE(First, Last, Step), (Last - First) div Step > 0 ->
            First + (rand_nif_process:uniform((Last - First) div Step + 1) - 1) * Step;
        _ ->
            enum(random, [Enumerable])
    end.

-spec shuffle(term()) -> list().
shuffle(Enumerable) ->
    case is_long(Enumerable, ?FEWEST_SORTED) andalso is_known() andalso rand_nif_supply:open() of
        [Alg | {_, AlgState} = State] ->
            try sorted(Enumerable, Alg, AlgState) of
                Result -> hd(rand_nif_carry:close(State, Result))
            catch
                %% Equal keys, or an improper list.
                error:_ -> enum(shuffle, [Enumerable])
            end;
        _ ->
            enum(shuffle, [Enumerable])
    end.

-spec sorted(term(), atom(), term()) -> nonempty_maybe_improper_list().
sorted(Enumerable, Alg, State) ->
    List =
        case Enumerable of
            ?RANGE(First, Last, Step) -> lists:seq(First, Last, Step);
            _ -> Enumerable
        end,
    [Sorted | After] = rand_nif_supply:sort(uniform, List, Alg, State),
    case rand_nif_enum_era:current() of
        skipping -> [Sorted | After];
        _ -> [lists:reverse(Sorted) | After]
    end.

-spec take_random(term(), term()) -> list().
take_random(Enumerable, Count) ->
    case is_long(Enumerable, 2) andalso is_known() andalso rand_nif_carry:open() of
        {_, [A | B]} = State when is_integer(Count), Count > 0 ->
            try take_random(Enumerable, Count, A, B) of
                Result -> hd(rand_nif_carry:close(State, Result))
            catch
                error:_ -> enum(take_random, [Enumerable, Count])
            end;
        _ ->
            enum(take_random, [Enumerable, Count])
    end.

%% An Erlang project has no such module, so xref must not see the name.
-spec enum(atom(), list()) -> term().
enum(Function, Args) ->
    apply('Elixir.Enum', Function, Args).

%%% In a loop's copy, where the release is known. A failure makes the loop run as written.

-spec random(term(), word(), word()) -> rand_nif_carry:drawn(term()).
random(?RANGE(First, Last, 1), A, B) when is_integer(First), is_integer(Last), Last > First ->
    [Position | Words] = rand_nif_carry:uniform(Last - First + 1, A, B),
    [First - 1 + Position | Words];
random([_, _ | _] = List, A, B) ->
    [Position | Words] = rand_nif_carry:uniform(length(List), A, B),
    [lists:nth(Position, List) | Words];
random(Enumerable, A, B) ->
    plainly(Enumerable, fun() -> random(Enumerable) end, A, B).

-spec shuffle(term(), word(), word()) -> rand_nif_carry:drawn(list()).
shuffle(Enumerable, A, B) ->
    case is_list(Enumerable) orelse is_long(Enumerable, 1) of
        true -> sorted(Enumerable, exsss, [A | B]);
        false -> plainly(Enumerable, fun() -> enum(shuffle, [Enumerable]) end, A, B)
    end.

-spec take_random(term(), term(), word(), word()) -> rand_nif_carry:drawn(list()).
take_random(Enumerable, Count, A, B) ->
    case is_integer(Count) andalso Count > 0 andalso is_long(Enumerable, 1) of
        true ->
            {Size, _} = Members = rand_nif_population:open(Enumerable),
            [Positions | Words] = rand_nif_reservoir:take(rand_nif_enum_era:current(), Size, Count, A, B),
            [rand_nif_population:at(Positions, Members) | Words];
        false ->
            plainly(Enumerable, fun() -> enum(take_random, [Enumerable, Count]) end, A, B)
    end.

-spec plainly(term(), fun(() -> Value), word(), word()) -> rand_nif_carry:drawn(Value).
plainly(Enumerable, Draw, A, B) ->
    true = is_plain(Enumerable),
    rand_nif_carry:storing(Draw, A, B).

%%% Enumerables

%% Whether enumerating it runs none but Elixir's own code.
-spec is_plain(term()) -> boolean().
is_plain(#{'__struct__' := Module}) -> Module =:= 'Elixir.Range' orelse Module =:= 'Elixir.MapSet';
is_plain(Term) -> is_list(Term) orelse is_map(Term).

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
    rand_nif_enum_era:current() =/= unknown.
