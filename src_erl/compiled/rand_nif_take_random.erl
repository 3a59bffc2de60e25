%% @private
%% The positions that `Enum.take_random' picks, from the same draws. Up to Elixir 1.16
%% that is Waterman's algorithm R, and from 1.17 Li's algorithm L (ACM TOMS 20, 1994).
%% Here the elements that are passed over are never visited.
-module(rand_nif_take_random).

-export([take/5]).

-dialyzer(no_improper_lists).

-type word() :: rand:uint58().
%% The position that each place of the result holds so far.
-type places() :: #{pos_integer() => pos_integer()}.

-spec take(Skips :: boolean(), Size :: pos_integer(), pos_integer(), word(), word()) ->
    rand_nif_carry:drawn([pos_integer()]).
take(Skips, Size, Count, A, B) ->
    Taken = min(Size, Count),
    [Filled, C | D] = fill(2, Taken, #{1 => 1}, A, B),
    [Places | Words] =
        if
            not Skips -> each(Taken + 1, Size, Count, Filled, C, D);
            Size < Count -> [Filled, C | D];
            true -> skip(Count, 1.0, {Size, Count}, Filled, C, D)
        end,
    [rand_nif_population:map(fun(Place) -> map_get(Place, Places) end, lists:seq(1, Taken)) | Words].

%% The first elements all get in, shuffled as they come.
-spec fill(pos_integer(), pos_integer(), places(), word(), word()) ->
    rand_nif_carry:drawn(places()).
fill(Position, Last, Places, A, B) when Position > Last ->
    [Places, A | B];
fill(Position, Last, Places, A, B) ->
    [Place, C | D] = rand_nif_carry:uniform(Position, A, B),
    Moved = Places#{Position => maps:get(Place, Places, Position)},
    fill(Position + 1, Last, Moved#{Place => Position}, C, D).

-spec each(pos_integer(), pos_integer(), pos_integer(), places(), word(), word()) ->
    rand_nif_carry:drawn(places()).
each(Position, Size, _, Places, A, B) when Position > Size ->
    [Places, A | B];
each(Position, Size, Count, Places, A, B) ->
    case rand_nif_carry:uniform(Position, A, B) of
        [Place, C | D] when Place > Count -> each(Position + 1, Size, Count, Places, C, D);
        [Place, C | D] -> each(Position + 1, Size, Count, Places#{Place := Position}, C, D)
    end.

%% The order of the float operations is part of the result.
-spec skip(pos_integer(), float(), {pos_integer(), pos_integer()}, places(), word(), word()) ->
    rand_nif_carry:drawn(places()).
skip(Position, Before, {Size, Count} = Wanted, Places, A, B) ->
    [First, C | D] = rand_nif_carry:uniform(A, B),
    [Second, E | F] = rand_nif_carry:uniform(C, D),
    Threshold = Before * math:exp(math:log(First) / Count),
    case Position + floor(math:log(Second) / math:log(1 - Threshold)) + 1 of
        Next when Next > Size ->
            [Places, E | F];
        Next when Count =:= 1 ->
            skip(Next, Threshold, Wanted, #{1 => Next}, E, F);
        Next ->
            [Place, G | H] = rand_nif_carry:uniform(Count, E, F),
            skip(Next, Threshold, Wanted, Places#{Place := Next}, G, H)
    end.
