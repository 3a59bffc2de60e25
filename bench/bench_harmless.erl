%% What the optimiser costs where it has little to gain: on every generator, at every length.
-module(bench_harmless).

-export([run/0, table/2]).

-spec run() -> ok.
run() ->
    table("Awkward code", bench_optimiser:builds(bench_awkward)).

%% Each module's all/1 takes the rounds, and gives each row's name and a fun.
-spec table(string(), bench_optimiser:builds()) -> ok.
table(Title, Builds) ->
    Sizes = [
        list_to_integer(N)
     || N <- string:lexemes(os:getenv("ROUNDS", "0 1 2 4 9 20 2000"), " ")
    ],
    bench_timer:heading(
        [Title, ": times faster with the optimiser, at the worst length"],
        ["code" | [Name || {Name, _} <- states()]]
    ),
    Shapes = [
        {Name, Size, {Theirs, Ours}}
     || Size <- Sizes,
        {Plain, Optimised} <- Builds,
        {{Name, Theirs}, {_, Ours}} <- lists:zip(Plain:all(Size), Optimised:all(Size)),
        bench_timer:is_selected(Name)
    ],
    Worst = fun(Name, State) ->
        {Ratio, Size} = lists:min([
            {ratio(Pairs, State), Size}
         || Size <- Sizes,
            [_ | _] = Pairs <- [[Pair || {N, S, Pair} <- Shapes, {N, S} =:= {Name, Size}]]
        ]),
        [bench_timer:verdict(Ratio, 0.95), [[" at ", integer_to_list(Size)] || Ratio < 0.945]]
    end,
    lists:foreach(
        fun(Name) -> bench_timer:row([Name | [Worst(Name, State) || {_, State} <- states()]]) end,
        lists:uniq([Name || {Name, _, _} <- Shapes])
    ).

-spec states() -> [{atom(), rand:state() | undefined}].
states() ->
    Next = fun(X) -> {X, (X * 5 + 12345) band (1 bsl 56 - 1)} end,
    [{Alg, rand:seed_s(Alg, 1)} || Alg <- bench_timer:algorithms()] ++
        [{'no seed', undefined}, {'plug-in', {#{type => lcg, bits => 56, next => Next}, 1 bsl 55}}].

%% The lowest of many figures is mostly noise, so a low one is the median of three.
-spec ratio([{fun(() -> term()), fun(() -> term())}, ...], rand:state() | undefined) -> float().
ratio(Pairs, State) ->
    Loops = [{loop(Theirs, State), loop(Ours, State)} || {Theirs, Ours} <- Pairs],
    Measure = fun() -> element(3, bench_optimiser:versus(Loops)) end,
    case Measure() of
        Low when Low < 0.95 -> bench_timer:median([Low, Measure(), Measure()]);
        Ratio -> Ratio
    end.

%% In the smallest heap, a few more live words can double the collections, either way.
-spec loop(fun(() -> term()), rand:state() | undefined) -> bench_timer:loop().
loop(Run, State) ->
    fun(Calls) ->
        _ = process_flag(min_heap_size, 2000),
        _ = put(rand_seed, State),
        case State of
            undefined -> repeat(Calls, fun() -> Run(), erase(rand_seed) end);
            _ -> repeat(Calls, Run)
        end
    end.

-spec repeat(non_neg_integer(), fun(() -> term())) -> ok.
repeat(0, _) ->
    ok;
repeat(Calls, Run) ->
    _ = Run(),
    repeat(Calls - 1, Run).
