%% Upgrades a running node as docs/upgrading.md says, while processes draw.
-module(upgrade).

-export([live/2, from_release/1, as_the_manual_says/1]).

-include_lib("stdlib/include/assert.hrl").

-define(LOOPS, [
    "dice(N) -> [rand:uniform(6) || _ <- lists:seq(1, N)].",
    "walk(N) -> walk(N, 0.0).",
    "walk(0, X) -> X; walk(N, X) -> walk(N - 1, X + rand:normal() * rand:uniform()).",
    "keyed(N) -> lists:sort([{rand:uniform(), X} || X <- lists:seq(1, N)]).",
    "single(N) -> {rand:uniform(N), rand:uniform_real(), rand:bytes(N)}."
]).

%% For `make test-upgrade'.
from_release([Old, New]) ->
    ?assertEqual([], dropped_calls(Old, New)),
    [live(Old, New) || _ <- lists:seq(1, 5)],
    io:format("Upgraded ~s five times, with no error and no other number.~n", [Old]).

%% What the old modules call in those that the upgrade replaces, and would no longer find.
dropped_calls(Old, New) ->
    Chunk = fun(File, Name) ->
        {ok, {_, [{Name, Items}]}} = beam_lib:chunks(File, [Name]),
        Items
    end,
    lists:usort([
        Call
     || Caller <- filelib:wildcard(filename:join(Old, "*.beam")),
        string:find(proplists:get_value(source, Chunk(Caller, compile_info)), "/optimiser/") =:= nomatch,
        {Module, Function, Arity} = Call <- Chunk(Caller, imports),
        File <- filelib:wildcard(filename:join(New, lists:concat([Module, ".beam"]))),
        not lists:member({Function, Arity}, Chunk(File, exports))
    ]).

%% Prepare returns the new ebin. The result is `rand_nif:info()' afterwards.
live(Old, Prepare) ->
    Node = support:start_node(#{ebin => Old}),
    Drawers = support:on(Node, fun start/0),
    New = if is_function(Prepare) -> Prepare(); true -> Prepare end,
    Info = support:on(Node, fun() ->
        Before = [rounds(Drawer) || Drawer <- Drawers],
        ok = as_the_manual_says(New),
        timer:sleep(100),
        [?assert(rounds(Drawer) > Rounds) || {Drawer, Rounds} <- lists:zip(Drawers, Before)],
        ?assertEqual(New, filename:dirname(code:which(rand_nif))),
        rand_nif:info()
    end),
    peer:stop(Node),
    Info.

as_the_manual_says(Ebin) ->
    {ok, Page} = file:read_file(filename:join([support:root(), "docs", "upgrading.md"])),
    [_, Rest] = string:split(Page, "```erlang\n"),
    {ok, Tokens, _} = erl_scan:string(binary_to_list(hd(string:split(Rest, "```")))),
    {ok, Expressions} = erl_parse:parse_exprs(Tokens),
    element(2, erl_eval:exprs(Expressions, #{'NewEbin' => Ebin})).

start() ->
    Loops = compiled:load(?LOOPS, [{parse_transform, rand_nif_transform}]),
    Table = rand_nif:weighted([{a, 1}, {b, 2}]),
    Calls =
        [{Loops, F, [N]} || F <- [dice, walk, keyed, single], N <- [3, 3000]] ++
            [
                {rand_nif, F, Args}
             || {F, Args} <- [
                    {uniform, [6]}, {uniform, [1 bsl 99]}, {normal, [1, 2]}, {chance, [0.5]},
                    {choice, [{a, b}]}, {choice, [Table]}, {sample, [2, Table]}, {sample, [3, 90]},
                    {sample, [3, [a, b, c, d]]}, {shuffle, [[a, b, c]]}, {permutation, [9]},
                    {draw, [{gamma, 2, 1}]}, {list, [{choice, {a, b}}, 9]}, {list, [Table, 9]},
                    {packed, [normal, 99]}, {packed, [{choice, [1, 2]}, 99, u8]},
                    {list, [{poisson, {each, [1, 2]}}, 2]}, {string, [hex, 9]}, {split, []},
                    {derive, [key]}, {jump, []}, {uniform, [0]}, {draw, [gama]}
                ]
            ],
    Drawers = [
        spawn(fun() -> draw(Alg, Call, outcome(Alg, Call), 0) end)
     || Alg <- [exsss, exro928ss, exs1024s], Call <- Calls
    ],
    [rounds(Drawer) || Drawer <- Drawers],
    Drawers.

draw(Alg, Call, Expected, Rounds) ->
    case outcome(Alg, Call) of
        Expected -> answer(Rounds, 0);
        Other -> answer({Alg, Call, Other}, infinity)
    end,
    draw(Alg, Call, Expected, Rounds + 1).

answer(Answer, Timeout) ->
    receive
        {rounds, From} -> From ! {self(), Answer}
    after Timeout -> ok
    end.

outcome(Alg, {Module, Function, Args}) ->
    rand:seed(Alg, 1),
    {support:outcome(fun() -> apply(Module, Function, Args) end), rand:export_seed()}.

rounds(Drawer) ->
    Monitor = monitor(process, Drawer),
    Drawer ! {rounds, self()},
    receive
        {Drawer, Rounds} when is_integer(Rounds) -> Rounds;
        {Drawer, Failure} -> error({drawer_failed, Failure});
        {'DOWN', Monitor, _, _, Reason} -> error({drawer_ended, Reason})
    end.
