%% Every function that `rand' has, on every generator, against `rand'.
-module(bench_calls).

-export([run/0]).

%% Macros, so that both sides are plain remote calls in a tight loop. Each side
%% threads a state of its own module's making.
-define(LOOP(M, Start, Next), fun(Calls) ->
    (fun
        Loop(0, _) -> ok;
        Loop(N, S) -> Loop(N - 1, Next)
    end)(
        Calls, M:Start
    )
end).
-define(THREAD(Call), {
    ?LOOP(rand, seed_s(Alg, 1), element(2, rand:Call)),
    ?LOOP(rand_nif, seed_s(Alg, 1), element(2, rand_nif:Call))
}).
-define(REPEAT(Start, Call), {
    ?LOOP(rand, Start, begin
        _ = rand:Call,
        S
    end),
    ?LOOP(rand_nif, Start, begin
        _ = rand_nif:Call,
        S
    end)
}).
-define(REPEAT(Call), ?REPEAT(seed(Alg, 1), Call)).

-type pair() :: {bench_timer:loop(), bench_timer:loop()} | none.

-spec run() -> ok.
run() ->
    Algs = bench_timer:algorithms(),
    bench_timer:heading(
        "Calls: times faster than `rand`", ["call", "`rand` ns", "our ns", "target" | Algs]
    ),
    lists:foreach(fun(Row) -> by_generator(Row, Algs) end, selected(calls(exsss))),
    bench_timer:heading("Niche functions", ["call", "`rand` ns", "our ns", "times faster"]),
    lists:foreach(
        fun({Name, Pair}) ->
            {Theirs, Ours, Ratio} = measure(Pair),
            bench_timer:row([Name, Theirs, Ours, bench_timer:verdict(Ratio, target(Name, any))])
        end,
        selected(niche())
    ),
    case bench_timer:is_selected("Floors") of
        true -> floors();
        false -> ok
    end.

-spec selected([{string(), pair()}]) -> [{string(), pair()}].
selected(Rows) ->
    [Row || {Name, {_, _}} = Row <- Rows, bench_timer:is_selected(Name)].

-spec by_generator({string(), pair()}, [atom()]) -> ok.
by_generator({Name, _}, Algs) ->
    [{Theirs, Ours, Headline} | _] =
        Results = [measure(proplists:get_value(Name, calls(Alg))) || Alg <- Algs],
    bench_timer:record(Name, "rand", any, Headline),
    Cells = [
        case Result of
            {_, _, Ratio} -> bench_timer:verdict(Ratio, target(Name, Alg));
            none -> none
        end
     || {Alg, Result} <- lists:zip(Algs, Results)
    ],
    bench_timer:row([Name, Theirs, Ours, io_lib:format("~p", [target(Name, exsss)]) | Cells]).

-spec measure(pair()) -> {float(), float(), float()} | none.
measure(none) ->
    none;
measure({Rand, Nif}) ->
    bench_timer:versus(Rand, Nif).

%% 0.85 will do for the deprecated generators, and for calls that programs do not make in loops.
-spec target(string(), atom()) -> number().
target(_, Alg) when Alg =:= exs64; Alg =:= exsplus; Alg =:= exs1024 ->
    0.85;
target("uniform" ++ _, exs1024s) ->
    2;
target("normal" ++ _, exs1024s) ->
    2;
target(Name, Alg) ->
    OnExsss = #{
        "uniform()" => 1.2,
        "uniform(1000)" => 1.2,
        "uniform_real_s" => 1.2,
        "normal_s" => 1.2,
        "uniform_s(2^128)" => 2,
        "uniform_s(2^128 - 159)" => 2,
        "seed_s(integer)" => 3,
        "seed_s(tuple)" => 3,
        "jump(State)" => 5,
        "bytes_s(65536)" => 40,
        "list of 10,000" => 4,
        "shuffle_s(10,000)" => 4
    },
    case re:run(Name, "seed|jump") of
        _ when Alg =:= exsss, is_map_key(Name, OnExsss) -> map_get(Name, OnExsss);
        {match, _} -> 0.85;
        nomatch -> 1.0
    end.

