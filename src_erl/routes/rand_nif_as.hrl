%% Evaluates Call, and raises what it fails with as an error of rand_nif:Function(Args).
-define(AS(Function, Args, Call),
    try
        Call
    catch
        throw:{rand_nif_error, Failure} -> rand_nif_error:raise(Failure, Function, Args);
        error:undef:Stack -> rand_nif_early:call(Function, Args, Stack)
    end
).
