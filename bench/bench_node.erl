%% Extra VMs, for measurements that need their own flags or a clean slate.
-module(bench_node).

-export([start/2, run/2]).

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
