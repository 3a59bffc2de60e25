%% Holds `draw', `list' and `packed' against single draws of `rand'.
-module(bulk).

-export([by_rand/1, check/3, compare/4]).

-include_lib("stdlib/include/assert.hrl").

by_rand(uniform) -> fun rand:uniform_s/1;
by_rand({uniform, N}) -> fun(S) -> rand:uniform_s(N, S) end;
by_rand(uniform_real) -> fun rand:uniform_real_s/1;
by_rand(normal) -> fun rand:normal_s/1;
by_rand({normal, Mean, Variance}) -> fun(S) -> rand:normal_s(Mean, Variance, S) end.

check(Dist, Count, State) ->
    case support:outcome(fun() -> support:singles(by_rand(Dist), Count, State) end) of
        {returned, Expected} ->
            support:assert_identical(
                Expected, support:singles(fun(S) -> rand_nif:draw_s(Dist, S) end, Count, State)
            ),
            compare(Dist, Count, State, Expected);
        {error, Reason} ->
            ?assertError(Reason, rand_nif:list_s(Dist, Count, State)),
            ?assertError(Reason, rand_nif:packed_s(Dist, Count, State))
    end.

compare(Dist, Count, State, {Values, _} = Expected) ->
    support:assert_identical({Dist, Count, Expected}, {Dist, Count, rand_nif:list_s(Dist, Count, State)}),
    case is_packable(Dist) of
        true ->
            {Packed, After} = rand_nif:packed_s(Dist, Count, State),
            Numbers = lists:flatten(Values),
            ?assertEqual(8 * length(Numbers), byte_size(Packed)),
            support:assert_identical(
                {Dist, setelement(1, Expected, Numbers)},
                {Dist, {support:unpack(Packed, Numbers), After}}
            );
        false ->
            ?assertError(badarg, rand_nif:packed_s(Dist, Count, State))
    end.

is_packable({uniform, N}) -> N < 1 bsl 63;
is_packable({uniform_int, Low, High}) -> Low >= -1 bsl 63 andalso High < 1 bsl 63;
is_packable(_) -> true.
