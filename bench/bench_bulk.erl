%% Bulk draws on each vector path, against NumPy, oneMKL, SciPy and `crypto'. A VM has one
%% path, so each gets a VM of its own.
-module(bench_bulk).

-export([run/0]).

-import(bench_node, [contestant/2, target_on/2]).
-import(bench_timer, [on_state/1, per_value/2]).

-define(COUNT, 100000).
-define(LARGE, 10000000).

-spec run() -> ok.
run() ->
    Paths = map_get(vector_paths, rand_nif:info()),
    Nodes = [
        {Path, bench_node:start([], [{"RAND_NIF_VECTOR_PATH", atom_to_list(Path)}])}
     || Path <- Paths
    ],
    {Python, Version, Generators} = bench_python:open(),
    Names = [atom_to_list(Path) || Path <- Paths],
    bench_timer:heading(
        [
            "`packed`, 100,000 values: ns a value, and times faster than NumPy ",
            Version,
            " and oneMKL"
        ],
        ["family", "NumPy ns", "oneMKL ns"] ++ [[Name, " ns"] || Name <- Names] ++
            [[Name, " / NumPy"] || Name <- Names] ++ [[hd(Names), " / oneMKL"]]
    ),
    case lists:append([family(Row, {Python, Generators}, Nodes) || Row <- bench_families:rows()]) of
        [] ->
            ok;
        OverMkl ->
            Mean = math:exp(lists:sum(lists:map(fun math:log/1, OverMkl)) / length(OverMkl)),
            io:format("~nAgainst oneMKL, the geometric mean is ~s.~n", [
                bench_timer:verdict(Mean, 2)
            ])
    end,

    bench_timer:heading(
        "Other peers",
        ["work", "peer ns"] ++ [[Name, " ns"] || Name <- Names] ++ ["target"] ++
            [[Name, " times faster"] || Name <- Names]
    ),
    %% A new VM each time, because one that has freed such a result has its pages at hand.
    Fresh = fun(Calls) -> [rand_nif:packed(uniform, ?LARGE) || _ <- lists:seq(1, Calls)] end,
    NumPy = [
        bench_python:contestant(Python, Generator, -1, ?LARGE, "random()")
     || Generator <- ["PCG64", "SFC64"]
    ],
    InNewVm = fun(Calls) ->
        bench_node:run([], fun() ->
            _ = rand_nif:packed(uniform, ?COUNT),
            bench_timer:time(Fresh, Calls)
        end)
    end,
    race(
        {"ten million floats, kept", "NumPy", 1.5, ?LARGE},
        NumPy,
        [{hd(Paths), InNewVm}],
        length(Paths)
    ),
    Bytes = on_state(fun(S) -> rand_nif:bytes_s(65536, S) end),
    Crypto = bench_timer:local(on_state(fun(S) -> {crypto:strong_rand_bytes(65536), S} end)),
    compare({"bytes(65536)", "crypto", 1.5, 65536}, [Crypto], Bytes, Nodes),
    Rand = bench_timer:local(on_state(fun(S) -> rand:bytes_s(65536, S) end)),
    compare({"bytes(65536)", "rand", 40, 65536}, [Rand], Bytes, Nodes),
    Scalar = contestant(proplists:get_value(portable, Nodes), packed(uniform)),
    compare({"packed uniform", "our scalar path", 3, ?COUNT}, [Scalar], packed(uniform), Nodes),
    Jump = bench_timer:local(on_state(fun(S) -> {ok, rand:jump(S)} end)),
    Advance = on_state(fun(S) -> {ok, rand_nif:advance_s(1 bsl 100, S)} end),
    compare({"advance by 2^100", "rand:jump/1", 0.02, 1}, [Jump], Advance, Nodes),

    port_close(Python),
    lists:foreach(fun({_, Node}) -> peer:stop(Node) end, Nodes).

%% Returns the best path's ratio to oneMKL, if that has the family.
-spec family({rand_nif:dist(), string()}, {port(), [string()]}, [{atom(), pid()}]) -> [float()].
family({Dist, Call}, {Python, Generators}, Nodes) ->
    All = [
        {Generator, bench_python:contestant(Python, Generator, 1, ?COUNT, Call)}
     || Generator <- Generators
    ],
    {Able, Peers} = lists:unzip([Peer || {_, Run} = Peer <- All, Run(0) =/= none]),
    {PeerTimes, Ours} = lists:split(
        length(Peers), bench_timer:race(Peers ++ [contestant(Node, packed(Dist)) || {_, Node} <- Nodes])
    ),
    [NumPy, Mkl] = [
        bench_python:fastest([
            Times
         || {Generator, Times} <- lists:zip(Able, PeerTimes), lists:member(Generator, Library)
        ])
     || Library <- [["PCG64", "SFC64"], ["SFMT19937", "MCG59"]]
    ],
    Name = bench_families:name(Dist),
    Verdict = fun
        (_, none, _, _, _) ->
            none;
        (Peer, Theirs, Path, Times, Target) ->
            bench_timer:record(Name, Peer, Path, bench_timer:ratio(Theirs, Times)),
            bench_timer:verdict(bench_timer:ratio(Theirs, Times), Target)
    end,
    [{Best, BestTimes} | _] = ByPath = lists:zip([Path || {Path, _} <- Nodes], Ours),
    bench_timer:row(
        [Name] ++ [per_value(Times, ?COUNT) || Times <- [NumPy, Mkl | Ours]] ++
            [
                Verdict("NumPy", NumPy, Path, Times, over_numpy(Dist, Path))
             || {Path, Times} <- ByPath
            ] ++
            [Verdict("oneMKL", Mkl, Best, BestTimes, over_mkl(Dist))]
    ),
    [bench_timer:ratio(Mkl, BestTimes) || Mkl =/= none].

-spec over_mkl(rand_nif:dist()) -> number().
over_mkl({geometric, _}) -> 0.85;
over_mkl(_) -> 1.

-spec over_numpy(rand_nif:dist(), atom()) -> number() | none.
over_numpy(Dist, avx512) when Dist =:= uniform; Dist =:= normal -> 5;
over_numpy(Dist, avx512) when element(1, Dist) =:= uniform; element(1, Dist) =:= uniform_int -> 3;
over_numpy({truncated_normal, _, _, _, _}, Path) -> target_on(Path, 10);
over_numpy(_, avx512) -> 2.5;
over_numpy(_, Path) -> target_on(Path, 2).

-spec compare(tuple(), [bench_timer:contestant()], bench_timer:loop(), [{atom(), pid()}]) -> ok.
compare(Work, Peers, Loop, Nodes) ->
    race(Work, Peers, [{Path, contestant(Node, Loop)} || {Path, Node} <- Nodes], length(Nodes)).

%% Against the fastest of Peers, in nanoseconds a value.
-spec race(
    tuple(), [bench_timer:contestant()], [{atom(), bench_timer:contestant()}], pos_integer()
) -> ok.
race({Work, PeerName, Target, Values}, Peers, Ours, Columns) ->
    case bench_timer:is_selected(Work) of
        true ->
            {Paths, Contestants} = lists:unzip(Ours),
            {PeerTimes, OurTimes} = lists:split(
                length(Peers), bench_timer:race(Peers ++ Contestants)
            ),
            {Peer, Blanks} = {
                bench_python:fastest(PeerTimes), lists:duplicate(Columns - length(Ours), none)
            },
            Ratios = lists:zip(Paths, [bench_timer:ratio(Peer, Times) || Times <- OurTimes]),
            [bench_timer:record(Work, PeerName, Path, Ratio) || {Path, Ratio} <- Ratios],
            bench_timer:row(
                [[Work, " / ", PeerName]] ++
                    [per_value(Rounds, Values) || Rounds <- [Peer | OurTimes]] ++ Blanks ++
                    [Target] ++
                    [bench_timer:verdict(Ratio, target_on(Path, Target)) || {Path, Ratio} <- Ratios] ++
                    Blanks
            );
        false ->
            ok
    end.

-spec packed(rand_nif:dist()) -> bench_timer:loop().
packed(Dist) ->
    on_state(fun(State) -> rand_nif:packed_s(Dist, ?COUNT, State) end).
