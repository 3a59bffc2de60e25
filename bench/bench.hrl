%% A macro, so that the call is a plain one in a tight loop.
-define(REPEAT(Call), fun(Calls) ->
    _ = rand:seed(exsss, 1),
    (fun
        Loop(0) ->
            ok;
        Loop(Left) ->
            bench_timer:keep(Call),
            Loop(Left - 1)
    end)(
        Calls
    )
end).
