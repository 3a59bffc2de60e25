%% With one scheduler: the longest that a load holds it, and how late that makes
%% a 1 ms ticker.
-module(bench_latency).

-export([run/0]).

-define(TICKS, 1000).

%% Makes its input, and returns one round of work.
-type load() :: fun(() -> fun(() -> term())).

-spec run() -> ok.
run() ->
    Figures = ["longest hold", "late, median", "99%", "most"],
    bench_timer:heading("One scheduler under load, in ms: ours, then `rand`", [
        "load" | Figures ++ Figures
    ]),
    lists:foreach(
        fun({Name, Ours, Theirs}) -> bench_timer:row([Name | measure(Ours) ++ measure(Theirs)]) end,
        loads()
    ).

-spec loads() -> [{string(), load(), load() | none}].
loads() ->
    Call = fun(Module, Function, Args) ->
        fun() -> fun() -> apply(Module, Function, Args) end end
    end,
    Both = fun(Name, Function, Args) ->
        {Name, Call(rand_nif, Function, Args), Call(rand, Function, Args)}
    end,
    OnList = fun(Module, Function, Length) ->
        fun() ->
            List = lists:seq(1, Length),
            fun() -> Module:Function(List) end
        end
    end,
    Shuffle = fun(Name, Length) ->
        {Name, OnList(rand_nif, shuffle, Length), if_rand_shuffles(OnList(rand, shuffle, Length))}
    end,
    Normals = fun(Count) ->
        fun() -> fun() -> [rand:normal() || _ <- lists:seq(1, Count)] end end
    end,
    [
        {"none", Call(timer, sleep, [1000]), none},
        Both("bytes(1 MiB)", bytes, [1 bsl 20]),
        Both("bytes(100 MB)", bytes, [100000000]),
        Both("uniform(2^500000)", uniform, [1 bsl 500000]),
        {"list normal, 15,000", Call(rand_nif, list, [normal, 15000]), Normals(15000)},
        {"list normal, 1 million", Call(rand_nif, list, [normal, 1000000]), Normals(1000000)},
        Shuffle("shuffle, 10,000", 10000),
        Shuffle("shuffle, 1 million", 1000000),
        {"packed normal, 100,000", Call(rand_nif, packed, [normal, 100000]), none},
        {"packed zipf, 2,000", Call(rand_nif, packed, [{zipf, 1000, 1.5}, 2000]), none},
        {"weighted, 10,000", OnList(rand_nif, weighted, 10000), none},
        {"advance(2^100)", Call(rand_nif, advance, [1 bsl 100]), none},
        {"streams(1000)", Call(rand_nif, streams, [1000]), fun() ->
            fun() -> [rand:jump() || _ <- lists:seq(1, 1000)] end
        end}
    ].

-spec if_rand_shuffles(load()) -> load() | none.
if_rand_shuffles(Load) ->
    case lists:member({shuffle, 1}, rand:module_info(exports)) of
        true -> Load;
        false -> none
    end.

-spec measure(load() | none) -> [term()].
measure(none) ->
    [none, none, none, none];
measure(Load) ->
    bench_node:run(["+S", "1"], fun() ->
        Ticker = self(),
        Worker = spawn(fun() ->
            Round = Load(),
            _ = Round(),
            Ticker ! ready,
            (fun Loop() ->
                _ = Round(),
                Loop()
            end)()
        end),
        receive
            ready -> erlang:system_monitor(self(), [{long_schedule, 1}])
        end,
        Late = lists:sort([lateness() || _ <- lists:seq(1, ?TICKS)]),
        _ = erlang:system_monitor(undefined),
        exit(Worker, kill),
        [
            longest_hold(Worker)
            | [lists:nth(?TICKS * Percent div 100, Late) || Percent <- [50, 99, 100]]
        ]
    end).

%% A timer fires at the start of a millisecond, so aim for one.
-spec lateness() -> float().
lateness() ->
    Due = erlang:monotonic_time(millisecond) + 1,
    Timer = erlang:start_timer(Due, self(), tick, [{abs, true}]),
    receive
        {timeout, Timer, tick} -> erlang:monotonic_time(microsecond) / 1000 - Due
    end.

%% The monitor counts whole milliseconds, and reports nothing shorter than one.
-spec longest_hold(pid()) -> pos_integer() | string().
longest_hold(Worker) ->
    {messages, Messages} = process_info(self(), messages),
    case
        [
            proplists:get_value(timeout, Info)
         || {monitor, Pid, long_schedule, Info} <- Messages, Pid =:= Worker
        ]
    of
        [] -> "under 1";
        Holds -> lists:max(Holds)
    end.
