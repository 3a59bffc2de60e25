%% @private
%% Two calls of the API in one. Compiled programs depend on these functions.
-module(rand_nif_fused).

-export([choice_weighted/1, between/2]).

-include("../state/rand_nif_known.hrl").

%% `choice(weighted(Weights))' in one NIF call. Gives `none', and draws nothing, where the
%% calls must be made as written.
-spec choice_weighted(term()) -> pos_integer() | none.
choice_weighted([First | _] = Weights) when is_number(First) ->
    State = get(rand_seed),
    case rand_nif_known:generator(State) of
        #generator{name = Alg, handler = Own} ->
            try rand_nif_native:choice_of_few(Alg, element(2, State), Weights) of
                {Position, After} -> rand_nif_door:keep({Position, {Own, After}});
                _ -> none
            catch
                error:undef -> none
            end;
        foreign ->
            none
    end;
choice_weighted(_) ->
    none.

%% `choice(First..Last)'.
-spec between(integer(), integer()) -> integer().
between(First, Last) ->
    First - 1 + rand_nif_single:choice(Last - First + 1, get(rand_seed), process).
