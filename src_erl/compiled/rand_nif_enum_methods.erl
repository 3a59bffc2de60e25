%% @private
%% How the running Elixir's `Enum' draws. A release is `unknown' unless it is from 1.14 to 1.20,
%% and draws as its number promises.
-module(rand_nif_enum_methods).

-export([current/0, spares_lone_element/0, find/1, listed/1]).

-export_type([methods/0]).

-dialyzer(no_improper_lists).

-type methods() :: #{
    %% Up to 1.15, `random' of one element draws nothing.
    spares_lone_element := boolean(),
    %% From 1.17, `shuffle' sorts its keys ascending, and `take_random' skips ahead.
    ascends := boolean(),
    skips := boolean()
}.

%% The process dictionary is quicker to read than persistent_term.
-spec current() -> methods() | unknown.
current() ->
    case get(?MODULE) of
        undefined ->
            _ = persistent_term:get(?MODULE, false) =/= false orelse persistent_term:put(?MODULE, find(version())),
            _ = put(?MODULE, persistent_term:get(?MODULE)),
            current();
        Methods ->
            Methods
    end.

-spec spares_lone_element() -> boolean().
spares_lone_element() -> map_get(spares_lone_element, current()).

-spec version() -> string().
version() ->
    try
        binary_to_list(elixir('Elixir.System', version, []))
    catch
        error:_ -> ""
    end.

-spec find(Version :: string()) -> methods() | unknown.
find(Version) ->
    case io_lib:fread("1.~d.~d", Version) of
        {ok, [Minor, _], ""} when Minor >= 14, Minor =< 20 ->
            tried(#{spares_lone_element => Minor =< 15, ascends => Minor >= 17, skips => Minor >= 17});
        _ ->
            unknown
    end.

-spec tried(methods()) -> methods() | unknown.
tried(Methods) ->
    Before = get(rand_seed),
    try lists:all(fun(Size) -> agrees(Methods, Size) end, [1, 2, 7, 300]) of
        true -> Methods;
        false -> unknown
    catch
        _:_ -> unknown
    after
        Before =:= undefined andalso erase(rand_seed),
        Before =/= undefined andalso put(rand_seed, Before)
    end.

-spec agrees(methods(), pos_integer()) -> boolean().
agrees(#{spares_lone_element := Spares, ascends := Ascends, skips := Skips}, Size) ->
    List = lists:seq(1, Size),
    {_, [A | B] = Words} = State = rand:seed_s(exsss, Size),
    Random =
        case Size =:= 1 andalso Spares of
            true -> [1 | Words];
            false -> rand_nif_carry:uniform(Size, A, B)
        end,
    Key = fun(X, [First | Second]) ->
        [Float | Next] = rand_nif_carry:uniform(First, Second),
        {{Float, X}, Next}
    end,
    {Keyed, After} = lists:mapfoldl(Key, Words, List),
    Ascending = [X || {_, X} <- lists:sort(Keyed)],
    Shuffled =
        case Ascends of
            true -> Ascending;
            false -> lists:reverse(Ascending)
        end,
    Cases =
        [{random, [], Random}, {shuffle, [], [Shuffled | After]}] ++
            [{take_random, [K], rand_nif_take_random:take(Skips, Size, K, A, B)} || K <- [1, 3, 200]],
    Agrees = fun({{Function, Args, Expected}, Enumerable}) ->
        _ = put(rand_seed, State),
        Value = elixir('Elixir.Enum', Function, [Enumerable | Args]),
        [Value | element(2, get(rand_seed))] =:= Expected
    end,
    Range = #{'__struct__' => 'Elixir.Range', first => 1, last => Size, step => 1},
    lists:all(Agrees, [{Case, Enumerable} || Case <- Cases, Enumerable <- [List, Range]]).

%% A map or a set as the list that `Enum.random' draws from. Any other struct stays as it is.
-spec listed(list() | map()) -> list() | map().
listed(#{'__struct__' := 'Elixir.MapSet'} = Set) -> elixir('Elixir.MapSet', to_list, [Set]);
listed(#{'__struct__' := _} = Struct) -> Struct;
listed(#{} = Map) -> maps:to_list(Map);
listed(List) -> List.

%% An Erlang project has no such modules, so xref must not see their names.
-spec elixir(module(), atom(), list()) -> term().
elixir(Module, Function, Args) ->
    apply(Module, Function, Args).
