%% @private
%% Two calls of the API in one. Compiled programs depend on these functions.
-module(rand_nif_fused).

-export([choice_weighted/1, between/2]).

%% `choice(weighted(Weights))' in one NIF call. Gives `none', and draws nothing, where the
%% calls must be made as written.
-spec choice_weighted(term()) -> pos_integer() | none.
choice_weighted([First | _] = Weights) when is_number(First) ->
    State = get(rand_seed),
    Generator = rand_nif_generator:of_state(State),
    case is_tuple(Generator) andalso
        rand_nif_native:choice_of_few(element(2, Generator), element(2, State), Weights) of
        {Position, After} -> _ = put(rand_seed, {element(1, Generator), After}), Position;
        _ -> none
    end;
choice_weighted(_) ->
    none.

%% `choice(First..Last)'.
-spec between(integer(), integer()) -> integer().
between(First, Last) ->
    First - 1 + rand_nif:uniform(Last - First + 1).
