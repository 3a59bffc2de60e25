%% What the suites share: the oracle, proof that native code ran, and extra VMs.
-module(support).

-export([
    algs/0,
    states/0,
    bits/1,
    otp/0,
    outcome/1,
    same/2,
    assert_identical/2,
    natively/1,
    reaching/2,
    singles/3,
    unpack/2,
    explanation/1,
    root/0,
    library/0,
    data/1,
    start_node/1, test_dirs/0,
    with_node/2, on_every_path/1,
    on/2,
    memory/1,
    needs_proc/1,
    repeat/4,
    fails/3
]).

-include_lib("stdlib/include/assert.hrl").

algs() -> [exsss, exro928ss, exrop, exs1024s, exsp, exs64, exsplus, exs1024].

states() -> [rand:seed_s(Alg, 20260101) || Alg <- algs()].

bits(Alg) when Alg =:= exs64; Alg =:= exs1024; Alg =:= exs1024s -> 64;
bits(_) -> 58.

otp() -> list_to_integer(erlang:system_info(otp_release)).

outcome(Fun) ->
    try
        {returned, Fun()}
    catch
        Class:Reason -> {Class, Reason}
    end.

%% Calls both modules from the same dictionary; they must return or raise the
%% same, and leave the same state. Returns the result.
same(Function, Args) ->
    Before = get(rand_seed),
    Run = fun(Module) ->
        put(rand_seed, Before),
        Outcome = outcome(fun() -> apply(Module, Function, Args) end),
        {Function, Args, Outcome, get(rand_seed)}
    end,
    {_, _, {_, Result}, _} = Expected = Run(rand),
    assert_identical(Expected, Run(rand_nif)),
    Result.

%% Keeps a failure's message short. From OTP 27 on this tells 0.0 from -0.0.
assert_identical(Expected, Actual) ->
    Expected =:= Actual orelse
        error({differ, lists:flatten(io_lib:format("~P~n~P", [Expected, 60, Actual, 60]))}).

%% Runs Fun, which must call a NIF and none of rand's functions, local ones included.
natively(Fun) ->
    _ = rand_nif:seed_s(exsss, 1),
    Counted = [{Module, '_', '_'} || Module <- [rand, rand_nif_native]],
    [erlang:trace_pattern(Pattern, true, [call_count]) || Pattern <- Counted],
    try
        Result = Fun(),
        ?assertEqual([], called(rand)),
        ?assertNotEqual([], called(rand_nif_native)),
        Result
    after
        [erlang:trace_pattern(Pattern, false, [call_count]) || Pattern <- Counted]
    end.

%% Fun's result, and those of the functions that it did not call.
reaching(Functions, Fun) ->
    [code:ensure_loaded(Module) || {Module, _, _} <- Functions],
    [erlang:trace_pattern(Function, true, [call_count]) || Function <- Functions],
    try
        Result = Fun(),
        Counts = [{F, element(2, erlang:trace_info(F, call_count))} || F <- Functions],
        {Result, [Function || {Function, Count} <- Counts, not is_integer(Count) orelse Count =:= 0]}
    after
        [erlang:trace_pattern(Function, false, [call_count]) || Function <- Functions]
    end.

called(Module) ->
    [
        {F, Arity}
     || {F, Arity} <- Module:module_info(functions),
        F =/= module_info,
        {call_count, Count} <- [erlang:trace_info({Module, F, Arity}, call_count)],
        is_integer(Count),
        Count > 0
    ].

singles(Draw, Count, State) ->
    lists:mapfoldl(fun(_, S) -> Draw(S) end, State, lists:seq(1, Count)).

%% Reads a packed binary as the kind of number that Like starts with.
unpack(Packed, [X | _Like]) when is_float(X) -> [Y || <<Y:64/float-little>> <= Packed];
unpack(Packed, _Like) -> [Y || <<Y:64/signed-little>> <= Packed].

%% The reason of the error that Fun raises, and what the shell would print.
explanation(Fun) ->
    try Fun() of
        Result -> error({no_error, Result})
    catch
        error:Reason:Stack ->
            Text = erl_error:format_exception(error, Reason, Stack),
            {Reason, re:replace(Text, "\\s+", " ", [global, unicode, {return, list}])}
    end.

root() ->
    Up = fun Up(Dir) ->
        case {filelib:is_regular(filename:join(Dir, "Cargo.lock")), filename:dirname(Dir)} of
            {true, _} -> Dir;
            {false, Parent} when Parent =/= Dir -> Up(Parent)
        end
    end,
    Up(filename:dirname(proplists:get_value(source, ?MODULE:module_info(compile)))).

library() -> filename:join(code:priv_dir(rand_nif), "rand_nif.so").

data(Name) ->
    {ok, Terms} = file:consult(filename:join([root(), "test", "data", Name])),
    Terms.

%% A field of this VM's /proc status, such as "VmRSS", in bytes.
memory(Field) ->
    {ok, Status} = file:read_file("/proc/self/status"),
    {match, [Kilobytes]} = re:run(Status, Field ++ ":\\s*(\\d+)", [{capture, all_but_first, list}]),
    1024 * list_to_integer(Kilobytes).

%% For the cases that call memory/1.
needs_proc(Config) ->
    case os:type() of
        {unix, linux} -> Config;
        _ -> {skip, "This reads /proc."}
    end.

%% Where the suites are, and where their helpers are.
test_dirs() -> [filename:dirname(code:which(Module)) || Module <- [conformance_SUITE, ?MODULE]].

%% Options are peer's, and `ebin' to run another copy of the application.
start_node(Options) ->
    Ebin = maps:get(ebin, Options, filename:join(code:lib_dir(rand_nif), "ebin")),
    Paths = ["-pa", Ebin | test_dirs()],
    {ok, Peer, _} = peer:start(
        (maps:remove(ebin, Options))#{
            connection => standard_io, args => Paths ++ maps:get(args, Options, [])
        }
    ),
    Peer.

with_node(Options, Fun) ->
    Peer = start_node(Options),
    try
        on(Peer, Fun)
    after
        _ = outcome(fun() -> peer:stop(Peer) end)
    end.

on_every_path(Fun) ->
    [
        with_node(#{env => [{"RAND_NIF_VECTOR_PATH", atom_to_list(Path)}]}, Fun)
     || Path <- map_get(vector_paths, rand_nif:info())
    ].

on(Peer, Fun) ->
    peer:call(Peer, erlang, apply, [Fun, []], infinity).

%% Both forms of a drawing function, Count times on from State.
repeat(Count, Function, Args, State) ->
    rand:seed(State),
    [
        begin
            same(list_to_atom(atom_to_list(Function) ++ "_s"), Args ++ [get(rand_seed)]),
            same(Function, Args)
        end
     || _ <- lists:seq(1, Count)
    ].

fails(Reason, Text, {Function, Args}) ->
    State = rand_nif:seed(exsss, 1),
    {Raised, Shown} = explanation(fun() -> apply(rand_nif, Function, Args) end),
    ?assertEqual({Args, Reason}, {Args, Raised}),
    ?assertNotEqual({nomatch, Shown}, {string:find(Shown, Text), Shown}),
    %% As the user made the call, whichever inner function found the fault.
    Call = io_lib:format("rand_nif:~w/~b", [Function, length(Args)]),
    ?assertNotEqual({nomatch, Shown}, {string:find(Shown, Call), Shown}),
    ?assertEqual(State, get(rand_seed)).
