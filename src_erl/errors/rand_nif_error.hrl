%% Evaluates Call, and raises what it fails with as an error of Function(Args).
-define(AS(Function, Args, Call),
    try
        Call
    catch
        throw:{rand_nif_error, Failure} -> rand_nif_error:raise(Failure, Function, Args)
    end
).
