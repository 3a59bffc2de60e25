%% What most programs do: single draws, and choosing.
-module(bench_everyday).

-export([run/0]).

-include("bench.hrl").

-type row() :: {string(), string(), number() | none, bench_timer:loop(), bench_timer:loop()}.

-spec run() -> ok.
run() ->
    table("Single draws", one_liners(bench_timer:opaque(2.5), bench_timer:opaque(1000))),
    table("Single draws from every family", lists:map(fun family/1, bench_families:rows())),
    table("Choosing, splitting and packing", choosing(bench_timer:opaque(0.3))).

-spec one_liners(float(), pos_integer()) -> [row()].
one_liners(X, N) ->
    Weights = [5, 1, 3, 8, 2, N rem 7],
    {Total, Weighted} = {lists:sum(Weights), rand_nif:weighted(Weights)},
    [Exponential, LogNormal, Int, Pareto, Float, Bernoulli] = bench_timer:opaque([
        {exponential, X},
        {log_normal, 0, X},
        {uniform_int, -5, N},
        {pareto, 1, X},
        {uniform_float, 1, X},
        {bernoulli, X / 10}
    ]),
    {Deviation, Exponent, P} = {math:sqrt(X), -1 / X, X / 10},
    Row = fun(Name, Target, Theirs, Ours) -> {Name, "the one-liner", Target, Theirs, Ours} end,
    [
        {"uniform()", "rand", 1.2, ?REPEAT(rand:uniform()), ?REPEAT(rand_nif:uniform())},
        {"uniform(N)", "rand", 1.2, ?REPEAT(rand:uniform(N)), ?REPEAT(rand_nif:uniform(N))},
        Row(
            "draw exponential",
            1.2,
            ?REPEAT(-math:log(rand:uniform_real()) / X),
            ?REPEAT(rand_nif:draw(Exponential))
        ),
        {"draw exponential", "the same on uniform()", 1.2,
            ?REPEAT(-math:log(1 - rand:uniform()) / X), ?REPEAT(rand_nif:draw(Exponential))},
        Row(
            "draw log_normal",
            1.2,
            ?REPEAT(math:exp(Deviation * rand:normal())),
            ?REPEAT(rand_nif:draw(LogNormal))
        ),
        Row("draw uniform_int", 1.0, ?REPEAT(rand:uniform(N + 6) - 6), ?REPEAT(rand_nif:draw(Int))),
        Row(
            "draw pareto",
            1.0,
            ?REPEAT(math:pow(1 - rand:uniform(), Exponent)),
            ?REPEAT(rand_nif:draw(Pareto))
        ),
        Row(
            "draw uniform_float",
            0.8,
            ?REPEAT(1 + (X - 1) * rand:uniform()),
            ?REPEAT(rand_nif:draw(Float))
        ),
        Row(
            "draw bernoulli",
            0.8,
            ?REPEAT(
                case rand:uniform() < P of
                    true -> 1;
                    false -> 0
                end
            ),
            ?REPEAT(rand_nif:draw(Bernoulli))
        ),
        {"draw six weights", "a list scan", 0.8, ?REPEAT(scan(rand:uniform(Total), Weights, 1)),
            ?REPEAT(rand_nif:draw(Weighted))}
    ].

-spec scan(pos_integer(), [non_neg_integer()], pos_integer()) -> pos_integer().
scan(Left, [Weight | _], Position) when Left =< Weight -> Position;
scan(Left, [Weight | Weights], Position) -> scan(Left - Weight, Weights, Position + 1).

-spec family({rand_nif:dist(), string()}) -> row().
family({Dist, _}) ->
    Target =
        case is_tuple(Dist) andalso lists:member(element(1, Dist), [gamma, poisson, binomial]) of
            true -> 0.5;
            false -> 0.33
        end,
    {
        bench_families:name(Dist),
        "uniform()",
        Target,
        ?REPEAT(rand:uniform()),
        ?REPEAT(rand_nif:draw(Dist))
    }.

