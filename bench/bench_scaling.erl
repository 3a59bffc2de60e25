%% Time and memory as results and dimensions grow, and throughput on two cores.
-module(bench_scaling).

-export([run/0]).

-type draw() :: fun((pos_integer()) -> binary() | list()).

-spec run() -> ok.
run() ->
    bench_timer:heading("Large results", [
        "work", "million", "ns a value", "in user mode", "peak bytes a value beyond the result"
    ]),
    [
        bench_timer:row([
            Name, Count div 1000000 | bench_node:run([], fun() -> large(Draw, Bytes, Count) end)
        ])
     || filelib:is_regular("/proc/self/status"),
        {Name, Bytes, Draw} <- [
            {"bytes, by sevens", 7, fun(Count) -> rand_nif:bytes(7 * Count) end},
            {"packed uniform", 8, fun(Count) -> rand_nif:packed(uniform, Count) end},
            {"packed normal", 8, fun(Count) -> rand_nif:packed(normal, Count) end},
            {"list uniform", 32, fun(Count) -> rand_nif:list(uniform, Count) end},
            {"list uniform, heap sized first", 32, fun list_without_collection/1}
        ],
        Count <- [1000000, 10000000, 100000000]
    ],
    bench_timer:heading("Families of vectors", [
        "family",
        "dimension",
        "first draw, us",
        "later draws, us",
        "packed, ns a number",
        "peak KiB"
    ]),
    [
        bench_timer:row([
            Family, Dimension | bench_node:run([], fun() -> vectors(Family, Dimension) end)
        ])
     || filelib:is_regular("/proc/self/status"),
        Family <- [
            multivariate_normal, dirichlet, unit_sphere, multinomial, multivariate_hypergeometric
        ],
        Dimension <- [10, 100, 1000]
    ],
    bench_timer:heading("Two processes on two cores", ["work", "throughput, times that of one"]),
    [two_cores(Dist, Count) || Dist <- [uniform, normal], Count <- [100000, 1000000]],
    ok.

%% Shows what the call itself takes, apart from the collector's copy.
-spec list_without_collection(pos_integer()) -> list().
list_without_collection(Count) ->
    _ = process_flag(min_heap_size, 5 * Count),
    true = erlang:garbage_collect(),
    rand_nif:list(uniform, Count).

%% User-mode time leaves out the kernel's page faults.
-spec large(draw(), pos_integer(), pos_integer()) -> [float()].
large(Draw, BytesEach, Count) ->
    Once = fun(Values) -> bench_timer:time(fun(_) -> Draw(Values) end, 1) end,
    _ = Once(40000),
    Before = memory("VmRSS"),
    _ = Once(Count),
    Extra = memory("VmHWM") - Before - Count * BytesEach,
    Repeats = max(2, 4000000000 div BytesEach div BytesEach div Count * 8),
    {UserBefore, _} = statistics(runtime),
    Times = [Once(Count) || _ <- lists:seq(1, Repeats)],
    {UserAfter, _} = statistics(runtime),
    [
        bench_timer:median(Times) / Count,
        (UserAfter - UserBefore) * 1.0e6 / Repeats / Count,
        max(0, Extra) / Count
    ].

%% The first draw prepares the distribution. The peak is that of the draws, beyond the parameters.
-spec vectors(atom(), pos_integer()) -> [number()].
vectors(Family, Dimension) ->
    _ = rand_nif:packed(vector_dist(Family, 2), 10000),
    Dist = vector_dist(Family, Dimension),
    true = erlang:garbage_collect(),
    %% Resets the peak.
    ok = file:write_file("/proc/self/clear_refs", "5"),
    Before = memory("VmRSS"),
    Microseconds = fun(Work) ->
        Start = erlang:monotonic_time(nanosecond),
        _ = Work(),
        (erlang:monotonic_time(nanosecond) - Start) / 1000
    end,
    [First | Later] = [Microseconds(fun() -> rand_nif:draw(Dist) end) || _ <- lists:seq(0, 31)],
    Peak = max(0, memory("VmHWM") - Before) div 1024,
    Packed = fun() -> rand_nif:packed(Dist, 1000000 div Dimension) end,
    Bulk = bench_timer:median([Microseconds(Packed) || _ <- lists:seq(1, 9)]),
    [First, bench_timer:median(Later), Bulk / 1000, Peak].

-spec vector_dist(atom(), pos_integer()) -> rand_nif:dist().
vector_dist(multivariate_normal, Dimension) ->
    Places = lists:seq(1, Dimension),
    {multivariate_normal, Places, [[1 / (1 + abs(I - J)) || J <- Places] || I <- Places]};
vector_dist(dirichlet, Dimension) ->
    {dirichlet, lists:seq(1, Dimension)};
vector_dist(unit_sphere, Dimension) ->
    {unit_sphere, Dimension};
vector_dist(multinomial, Dimension) ->
    {multinomial, 100 * Dimension, lists:seq(1, Dimension)};
vector_dist(multivariate_hypergeometric, Dimension) ->
    {multivariate_hypergeometric, lists:duplicate(Dimension, 1000), 100 * Dimension}.

-spec memory(string()) -> integer().
memory(Field) ->
    {ok, Status} = file:read_file("/proc/self/status"),
    {match, [Kilobytes]} = re:run(Status, Field ++ ":\\s*(\\d+)", [{capture, all_but_first, list}]),
    1024 * list_to_integer(Kilobytes).

-spec two_cores(rand_nif:dist(), pos_integer()) -> ok.
two_cores(Dist, Count) ->
    Work = fun() ->
        lists:foreach(fun(_) -> rand_nif:packed(Dist, Count) end, lists:seq(1, 100000000 div Count))
    end,
    Time = fun(Processes) ->
        bench_timer:time(
            fun(_) ->
                Monitors = [element(2, spawn_monitor(Work)) || _ <- lists:seq(1, Processes)],
                [
                    receive
                        {'DOWN', Monitor, _, _, normal} -> ok
                    end
                 || Monitor <- Monitors
                ]
            end,
            1
        )
    end,
    Ratio = bench_timer:median([2 * Time(1) / Time(2) || _ <- lists:seq(1, 9)]),
    bench_timer:row([io_lib:format("packed ~p, ~b a call", [Dist, Count]), Ratio]).
