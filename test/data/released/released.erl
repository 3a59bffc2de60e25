%% Programs that reach all that a release's optimiser can call. scripts/record_release.sh
%% compiles this with each release, and released_SUITE compiles it with none.
-module(released).

-export([all/0]).

%% Before OTP 29, only the transform gives `rand' a shuffle.
-ifdef(AS_WRITTEN).
-define(SHUFFLER, rand_nif).
-else.
-define(SHUFFLER, rand).
-endif.

%% Each fun takes a list of integers from 1.
all() ->
    [
        {dice, fun(L) -> [rand:uniform(6) || _ <- L] end},
        {shifted, fun(L) -> [rand:uniform(9) - 5 || _ <- lists:seq(1, length(L))] end},
        {floats, fun(L) -> [{rand:uniform(), rand:uniform_real(), rand:normal()} || _ <- L] end},
        {scaled, fun(L) -> [rand:normal(5, 2) * 3 || _ <- L] end},
        {with_elements, fun(L) -> [X * rand:uniform() || X <- L] end},
        {bytes, fun(L) -> <<<<(rand:uniform(256) - 1)>> || _ <- L>> end},
        {reversed, fun(L) -> lists:foldl(fun(_, Acc) -> [rand:normal() | Acc] end, [last], L) end},
        {nth, fun(L) -> [lists:nth(rand:uniform(length(L)), L) || _ <- L] end},
        {sorted, fun(L) -> [X || {_, X} <- lists:sort([{rand:uniform(), X} || X <- L])] end},
        {ranges, fun(L) -> [{rand:uniform(X bsl (X rem 70)), rand:uniform_real()} || X <- L] end},
        {choices, fun(L) -> [rand_nif:choice(L) || _ <- L] end},
        {own_choices, fun(L) -> [{rand:uniform(X), rand_nif:choice([a, X])} || X <- L] end},
        {weights, fun(L) -> rand_nif:choice(rand_nif:weighted([1, length(L), 2.5])) end},
        {recursion, fun(L) -> walk(length(L), 0) end},
        {failing_recursion, fun(L) -> walk(-length(L) - 1, 0) end},
        {failing_loop, fun(L) -> [rand:uniform(X) div (X - 20) || X <- L] end},
        {singles, fun(_) -> singles() end},
        {shuffles, fun(L) -> {?SHUFFLER:shuffle(L), ?SHUFFLER:shuffle_s(L, get(rand_seed))} end},
        {states, fun(_) -> states(rand:seed_s(exrop, 5)) end},
        {niche, fun(_) -> niche(rand:mwc59_seed(7)) end}
    ].

walk(0, Position) -> Position;
walk(Steps, Position) when Steps > 0; Position < 20 -> walk(Steps - 1, Position + abs(rand:normal())).

singles() ->
    Uniforms = [rand:uniform(), rand:uniform(6), rand:uniform(1 bsl 70), rand:uniform_real()],
    {Uniforms, rand:normal(), rand:normal(1, 2), rand:bytes(3), rand:bytes(40), rand:export_seed()}.

states(State) ->
    Seeded = [rand:seed(exsss, 9), rand:jump(), rand:seed(rand:export_seed_s(State))],
    Draws = [rand:uniform_s(State), rand:uniform_s(6, State), rand:uniform_real_s(State)],
    More = [rand:normal_s(State), rand:normal_s(1, 2, State), rand:bytes_s(40, State)],
    {Seeded, Draws, More, rand:jump(State), element(1, rand:seed_s(exsp))}.

niche(Mwc) ->
    Values = [rand:mwc59(Mwc), rand:mwc59_value32(Mwc), rand:mwc59_value(Mwc), rand:mwc59_float(Mwc)],
    {_, Exsp} = rand:seed_s(exsp, 3),
    Steps = [rand:exsp_next(Exsp), rand:exsp_jump(Exsp), rand:splitmix64_next(4)],
    {Values, Steps, is_integer(rand:mwc59_seed())}.
