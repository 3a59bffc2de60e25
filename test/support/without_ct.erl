%% Runs cases of the suites in a VM that lacks common_test; see vms/run.sh.
-module(without_ct).

-export([main/1]).

%% The first two are patterns for the VM and for the vector path that are meant.
main([Vm, Path | Names]) ->
    #{native := true, vector_path := Active} = rand_nif:info(),
    Own = erlang:system_info(system_architecture) ++ " OTP " ++ erlang:system_info(otp_release),
    io:format("~s, on ~s~n", [Own, Active]),
    [{match, _}, {match, _}] = [re:run(Own, Vm), re:run(atom_to_list(Active), Path)],
    Outcomes = [run(Suite, Case) || Name <- Names, {Suite, Case} <- cases(Name)],
    [Passed, Failed, Skipped] = [
        length([O || O <- Outcomes, O =:= Kind])
     || Kind <- [passed, failed, skipped]
    ],
    io:format("~b passed, ~b failed, ~b skipped~n", [Passed, Failed, Skipped]),
    halt(min(Failed, 1)).

cases(Name) ->
    case [list_to_atom(Part) || Part <- string:split(Name, ":")] of
        [Suite] -> [{Suite, Case} || Case <- Suite:all()];
        [Suite, Case] -> [{Suite, Case}]
    end.

run(Suite, Case) ->
    {_, Monitor} = spawn_monitor(fun() -> exit({returned, Suite:Case([])}) end),
    receive
        {'DOWN', Monitor, _, _, {returned, {skip, _}}} ->
            skipped;
        {'DOWN', Monitor, _, _, {returned, _}} ->
            passed;
        {'DOWN', Monitor, _, _, Reason} ->
            io:format("FAILED ~s:~s~n~P~n", [Suite, Case, Reason, 30]),
            failed
    after 600000 -> error({timeout, Suite, Case})
    end.
