#!/usr/bin/env escript
%% `make demo': the same numbers as rand, an unchanged simulation and loop, and ten million numbers at once.
-mode(compile).

-define(COUNT, 10000000).
-define(LOOP, "[rand:uniform(6) || _ <- lists:seq(1, 1000)]").
%% Gamblers bet on two dice until they are ruined or have doubled their money.
-define(SIMULATION, [
    "run() -> winners(10, 0).",
    "winners(0, Won) -> Won; winners(Left, Won) -> winners(Left - 1, Won + play(10)).",
    "play(0) -> 0; play(Purse) when Purse >= 20 -> 1; play(Purse) -> play(Purse + bet()).",
    "bet() -> case die() + die() of 7 -> 0; Sum when Sum > 7 -> 1; _ -> -1 end.",
    "die() -> rand:uniform(6)."
]).

-spec main([string()]) -> ok.
main(_) ->
    #{version := Version, vector_path := Path} = rand_nif:info(),
    io:format("~nrand_nif ~s on OTP ~s, vector path: ~s~n~n", [
        Version, erlang:system_info(otp_release), Path
    ]),

    io:format("After seed(exsss, 42): uniform(), uniform(100), normal(), bytes(4)~n"),
    [Same, Same] = [show_draws(Module) || Module <- [rand, rand_nif]],

    io:format("~nA recursive simulation of 20,000 gamblers, without and with the transform~n"),
    compare_source(?SIMULATION),

    io:format("~n~s, 2,000 times, likewise~n", [?LOOP]),
    compare_source(["run() -> " ?LOOP "."]),

    io:format("~nTen million floats in a binary~n"),
    State = rand_nif:seed_s(exsss, 42),
    compare(
        fun() -> one_by_one(?COUNT, State, <<>>) end,
        fun() -> rand_nif:packed_s(uniform, ?COUNT, State) end
    ).

%% Each runs in a new process, and gives its numbers and its last state.
-spec compare(fun(() -> term()), fun(() -> term())) -> ok.
compare(Theirs, Ours) ->
    [{Slow, Expected}, {Fast, Result}] = [
        erpc:call(node(), timer, tc, [Run], 600000)
     || Run <- [Theirs, Ours]
    ],
    Result =:= Expected orelse error(the_numbers_differ),
    io:format("  rand      ~8.1f ms~n  rand_nif  ~8.1f ms~n", [Slow / 1000, Fast / 1000]),
    io:format("The same numbers and the same final state, ~.1f times faster.~n", [Slow / Fast]).

-spec compare_source([string()]) -> ok.
compare_source(Functions) ->
    compare(
        repeated(plain, Functions, []),
        repeated(switched, Functions, [{parse_transform, rand_nif_transform}])
    ).

-spec repeated(module(), [string()], [compile:option()]) -> fun(() -> term()).
repeated(Module, Functions, Options) ->
    Parsed = [element(2, erl_parse:parse_form(element(2, erl_scan:string(F)))) || F <- Functions],
    Forms = [{attribute, 1, module, Module}, {attribute, 1, export, [{run, 0}]} | Parsed],
    {ok, Module, Beam} = compile:forms(Forms, Options),
    {module, Module} = code:load_binary(Module, "", Beam),
    _ = Module:run(),
    fun() ->
        _ = rand:seed(exsss, 42),
        Last = lists:foldl(fun(_, _) -> Module:run() end, [], lists:seq(1, 2000)),
        {Last, rand:export_seed()}
    end.

-spec show_draws(module()) -> list().
show_draws(Module) ->
    _ = Module:seed(exsss, 42),
    Calls = [{uniform, []}, {uniform, [100]}, {normal, []}, {bytes, [4]}],
    Draws = [apply(Module, Function, Args) || {Function, Args} <- Calls],
    io:format("  ~-9s ~w~n", [Module, Draws]),
    Draws.

-spec one_by_one(non_neg_integer(), rand:state(), binary()) -> {binary(), rand:state()}.
one_by_one(0, State, Packed) ->
    {Packed, State};
one_by_one(Count, State, Packed) ->
    {X, Next} = rand:uniform_s(State),
    one_by_one(Count - 1, Next, <<Packed/binary, X:64/float-little>>).
