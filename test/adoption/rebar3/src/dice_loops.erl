%% For Dialyzer, which must have as little to say about these when they are batched.
-module(dice_loops).

-export([rolls/1, points/1, token/1, shuffled/1, few/0, kept/2]).

-spec rolls(non_neg_integer()) -> [pos_integer()].
rolls(Count) -> [rand:uniform(6) || _ <- lists:seq(1, Count)].

-spec points([{atom(), number()}]) -> [{atom(), float(), pos_integer()}].
points(Means) -> [{Name, rand:normal(Mean, 1), rand:uniform(9) + 1} || {Name, Mean} <- Means].

-spec token(string()) -> binary().
token(Letters) ->
    <<<<(lists:nth(rand:uniform(length(Letters)), Letters))>> || _ <- lists:seq(1, 21)>>.

-spec shuffled([Element]) -> [Element].
shuffled(List) -> [X || {_, X} <- lists:sort([{rand:uniform(), X} || X <- List])].

-spec few() -> [float(), ...].
few() -> [rand:uniform() || _ <- [a, b]].

-spec kept([Element], float()) -> [Element].
kept(List, Share) -> [X || X <- List, rand:uniform() < Share].
