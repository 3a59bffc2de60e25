%% No call exhausts the VM's memory, leaks, or shows bytes that it did not write.
-module(memory_SUITE).

-compile([export_all, nowarn_export_all]).

-include_lib("stdlib/include/assert.hrl").

all() ->
    [
        default_limit,
        configured_limit,
        failed_allocation,
        capped_allocator,
        capped_heap,
        unaligned_binaries_are_copied_on_the_way_in,
        flat_over_ten_million_calls,
        scratch_is_small,
        each_is_bounded,
        large_set_ups_are_not_kept,
        a_list_takes_one_more_word,
        small_results_stand_alone,
        no_stale_bytes
    ].

init_per_suite(Config) -> support:needs_proc(Config).

end_per_suite(_) -> ok.

end_per_testcase(_, _) -> application:unset_env(rand_nif, max_result_bytes).

init_per_testcase(_, Config) -> Config.

default_limit(_) ->
    Row = lists:duplicate(100000, 1),
    Over = [
        {bytes, [8 bsl 30 + 1]},
        {packed, [uniform, 1 bsl 30 + 1]},
        {list, [normal, 1 bsl 28 + 1]},
        {list, [{uniform, 6}, 1 bsl 29 + 1]},
        {list, [{uniform, 1 bsl 80000}, 1000000]},
        {streams, [1 bsl 28]},
        {packed, [uniform, 2 bsl 30 + 1, f32]},
        {string, [<<"ab">>, 8 bsl 30 + 1]},
        {permutation, [1 bsl 29 + 1]},
        {sample, [1 bsl 29 + 1, 1 bsl 40]},
        {list, [{choice, {a}}, 1 bsl 29 + 1]},
        {draw, [{unit_sphere, 1 bsl 40}]},
        %% One row, shared: small as a term, and huge as a matrix.
        {draw, [{multivariate_normal, Row, lists:duplicate(100000, Row)}]}
    ],
    Wrapping = [
        Call
     || N <- [1 bsl 59, 1 bsl 61, 1 bsl 63, 1 bsl 64, 1 bsl 64 + 1, 1 bsl 500],
        Call <- [{bytes, [N]}, {packed, [uniform, N]}, {list, [uniform, N]}, {streams, [N]}]
    ],
    [
        support:fails(system_limit, "the limit is 8589934592", Call)
     || Call <- Over ++ Wrapping
    ],
    ?assertError(system_limit, rand_nif:bytes_s(1 bsl 40, crypto:rand_seed_s())),
    application:set_env(rand_nif, max_result_bytes, infinity),
    [
        ?assertError(system_limit, apply(rand_nif, F, Args))
     || {F, Args} <- [{bytes, [1 bsl 55]} | Wrapping]
    ].