-spec choosing(float()) -> [row()].
choosing(P) ->
    [List, Letters] = bench_timer:opaque([
        lists:seq(1, 10), lists:seq($a, $z) ++ lists:seq($A, $Z) ++ "0123456789_-"
    ]),
    {Tuple, Alphabet, State} = {
        list_to_tuple(List), list_to_binary(Letters), rand_nif:seed_s(exsss, 1)
    },
    Indexed = list_to_tuple(Letters),
    Packed = fun(Dist, Type) -> ?REPEAT(rand_nif:packed(Dist, 100000, Type)) end,
    [
        {"choice, list of 10", "the one-liner", 1.0,
            ?REPEAT(lists:nth(rand:uniform(length(List)), List)), ?REPEAT(rand_nif:choice(List))},
        {"choice, tuple", "the one-liner", 1.0,
            ?REPEAT(element(rand:uniform(tuple_size(Tuple)), Tuple)),
            ?REPEAT(rand_nif:choice(Tuple))},
        {"chance", "the one-liner", 1.0, ?REPEAT(rand:uniform() < P), ?REPEAT(rand_nif:chance(P))},
        {"string of 21", "the comprehension", 4, ?REPEAT(token(Indexed, 21)),
            ?REPEAT(rand_nif:string(Alphabet, 21))},
        {"string of 21, from a list", "the comprehension", 4, ?REPEAT(token(list_to_tuple(Letters), 21)),
            ?REPEAT(rand_nif:string(Letters, 21))},
        {"string of 10,000", "the comprehension", 20, ?REPEAT(token(Indexed, 10000)),
            ?REPEAT(rand_nif:string(Alphabet, 10000))},
        {"secure_string of 21", "base64 of crypto's 16 bytes", 1.0,
            ?REPEAT(base64:encode(crypto:strong_rand_bytes(16))),
            ?REPEAT(rand_nif:secure_string(url_safe, 21))},
        {"state of a short key", "rand:seed_s(exsss, N)", 1.0, ?REPEAT(rand:seed_s(exsss, 12345)),
            ?REPEAT(rand_nif:state({avatar, 12345}))},
        {"sample 5 of 10^9", "5 uniform(N)", none,
            ?REPEAT([rand:uniform(1000000000) || _ <- "12345"]),
            ?REPEAT(rand_nif:sample(5, 1000000000))},
        {"split_s", "uniform_s", 0.33, ?REPEAT(rand:uniform_s(State)),
            ?REPEAT(rand_nif:split_s(State))},
        {"derive_s", "uniform_s", none, ?REPEAT(rand:uniform_s(State)),
            ?REPEAT(rand_nif:derive_s(7, State))},
        {"packed uniform, f32", "f64", 1.0, Packed(uniform, f64), Packed(uniform, f32)},
        {"packed normal, f32", "f64", 1.0, Packed(normal, f64), Packed(normal, f32)},
        {"ten million uniforms, f32", "f64", 1.0, ?REPEAT(rand_nif:packed(uniform, 10000000, f64)),
            ?REPEAT(rand_nif:packed(uniform, 10000000, f32))},
        {"packed {uniform, 6}, u8", "s64", none, Packed({uniform, 6}, s64),
            Packed({uniform, 6}, u8)}
    ].

-spec token(tuple(), pos_integer()) -> binary().
token(Letters, Length) ->
    list_to_binary([element(rand:uniform(64), Letters) || _ <- lists:seq(1, Length)]).

-spec table(string(), [row()]) -> ok.
table(Title, Rows) ->
    bench_timer:heading(Title, ["call", "peer", "peer ns", "our ns", "target", "times faster"]),
    lists:foreach(
        fun({Name, Peer, Target, Theirs, Ours}) ->
            {TheirTime, OurTime, Ratio} = bench_timer:versus(Theirs, Ours),
            bench_timer:record(Name, Peer, any, Ratio),
            bench_timer:row([
                Name, Peer, TheirTime, OurTime, Target, bench_timer:verdict(Ratio, Target)
            ])
        end,
        [Row || Row <- Rows, bench_timer:is_selected(element(1, Row))]
    ).
