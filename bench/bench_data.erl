%% Shuffling, sampling and choosing from people's own data, against NumPy and oneMKL.
-module(bench_data).

-export([run/0]).

-include("bench.hrl").

-define(COUNT, 100000).
-define(NUMPY, ["PCG64", "SFC64"]).
-define(MKL, ["SFMT19937", "MCG59"]).

%% The work; its elements; the peer's expressions, on the data `a'; that data; and our call,
%% which a function makes so that its data is built where it runs.
-type row() :: {string(), pos_integer(), string(), string(), fun(() -> call()), targets()}.
-type call() :: fun((rand:state()) -> {term(), rand:state()}).
-type targets() :: {NumPy :: number() | none, Mkl :: number() | none}.

-spec run() -> ok.
run() ->
    Paths = [P || P <- map_get(vector_paths, rand_nif:info()), P =/= sse4],
    Nodes = [{P, bench_node:start([], [{"RAND_NIF_VECTOR_PATH", atom_to_list(P)}])} || P <- Paths],
    {Python, Version, Generators} = bench_python:open(),
    Names = [atom_to_list(Path) || Path <- Paths],
    bench_timer:heading(
        ["People's own data: ns an element, and times faster than NumPy ", Version, " and oneMKL"],
        ["work", "NumPy ns", "oneMKL ns"] ++ [[Name, " ns"] || Name <- Names] ++
            [[Name, " / NumPy"] || Name <- Names] ++ [[hd(Names), " / oneMKL"]]
    ),
    [race(Row, {Python, Generators}, Nodes) || Row <- rows(), bench_timer:is_selected(element(1, Row))],
    port_close(Python),
    lists:foreach(fun({_, Node}) -> peer:stop(Node) end, Nodes),
    scans().

-spec rows() -> [row()].
rows() ->
    Sizes = [{1000, 2.5, 1.2}, {100000, 2.5, 1.2}, {1000000, 2.5, 1.2}, {10000000, 2, none}],
    Floats = fun(N, Type) -> rand_nif:rows(rand_nif:packed(uniform, N, Type), Type) end,
    Tuple = fun(N) -> list_to_tuple(rand_nif:list(uniform, N)) end,
    With = fun(Make, Call) -> fun() -> Data = Make(), fun(S) -> Call(Data, S) end end end,
    Shuffle = fun rand_nif:packed_shuffle_s/2,
    Shuffled = "rng.permutation(a); a.take(rng.permutation(len(a)), axis=0)",
    Tenth = "rng.choice(a, 100000, replace=False)",
    Choices = "a.take(rng.integers(0, len(a), 100000))",
    [
        {name("packed_shuffle of ~b ~s", [N, Type]), N, Shuffled,
            name("data.random(~b, ~s)", [N, InNumPy]), With(fun() -> Floats(N, Type) end, Shuffle),
            {NumPy, Mkl}}
     || {Type, InNumPy} <- [{f32, "np.float32"}, {f64, "np.float64"}], {N, NumPy, Mkl} <- Sizes
    ] ++
        [
            {name("packed_shuffle of ~b positions", [N]), N, "rng.permutation(a)", name("~b", [N]),
                fun() -> fun(S) -> rand_nif:packed_shuffle_s(N, u32, S) end end, {NumPy, Mkl}}
         || {N, NumPy, Mkl} <- Sizes
        ] ++
        [
            {"packed_shuffle of 60000 rows of 784 bytes", 60000, Shuffled,
                "data.integers(0, 256, (60000, 784), np.uint8)",
                With(fun() -> rand_nif:rows(rand_nif:bytes(60000 * 784), 784) end, Shuffle),
                {1.1, none}},
            {"packed choice of rows", ?COUNT, Choices, "data.random(100000)",
                With(fun() -> Floats(?COUNT, f64) end, fun packed_choice/2), {2, none}},
            {"packed choice of a tuple", ?COUNT, Choices, "data.random(100000)",
                With(fun() -> Tuple(?COUNT) end, fun packed_choice/2), {none, none}},
            {"packed_sample of a tenth", ?COUNT, Tenth, "data.random(1000000)",
                With(fun() -> Floats(10 * ?COUNT, f64) end, fun packed_sample/2), {2, none}},
            {"packed_sample of 10^9", ?COUNT, Tenth, "10**9",
                With(fun() -> 1000000000 end, fun packed_sample/2), {2, none}},
            {"sample of a tenth of a tuple", ?COUNT, Tenth ++ ".tolist()", "data.random(1000000)",
                With(fun() -> Tuple(10 * ?COUNT) end, fun sample/2), {1.5, none}},
            {"sample of 10^9", ?COUNT, Tenth ++ ".tolist()", "10**9",
                With(fun() -> 1000000000 end, fun sample/2), {1.5, none}},
            {"list choice of a tuple", ?COUNT, Choices ++ ".tolist()", "data.random(100000).astype(object)",
                With(fun() -> Tuple(?COUNT) end, fun(T, S) -> rand_nif:list_s({choice, T}, ?COUNT, S) end),
                {1.5, none}},
            {"weighted_choice of 50000 packed weights", 50000, "jobs.pick(rng, a.cumsum())",
                "data.dirichlet(np.ones(50000))",
                With(fun() -> Floats(50000, f64) end, fun rand_nif:weighted_choice_s/2), {3, none}},
            {"packed integers over all 64 bits", ?COUNT, "rng.bit_generator.random_raw(a)", "100000",
                fun() -> fun(S) -> rand_nif:packed_s({uniform_int, 0, 1 bsl 64 - 1}, ?COUNT, u64, S) end end,
                {2, none}}
        ].

