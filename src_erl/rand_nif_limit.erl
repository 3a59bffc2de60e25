%% @private
%% Refuses a result that would be too large, before anything is allocated.
-module(rand_nif_limit).

-export([check/3]).

-define(DEFAULT, (8 bsl 30)).
%% Reading the setting would be much of the time of a call this small.
-define(ALWAYS_ALLOWED, 256).
%% More than any address space, and little enough that no size overflows.
-define(NEVER_ALLOWED, (1 bsl 56)).

-spec check(non_neg_integer(), atom(), [term()]) -> ok.
check(Bytes, _Function, _Args) when Bytes =< ?ALWAYS_ALLOWED ->
    ok;
check(Bytes, Function, Args) ->
    Limit =
        case application:get_env(rand_nif, max_result_bytes, ?DEFAULT) of
            infinity -> ?NEVER_ALLOWED;
            Set when is_integer(Set), Set >= 0 -> min(Set, ?NEVER_ALLOWED);
            _ -> rand_nif_error:raise(bad_limit, Function, Args)
        end,
    case Bytes =< Limit of
        true -> ok;
        false -> rand_nif_error:raise({too_large, Bytes, Limit}, Function, Args)
    end.
