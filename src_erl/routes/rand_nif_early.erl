%% @private
%% A call that comes before rand_nif_native's `on_load' has run, as from another module's while
%% a release boots. No function of that module exists then, not even a stub.
-module(rand_nif_early).

-export([call/3, failure/1]).

%% For a call of `rand_nif' that raised `undef'. It has not moved the state.
-spec call(atom(), list(), erlang:stacktrace()) -> term().
call(Function, Args, Stack) ->
    Failure = failure(Stack),
    IsRands = erlang:function_exported(rand:module_info(module), Function, length(Args)),
    case {Function, Args} of
        {shuffle_s, [List, State]} ->
            rand_nif_erlang_shuffle:shuffle(List, State);
        {shuffle, [List]} ->
            {Shuffled, State} = rand_nif_erlang_shuffle:shuffle(List, get(rand_seed)),
            _ = put(rand_seed, State),
            Shuffled;
        _ when IsRands ->
            apply(rand, Function, Args);
        _ ->
            rand_nif_error:raise(Failure, Function, Args)
    end.

%% What such an `undef' stands for. Any other is raised again.
-spec failure(erlang:stacktrace()) -> {term(), rand_nif_error:cause()}.
failure([{rand_nif_native, _, _, _} | _]) -> rand_nif_error:with_reason(not_loaded);
failure(Stack) -> erlang:raise(error, undef, Stack).
