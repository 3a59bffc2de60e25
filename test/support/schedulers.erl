%% Where a call runs, and what it is charged.
-module(schedulers).

-export([goes_dirty/2, watched/2, watched/3, reductions/2]).

-include_lib("stdlib/include/assert.hrl").

%% With the scheduler_id flag, a dirty scheduler shows as 0.
goes_dirty(Function, Args) ->
    Worker = watched(Function, Args, [scheduler_id]),
    Monitor = monitor(process, Worker),
    receive
        {'DOWN', Monitor, _, _, Reason} -> ?assertEqual(normal, Reason)
    end,
    Delivered = erlang:trace_delivered(Worker),
    receive
        {trace_delivered, _, Delivered} -> ok
    end,
    {messages, Events} = process_info(self(), messages),
    [
        receive
            Event -> ok
        end
     || Event <- Events
    ],
    [] =/= [dirty || {trace, Pid, in, {rand_nif_native, _, _}, 0} <- Events, Pid =:= Worker].

watched(Function, Args) ->
    _ = rand_nif:seed(exsss),
    watched(Function, Args, []).

watched(Function, Args, Flags) ->
    Worker = spawn(fun() ->
        receive
            go -> apply(rand_nif, Function, Args)
        end
    end),
    erlang:trace(Worker, true, [running | Flags]),
    Worker ! go,
    Worker.

%% The least of a few calls, since one may meet a garbage collection.
reductions(Function, Args) ->
    lists:min([
        begin
            erlang:yield(),
            {reductions, Before} = process_info(self(), reductions),
            apply(rand_nif, Function, Args),
            element(2, process_info(self(), reductions)) - Before
        end
     || _ <- lists:seq(1, 5)
    ]).