-spec packed_choice(rand_nif:population(), rand:state()) -> {binary(), rand:state()}.
packed_choice(Population, State) -> rand_nif:packed_s({choice, Population}, ?COUNT, State).

-spec packed_sample(rand_nif:population(), rand:state()) -> {binary(), rand:state()}.
packed_sample(Population, State) -> rand_nif:packed_sample_s(?COUNT, Population, State).

-spec sample(rand_nif:population(), rand:state()) -> {list(), rand:state()}.
sample(Population, State) -> rand_nif:sample_s(?COUNT, Population, State).

-spec name(string(), list()) -> string().
name(Format, Args) -> lists:flatten(io_lib:format(Format, Args)).

-spec race(row(), {port(), [string()]}, [{atom(), pid()}]) -> ok.
race({Work, Elements, Expression, Data, Make, {OverNumPy, OverMkl}}, {Python, Generators}, Nodes) ->
    Timed = [G || G <- Generators, lists:member(G, ?NUMPY) orelse OverMkl =/= none],
    Peers = [bench_python:expression(Python, G, Data, Expression) || G <- Timed],
    %% As a persistent term, the data is not copied into each round's process.
    [peer:call(N, erlang, apply, [fun() -> persistent_term:put(?MODULE, Make()) end, []], infinity) || {_, N} <- Nodes],
    Loop = fun(Calls) -> (bench_timer:on_state(persistent_term:get(?MODULE)))(Calls) end,
    Ours = [bench_node:contestant(Node, Loop) || {_, Node} <- Nodes],
    {PeerTimes, [Best | _] = OurTimes} = lists:split(length(Peers), bench_timer:race(Peers ++ Ours)),
    [NumPy, Mkl] = [
        bench_python:fastest([T || {G, T} <- lists:zip(Timed, PeerTimes), lists:member(G, Library)])
     || Library <- [?NUMPY, ?MKL]
    ],
    bench_timer:row(
        [Work | [bench_timer:per_value(Times, Elements) || Times <- [NumPy, Mkl | OurTimes]]] ++
            [
                bench_timer:verdict(bench_timer:ratio(NumPy, Times), bench_node:target_on(Path, OverNumPy))
             || {{Path, _}, Times} <- lists:zip(Nodes, OurTimes)
            ] ++
            [case Mkl of none -> none; _ -> bench_timer:verdict(bench_timer:ratio(Mkl, Best), OverMkl) end]
    ).

-spec scans() -> ok.
scans() ->
    bench_timer:heading(
        "`weighted_choice` of a list, against a sum and a scan",
        ["weights", "scan ns", "our ns", "times faster"]
    ),
    lists:foreach(
        fun({Name, Weights}) ->
            {Theirs, Ours, Ratio} = bench_timer:versus(
                ?REPEAT(scan(Weights, rand:uniform() * lists:sum(Weights), 0, 1)),
                ?REPEAT(rand_nif:weighted_choice(Weights))
            ),
            bench_timer:row([Name, Theirs, Ours, bench_timer:verdict(Ratio, 0.95)])
        end,
        [
            {Name, rand_nif:list(Dist, N)}
         || {Kind, Dist} <- [{"floats", uniform}, {"integers", {uniform, 100}}],
            N <- [4, 50, 5000],
            Name <- [name("~b ~s", [N, Kind])],
            bench_timer:is_selected(Name)
        ]
    ).

-spec scan([number()], float(), number(), pos_integer()) -> pos_integer().
scan([Weight | Rest], Target, Before, Position) ->
    case Before + Weight of
        Sum when Sum > Target -> Position;
        Sum -> scan(Rest, Target, Sum, Position + 1)
    end.