-spec calls(atom()) -> [{string(), pair()}].
calls(Alg) ->
    Exported = rand:export_seed_s(rand:seed_s(Alg, 1)),
    Jumps = fun
        (Pair) when Alg =/= exs64 -> Pair;
        (_) -> none
    end,
    [
        {"uniform()", ?REPEAT(uniform())},
        {"uniform(1000)", ?REPEAT(uniform(1000))},
        {"uniform_s", ?THREAD(uniform_s(S))},
        {"uniform_s(1000)", ?THREAD(uniform_s(1000, S))},
        {"uniform_s(2^60)", ?THREAD(uniform_s(1 bsl 60, S))},
        {"uniform_s(2^64)", ?THREAD(uniform_s(1 bsl 64, S))},
        {"uniform_s(2^128)", ?THREAD(uniform_s(1 bsl 128, S))},
        {"uniform_s(2^128 - 159)", ?THREAD(uniform_s((1 bsl 128) - 159, S))},
        {"uniform_s(2^1000 - 1)", ?THREAD(uniform_s((1 bsl 1000) - 1, S))},
        {"uniform_real()", ?REPEAT(uniform_real())},
        {"uniform_real_s", ?THREAD(uniform_real_s(S))},
        {"normal()", ?REPEAT(normal())},
        {"normal(5, 2)", ?REPEAT(normal(5, 2))},
        {"normal_s", ?THREAD(normal_s(S))},
        {"normal_s(5, 2)", ?THREAD(normal_s(5, 2, S))},
        {"bytes_s(1)", ?THREAD(bytes_s(1, S))},
        {"bytes(16)", ?REPEAT(bytes(16))},
        {"bytes_s(300)", ?THREAD(bytes_s(300, S))},
        {"bytes_s(65536)", ?THREAD(bytes_s(65536, S))},
        {"seed_s(integer)", ?REPEAT(seed_s(Alg, 42))},
        {"seed_s(tuple)", ?REPEAT(seed_s(Alg, {1, 2, 3}))},
        {"seed_s(list)", ?REPEAT(seed_s(Alg, [42]))},
        {"seed_s(exported)", ?REPEAT(seed_s(Exported))},
        {"seed(automatic)", ?REPEAT(seed(Alg))},
        {"export_seed()", ?REPEAT(export_seed())},
        {"export_seed_s", ?REPEAT(export_seed_s(S))},
        {"jump()", Jumps(?REPEAT(jump()))},
        {"jump(State)", Jumps(?REPEAT(jump(S)))},
        {"list of 16", lists_of(16, Alg)},
        {"list of 500", lists_of(500, Alg)},
        {"list of 10,000", lists_of(10000, Alg)},
        {"shuffle_s(1)", shuffles(1, Alg)},
        {"shuffle_s(3)", shuffles(3, Alg)},
        {"shuffle_s(8)", shuffles(8, Alg)},
        {"shuffle_s(52)", shuffles(52, Alg)},
        {"shuffle_s(10,000)", shuffles(10000, Alg)}
    ].

-spec lists_of(pos_integer(), atom()) -> pair().
lists_of(Count, Alg) ->
    {
        ?LOOP(rand, seed_s(Alg, 1), element(2, rand_list(Count, S, []))),
        ?LOOP(rand_nif, seed_s(Alg, 1), element(2, rand_nif:list_s(uniform, Count, S)))
    }.

-spec rand_list(non_neg_integer(), rand:state(), [float()]) -> {[float()], rand:state()}.
rand_list(0, State, Values) ->
    {lists:reverse(Values), State};
rand_list(Count, State, Values) ->
    {Value, Next} = rand:uniform_s(State),
    rand_list(Count - 1, Next, [Value | Values]).

-spec shuffles(pos_integer(), atom()) -> pair().
-if(?OTP_RELEASE >= 29).
shuffles(Length, Alg) ->
    List = lists:seq(1, Length),
    ?THREAD(shuffle_s(List, S)).
-else.
shuffles(_, _) -> none.
-endif.

-spec niche() -> [{string(), pair()}].
niche() ->
    {_, Exsp} = rand:seed_s(exsp, 1),
    [
        {"exsp_next", {
            ?LOOP(rand, exsp_jump(Exsp), element(2, rand:exsp_next(S))),
            ?LOOP(rand_nif, exsp_jump(Exsp), element(2, rand_nif:exsp_next(S)))
        }},
        {"exsp_jump", ?REPEAT(exsp_jump(Exsp), exsp_jump(S))},
        {"splitmix64_next", ?REPEAT(mwc59_seed(1), splitmix64_next(S))},
        {"mwc59", {
            ?LOOP(rand, mwc59_seed(1), rand:mwc59(S)),
            ?LOOP(rand_nif, mwc59_seed(1), rand_nif:mwc59(S))
        }},
        {"mwc59_value32", ?REPEAT(mwc59_seed(1), mwc59_value32(S))},
        {"mwc59_value", ?REPEAT(mwc59_seed(1), mwc59_value(S))},
        {"mwc59_float", ?REPEAT(mwc59_seed(1), mwc59_float(S))},
        {"mwc59_seed(42)", ?REPEAT(mwc59_seed(1), mwc59_seed(42))},
        {"mwc59_seed()", ?REPEAT(mwc59_seed(1), mwc59_seed())}
    ].

-spec floors() -> ok.
floors() ->
    Floors = [
        {"`rand:uniform_s/1`, for scale",
            ?LOOP(rand, seed_s(exsss, 1), element(2, rand:uniform_s(S)))},
        {"an empty NIF call",
            ?LOOP(rand_nif, seed(exsss), begin
                ok = rand_nif_native:nothing(),
                S
            end)},
        {"one `uniform` as a bare NIF call",
            ?LOOP(erlang, tl([0, 1 | 2]), element(2, rand_nif_native:uniform(exsss, S)))},
        {"the dictionary's get and put",
            ?LOOP(rand_nif, seed(exsss), begin
                put(rand_seed, get(rand_seed)),
                S
            end)},
        {"checking that a handler is built in",
            ?LOOP(rand_nif, seed(exsss), begin
                true = rand_nif_generator:is_built_in(S),
                S
            end)}
    ],
    Times = bench_timer:race([bench_timer:local(Loop) || {_, Loop} <- Floors]),
    bench_timer:heading("Floors", ["work", "ns"]),
    lists:foreach(
        fun({{Name, _}, Rounds}) -> bench_timer:row([Name, bench_timer:median(Rounds)]) end,
        lists:zip(Floors, Times)
    ).
