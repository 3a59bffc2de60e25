%% Alphabets of every form, and secure_string.
-module(string_SUITE).

-compile([export_all, nowarn_export_all]).

-include_lib("stdlib/include/assert.hrl").

-import(chosen_cases, [range/3]).
-import(support, [fails/3]).

all() ->
    [forms, ranges_are_not_spelt_out, letters_are_indexed, equally_likely, apart_from_the_state, errors].

alphabets() ->
    Letters = lists:seq($A, $Z) ++ lists:seq($a, $z) ++ "0123456789",
    [
        {digits, "0123456789"},
        {hex, "0123456789abcdef"},
        {alphanumeric, Letters},
        {url_safe, Letters ++ "-_"},
        {range($z, $a, -3), lists:seq($z, $a, -3)},
        {range(16#4e00, 16#4e10, 1), lists:seq(16#4e00, 16#4e10)},
        {range(16#e000, 0, -16#1000), lists:seq(16#e000, 0, -16#1000)},
        {[$_, range($a, $c, 1), range(1, 0, 1), <<"€"/utf8>>, range(200, 90, -99)], "_abc€Èe"}
    ].

forms(_) ->
    [
        ?assertEqual(rand_nif:string_s(Letters, Length, State), rand_nif:string_s(Alphabet, Length, State))
     || {Alphabet, Letters} <- alphabets(), Length <- [0, 21, 500], State <- chosen_cases:states()
    ],
    [
        ?assertEqual(
            lists:usort(Letters),
            lists:usort(unicode:characters_to_list(rand_nif:secure_string(Alphabet, 5000)))
        )
     || {Alphabet, Letters} <- alphabets()
    ].

ranges_are_not_spelt_out(_) ->
    [
        ?assertMatch(Few when Few < 3000, schedulers:reductions(Function, [Alphabet, 4 | State]))
     || Alphabet <- [range(16#10000, 16#10ffff, 1), [$a, range(16#10000, 16#10ffff, 1)]],
        {Function, State} <- [
            {secure_string, []},
            {string_s, [rand_nif:state(1)]},
            {string_s, [hd(plug_ins:repeatable())]}
        ]
    ].

letters_are_indexed(_) ->
    Letters = [<<Code/utf8>> || Code <- lists:seq(16#4e00, 16#4e00 + 4999)],
    [
        ?assertMatch(
            Few when Few < 2000000,
            schedulers:reductions(string_s, [Alphabet, 5000, hd(plug_ins:repeatable())])
        )
     || Alphabet <- [Letters, [range($a, $z, 1) | Letters]]
    ].

%% Sizes at which a remainder without refusals would be most uneven. The bound is eight
%% deviations of chi-squared.
equally_likely(_) ->
    [
        begin
            String = rand_nif:secure_string(range(16#10000, 16#10000 + Size - 1, 1), Size * Each),
            Counts = counters:new(Size, []),
            [counters:add(Counts, Code - 16#ffff, 1) || <<Code/utf8>> <= String],
            Squares = [math:pow(counters:get(Counts, I) - Each, 2) || I <- lists:seq(1, Size)],
            Deviations = (lists:sum(Squares) / Each - (Size - 1)) / math:sqrt(2 * Size),
            ?assertMatch({_, Near} when Near < 8, {Size, Deviations})
        end
     || {Size, Each} <- [{10, 200000}, {62, 10000}, {171, 2000}, {257, 1000}, {43691, 20}, {70000, 10}]
    ].

apart_from_the_state(_) ->
    Token = fun() -> rand_nif:secure_string(url_safe, 21) end,
    ?assertEqual({21, undefined}, {byte_size(Token()), get(rand_seed)}),
    {First, After} = rand_nif:with_state(rand_nif:state(1), Token),
    ?assertEqual(rand_nif:state(1), After),
    ?assertNotEqual(First, rand_nif:with_seed(1, Token)),
    ?assertEqual({<<>>, <<"aaa">>}, {rand_nif:secure_string([], 0), rand_nif:secure_string("a", 3)}).

errors(_) ->
    Bad =
        [base64, [], range(1, 0, 1), range(-1, 5, 1), range(0, 16#110000, 1), range(1, 2, 0)] ++
            [range(16#d7ff, 16#d800, 1), range(16#dfff, 0, -7), [<<255>>], [$a, <<>>], #{}],
    [
        fails(badarg, "argument 1: an alphabet is", {Function, [Alphabet, 3]})
     || Alphabet <- Bad, Function <- [string, secure_string]
    ],
    fails(badarg, "one code point, and \"ab\" is several", {string, [[$a, <<"ab">>], 3]}),
    fails(badarg, "is several", {string, [[<<16#1f44d/utf8, 16#1f3fd/utf8>>], 3]}),
    [
        fails(badarg, "use the atom " ++ Name, {secure_string, [Spelt, 3]})
     || Name <- ["digits", "hex", "alphanumeric", "url_safe"], Spelt <- [Name, list_to_binary(Name)]
    ],
    fails(badarg, "argument 2: not an integer >= 0", {secure_string, [hex, -1]}),
    fails(system_limit, "max_result_bytes", {secure_string, [hex, 1 bsl 40]}).
