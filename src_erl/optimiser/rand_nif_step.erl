%% @private
%% One draw from the two words of `exsss', as inline code. The step is that of
%% rand_nif_word.hrl. Whatever is rare or long is a call of rand_nif_carry.
-module(rand_nif_step).

-export([draw/4, scaled/2]).

-import(rand_nif_tree, [view/1, call/3, op/2, all/1, fail/0, choose/3, 'let'/2]).

-export_type([kind/0]).

-type tree() :: rand_nif_tree:tree().
-type kind() ::
    uniform | bits | range | uniform_real | normal | scaled_normal | enum_random | choice.

%% A range this small refuses one word in 2^42 or fewer, and the loop then starts again. A call
%% in that branch would cost every round a stack frame, and a fifth of its speed.
-define(SMALL_RANGE, (1 bsl 16)).

%% Gives the three values `<Value, A, B>', or the one term `[Value, A | B]'.
-spec draw(kind(), [tree()], A :: tree(), B :: tree()) -> {values | boxed, tree()}.
draw(uniform, [], A, B) ->
    stepped(A, B, fun(Word, Give) -> Give(op('*', [op('bsr', [Word, 5]), math:pow(2, -53)])) end);
draw(bits, [], A, B) ->
    stepped(A, B, fun(Word, Give) -> Give(op('bsr', [Word, 5])) end);
draw(range, [N], A, B) ->
    stepped(A, B, fun(Word, Give) ->
        Usual = Give(op('+', [op('rem', [Word, N]), 1])),
        case view(N) of
            {literal, Size} when Size > 0, Size band (Size - 1) =:= 0, Size =< 1 bsl 58 ->
                Give(op('+', [op('band', [Word, Size - 1]), 1]));
            {literal, Size} when is_integer(Size), Size > 0, Size =< ?SMALL_RANGE ->
                choose(op('=<', [Word, 1 bsl 58 - Size]), Usual, fail());
            _ ->
                'let'(op('-', [1 bsl 58, Word]), fun(Room) ->
                    Fits = all([op(is_integer, [N]), op('>=', [N, 1]), op('=<', [N, Room])]),
                    choose(Fits, Usual, unboxed(call(rand_nif_carry, uniform, [N, A, B])))
                end)
        end
    end);
draw(Kind, [], A, B) when Kind =:= uniform_real; Kind =:= normal ->
    {boxed, call(rand_nif_carry, Kind, [A, B])};
draw(scaled_normal, Args, A, B) ->
    [Z, Pair] = rand_nif_tree:vars(2),
    Scaled = 'let'(scaled(Args, Z), fun(X) -> cerl:c_cons(X, Pair) end),
    {boxed,
        rand_nif_tree:match(
            call(rand_nif_carry, normal, [A, B]), [{cerl:c_cons(Z, Pair), Scaled}], fail()
        )};
draw(enum_random, Args, A, B) ->
    {boxed, call(rand_nif_enum, random, Args ++ [A, B])};
draw(choice, Args, A, B) ->
    {boxed, call(rand_nif_carry, choice, Args ++ [A, B])}.

-spec scaled([tree()], Normal :: tree()) -> tree().
scaled([Mean, Variance], Z) ->
    'let'(call(math, sqrt, [Variance]), fun(Deviation) ->
        op('+', [Mean, op('*', [Deviation, Z])])
    end).

-spec stepped(tree(), tree(), fun((tree(), fun((tree()) -> tree())) -> tree())) -> {values, tree()}.
stepped(A, B, Use) ->
    Low = fun(Bits, X) -> op('band', [X, 1 bsl Bits - 1]) end,
    Shifted = fun(X, By) -> op('bsl', [Low(58 - By, X), By]) end,
    Folded = fun(X, By) -> op('bxor', [X, op('bsr', [X, By])]) end,
    Code =
        'let'(op('bxor', [A, Shifted(A, 24)]), fun(Mixed) ->
            'let'(op('bxor', [Folded(Mixed, 11), Folded(B, 41)]), fun(Next) ->
                'let'(op('+', [B, Shifted(B, 2)]), fun(Times5) ->
                    Wrapped = Low(7, op('bsr', [Times5, 51])),
                    'let'(op('bor', [Shifted(Times5, 7), Wrapped]), fun(Rotated) ->
                        'let'(Low(58, op('+', [Rotated, Shifted(Rotated, 3)])), fun(Word) ->
                            Use(Word, fun(Value) -> cerl:c_values([Value, B, Next]) end)
                        end)
                    end)
                end)
            end)
        end),
    {values, Code}.

-spec unboxed(tree()) -> tree().
unboxed(Call) ->
    [Value, A, B] = Vars = rand_nif_tree:vars(3),
    Pattern = cerl:c_cons(Value, cerl:c_cons(A, B)),
    rand_nif_tree:match(Call, [{Pattern, cerl:c_values(Vars)}], fail()).
