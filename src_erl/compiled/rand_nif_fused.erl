%% @private
%% Two calls of the API in one. Compiled programs depend on these functions. Each gives
%% `none', and draws nothing, where the calls must be made as written.
-module(rand_nif_fused).

-export([choice_weighted/1]).

-include("../state/rand_nif_guards.hrl").

-spec choice_weighted(term()) -> pos_integer() | none.
choice_weighted(Weights) ->
    case {get(rand_seed), get(?CHECKED)} of
        {{Handler, AlgState}, {Own, Alg}} when Handler =:= Own, is_number(hd(Weights)) ->
            case rand_nif_native:choice_of_few(Alg, AlgState, Weights) of
                {Position, NewAlgState} ->
                    _ = put(rand_seed, {Own, NewAlgState}),
                    Position;
                _ ->
                    none
            end;
        _ ->
            none
    end.
