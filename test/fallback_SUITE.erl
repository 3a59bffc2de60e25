%% The routes that only an unusual size, state or term takes. `make coverage' finds them.
-module(fallback_SUITE).

-compile([export_all, nowarn_export_all]).

-include_lib("stdlib/include/assert.hrl").

-import(support, [fails/3]).

all() -> [longer_than_a_tuple, large_tables, refused_second_word, odd_handlers, odd_terms, erased_state].

longer_than_a_tuple(_) ->
    [{_, PlugIn} | _] = plug_ins:all(),
    Size = 1 bsl 24,
    ?assertEqual(
        rand_nif:list_s({choice, Size}, 9, PlugIn), rand_nif:list_s({choice, lists:seq(1, Size)}, 9, PlugIn)
    ),
    ?assertError(system_limit, rand_nif:weighted(lists:duplicate(Size, {item, 1}))).

large_tables(_) ->
    Weights = lists:seq(1, 9000),
    [
        begin
            {[Value], After} = rand_nif:list_s(Weighted, 1, rand:seed(State)),
            ?assertEqual({Value, After}, {rand_nif:draw(Weighted), get(rand_seed)})
        end
     || Weighted <- [rand_nif:weighted(Weights), rand_nif:weighted([{-W, W} || W <- Weights])],
        State <- chosen_cases:states()
    ].

refused_second_word(_) ->
    State = rand_nif:advance_s(-1, craft:state(exsss, [1 bsl 58 - 1], 1)),
    ?assertEqual(rand_nif:sample_s(2, lists:seq(1, 1000), State), rand_nif:sample_s(2, 1000, State)).

odd_handlers(_) ->
    Handler = #{type => odd, next => fun(Word) -> {Word, Word} end},
    [
        ?assertMatch({Reason, {match, _}}, begin
            {Raised, Text} = support:explanation(Call),
            {Raised, re:run(Text, "no valid bits")}
        end)
     || {Reason, Call} <- [
            {function_clause, fun() -> rand_nif:shuffle_s("abcd", {Handler, 1}) end},
            {function_clause, fun() -> rand_nif:shuffle_s("abcd", {Handler#{bits => 2}, 1}) end},
            {badarg, fun() -> rand_nif:draw_s({gamma, 1, 1},
                {Handler#{bits => 2, weak_low_bits => 2}, 1}) end}
        ]
    ].

odd_terms(_) ->
    [{_, PlugIn} | _] = plug_ins:all(),
    fails(badarg, "rows/2 returned", {choice, [#{'__struct__' => 'Elixir.RandNif.Rows'}]}),
    fails(system_limit, "take 12000000000 bytes",
        {string, [chosen_cases:range(16#20ac, $a, -1), 4000000000]}),
    ?assertError(badarg, rand_nif:packed_s({choice, rand_nif:rows(<<"ab">>, 2)}, 1, u16, PlugIn)).

erased_state(_) ->
    ?assertMatch({_, {#{type := exsss}, _}}, rand_nif:with_state(rand:seed_s(exrop), fun erlang:erase/0)).
