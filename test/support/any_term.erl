%% Seeded generators of arguments: valid ones, nearly valid ones, and any term.
%% They draw with `rand' on a state of their own, under another dictionary key.
-module(any_term).

-export([seed/1, argument/1, up_to/1]).

seed(Seed) -> put(?MODULE, rand:seed_s(exrop, Seed)).

%% A changed handler is a plug-in, whose `next' is called, and rand's never returns from one word.
argument(Kind) ->
    case unchecked(Kind) of
        {#{type := Alg} = Handler, {Ahead, Behind}} = State when
            length(Ahead) + length(Behind) =:= 1,
            Alg =:= exro928ss orelse Alg =:= exs1024s orelse Alg =:= exs1024
        ->
            case rand:seed_s(Alg, 1) of
                {Handler, _} -> State;
                _ -> argument(Kind)
            end;
        Argument ->
            Argument
    end.

unchecked(Kind) ->
    case up_to(10) of
        1 -> term(3);
        2 -> mutate(valid(Kind));
        3 -> mutate(mutate(valid(Kind)));
        _ -> valid(Kind)
    end.

valid(alg) ->
    pick(support:algs());
valid(seed) ->
    pick([integer(), {integer(), integer(), integer()}, many(fun integer/0, 3)]);
valid(state) ->
    rand:seed_s(valid(exported));
valid(exported) ->
    {valid(alg), valid(alg_state)};
valid(alg_state) ->
    alg_state(up_to(5));
valid(count) ->
    pick([0, 1, up_to(20), up_to(400)]);
valid(integer) ->
    integer();
valid(number) ->
    number();
valid(list) ->
    many(fun() -> term(1) end, 12);
valid(weights) ->
    Some = fun() -> many(fun() -> abs(number()) end, 6) end,
    pick([Some(), Some(), lists:enumerate(Some()), valid(rows),
        rand_nif:logits(pick([Some(), valid(rows)]), valid(options))]);
valid(options) ->
    many(fun() -> pick([{temperature, pick([0, 1.0e-320, 0.5, 1.0e308])}, {top_k, up_to(4)},
        {top_p, 0.7}, {min_p, 1}]) end, 3);
valid(foreign) ->
    pick([rand_nif_python:new(1), rand_nif_numpy:random_state(1), rand_nif_numpy:default_rng(1),
        rand_nif_java:new(1)]);
valid(foreign_tag) ->
    element(1, valid(foreign));
valid(foreign_call) ->
    Methods = [uniform, integers, normal, exponential, permutation, distinct, by_chance,
        distinct_by_chance, bits, below, long],
    {pick(Methods), pick([up_to(9) - 1, 0.5, [0.5, 0.0, 0.5], []]), pick([0, 1, 0.5])};
valid(filter) ->
    {pick([0.0, -1.0, 0.5]), up_to(9) - 1, pick([-1.0, 0.0, 0.5, 1.0]), pick([0.0, 0.5, 2.0])};
valid(source) ->
    pick([{family, valid(dist)}, {valid(method), valid(members)}]);
valid(shape) ->
    {up_to(4), many(fun() -> pick([running_sum, running_product]) end, 2),
        pick([vector, sum, min, mean, variance, median, 0.3])};
valid(vector) ->
    case up_to(3) of
        1 -> {repeat, up_to(4) - 1, valid(dist)};
        2 -> {sample, up_to(4) - 1, valid(population)};
        3 -> {pick([running_sum, running_product]), valid(vector)}
    end;
valid(wide) ->
    <<(integer()):192/little>>;
valid(type) ->
    pick([natural, f16, bf16, {f, 32}, f32, f64, s8, s16, s32, s64, u8, u16, u32, u64]);
valid(key) ->
    pick([integer(), valid(words), valid(alg), {valid(words)}, [valid(words)], {a, [integer()]}]);
valid(action) ->
    fun rand_nif:uniform/0;
valid(alphabet) ->
    Letters = many(fun() -> pick([$a, $b, 16#e9, 16#20ac, 16#1f600]) end, 4),
    Range = chosen_cases:range(pick([0, $a, integer()]), pick([$z, integer()]), pick([1, integer()])),
    Raw = {[{pick([0, $z, 16#e000]), pick([1, -9, 4096]), pick([0, 3, 1 bsl 31])}]},
    pick([Letters, unicode:characters_to_binary(Letters), hex, Range, [Range | Letters], Raw]);
valid(population) ->
    Range = #{
        '__struct__' => 'Elixir.Range', first => integer(), last => integer(), step => integer()
    },
    Labels = valid(list),
    Strata = rand_nif:stratified(length(Labels), Labels),
    pick([valid(list), list_to_tuple(valid(list)), integer(), Range, valid(weighted), valid(rows), Strata]);
valid(form) ->
    pick([1, 2, 8, f16, f32, f64, s8, s64, u16, u64]);
valid(rows) ->
    rand_nif:rows(valid(words), valid(form));
valid(members) ->
    Range = {integer(), {range, integer(), integer()}},
    pick([Range, rand_nif_population:open(pick([valid(list), {1, 2.5}, {1, 2, 3}, valid(rows)]))]);
valid(method) ->
    Name = pick([choice, sample]),
    pick([Name, Name, {Name, valid(table)}, {sample, valid(words), up_to(2)}]);
valid(into) ->
    pick([list, natural, valid(type)]);
valid(weighted) ->
    Weights = [1 | many(fun() -> up_to(3) - 1 end, 6)],
    rand_nif:weighted(pick([Weights, [{term(0), Weight} || Weight <- Weights]]));
valid(table) ->
    element(3, valid(weighted));
valid(format) ->
    {pick([53, 58, 64]), up_to(4) - 1, pick([true, false])};
valid(words) ->
    <<<<Word:64/little>> || Word <- many(fun word/0, 40)>>;
%% With three elements, so that the count is often right.
valid(each) ->
    Each = fun(Parameter) ->
        Numbers = [pick([Parameter, Parameter, number()]) || _ <- "abc"],
        pick([
            Parameter,
            {each, Numbers},
            {each, <<<<(word()):64>> || _ <- "abc">>, pick([f64, u64, valid(type)])}
        ])
    end,
    case valid(dist) of
        Dist when is_tuple(Dist) ->
            list_to_tuple([element(1, Dist) | lists:map(Each, tl(tuple_to_list(Dist)))]);
        Name ->
            Name
    end;
valid(three) ->
    3;
valid(dists) ->
    list_to_tuple(many(fun() -> valid(dist) end, 3));
valid(dist) ->
    case pick([weighted, choice, vector, vector, summary, summary | rand_nif_native:families()]) of
        vector ->
            valid(vector);
        summary ->
            {pick([sum, min, max, mean, variance, median]), valid(vector)};
        weighted ->
            valid(weighted);
        choice ->
            {choice, valid(population)};
        {Name, [], _} ->
            Name;
        {Name, Parameters, _} ->
            Dimension = up_to(4),
            list_to_tuple([Name | [parameter(Parameter, Dimension) || Parameter <- Parameters]])
    end.

parameter(<<"Covariance">>, Dimension) ->
    Roots = [up_to(9) - 4 || _ <- lists:seq(1, Dimension)],
    [[A * B || B <- Roots] || A <- Roots];
parameter(<<"Dimensions">>, _) ->
    pick([up_to(40), integer()]);
parameter(Name, Dimension) ->
    case lists:member(Name, [<<"Means">>, <<"Alphas">>, <<"Weights">>, <<"Counts">>]) of
        true -> [pick([number(), up_to(50)]) || _ <- lists:seq(1, Dimension)];
        false -> pick([number(), number(), number(), number(), pick([infinity, neg_infinity])])
    end.

alg_state(1) ->
    word();
alg_state(2) ->
    [word() | word()];
alg_state(3) ->
    lists:split(up_to(16), [word() || _ <- lists:seq(1, 16)]);
alg_state(4) ->
    lists:split(up_to(16), [pick([0, 0, 0, 0, 0, 1]) * pick([0, 0, 1]) || _ <- lists:seq(1, 16)]);
alg_state(5) ->
    {many(fun word/0, 3), many(fun word/0, 2)}.

word() -> pick([0, 1, 1 bsl 58 - 1, 1 bsl 58, up_to(1 bsl 58) - 1, up_to(1 bsl 58) - 1]).

%% None lies where it would be a count that is allowed but takes gigabytes.
integer() ->
    Large = 1 bsl pick([53, 58, 59, 63, 64, 128, 192, 1023, 1024, 33000]) + up_to(3) - 2,
    pick([0, 1, -1, up_to(10), up_to(2000), Large, -Large]).

number() ->
    pick([
        integer(), up_to(50), up_to(1000) / 1000, 0.0, 5.0e-324, 1.0e-300, 1.0e15, 1.7e308, -1.7e308
    ]).

term(0) ->
    pick([
        integer(),
        number(),
        valid(alg),
        weighted,
        undefined,
        [],
        <<>>,
        <<1:3>>,
        self(),
        make_ref(),
        fun erlang:abs/1
    ]);
term(Depth) ->
    Inner = fun() -> term(Depth - 1) end,
    case up_to(7) of
        1 -> many(Inner, 4);
        2 -> [Inner() | Inner()];
        3 -> list_to_tuple(many(Inner, 4));
        4 -> #{pick([type, next, bits, max, uniform, jump]) => Inner()};
        5 -> <<<<(up_to(256))>> || _ <- lists:seq(1, 12 * up_to(3))>>;
        _ -> Inner()
    end.

%% Changes one part of a term. A handler keeps its figures: with others it is a
%% plug-in that asks for any amount of work.
mutate(Tuple) when tuple_size(Tuple) > 0 ->
    Index = up_to(tuple_size(Tuple)),
    case up_to(6) of
        1 -> erlang:delete_element(Index, Tuple);
        _ -> setelement(Index, Tuple, mutate(element(Index, Tuple)))
    end;
mutate([Head | Tail]) ->
    case up_to(5) of
        1 -> Tail;
        2 -> [Head, Head | Tail];
        3 -> [mutate(Head) | Tail];
        _ -> [Head | mutate(Tail)]
    end;
mutate(<<_, _/binary>> = Binary) ->
    At = up_to(byte_size(Binary)) - 1,
    <<Before:At/binary, _, After/binary>> = Binary,
    pick([Before, <<Before/binary, (up_to(256)), After/binary>>]);
mutate(#{type := _} = Handler) ->
    pick([maps:remove(pick([next, jump, uniform, uniform_n]), Handler), Handler#{note => 1}, #{}]);
mutate(_) ->
    term(1).

many(Generate, Most) -> [Generate() || _ <- lists:seq(2, up_to(Most + 1))].

pick(Choices) -> lists:nth(up_to(length(Choices)), Choices).

up_to(N) ->
    {Value, State} = rand:uniform_s(N, get(?MODULE)),
    put(?MODULE, State),
    Value.
