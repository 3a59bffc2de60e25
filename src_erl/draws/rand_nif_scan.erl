%% @private
%% `weighted_choice': a sum and a scan. A list is added up here, as a NIF reads it no faster.
-module(rand_nif_scan).

-export([choice_s/2]).

-include("rand_nif_rows.hrl").

-type weights() :: [number(), ...] | [{term(), number()}, ...].

%% Makes room for the sum of any floats, and changes no ratio.
-define(SHRINK, (1.0 / (1 bsl 64))).

-spec choice_s(term(), term()) -> {term(), rand:state()}.
choice_s([_ | _] = Weights, State) ->
    try total(Weights) of
        Total ->
            {Unit, NewState} = rand_nif_engine:uniform(State, inner),
            {pick(Weights, target(Unit, Total)), NewState}
    catch
        error:badarith -> choice_s(rand_nif_long:map(fun shrunk/1, proper(Weights)), State)
    end;
choice_s(Rows, State) when ?IS_ROWS(Rows) ->
    {Binary, Type} = rand_nif_table:packed_weights(Rows),
    {Unit, NewState} = rand_nif_engine:uniform(State, inner),
    case rand_nif_native:pick_by_weight(Binary, Type, float(Unit)) of
        Position when is_integer(Position) -> {Position, NewState};
        Failure -> rand_nif_error:fail(Failure)
    end;
choice_s(Map, State) when map_size(Map) > 0 ->
    choice_s(rand_nif_table:pairs(Map), State);
choice_s(_, _) ->
    rand_nif_error:fail(bad_weights).

%% Raises `badarith' if no float can hold it.
-spec total(nonempty_maybe_improper_list()) -> number().
total(Weights) ->
    Total =
        case Weights of
            [{_, _} | _] -> sum_pairs(Weights, 0);
            _ -> sum(Weights, 0)
        end,
    case Total * 1.0 > 0.0 of
        true -> Total;
        false -> rand_nif_error:fail(bad_weights)
    end.

%% To compare a float with an integer takes a call, so each has a guard of its own.
-define(IS_WEIGHT(W), is_integer(W), W >= 0; is_float(W), W >= 0.0).

-spec sum(term(), number()) -> number().
sum([Weight | Rest], Sum) when ?IS_WEIGHT(Weight) -> sum(Rest, Sum + Weight);
sum([], Sum) -> Sum;
sum(_, _) -> rand_nif_error:fail(bad_weights).

-spec sum_pairs(term(), number()) -> number().
sum_pairs([{_, Weight} | Rest], Sum) when ?IS_WEIGHT(Weight) -> sum_pairs(Rest, Sum + Weight);
sum_pairs([], Sum) -> Sum;
sum_pairs(_, _) -> rand_nif_error:fail(bad_weights).

%% An integer exceeds a float just when it exceeds its whole part.
-spec target(float(), number()) -> number().
target(Unit, Total) when is_integer(Total) -> trunc(Unit * Total);
target(Unit, Total) -> Unit * Total.

%% Rounding can leave no sum above the target.
-spec pick(weights(), number()) -> term().
pick([{_, _} | _] = Pairs, Target) ->
    case scan_pairs(Pairs, 0, Target) of
        [{Item, _} | _] -> Item;
        [] -> element(1, hd(lists:dropwhile(fun({_, W}) -> W == 0 end, lists:reverse(Pairs))))
    end;
pick(Weights, Target) ->
    case scan(Weights, 0, Target, 1) of
        none -> length(lists:dropwhile(fun(W) -> W == 0 end, lists:reverse(Weights)));
        Position -> Position
    end.

-spec scan([number()], number(), number(), pos_integer()) -> pos_integer() | none.
scan([Weight | Rest], Before, Target, Position) ->
    case Before + Weight of
        Sum when Sum > Target -> Position;
        Sum -> scan(Rest, Sum, Target, Position + 1)
    end;
scan([], _, _, _) ->
    none.

-spec scan_pairs([{Item, number()}], number(), number()) -> [{Item, number()}].
scan_pairs([{_, Weight} | Rest] = Pairs, Before, Target) ->
    case Before + Weight of
        Sum when Sum > Target -> Pairs;
        Sum -> scan_pairs(Rest, Sum, Target)
    end;
scan_pairs([], _, _) ->
    [].

-spec proper(nonempty_maybe_improper_list()) -> list().
proper(List) when length(List) > 0 -> List;
proper(_) -> rand_nif_error:fail(bad_weights).

-spec shrunk(term()) -> float() | {term(), float()}.
shrunk({Item, Weight}) when float(Weight) >= 0.0 -> {Item, Weight * ?SHRINK};
shrunk(Weight) when float(Weight) >= 0.0 -> Weight * ?SHRINK;
shrunk(_) -> rand_nif_error:fail(bad_weights).
