%% Long calls leave the normal schedulers, short ones are charged, killed ones stop.
-module(scheduling_SUITE).

-compile([export_all, nowarn_export_all]).

-include_lib("stdlib/include/assert.hrl").

%% Nothing here depends on a duration; `make bench' measures those.

all() ->
    [
        long_calls_go_dirty,
        short_calls_stay,
        medium_calls_are_charged,
        no_long_conversions,
        no_deep_stacks,
        killed_work_stops
    ].

init_per_testcase(killed_work_stops, Config) -> support:needs_proc(Config);
init_per_testcase(_, Config) -> Config.

end_per_testcase(_, _) -> ok.

long_calls_go_dirty(_) ->
    Long = lists:seq(1, 100000),
    Huge = 1 bsl 1000000,
    Rows = rand_nif:rows(binary:copy(<<1>>, 300000), u8),
    Exsss = rand_nif:seed_s(exsss, 1),
    Ring = rand_nif:seed_s(exs1024s, 1),
    Calls = [
        {bytes_s, [2 bsl 20, Exsss]},
        {packed_s, [uniform, 200000, Exsss]},
        {packed_s, [{zipf, 1000, 2}, 20000, Exsss]},
        {packed_s, [{gamma, 2, 1}, 100000, f32, Exsss]},
        {string_s, [<<"ab">>, 1000000, Exsss]},
        {string_s, [binary:copy(<<"ab">>, 500000), 1, Exsss]},
        {string_s, [lists:duplicate(40000, chosen_cases:range($a, $b, 1)), 1, Exsss]},
        {secure_string, [hex, 100000]},
        {sample_s, [100000, 1 bsl 40, Exsss]},
        {sample_s, [2, rand_nif:weighted([1.0e30 | Long]), Exsss]},
        {permutation_s, [100000, Exsss]},
        {list_s, [{choice, [x, y]}, 100000, Exsss]},
        {packed_s, [{choice, list_to_tuple(Long)}, 1, Exsss]},
        {packed_s, [{choice, Rows}, 300000, Exsss]},
        {packed_shuffle_s, [Rows, Exsss]},
        {draw_s, [{mean, {repeat, 200000, uniform}}, Exsss]},
        {weighted_choice_s, [rand_nif:logits(Rows), Exsss]},
        {sample_s, [1, rand_nif:stratified(Rows, Rows), Exsss]},
        %% Each small sample can read the whole population.
        {list_s, [{sum, {sample, 1, rand_nif:stratified(2000, lists:seq(1, 2000))}}, 200, Exsss]},
        {list_s, [{sum, {sample, 2, rand_nif:weighted([1.0e30 | lists:seq(1, 9000)])}}, 200, Exsss]},
        {packed_shuffle_s, [300000, u32, Exsss]},
        {packed_sample_s, [2, rand_nif:rows(<<0:(8 bsl 22)>>, 1 bsl 20), Exsss]},
        {weighted_choice_s, [Rows, Exsss]},
        {weighted, [Rows]},
        {derive_s, [<<0:8000000>>, Exsss]},
        {draw_s, [{unit_sphere, 100000}, Exsss]},
        {draw_s, [{dirichlet, Long}, Exsss]},
        {draw_s, [
            {multivariate_normal, lists:duplicate(150, 0), pinned_cases:covariance(150)}, Exsss
        ]},
        {list_s, [uniform, 50000, Exsss]},
        {list_s, [{poisson, {each, Long}}, 100000, Exsss]},
        {packed_s, [{negative_binomial, {each, lists:seq(1, 1500)}, 0.001}, 1500, Exsss]},
        {list_s, [{choice, Long}, 10, Exsss]},
        {weighted, [[{I, 1} || I <- Long]]},
        {list_s, [{uniform, 1 bsl 20000}, 100, Exsss]},
        {uniform_s, [Huge, Exsss]},
        {draw_s, [{uniform_int, -Huge, 0}, Exsss]},
        {shuffle_s, [Long, Exsss]},
        {sample_s, [1, Long, Exsss]},
        {weighted, [Long]},
        {weighted, [lists:duplicate(3000, 1 bsl 900)]},
        {advance_s, [1 bsl 500, Ring]},
        {advance_s, [-Huge, Exsss]},
        {streams_s, [5000, Exsss]},
        {streams_s, [100, Ring]},
        {seed_s, [exsss, Huge]},
        {splitmix64_next, [Huge]}
    ],
    ?assertEqual([], [
        {Number, F}
     || {Number, {F, Args}} <- lists:enumerate(Calls), not schedulers:goes_dirty(F, Args)
    ]).

short_calls_stay(_) ->
    State = rand_nif:seed_s(exsss, 1),
    Calls = [
        {bytes_s, [65536, State]},
        {packed_s, [uniform, 100000, State]},
        {list_s, [normal, 10000, State]},
        {list_s, [{gamma, {each, lists:seq(1, 1000)}, 1}, 1000, State]},
        {shuffle_s, [lists:seq(1, 10000), State]},
        {uniform_s, [1 bsl 1000, State]},
        {jump, [State]},
        {sample_s, [5, 1 bsl 40, State]},
        {packed_sample_s, [5, rand_nif:rows(<<0:(8 bsl 22)>>, 8), State]},
        {packed_shuffle_s, [10000, u32, State]},
        {sample_s, [5, rand_nif:weighted(lists:seq(1, 100000)), State]},
        {string_s, [<<"ab">>, 10000, State]},
        {draw_s, [{dirichlet, lists:seq(1, 100)}, State]},
        {advance_s, [1 bsl 100, State]},
        {streams_s, [100, State]},
        {weighted, [lists:seq(1, 1000)]}
    ],
    ?assertEqual([], [F || {F, Args} <- Calls, schedulers:goes_dirty(F, Args)]).

%% A timeslice is 4,000 reductions, and each of these takes tens of microseconds.
medium_calls_are_charged(_) ->
    State = rand_nif:seed_s(exsss, 1),
    List = lists:seq(1, 2000),
    [
        ?assertMatch({F, Reductions} when Reductions >= 200, {F, schedulers:reductions(F, Args)})
     || {F, Args} <- [
            {bytes_s, [200000, State]},
            {packed_s, [normal, 20000, State]},
            {list_s, [uniform, 2000, State]},
            {packed_s, [{poisson, {each, <<0:16000>>, u8}}, 2000, State]},
            {shuffle_s, [List, State]},
            {sample_s, [1000, List, State]},
            {packed_shuffle_s, [10000, State]},
            {weighted_choice_s, [rand_nif:rows(<<1:160000>>, u8), State]},
            {weighted, [List]},
            {string_s, [<<"ab">>, 10000, State]},
            {sample_s, [1000, 1 bsl 40, State]},
            {draw_s, [{dirichlet, List}, State]},
            {advance_s, [1 bsl 100, State]},
            {streams_s, [100, State]}
        ]
    ].

%% These two do not yield, however long their argument.
no_long_conversions(_) ->
    List = lists:seq(1, 50000),
    {Tuple, Pairs} = {list_to_tuple(List), [{I, 1} || I <- List]},
    Weighted = rand_nif:weighted(Pairs),
    Calls = [
        {list, [{choice, List}, 10]},
        {packed, [{choice, List}, 10]},
        {packed, [{choice, Tuple}, 10]},
        {packed, [Weighted, 10]},
        {weighted, [Pairs]},
        {sample, [5, Tuple]}
    ],
    Long = [
        {{erlang, list_to_tuple, 1}, [{['$1'], [{'>', {length, '$1'}, 20000}], []}]},
        {{erlang, tuple_to_list, 1}, [{['$1'], [{'>', {size, '$1'}, 20000}], []}]}
    ],
    [1 = erlang:trace_pattern(Bif, Spec, []) || {Bif, Spec} <- Long],
    {Worker, Monitor} = spawn_monitor(fun() ->
        receive
            go ->
                [apply(rand_nif, F, Args) || {F, Args} <- Calls],
                apply(erlang, list_to_tuple, [[last | List]])
        end
    end),
    erlang:trace(Worker, true, [call]),
    Worker ! go,
    receive
        {trace, Worker, call, {erlang, Name, [First]}} ->
            ?assertMatch({list_to_tuple, [last | _]}, {Name, First})
    after 60000 -> error(nothing_was_traced)
    end,
    demonitor(Monitor, [flush]),
    [erlang:trace_pattern(Traced, false, []) || {Traced, _} <- Long].

%% A process cannot be scheduled out while it returns from a deep recursion.
no_deep_stacks(_) ->
    Count = 200000,
    {List, Exsss, PlugIn} = {lists:seq(1, Count), rand_nif:state(1), hd(plug_ins:repeatable())},
    Pairs = [{I, 1} || I <- List],
    {weighted, 1, Table, Items} = Weighted = rand_nif:weighted(Pairs),
    <<_:3, Shifted/binary>> = <<0:3, Table/binary>>,
    Drawing = [
        {list_s, [{choice, [a, b, c]}, Count]},
        {list_s, [{choice, 1 bsl 40}, Count]},
        {list_s, [Weighted, Count]},
        {list_s, [{weighted, 1, Shifted, Items}, Count]},
        {list_s, [{gamma, 2, 1}, Count]},
        {list_s, [{uniform, {each, List}}, Count]},
        {packed_s, [{choice, List}, Count]},
        {string_s, [[<<"a">> | List -- lists:seq(16#d800, 16#dfff)], 9]},
        {sample_s, [Count, 10 * Count]},
        {sample_s, [Count div 4, 1 bsl 70]},
        {sample_s, [Count, List]},
        {sample_s, [Count div 4, Weighted]},
        {shuffle_s, [List]},
        {permutation_s, [Count]}
    ],
    Calls =
        [{F, Args ++ [State]} || {F, Args} <- Drawing, State <- [Exsss, PlugIn]] ++
            [{weighted, [Pairs]}, {weighted, [maps:from_list(Pairs)]}],
    ?assertEqual([], [
        {Number, F}
     || {Number, {F, Args}} <- lists:enumerate(Calls), deepest(rand_nif, F, Args) > 10000
    ]),
    ?assert(deepest(lists, map, [fun erlang:abs/1, List]) > 10000),
    ?assertError({assertEqual, _}, deepest(erlang, exit, [crashed])).

%% The most words on the stack when the process is scheduled out.
deepest(Module, Function, Args) ->
    {Worker, Monitor} = spawn_monitor(Module, Function, Args),
    Watch = fun Watch(Most) ->
        case process_info(Worker, stack_size) of
            {stack_size, Words} -> Watch(max(Most, Words));
            undefined -> Most
        end
    end,
    Deepest = Watch(0),
    receive
        {'DOWN', Monitor, _, _, Reason} -> ?assertEqual(normal, Reason)
    end,
    Deepest.

%% The one dirty scheduler must come free long before the work could be done,
%% which shows in how little of the result's memory was ever touched.
killed_work_stops(_) ->
    [
        ?assertMatch({F, Peak} when Peak < 400 bsl 20, {F, peak_after_kill(F, Args)})
     || {F, Args} <- [
            {bytes, [3 bsl 30]},
            {packed, [{gamma, 2, 1}, 200000000]},
            {list, [{zipf, 99, 2}, 80000000]},
            {list, [{uniform, 1 bsl 500}, 20000000]},
            {string, [<<"ab">>, 2 bsl 30]},
            {secure_string, [hex, 2 bsl 30]},
            {packed, [normal, 500000000, f32]},
            {packed, [{dirichlet, [1, 2, 3]}, 100000000]},
            {packed, fun() ->
                [{normal, {each, binary:copy(<<0:8000>>, 100000), u8}, 1}, 100000000]
            end},
            {packed_shuffle, [500000000, u32]},
            {packed_sample, [200000000, 1 bsl 40]},
            {packed_sample, [200000000, 400000000]},
            {packed, [{choice, rand_nif:rows(<<0:80000>>, 1000)}, 3000000]},
            {list, [{choice, [x, y]}, 100000000]},
            {weighted, fun() -> [rand_nif:rows(binary:copy(<<1:8000>>, 100000), u8)] end},
            {list, [{median, {repeat, 100000000, {gamma, 2, 1}}}, 3]},
            {packed, [{running_sum, {repeat, 1000, normal}}, 200000]},
            {packed_shuffle, fun() ->
                [rand_nif:stratified(50000000, rand_nif:rows(binary:copy(<<1:8000>>, 50000), u8))]
            end},
            {streams, [20000000]}
        ]
    ].

%% Large arguments are made by a fun on the node, as sending them there would take minutes.
peak_after_kill(Function, Args) when is_list(Args) ->
    peak_after_kill(Function, fun() -> Args end);
peak_after_kill(Function, MakeArgs) ->
    support:with_node(#{args => ["+SDcpu", "1"]}, fun() ->
        Worker = schedulers:watched(Function, MakeArgs()),
        receive
            {trace, Worker, in, {rand_nif_native, _, _}} -> exit(Worker, kill)
        end,
        _ = rand_nif:bytes(2 bsl 20),
        support:memory("VmHWM")
    end).
