%% Bulk draws on each vector path, against NumPy and `crypto'. A VM has one
%% path, so each gets a VM of its own.
-module(bench_bulk).

-export([run/0]).

-define(COUNT, 100000).

-spec run() -> ok.
run() ->
    Paths = map_get(vector_paths, rand_nif:info()),
    Nodes = [
        {Path, bench_node:start([], [{"RAND_NIF_VECTOR_PATH", atom_to_list(Path)}])}
     || Path <- Paths
    ],
    Python = open_port(
        {spawn_executable, os:getenv("BENCH_PYTHON")},
        [{args, [os:getenv("BENCH_NUMPY_PEER")]}, {line, 80}]
    ),
    Columns =
        ["work", "peer ns"] ++ [[atom_to_list(Path), " ns"] || Path <- Paths] ++ ["target"] ++
            [[atom_to_list(Path), " times faster"] || Path <- Paths],
    bench_timer:heading(["`packed`, 100,000 values, against NumPy ", answer(Python)], Columns),
    [
        against_numpy(Row, Python, Nodes)
     || {Name, _, _, _} = Row <- rows(), re:run(Name, os:getenv("ONLY", "")) =/= nomatch
    ],

    bench_timer:heading("Other peers", Columns),
    Bytes = repeat(fun(S) -> rand_nif:bytes_s(65536, S) end),
    Crypto = bench_timer:local(repeat(fun(S) -> {crypto:strong_rand_bytes(65536), S} end)),
    compare({"bytes(65536)", "crypto", 1.5, 65536}, [Crypto], Bytes, Nodes),
    Rand = bench_timer:local(repeat(fun(S) -> rand:bytes_s(65536, S) end)),
    compare({"bytes(65536)", "rand", 40, 65536}, [Rand], Bytes, Nodes),
    Scalar = on(proplists:get_value(portable, Nodes), packed(uniform)),
    compare({"packed uniform", "our scalar path", 3, ?COUNT}, [Scalar], packed(uniform), Nodes),
    Jump = bench_timer:local(repeat(fun(S) -> {ok, rand:jump(S)} end)),
    Advance = repeat(fun(S) -> {ok, rand_nif:advance_s(1 bsl 100, S)} end),
    compare({"advance by 2^100", "rand:jump/1", 0.02, 1}, [Jump], Advance, Nodes),

    port_close(Python),
    lists:foreach(fun({_, Node}) -> peer:stop(Node) end, Nodes).

-spec rows() -> [{string(), rand_nif:dist(), NumPyCall :: string(), number() | none}].
rows() ->
    [
        {"uniform", uniform, "random", 5},
        {"normal", normal, "standard_normal", 5},
        {"{uniform, 1000}", {uniform, 1000}, "integers 1 1001", 3},
        {"uniform_real", uniform_real, "random", none},
        {"{exponential, 1}", {exponential, 1}, "standard_exponential", 1.5},
        {"{gamma, 2.5, 1}", {gamma, 2.5, 1}, "standard_gamma 2.5", 1.5},
        {"{gamma, 0.5, 1}", {gamma, 0.5, 1}, "standard_gamma 0.5", 1.5},
        {"{poisson, 4}", {poisson, 4}, "poisson 4", 1.5},
        {"{poisson, 100}", {poisson, 100}, "poisson 100", 1.5},
        {"{poisson, 10000}", {poisson, 10000}, "poisson 10000", 1.5},
        {"{binomial, 20, 0.3}", {binomial, 20, 0.3}, "binomial 20 0.3", 1.5},
        {"{binomial, 1000, 0.3}", {binomial, 1000, 0.3}, "binomial 1000 0.3", 1.5},
        {"{binomial, 100000, 0.3}", {binomial, 100000, 0.3}, "binomial 100000 0.3", 1.5},
        {"1,000 weights", rand_nif:weighted(lists:seq(1, 1000)), "choice 1000", 1.5}
    ].

-spec against_numpy(tuple(), port(), [{atom(), pid()}]) -> ok.
against_numpy({Name, Dist, Call, Target}, Python, Nodes) ->
    NumPy = [
        fun(Calls) ->
            port_command(Python, io_lib:format("~s ~b ~s~n", [BitGenerator, Calls, Call])),
            list_to_integer(answer(Python))
        end
     || BitGenerator <- ["PCG64", "SFC64"]
    ],
    compare({["packed ", Name], "NumPy", Target, ?COUNT}, NumPy, packed(Dist), Nodes).

%% Against the fastest of Peers, in nanoseconds a value.
-spec compare(tuple(), [bench_timer:contestant()], bench_timer:loop(), [{atom(), pid()}]) -> ok.
compare({Work, PeerName, Target, Values}, Peers, Loop, Nodes) ->
    Times = bench_timer:race(Peers ++ [on(Node, Loop) || {_, Node} <- Nodes]),
    {PeerTimes, OurTimes} = lists:split(length(Peers), Times),
    {_, Peer} = lists:min([{bench_timer:median(Rounds), Rounds} || Rounds <- PeerTimes]),
    Ratios = [
        {Path, bench_timer:ratio(Peer, Ours)}
     || {{Path, _}, Ours} <- lists:zip(Nodes, OurTimes)
    ],
    [bench_timer:record(Work, PeerName, Path, Ratio) || {Path, Ratio} <- Ratios],
    bench_timer:row(
        [[Work | [[" / ", PeerName] || PeerName =/= "NumPy"]]] ++
            [bench_timer:median(Rounds) / Values || Rounds <- [Peer | OurTimes]] ++
            [[io_lib:format("~p", [Target]) || Target =/= none]] ++
            [bench_timer:verdict(Ratio, target_on(Path, Target)) || {Path, Ratio} <- Ratios]
    ).

-spec target_on(atom(), number() | none) -> number() | none.
target_on(portable, _) -> none;
target_on(_, Target) -> Target.

-spec packed(rand_nif:dist()) -> bench_timer:loop().
packed(Dist) ->
    repeat(fun(State) -> rand_nif:packed_s(Dist, ?COUNT, State) end).

-spec repeat(fun((rand:state()) -> {term(), rand:state()})) -> bench_timer:loop().
repeat(Draw) ->
    Loop = fun
        Loop(0, _) -> ok;
        Loop(N, State) -> Loop(N - 1, element(2, Draw(State)))
    end,
    fun(Calls) -> Loop(Calls, rand_nif:seed_s(exsss, 1)) end.

-spec on(pid(), bench_timer:loop()) -> bench_timer:contestant().
on(Node, Loop) ->
    fun(Calls) -> peer:call(Node, bench_timer, time, [Loop, Calls], infinity) end.

-spec answer(port()) -> string().
answer(Python) ->
    receive
        {Python, {data, {eol, Line}}} -> Line
    after 60000 -> error(numpy_did_not_answer)
    end.
