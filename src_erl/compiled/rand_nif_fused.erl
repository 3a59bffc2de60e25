%% @private
%% Two calls of the API in one. Compiled programs depend on these functions. Each gives
%% `none', and draws nothing, where the calls must be made as written.
-module(rand_nif_fused).

-export([choice_weighted/1]).

-spec choice_weighted(term()) -> term().
choice_weighted(Weights) ->
    rand_nif_process:choice_of_few(Weights).
