%% Hand-written plug-in generators, one for each shape of handler.
-module(plug_ins).

-export([all/0, repeatable/0]).

all() ->
    {Exsss, Words} = rand:seed_s(exsss, 9),
    {Exsplus, _} = rand:seed_s(exsplus, 9),
    #{next := ExspNext} = Exsplus,
    [
        {bits_64, {#{type => mix, bits => 64, next => splitmix(64)}, 1}},
        {bits_58, {#{type => mix, bits => 58, weak_low_bits => 2, next => splitmix(58)}, 2}},
        {bits_56, {#{type => mix, bits => 56, next => splitmix(56)}, 3}},
        {max_60, {#{type => mix, max => 1 bsl 60 - 1, next => splitmix(60)}, 4}},
        {callbacks, {
            #{
                type => mix,
                bits => 58,
                next => splitmix(58),
                uniform => fun({H, S}) -> {(S rem 7 + 1) / 8, {H, S + 1}} end,
                uniform_n => fun(N, {H, S}) -> {N, {H, S + 2}} end,
                jump => fun({H, S}) -> {H, S + 1000} end
            },
            5
        }},
        %% These keep a built-in's name.
        {other_next, {Exsss#{next := ExspNext}, Words}},
        {other_uniform, {Exsss#{uniform := fun(State) -> {0.25, State} end}, Words}},
        {other_range, {Exsss#{uniform_n := fun(_, State) -> {1, State} end}, Words}},
        {other_jump, {Exsss#{jump := fun(State) -> State end}, Words}},
        {more_keys, {Exsplus#{bits => 58}, Words}},
        {dummy, rand:seed_s(dummy, 6)}
    ].

splitmix(Bits) ->
    fun(State) ->
        {Word, Next} = rand:splitmix64_next(State),
        {Word bsr (64 - Bits), Next}
    end.

repeatable() ->
    [crypto:rand_seed_alg_s(crypto_aes, "seed") | [State || {_, State} <- plug_ins:all()]].