configured_limit(_) ->
    application:set_env(rand_nif, max_result_bytes, 9600),
    Seq = fun(N) -> lists:seq(1, N) end,
    [
        begin
            apply(rand_nif, F, Args(Most)),
            support:fails(system_limit, "max_result_bytes", {F, Args(Most + 1)})
        end
     || {F, Most, Args} <- [
            {bytes, 9600, fun(N) -> [N] end},
            {packed, 1200, fun(N) -> [normal, N] end},
            {list, 300, fun(N) -> [{gamma, 1, 1}, N] end},
            {list, 600, fun(N) -> [{poisson, 1}, N] end},
            {shuffle, 600, fun(N) -> [Seq(N)] end},
            {sample, 600, fun(N) -> [N, Seq(999)] end},
            {weighted, 800, fun(N) -> [Seq(N)] end},
            {packed, 2400, fun(N) -> [normal, N, f32] end},
            {packed, 400, fun(N) -> [{unit_sphere, 3}, N] end},
            {string, 4800, fun(N) -> [[$a, 16#e9], N] end},
            {packed_shuffle, 2400, fun(N) -> [N, u32] end},
            {packed_sample, 960, fun(N) -> [N, rand_nif:rows(<<0:80000>>, 10)] end},
            {permutation, 600, fun(N) -> [N] end},
            {draw, 74, fun(N) -> [{dirichlet, Seq(N)}] end},
            {streams, 171, fun(N) -> [N] end}
        ]
    ],
    application:set_env(rand_nif, max_result_bytes, "1G"),
    support:fails(badarg, "must be an integer >= 0 or infinity", {bytes, [999]}).

failed_allocation(_) ->
    Erl = os:find_executable("erl"),
    Limited = {"/bin/sh", ["-c", "ulimit -v 3500000; exec \"$0\" \"$@\"", Erl]},
    support:with_node(#{exec => Limited, args => ["+S", "2", "+MIscs", "400"]}, fun() ->
        Fails = fun(Call) -> support:fails(system_limit, "not enough memory", Call) end,
        lists:foreach(Fails, [
            {bytes, [4 bsl 30]},
            {packed, [normal, 500000000]},
            {list, [uniform, 100000000]},
            {list, [uniform, 30000000]},
            {streams, [100000000]}
        ]),
        %% With the address space nearly full, only scratch space is wanting.
        persistent_term:put(never_collected, lists:seq(1, 15000000)),
        List = persistent_term:get(never_collected),
        erlang:garbage_collect(),
        [_, _ | Ballast] = take_all_memory([]),
        erlang:garbage_collect(),
        [
            ?assertError(system_limit, apply(rand_nif, F, Args))
         || {F, Args} <- [{shuffle, [List]}, {sample, [1, List]}, {weighted, [List]}]
        ],
        ?assert(iolist_size(Ballast) > byte_size(rand_nif:bytes(1000)))
    end).

%% Heaps come from the VM's allocator, whose cap malloc knows nothing of.
capped_allocator(_) ->
    support:with_node(#{args => ["+MMscs", "512", "+Musac", "false"]}, fun() ->
        [
            support:fails(system_limit, "not enough memory", Call)
         || Call <- [{list, [uniform, 30000000]}, {permutation, [40000000]}, {bytes, [600 bsl 20]}]
        ],
        %% Whatever is let through must survive its garbage collections.
        Made = [
            begin
                {Pid, Monitor} = spawn_monitor(fun() ->
                    List =
                        try
                            rand_nif:list(uniform, Count)
                        catch
                            error:system_limit -> []
                        end,
                    [
                        erlang:garbage_collect(self(), [{type, Type}])
                     || Type <- [minor, minor, major]
                    ],
                    exit(length(List))
                end),
                receive
                    {'DOWN', Monitor, _, Pid, Length} -> Length
                end
            end
         || Count <- lists:seq(1000000, 8000000, 250000)
        ],
        ?assertMatch({1000000, 0}, {hd(Made), lists:last(Made)})
    end).

capped_heap(_) ->
    support:with_node(#{}, fun() ->
        process_flag(max_heap_size, 1000000),
        [
            support:fails(system_limit, "max_heap_size", Call)
         || Call <- [
                {list, [uniform, 50000000]},
                {permutation, [50000000]},
                {sample, [50000000, 1 bsl 40]},
                {streams, [5000000]}
            ]
        ],
        ?assertEqual(40000, length(rand_nif:list(uniform, 40000))),
        ?assertMatch(Peak when Peak < 200 bsl 20, support:memory("VmHWM"))
    end).

%% A NIF's own copy would come from the VM's temporary allocator, 24 MB at a time, and hold a scheduler.
unaligned_binaries_are_copied_on_the_way_in(_) ->
    support:with_node(#{}, fun() ->
        {weighted, 1, Table} = Aligned = rand_nif:weighted(lists:seq(1, 2000000)),
        <<_:3, Shifted/binary>> = binary_to_term(term_to_binary(<<0:3, Table/binary>>)),
        Calls = fun(W) ->
            rand_nif:seed(exsss, 1),
            [
                rand_nif:draw(W),
                rand_nif:draw(W),
                rand_nif:choice(W),
                rand_nif:list(W, 700),
                rand_nif:packed(W, 700, u32),
                rand_nif:export_seed()
            ]
        end,
        Expected = Calls(Aligned),
        Largest = fun() ->
            lists:max([
                element(4, lists:keyfind(carriers_size, 1, proplists:get_value(sbcs, Info)))
             || {instance, _, Info} <- erlang:system_info({allocator, temp_alloc})
            ])
        end,
        ?assertEqual(Expected, Calls({weighted, 1, Shifted})),
        State = rand_nif:seed_s(exsss, 1),
        ?assertEqual(
            rand_nif:sample_s(5, Aligned, State),
            rand_nif:sample_s(5, {weighted, 1, Shifted}, State)
        ),
        Rows = fun(Binary) -> rand_nif:packed_sample_s(5, rand_nif:rows(Binary, 12), State) end,
        ?assertEqual(Rows(Table), Rows(Shifted)),
        ?assert(erts_debug:same(Table, map_get(binary, rand_nif:rows(Table, 12)))),
        ?assertMatch(Bytes when Bytes < 1 bsl 20, Largest()),
        %% The test can fail: this is what a NIF call on it costs.
        _ = rand_nif_native:draw(exsss, [1 | 2], {weighted, 1, Shifted}),
        ?assertMatch(Bytes when Bytes > 20 bsl 20, Largest())
    end).

take_all_memory(Taken) ->
    case support:outcome(fun() -> rand_nif:bytes(16 bsl 20) end) of
        {returned, More} -> take_all_memory([More | Taken]);
        {error, system_limit} -> Taken
    end.

flat_over_ten_million_calls(_) ->
    support:with_node(#{}, fun() ->
        States = list_to_tuple(support:states()),
        Weighted = rand_nif:weighted([1, 2, 3]),
        Calls = {
            fun rand_nif:uniform_s/1,
            fun rand_nif:normal_s/1,
            fun rand_nif:uniform_real_s/1,
            fun(S) -> rand_nif:uniform_s(1 bsl 200, S) end,
            fun(S) -> rand_nif:bytes_s(100, S) end,
            fun(S) -> rand_nif:list_s({poisson, 3}, 3, S) end,
            fun(S) -> rand_nif:packed_s(Weighted, 9, S) end,
            fun(S) -> rand_nif:shuffle_s([a, b, c, d, e, f, g, h, i], S) end,
            fun(_) -> rand_nif:weighted([1, 2, 3, 4, 5, 6]) end,
            fun(_) -> rand_nif:seed_s(exsss, 1 bsl 70) end,
            fun(S) -> rand_nif:draw_s({exponential, erlang:unique_integer([positive])}, S) end,
            fun(S) -> rand_nif:draw_s({dirichlet, [1, erlang:unique_integer([positive])]}, S) end,
            fun(S) ->
                {error, badarith} = support:outcome(fun() ->
                    rand_nif:packed_s({log_normal, 999, 0}, 9, S)
                end)
            end,
            fun(S) ->
                {error, badarg} = support:outcome(fun() ->
                    rand_nif:draw_s({gamma, 1 bsl 70, -1}, S)
                end)
            end,
            fun(_) ->
                {error, badarg} = support:outcome(fun() -> rand_nif:weighted([0, 0, 0, 0, 0, 0]) end)
            end
        },
        Run = fun
            Run(0) ->
                erlang:garbage_collect(),
                support:memory("VmRSS");
            Run(N) ->
                (element(N rem tuple_size(Calls) + 1, Calls))(element(N rem 8 + 1, States)),
                Run(N - 1)
        end,
        Warm = Run(200000),
        %% The smallest leak, 32 bytes in one of the calls, would be 24 MB.
        ?assertMatch(Growth when Growth < 8 bsl 20, Run(10000000) - Warm)
    end).

each_is_bounded(_) ->
    Grown = support:with_node(#{}, fun() ->
        Means = binary:copy(<<3>>, 25000000),
        _ = rand_nif:packed({poisson, {each, <<0:800000>>, u8}}, 100000, u8),
        Before = support:memory("VmHWM"),
        50000000 = byte_size(rand_nif:packed({normal, {each, Means, u8}, 1}, 25000000, f16)),
        support:memory("VmHWM") - Before
    end),
    ?assertMatch(Bytes when Bytes < 50000000 + (8 bsl 20), Grown),
    application:set_env(rand_nif, max_result_bytes, 10000),
    [
        ?assertError(system_limit, rand_nif:Function(Dist, Count))
     || {Function, Dist, Count} <- [
            {packed, {poisson, {each, <<0:16000>>, u8}}, 2000},
            {list, {poisson, {each, <<0:16000>>, u8}}, 2000},
            {list, {uniform_int, {each, <<0:800>>, u8}, 1 bsl 9000}, 100}
        ]
    ].

large_set_ups_are_not_kept(_) ->
    Kept = support:with_node(#{args => ["+MMmcs", "0"]}, fun() ->
        Before = support:memory("VmRSS"),
        Draw = fun() ->
            byte_size(rand_nif:packed({dirichlet, lists:duplicate(4000000, 2.0)}, 1))
        end,
        32000000 = erpc:call(node(), Draw, 60000),
        timer:sleep(500),
        support:memory("VmRSS") - Before
    end),
    ?assertMatch(Bytes when Bytes < 48 bsl 20, Kept).

scratch_is_small(_) ->
    [
        support:with_node(#{}, fun() ->
            _ = apply(rand_nif, F, Args(2000000)),
            erlang:garbage_collect(),
            Before = support:memory("VmRSS"),
            Result = apply(rand_nif, F, Args(Count)),
            ?assertMatch(
                Extra when Extra < 1 bsl 20, support:memory("VmHWM") - Before - byte_size(Result)
            )
        end)
     || {F, Args, Count} <- [
            {bytes, fun(N) -> [N] end, 200000000},
            {packed, fun(N) -> [normal, N] end, 25000000},
            {packed, fun(N) -> [normal, N, f32] end, 25000000},
            {string, fun(N) -> [<<"abc">>, N] end, 100000000},
            {packed, fun(N) -> [{poisson, 999}, N] end, 25000000}
        ]
    ].

%% The heap is made large enough that no collection copies the list.
a_list_takes_one_more_word(_) ->
    Count = 5000000,
    support:with_node(#{}, fun() ->
        _ = rand_nif:list(normal, 100000),
        process_flag(min_heap_size, 6 * Count),
        erlang:garbage_collect(),
        Before = support:memory("VmRSS"),
        ?assertEqual(Count, length(rand_nif:list(normal, Count))),
        ?assertMatch(
            Extra when Extra < 8 * Count + (3 bsl 20), support:memory("VmHWM") - Before - 32 * Count
        )
    end).

%% Against a fresh binary, because OTP 27 reports a small one's size in bits.
small_results_stand_alone(_) ->
    [
        ?assertEqual(
            binary:referenced_byte_size(list_to_binary(binary_to_list(Binary))),
            binary:referenced_byte_size(Binary)
        )
     || State <- [rand:seed_s(dummy, 1), rand:seed_s(exsss, 1)],
        Count <- [0, 1, 8, 9, 1000],
        Binary <-
            [element(1, rand_nif:packed_s(uniform, Count, State))] ++
                [
                    element(1, rand_nif:bytes_s(Count * 8 + 1, State))
                 || {#{type := exsss}, _} <- [State]
                ]
    ].

%% Fresh pages are zero, so soil the allocator's first.
no_stale_bytes(_) ->
    State = rand:seed_s(exsss, 1),
    [
        begin
            [binary:copy(<<255>>, Size) || _ <- lists:seq(1, 8)],
            erlang:garbage_collect(),
            ?assert(rand_nif:bytes_s(Size, State) =:= rand:bytes_s(Size, State))
        end
     || Size <- lists:seq(0, 100) ++ lists:seq(1300, 2300, 3)
    ].
