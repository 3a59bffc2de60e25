%% Times contestants in short interleaved rounds, so that a noisy machine slows
%% them all alike, and prints tables.
-module(bench_timer).

-export([
    race/1,
    local/1,
    on_state/1,
    per_value/2,
    time/2,
    versus/2,
    algorithms/0,
    opaque/1,
    keep/1,
    is_selected/1,
    median/1,
    ratio/2,
    verdict/2,
    heading/2,
    row/1,
    record/4
]).

-export_type([contestant/0, loop/0]).

%% Makes that many calls.
-type loop() :: fun((pos_integer()) -> term()).
%% Makes that many calls, and returns the nanoseconds that they took.
-type contestant() :: fun((pos_integer()) -> number()).

-define(ROUND_NANOSECONDS, 1500000).

%% Each contestant's nanoseconds a call, round by round.
-spec race([contestant()]) -> [[float()]].
race(Contestants) ->
    Sized = [{Contestant, calibrate(Contestant, 1)} || Contestant <- Contestants],
    Repeats = list_to_integer(os:getenv("REPEATS", "21")),
    Rounds = [[Run(Calls) / Calls || {Run, Calls} <- Sized] || _ <- lists:seq(1, Repeats)],
    [[lists:nth(I, Round) || Round <- Rounds] || I <- lists:seq(1, length(Sized))].

%% A round is many calls unless they are slow, so that growing the new process's
%% heap is a small part of it.
-spec calibrate(contestant(), pos_integer()) -> pos_integer().
calibrate(Run, Calls) ->
    case min(Run(Calls), Run(Calls)) of
        Took when Calls >= 64, Took >= ?ROUND_NANOSECONDS -> Calls;
        Took when Calls >= 2, Took >= 5 * ?ROUND_NANOSECONDS -> Calls;
        Took when Took >= 20 * ?ROUND_NANOSECONDS -> Calls;
        _ -> calibrate(Run, Calls * 2)
    end.

%% The peer's and our nanoseconds a call, and how many times faster we are.
-spec versus(loop(), loop()) -> {float(), float(), float()}.
versus(Peer, Loop) ->
    [Theirs, Ours] = race([local(Peer), local(Loop)]),
    {median(Theirs), median(Ours), ratio(Theirs, Ours)}.

-spec algorithms() -> [rand:builtin_alg(), ...].
algorithms() -> [exsss, exro928ss, exrop, exs1024s, exsp, exs64, exsplus, exs1024].

%% Keeps the compiler from folding a constant into a peer's arithmetic.
-spec opaque(Term) -> Term.
opaque(Term) ->
    Term.

%% ONLY is a regular expression, for tuning one row.
-spec is_selected(iodata()) -> boolean().
is_selected(Name) ->
    re:run(Name, os:getenv("ONLY", "")) =/= nomatch.

-spec local(loop()) -> contestant().
local(Loop) ->
    fun(Calls) -> time(Loop, Calls) end.

%% Threads a state through the calls.
-spec on_state(fun((rand:state()) -> {term(), rand:state()})) -> loop().
on_state(Draw) ->
    Loop = fun
        Loop(0, _) -> ok;
        Loop(N, State) -> Loop(N - 1, element(2, Draw(State)))
    end,
    fun(Calls) -> Loop(Calls, rand_nif:seed_s(exsss, 1)) end.

-spec per_value([float()] | none, pos_integer()) -> float() | none.
per_value(none, _) -> none;
per_value(Rounds, Values) -> median(Rounds) / Values.

%% In a new process, which has the default heap.
-spec time(loop(), pos_integer()) -> integer().
time(Loop, Calls) ->
    Caller = self(),
    Pid = spawn_link(fun() ->
        Start = erlang:monotonic_time(nanosecond),
        _ = Loop(Calls),
        Caller ! {self(), erlang:monotonic_time(nanosecond) - Start}
    end),
    receive
        {Pid, Nanoseconds} -> Nanoseconds
    end.

-spec median([number(), ...]) -> number().
median(Values) ->
    lists:nth(length(Values) div 2 + 1, lists:sort(Values)).

%% How many times faster: the median of the rounds' ratios.
-spec ratio(Peer :: [float()], Ours :: [float()]) -> float().
ratio(Peer, Ours) ->
    median(lists:zipwith(fun erlang:'/'/2, Peer, Ours)).

-spec verdict(float(), number() | none) -> iolist().
verdict(Ratio, Target) when Target =/= none, round(Ratio * 100) < round(Target * 100) ->
    io_lib:format("~.2f (miss)", [Ratio]);
verdict(Ratio, _) ->
    io_lib:format("~.2f", [Ratio]).

-spec heading(iodata(), [term()]) -> ok.
heading(Title, Columns) ->
    io:format("~n### ~ts~n~n", [Title]),
    row(Columns),
    row(["---" || _ <- Columns]).

-spec row([term()]) -> ok.
row(Cells) ->
    io:format("| ~ts |~n", [lists:join(" | ", lists:map(fun cell/1, Cells))]).

-spec cell(term()) -> iodata().
cell(none) -> "";
cell(X) when is_float(X), X < 10 -> io_lib:format("~.2f", [X]);
cell(X) when is_float(X), X < 1000 -> io_lib:format("~.1f", [X]);
cell(X) when is_number(X) -> integer_to_list(round(X));
cell(X) when is_atom(X) -> atom_to_list(X);
cell(Text) -> Text.

%% For the chart.
-spec record(iodata(), iodata(), atom(), float()) -> ok.
record(Work, Peer, Path, Ratio) ->
    ok = file:write_file(
        "ratios.tsv", io_lib:format("~ts\t~ts\t~s\t~f~n", [Work, Peer, Path, Ratio]), [append]
    ).

%% A remote call, so that the compiler cannot drop the arithmetic of an unused value.
-spec keep(term()) -> ok.
keep(_) ->
    ok.
