%% @private
%% statistic.rs in Erlang, with the same steps in the same order: a vector comes in parts.
-module(rand_nif_summary).

-export([add/4, result/2]).

-export_type([shape/0, summary/0, running/0]).

-import(rand_nif_packed_type, [nearest_float/1]).

-type shape() :: {Length :: non_neg_integer(), [running()], summary()}.
%% A float is that quantile.
-type summary() :: vector | sum | min | max | mean | variance | median | float().
-type running() :: running_sum | running_product.
%% The last element of each running vector, and the summary so far.
-type tally() :: {[{running(), number()}], term()} | none.

-spec add([number()], Kind :: atom(), shape(), tally()) -> tally().
add(Values, Kind, {_, Runnings, _} = Shape, none) ->
    Starts = [{Running, if Running =:= running_sum -> 0; true -> 1.0 end} || Running <- Runnings],
    add(Values, Kind, Shape, {Starts, empty});
add(Values, Kind, {_, _, Summary}, Tally) ->
    Step = fun(Value, {Lasts, SoFar}) ->
        Number = if Kind =:= floats -> Value * 1.0; true -> Value end,
        {NewLasts, X} = lists:mapfoldl(fun run/2, Number, Lasts),
        {NewLasts, step(Summary, X, SoFar)}
    end,
    rand_nif_error:finite(fun() -> lists:foldl(Step, Tally, Values) end).

-spec run({running(), number()}, number()) -> {{running(), number()}, number()}.
run({Running, Last}, X) ->
    Next = if Running =:= running_sum -> narrow(Last + X); true -> Last * X end,
    {{Running, Next}, Next}.

-spec step(summary(), number(), term()) -> term().
step(Summary, X, empty) when Summary =:= sum; Summary =:= mean -> 0 + X;
step(Summary, X, Sum) when Summary =:= sum; Summary =:= mean -> Sum + X;
step(Summary, X, empty) when Summary =:= min; Summary =:= max -> X;
step(min, X, Least) -> if X < Least -> X; true -> Least end;
step(max, X, Most) -> if X > Most -> X; true -> Most end;
step(variance, X, empty) -> {X, 0.0, 0.0};
step(variance, X, {First, Sum, Squares}) ->
    Apart = nearest_float(X - First),
    {First, Sum + Apart, Squares + Apart * Apart};
step(_, X, empty) -> [X];
step(_, X, Earlier) -> [X | Earlier].

-spec result(shape(), tally()) -> number() | [number()].
result({Length, _, Summary}, {_, SoFar}) ->
    rand_nif_error:finite(fun() -> result(Summary, Length, SoFar) end).

-spec result(summary(), non_neg_integer(), term()) -> number() | [number()].
result(vector, _, empty) -> [];
result(vector, _, Reversed) -> lists:reverse(Reversed);
result(sum, _, empty) -> 0;
result(Summary, _, X) when Summary =:= sum; Summary =:= min; Summary =:= max -> narrow(X);
result(mean, N, Sum) -> nearest_float(Sum) / N;
result(variance, N, {_, Sum, Squares}) -> max(0.0, Squares - Sum * (Sum / N)) / (N - 1);
result(Summary, N, Values) -> 0.0 + quantile(Summary, N, lists:sort(Values)).

-spec quantile(median | float(), pos_integer(), [number()]) -> float().
quantile(Summary, N, Sorted) ->
    Place = (N - 1) * if Summary =:= median -> 0.5; true -> Summary end,
    Beyond = Place - trunc(Place),
    case [nearest_float(X) || X <- lists:sublist(lists:nthtail(trunc(Place), Sorted), 2)] of
        [Low | _] when Beyond == 0 -> Low;
        [Low, High] when Summary =:= median -> (Low + High) / 2;
        [Low, High] when Beyond < 0.5 -> Low + (High - Low) * Beyond;
        [Low, High] -> High - (High - Low) * (1 - Beyond)
    end.

-spec narrow(number()) -> number().
narrow(X) when is_float(X); X >= -(1 bsl 63), X < 1 bsl 63 -> X;
narrow(_) -> rand_nif_error:fail(overflow).
