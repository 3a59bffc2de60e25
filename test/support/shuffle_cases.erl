%% The shuffles that are checked on hosts without rand:shuffle/1, and their recorder.
-module(shuffle_cases).

-export([results/1, record/0]).

%% A digest of 20 shuffles in a row and of the state after them, for each case.
results(Module) ->
    States =
        lists:zip(support:algs(), support:states()) ++ lists:keydelete(dummy, 1, plug_ins:all()),
    [
        {Name, [
            {Length, digest(Module, Length, State)}
         || Length <- [0, 1, 2, 3, 4, 5, 9, 28, 29, 30, 52, 62, 1000]
        ]}
     || {Name, State} <- States
    ] ++
        [
            {long, [
                {Length, digest(Module, Length, hd(support:states()))}
             || Length <- [20000, 70000]
            ]}
        ].

digest(Module, Length, State) ->
    List = lists:seq(1, Length),
    {Shuffles, {_, AlgState}} = support:singles(fun(S) -> Module:shuffle_s(List, S) end, 20, State),
    erlang:phash2({Shuffles, AlgState}).

%% `make record-shuffles', on OTP 29.
record() ->
    io:format("%% Recorded from rand:shuffle_s/2 of OTP ~b by shuffle_cases:record/0.~n", [
        support:otp()
    ]),
    [io:format("~w.~n", [Result]) || Result <- results(rand)].
