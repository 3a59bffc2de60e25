%% With an OS that has no random bytes yet, or none at all.
-module(entropy_SUITE).

-compile([export_all, nowarn_export_all]).

-include_lib("stdlib/include/assert.hrl").

all() -> [only_the_caller_waits, a_quiet_device_gets_ready, seeds_need_no_entropy].

suite() -> [{timetrap, {seconds, 60}}].

init_per_suite(Config) ->
    case os:type() of
        {unix, linux} ->
            Mock = filename:join(proplists:get_value(priv_dir, Config), "mock.so"),
            Source = filename:join([support:root(), "test", "data", "getrandom_mock.c"]),
            "" = os:cmd(lists:concat(["cc -shared -fPIC -o '", Mock, "' '", Source, "'"])),
            [{mock, Mock} | Config];
        _ ->
            {skip, "This mocks getrandom(2)."}
    end.

end_per_suite(_) -> ok.

with_mock(Config, Variables, Fun) -> with_mock(Config, Variables, "1", Fun).

with_mock(Config, Variables, IoSchedulers, Fun) ->
    Env = [{"LD_PRELOAD", proplists:get_value(mock, Config)} | Variables],
    support:with_node(#{env => Env, args => ["+S", "1", "+SDcpu", "1", "+SDio", IoSchedulers]}, Fun).

%% The pool fills only when this process says so, which it cannot if a scheduler is held.
only_the_caller_waits(Config) ->
    [only_the_caller_waits(Config, IoSchedulers) || IoSchedulers <- ["1", "2"]].

only_the_caller_waits(Config, IoSchedulers) ->
    Ready = filename:join(proplists:get_value(priv_dir, Config), "ready" ++ IoSchedulers),
    with_mock(Config, [{"READY_ONCE_FILE_EXISTS", Ready}], IoSchedulers, fun() ->
        Tester = self(),
        [spawn_link(fun() -> Tester ! rand_nif:secure_string(hex, N) end) || N <- [8, 99999]],
        ?assertEqual(100000, byte_size(rand_nif:string(hex, 100000))),
        receive
            Early -> error({did_not_wait, Early})
        after 200 -> ok = file:write_file(Ready, <<>>)
        end,
        ?assertEqual([8, 99999], lists:sort([receive Token -> byte_size(Token) end || _ <- "12"]))
    end).

%% As Linux from 5.4 on, where nothing else stirs the pool.
a_quiet_device_gets_ready(Config) ->
    Token = fun() -> rand_nif:secure_string(hex, 8) end,
    ?assertMatch(<<_:8/binary>>, with_mock(Config, [{"READY_ONCE_ASKED_TO_BLOCK", "1"}], "2", Token)).

seeds_need_no_entropy(Config) ->
    Seeds = fun() ->
        ?assertError(low_entropy, rand_nif:secure_string(hex, 8)),
        [rand_nif:uniform(), rand_nif:mwc59_seed()] ++
            [rand:export_seed_s(rand_nif:seed_s(Alg)) || Alg <- support:algs() ++ support:algs()]
    end,
    Both = with_mock(Config, [], Seeds) ++ with_mock(Config, [], Seeds),
    ?assertEqual(lists:sort(Both), lists:usort(Both)).
