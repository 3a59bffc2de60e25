%% For Dialyzer: states pass between the two modules, in both directions.
-module(dice_mixed).

-export([roll/0, niche/1]).

-spec roll() -> {[number()], rand:export_state()}.
roll() ->
    {_, Ours} = rand_nif:uniform_s(rand:seed_s(exsss, 1)),
    {_, Theirs} = rand:normal_s(rand_nif:advance_s(5, Ours)),
    {[Child], _} = rand_nif:streams_s(1, rand:jump(Theirs)),
    {Rolls, Last} = rand_nif:list_s(rand_nif:weighted([1, 2]), 3, Child),
    {Rolls, rand_nif:export_seed_s(rand:seed_s(rand_nif:export_seed_s(Last)))}.

-spec niche(rand:exsplus_state()) -> {rand_nif:exsplus_state(), float()}.
niche(State) ->
    {_, Next} = rand_nif:exsp_next(rand:exsp_jump(State)),
    {_, Last} = rand:exsp_next(rand_nif:exsp_jump(Next)),
    {Last, rand:mwc59_float(rand_nif:mwc59(rand:mwc59_seed(1)))}.
