%% Raises what Call throws as an error of the function that the user called.
-define(AS(Args, Call),
    try
        Call
    catch
        throw:{rand_nif_error, Failure} ->
            rand_nif_error:raise(Failure, {?MODULE, rand_nif_foreign}, ?FUNCTION_NAME, Args)
    end
).

%% Python's None.
-define(IS_NONE(Term), (Term =:= none orelse Term =:= nil)).
