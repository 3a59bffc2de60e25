%% @private
%% Refuses a result that would be too large, before anything is allocated.
-module(rand_nif_limit).

-export([allowance/1, allows/1, check_binary/1, check_list/2]).

-define(DEFAULT, (8 bsl 30)).
%% Reading the setting would be much of the time of a call this small.
-define(ALWAYS_ALLOWED, 256).
%% More than any address space, and little enough that no size overflows.
-define(NEVER_ALLOWED, (1 bsl 56)).
%% Less than this is left to the VM, which kills a process that outgrows its heap.
-define(HARMLESS, (1 bsl 20)).

%% Bytes against which no check has anything to say, for a result of about that many.
-spec allowance(non_neg_integer()) -> non_neg_integer().
allowance(Guess) when Guess =< ?ALWAYS_ALLOWED div 2 ->
    ?ALWAYS_ALLOWED;
allowance(Guess) ->
    case {limit(), Guess =< ?HARMLESS div 2 orelse process_info(self(), max_heap_size)} of
        {bad_limit, _} -> ?ALWAYS_ALLOWED;
        {Limit, {_, #{size := 0}}} -> Limit;
        {Limit, _} -> min(Limit, ?HARMLESS)
    end.

-spec allows(non_neg_integer()) -> boolean().
allows(Bytes) ->
    Bytes =< ?ALWAYS_ALLOWED orelse Bytes =< allowance(Bytes).

-spec check_binary(non_neg_integer()) -> ok.
check_binary(Bytes) ->
    ok = check(Bytes),
    case Bytes > ?HARMLESS andalso process_info(self(), max_heap_size) of
        {_, #{include_shared_binaries := true} = Cap} -> check_cap(Bytes, Cap);
        _ -> ok
    end.

%% Only the first figure is on the process's heap.
-spec check_list(non_neg_integer(), non_neg_integer()) -> ok.
check_list(HeapBytes, OtherBytes) when HeapBytes =< ?HARMLESS ->
    check(HeapBytes + OtherBytes);
check_list(HeapBytes, OtherBytes) ->
    ok = check(HeapBytes + OtherBytes),
    ok = check_cap(HeapBytes, element(2, process_info(self(), max_heap_size))),
    case rand_nif_not_loaded:unless_early(fun() -> rand_nif_native:room(HeapBytes) end) of
        out_of_memory -> rand_nif_error:fail(out_of_memory);
        _ -> ok
    end.

-spec check(non_neg_integer()) -> ok.
check(Bytes) when Bytes =< ?ALWAYS_ALLOWED ->
    ok;
check(Bytes) ->
    case limit() of
        bad_limit -> rand_nif_error:fail(bad_limit);
        Limit when Bytes > Limit -> rand_nif_error:fail({too_large, Bytes, Limit, max_result_bytes});
        _ -> ok
    end.

%% The VM looks at this only when it collects garbage, which is after the NIF.
-spec check_cap(non_neg_integer(), term()) -> ok.
check_cap(Bytes, #{size := Words, kill := true}) when Words > 0, Bytes > 8 * Words ->
    rand_nif_error:fail({too_large, Bytes, 8 * Words, max_heap_size});
check_cap(_, _) ->
    ok.

-spec limit() -> non_neg_integer() | bad_limit.
limit() ->
    case application:get_env(rand_nif, max_result_bytes, ?DEFAULT) of
        infinity -> ?NEVER_ALLOWED;
        Set when is_integer(Set), Set >= 0 -> min(Set, ?NEVER_ALLOWED);
        _ -> bad_limit
    end.
