#!/usr/bin/env escript
%% load_all.escript EBIN: fails unless this release loads every module there. OTP 29 refuses
%% some of what OTP 25 makes of a binary match, and archives are built on the oldest release.
-mode(compile).

-spec main([string()]) -> ok.
main([Ebin]) ->
    true = code:add_patha(Ebin),
    [_ | _] = Files = filelib:wildcard("*.beam", Ebin),
    ok = code:ensure_modules_loaded([list_to_atom(filename:rootname(File)) || File <- Files]),
    #{native := true} = rand_nif:info(),
    io:format("~b modules load on OTP ~s~n", [length(Files), erlang:system_info(otp_release)]).
