%% A simulation that can be killed at any moment, and resumed in another VM or on
%% another OTP release, without changing its numbers.
%%
%% Each batch's result is logged in one entry with the exported seed that
%% follows it. So the log never holds a result without its seed, and a batch
%% that was cut short is simply drawn again.
-module(resumable).

-behaviour(gen_statem).

-export([start/2, run_batch/1, results/1]).
-export([init/1, callback_mode/0, ready/3]).

-include_lib("stdlib/include/qlc.hrl").

-type data() :: #{log := term(), done := non_neg_integer(), rand := rand_nif:state()}.

%% Seed is used only if the log is empty.
-spec start(file:filename(), rand_nif:seed()) -> gen_statem:start_ret().
start(File, Seed) ->
    gen_statem:start(?MODULE, {File, Seed}, []).

-spec run_batch(pid()) -> pos_integer().
run_batch(Simulation) ->
    gen_statem:call(Simulation, run_batch).

-spec results(pid()) -> [{Batch :: pos_integer(), Distance :: float()}].
results(Simulation) ->
    gen_statem:call(Simulation, results).

-spec callback_mode() -> state_functions.
callback_mode() ->
    state_functions.

-spec init({file:filename(), rand_nif:seed()}) -> {ok, ready, data()}.
init({File, Seed}) ->
    Log =
        case disk_log:open([{name, make_ref()}, {file, File}]) of
            {ok, Opened} -> Opened;
            {repaired, Opened, _Recovered, _BadBytes} -> Opened
        end,
    Fresh = {0, none, rand_nif:export_seed_s(rand_nif:seed_s(exsss, Seed))},
    {Done, _, Exported} = qlc:fold(fun(Entry, _) -> Entry end, Fresh, entries(Log)),
    {ok, ready, #{log => Log, done => Done, rand => rand_nif:seed_s(Exported)}}.

-spec ready({call, gen_statem:from()}, run_batch | results, data()) ->
    gen_statem:event_handler_result(ready).
ready({call, From}, run_batch, #{log := Log, done := Done, rand := Rand} = Data) ->
    {Steps, NewRand} = rand_nif:list_s(normal, 1000, Rand),
    ok = disk_log:log(Log, {Done + 1, lists:sum(Steps), rand_nif:export_seed_s(NewRand)}),
    ok = disk_log:sync(Log),
    {keep_state, Data#{done := Done + 1, rand := NewRand}, [{reply, From, Done + 1}, hibernate]};
ready({call, From}, results, #{log := Log}) ->
    Query = qlc:q([{Batch, Distance} || {Batch, Distance, _Seed} <- entries(Log)]),
    {keep_state_and_data, [{reply, From, qlc:e(Query)}]}.

-spec entries(term()) -> qlc:query_handle().
entries(Log) ->
    qlc:table(fun() -> chunks(Log, start) end, []).

-spec chunks(term(), start | disk_log:continuation()) -> maybe_improper_list().
chunks(Log, Continuation) ->
    case disk_log:chunk(Log, Continuation) of
        eof -> [];
        {Next, Entries} -> Entries ++ fun() -> chunks(Log, Next) end
    end.
