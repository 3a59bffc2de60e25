%% The choices and samples that must never change, and their recorder. It uses only what 0.4.0 has.
-module(chosen_cases).

-export([states/0, results/0, record/0, range/3, populations/0]).

states() -> support:states() ++ plug_ins:repeatable().

%% On both sides of each change of method.
calls() ->
    Seq = fun(Size) -> lists:seq(1, Size) end,
    Populations = fun(Size) ->
        [
            {integer, Size},
            {tuple, list_to_tuple([I / 8 || I <- Seq(Size)])},
            {list, [I - 9 || I <- Seq(Size)]},
            {range, range(7, 7 - 3 * (Size - 1), -3)},
            {weighted, rand_nif:weighted([{-I, I rem 7 + 1} || I <- Seq(Size)])}
        ]
    end,
    Sized = [
        {{Kind, Size}, Population, lists:usort([min(K, Size) || K <- Counts])}
     || {Size, Counts} <- [{1, [0, 1]}, {30, [2, 16, 17, 23, 24, 30]}, {16000, [100, 1332, 1334, 16000]}],
        {Kind, Population} <- Populations(Size)
    ],
    Huge = [
        {{integer, Size}, Size, [3, 700]}
     || Bits <- [30, 37, 57, 58, 63, 64, 90], Size <- [1 bsl Bits - 1, 1 bsl Bits + 1]
    ],
    [
        {{Function, Name}, [{Function, Args(K)} || K <- Counts]}
     || {Name, Population, Counts} <- Sized ++ Huge,
        {Function, Args} <- [
            {sample_s, fun(K) -> [K, Population] end},
            {list_s, fun(K) -> [{choice, Population}, K] end},
            {packed_s, fun(K) -> [{choice, Population}, K] end}
        ]
    ] ++ [{permutation_s, [{permutation_s, [N]} || N <- [0, 3, 4, 5, 1000]]}].

%% A digest of the values and the final states, or of the errors, on every generator.
results() ->
    [
        {Name,
            erlang:phash2([
                case support:outcome(fun() -> apply(rand_nif, Function, Args ++ [State]) end) of
                    {returned, {Values, After}} -> {Values, element(1, rand:uniform_s(1 bsl 40, After)), next(After)};
                    Raised -> Raised
                end
             || {Function, Args} <- Calls, State <- states()
            ])}
     || {Name, Calls} <- calls()
    ].

%% crypto's state holds a reference, so a state is told by what follows it.
next({#{next := Next}, AlgState}) -> element(1, Next(AlgState)).

record() ->
    io:format("%% From chosen_cases:results/0. Lines may be added, never changed.~n"),
    [io:format("~w.~n", [Result]) || Result <- results()].

range(First, Last, Step) ->
    #{'__struct__' => 'Elixir.Range', first => First, last => Last, step => Step}.

populations() ->
    Ten = lists:seq(1, 10),
    [
        {Ten, Ten},
        {10, Ten},
        {list_to_tuple(Ten), Ten},
        {{weighted, b, c}, [weighted, b, c]},
        {[none], [none]},
        {range(3, 40, 4), lists:seq(3, 40, 4)},
        {range(5, -30, -7), lists:seq(5, -30, -7)},
        {range(1 bsl 70, 1 bsl 70 + 2, 1), lists:seq(1 bsl 70, 1 bsl 70 + 2)}
    ].
