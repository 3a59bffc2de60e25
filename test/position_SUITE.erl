%% advance and streams.
-module(position_SUITE).

-compile([export_all, nowarn_export_all]).

-include_lib("stdlib/include/assert.hrl").

all() ->
    [
        advance_equals_stepping,
        advance_goes_back,
        advance_continues_as_jump,
        huge_steps,
        streams,
        errors,
        one_job_three_ways
    ].

advance_equals_stepping(_) ->
    [
        ?assertEqual(
            step(Steps, Start), support:natively(fun() -> rand_nif:advance_s(Steps, Start) end)
        )
     || State <- support:states(),
        Start <- [step(Turned, State) || Turned <- [0, 1, 14, 15]],
        Steps <- lists:seq(0, 33) ++ [1024, 5000]
    ].

advance_goes_back(_) ->
    [
        ?assertEqual(Start, rand_nif:advance_s(-Steps, step(Steps, Start)))
     || State <- support:states(),
        Start <- [State, step(7, State)],
        Steps <- lists:seq(0, 33) ++ [5000]
    ].

advance_continues_as_jump(_) ->
    [
        ?assertEqual(
            ahead(rand:jump(State)), ahead(rand_nif:advance_s(1 bsl jump_bits(State), State))
        )
     || {#{jump := _}, _} = State <- support:states()
    ].

%% Steps add up, in the state term too, however far beyond the period they go.
huge_steps(_) ->
    [
        begin
            There = rand_nif:advance_s(Steps, State),
            ?assertEqual(step(20, There), rand_nif:advance_s(Steps + 20, State)),
            ?assertEqual(State, rand_nif:advance_s(-Steps, There))
        end
     || State <- support:states(), Steps <- [1 bsl 100 + 7, 1 bsl 1024 - 1, 3 bsl 50000]
    ],
    {_, AlgState} = Start = rand_nif:seed(exsss, 1),
    ?assertMatch({_, AlgState}, rand_nif:advance(1 bsl 116 - 1)),
    ?assertEqual(step(3, Start), rand_nif:advance(3)),
    ?assertEqual(step(3, Start), get(rand_seed)).

streams(_) ->
    [
        begin
            Expected = support:singles(fun(S) -> {S, rand:jump(S)} end, K, Start),
            ?assertEqual(Expected, support:natively(fun() -> rand_nif:streams_s(K, Start) end)),
            rand:seed(Start),
            ?assertEqual(Expected, {rand_nif:streams(K), get(rand_seed)})
        end
     || {#{jump := _}, _} = State <- support:states(),
        Start <- [State, step(5, State)],
        K <- [0, 1, 2, 40]
    ].

errors(_) ->
    State = rand_nif:seed(exs64, 1),
    ?assertError(not_implemented, rand_nif:streams(2)),
    [?assertError(badarg, rand_nif:F(Bad)) || F <- [advance, streams], Bad <- [1.0, a]],
    ?assertError(badarg, rand_nif:streams(-1)),
    ?assertEqual(State, get(rand_seed)),
    [
        ?assertError(badarg, rand_nif:advance_s(1, Bad))
     || Bad <- [nope, rand:seed_s({exsss, [-1 | 1]})]
    ].

one_job_three_ways(_) ->
    {Streams, _} = rand_nif:streams_s(8, rand_nif:seed_s(exsss, 314)),
    InOne = lists:map(fun hits/1, Streams),
    ?assert(abs(4 * lists:sum(InOne) / 400000 - math:pi()) < 0.01),
    ?assertEqual(InOne, spread(Streams, [node()])),
    Nodes = [First, Second] = [loopback_node(Port) || Port <- free_ports(2)],
    try
        Names = [support:on(Node, fun erlang:node/0) || Node <- Nodes],
        ?assertEqual(InOne, support:on(First, fun() -> spread(Streams, Names) end)),
        ?assertEqual([hd(Names)], support:on(Second, fun erlang:nodes/0))
    after
        lists:foreach(fun peer:stop/1, Nodes)
    end.

hits(State) ->
    {Points, _} = rand_nif:packed_s(uniform, 100000, State),
    length([hit || <<X:64/float-little, Y:64/float-little>> <= Points, X * X + Y * Y < 1]).

spread(Streams, Nodes) ->
    Requests = [
        erpc:send_request(lists:nth(I rem length(Nodes) + 1, Nodes), ?MODULE, hits, [State])
     || {I, State} <- lists:enumerate(Streams)
    ],
    lists:map(fun erpc:receive_response/1, Requests).

%% No epmd, which would outlive the test and listen on every interface.
loopback_node(Port) ->
    support:start_node(#{
        name => "n" ++ integer_to_list(Port),
        host => "127.0.0.1",
        longnames => true,
        args => [
            "-start_epmd",
            "false",
            "-epmd_module",
            "port_in_name",
            "-setcookie",
            "test" ++ os:getpid(),
            "-kernel",
            "inet_dist_use_interface",
            "{127,0,0,1}"
        ]
    }).

free_ports(Count) ->
    Sockets = [element(2, gen_tcp:listen(0, [{ip, loopback}])) || _ <- lists:seq(1, Count)],
    Ports = [element(2, inet:port(Socket)) || Socket <- Sockets],
    lists:foreach(fun gen_tcp:close/1, Sockets),
    Ports.

step(Steps, {#{next := Next} = Handler, AlgState}) ->
    {Handler, element(2, support:singles(Next, Steps, AlgState))}.

ahead({#{next := Next}, AlgState}) ->
    element(1, support:singles(Next, 40, AlgState)).

jump_bits({_, [_ | _]}) -> 64;
jump_bits(_) -> 512.
