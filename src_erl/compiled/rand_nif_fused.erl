%% @private
%% Two calls of the API in one. Compiled programs depend on these functions.
-module(rand_nif_fused).

-export([choice_weighted/1, between/2]).

%% Gives `none', and draws nothing, where the calls must be made as written.
-spec choice_weighted(term()) -> term().
choice_weighted(Weights) ->
    rand_nif_process:choice_of_few(Weights).

%% `choice(First..Last)'.
-spec between(integer(), integer()) -> integer().
between(First, Last) ->
    rand_nif_process:between(First, Last).
