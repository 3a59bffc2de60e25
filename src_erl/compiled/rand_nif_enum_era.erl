%% @private
%% Which of its methods the running Elixir's `Enum' draws by:
%%
%%     sparing    1.14, 1.15    `random' of one element draws nothing
%%     reversing  1.16          up to here `shuffle' sorts descending
%%     skipping   1.17 to 1.20  `take_random' skips ahead
%%
%% Any other release is `unknown', and so is one that does not draw as its number promises.
-module(rand_nif_enum_era).

-export([current/0, find/1, listed/1]).

-export_type([era/0]).

-type era() :: sparing | reversing | skipping | unknown.

-spec current() -> era().
current() ->
    case persistent_term:get(?MODULE, none) of
        none ->
            Era = find(version()),
            persistent_term:put(?MODULE, Era),
            Era;
        Era ->
            Era
    end.

-spec version() -> string().
version() ->
    try
        binary_to_list(elixir('Elixir.System', version, []))
    catch
        error:_ -> ""
    end.

-spec find(Version :: string()) -> era().
find(Version) ->
    Era =
        case io_lib:fread("1.~d.~d", Version) of
            {ok, [Minor, _], ""} when Minor >= 14, Minor =< 15 -> sparing;
            {ok, [16, _], ""} -> reversing;
            {ok, [Minor, _], ""} when Minor >= 17, Minor =< 20 -> skipping;
            _ -> unknown
        end,
    Before = get(rand_seed),
    try Era =/= unknown andalso lists:all(fun(Size) -> agrees(Era, Size) end, [1, 2, 7, 300]) of
        true -> Era;
        false -> unknown
    catch
        _:_ -> unknown
    after
        Before =:= undefined andalso erase(rand_seed),
        Before =/= undefined andalso put(rand_seed, Before)
    end.

-spec agrees(era(), pos_integer()) -> boolean().
agrees(Era, Size) ->
    List = lists:seq(1, Size),
    {_, [A | B] = Words} = State = rand_nif_mirror:seed_s(exsss, Size),
    Random =
        case Size =:= 1 andalso Era =:= sparing of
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
        case Era of
            skipping -> Ascending;
            _ -> lists:reverse(Ascending)
        end,
    Cases =
        [{random, [], Random}, {shuffle, [], [Shuffled | After]}] ++
            [{take_random, [K], rand_nif_reservoir:take(Era, Size, K, A, B)} || K <- [1, 3, 200]],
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
