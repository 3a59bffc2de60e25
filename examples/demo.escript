#!/usr/bin/env escript
%% `make demo': the same numbers as rand, an unchanged loop, and ten million numbers at once.
-mode(compile).

-define(COUNT, 10000000).
-define(LOOP, "[rand:uniform(6) || _ <- lists:seq(1, 1000)]").

-spec main([string()]) -> ok.
main(_) ->
    #{version := Version, vector_path := Path} = rand_nif:info(),
    io:format("~nrand_nif ~s on OTP ~s, vector path: ~s~n~n", [
        Version, erlang:system_info(otp_release), Path
    ]),

    io:format("After seed(exsss, 42): uniform(), uniform(100), normal(), bytes(4)~n"),
    [Same, Same] = [show_draws(Module) || Module <- [rand, rand_nif]],

    io:format("~n~s, 2,000 times, without and with the transform~n", [?LOOP]),
    compare(
        compile_loop(plain, []), compile_loop(switched, [{parse_transform, rand_nif_transform}])
    ),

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
    io:format("The same numbers and the same final state, ~b times faster.~n", [round(Slow / Fast)]).

-spec compile_loop(module(), [compile:option()]) -> fun(() -> term()).
compile_loop(Module, Options) ->
    {ok, Tokens, _} = erl_scan:string("roll() -> " ?LOOP "."),
    {ok, Roll} = erl_parse:parse_form(Tokens),
    Forms = [{attribute, 1, module, Module}, {attribute, 1, export, [{roll, 0}]}, Roll],
    {ok, Module, Beam} = compile:forms(Forms, Options),
    {module, Module} = code:load_binary(Module, "", Beam),
    _ = Module:roll(),
    fun() ->
        _ = rand:seed(exsss, 42),
        Last = lists:foldl(fun(_, _) -> Module:roll() end, [], lists:seq(1, 2000)),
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
