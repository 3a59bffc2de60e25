#!/usr/bin/env escript
%% `make demo': the same numbers as rand, then ten million of them at once.
-mode(compile).

-define(COUNT, 10000000).

-spec main([string()]) -> ok.
main(_) ->
    #{version := Version, vector_path := Path} = rand_nif:info(),
    io:format("~nrand_nif ~s on OTP ~s, vector path: ~s~n~n", [
        Version, erlang:system_info(otp_release), Path
    ]),

    io:format("After seed(exsss, 42): uniform(), uniform(100), normal(), bytes(4)~n"),
    [Same, Same] = [show_draws(Module) || Module <- [rand, rand_nif]],

    io:format("~nTen million floats in a binary~n"),
    State = rand_nif:seed_s(exsss, 42),
    {Slow, Expected} = timer:tc(fun() -> one_by_one(?COUNT, State, <<>>) end),
    {Fast, Packed} = timer:tc(fun() -> rand_nif:packed_s(uniform, ?COUNT, State) end),
    Packed =:= Expected orelse error(the_numbers_differ),
    io:format("  rand      ~8.1f ms~n  rand_nif  ~8.1f ms~n", [Slow / 1000, Fast / 1000]),
    io:format("The same numbers and the same final state, ~b times faster.~n", [round(Slow / Fast)]).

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
