%% The one reader of data/cdfs.terms, for the tests, the benchmarks and the pictures.
-module(references).

-export([cases/0, dists/0]).

%% A case is a distribution, or {sum, Weights, Dist} for one of vectors.
-spec cases() -> [{Case :: term(), Wrong :: term(), Limit :: float(), Cdf :: list()}].
cases() ->
    Support = filename:dirname(proplists:get_value(source, ?MODULE:module_info(compile))),
    {ok, Cases} = file:consult(filename:join([Support, "..", "data", "cdfs.terms"])),
    Cases.

-spec dists() -> [{rand_nif:dist(), Cdf :: list()}].
dists() ->
    [{dist(Case), Cdf} || {Case, _, _, Cdf} <- cases()].

-spec dist(term()) -> rand_nif:dist().
dist({sum, _, Dist}) -> Dist;
dist(Dist) -> Dist.
