%% Extra VMs, for measurements that need their own flags or a clean slate.
-module(bench_node).

-export([section/1, start/2, run/2, contestant/2, target_on/2]).

%% Runs a module's benchmarks and halts. A VM whose boot process is killed by a link would stay up.
-spec section([string()]) -> no_return().
section([Module]) ->
    {_, Monitor} = spawn_monitor(list_to_atom(Module), run, []),
    receive
        {'DOWN', Monitor, _, _, normal} -> halt(0);
        {'DOWN', Monitor, _, _, Reason} -> io:format(standard_error, "~P~n", [Reason, 20]), halt(1)
    end.

-spec start([string()], [{string(), string()}]) -> pid().
start(Flags, Env) ->
    Dirs = [filename:dirname(code:which(Module)) || Module <- [rand_nif, ?MODULE]],
    %% An idle VM that spins would take a core from the one being timed.
    NoSpinning = ["+sbwt", "none", "+sbwtdcpu", "none", "+sbwtdio", "none"],
    {ok, Node, _} = peer:start_link(#{
        connection => standard_io, args => Flags ++ NoSpinning ++ ["-pa" | Dirs], env => Env
    }),
    Node.

-spec run([string()], fun(() -> Result)) -> Result.
run(Flags, Fun) ->
    Node = start(Flags, []),
    Result = peer:call(Node, erlang, apply, [Fun, []], infinity),
    ok = peer:stop(Node),
    Result.

-spec contestant(pid(), bench_timer:loop()) -> bench_timer:contestant().
contestant(Node, Loop) ->
    fun(Calls) -> peer:call(Node, bench_timer, time, [Loop, Calls], infinity) end.

%% Only the wide paths are held to the targets.
-spec target_on(atom(), number() | none) -> number() | none.
target_on(Path, Target) when Path =:= avx512; Path =:= avx2 -> Target;
target_on(_, _) -> none.
