%% What the optimiser costs where it has little to gain: on every generator, at every length.
-module(bench_harmless).

-export([run/0, table/3]).

-spec run() -> ok.
run() ->
    table("Awkward code", bench_awkward, bench_optimiser:optimised(bench_awkward)).

%% Each module's all/1 takes the rounds, and gives each row's name and a fun.
-spec table(string(), Plain :: module(), Optimised :: module()) -> ok.
table(Title, Plain, Optimised) ->
    Sizes = [
        list_to_integer(N)
     || N <- string:lexemes(os:getenv("ROUNDS", "0 1 2 4 9 20 2000"), " ")
    ],
    bench_timer:heading(
        [Title, ": times faster with the optimiser, at the worst length"],
        ["code" | [Name || {Name, _} <- states()]]
    ),
    Builds = [{Size, Plain:all(Size), Optimised:all(Size)} || Size <- Sizes],
    Worst = fun(Name, State) ->
        {Ratio, Size} = lists:min([
            {ratio(Theirs, Ours, State), Size}
         || {Size, Written, Quicker} <- Builds,
            {{Shape, Theirs}, {_, Ours}} <- lists:zip(Written, Quicker),
            Shape =:= Name
        ]),
        [bench_timer:verdict(Ratio, 0.95), [[" at ", integer_to_list(Size)] || Ratio < 0.945]]
    end,
    lists:foreach(
        fun(Name) -> bench_timer:row([Name | [Worst(Name, State) || {_, State} <- states()]]) end,
        lists:uniq([
            Name
         || {_, Written, _} <- Builds, {Name, _} <- Written, bench_timer:is_selected(Name)
        ])
    ).

-spec states() -> [{atom(), rand:state() | undefined}].
states() ->
    Next = fun(X) -> {X, (X * 5 + 12345) band (1 bsl 56 - 1)} end,
    [{Alg, rand:seed_s(Alg, 1)} || Alg <- rand_nif_handler:algorithms()] ++
        [{'no seed', undefined}, {'plug-in', {#{type => lcg, bits => 56, next => Next}, 1 bsl 55}}].

%% The lowest of many figures is mostly noise, so a low one is the median of three.
-spec ratio(fun(() -> term()), fun(() -> term()), rand:state() | undefined) -> float().
ratio(Theirs, Ours, State) ->
    Measure = fun() -> element(3, bench_timer:versus(loop(Theirs, State), loop(Ours, State))) end,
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
