%% One step of the process's state, on each 58-bit generator; see their files in native/core.
%% This has functions, so include it last, after rand_nif_exsss.hrl.

-define(SHIFTED(X, By), (?LOW(58 - (By), X) bsl (By))).
-define(ROTATED(X, By), (?SHIFTED(X, By) bor ((X) bsr (58 - (By))))).

%% `rand:uniform(N)' for an N that fits a word, or `Otherwise' from the state that it leaves.
%% The last, incomplete run of the range is refused, except by `exsplus'.
-define(UP_TO(N, State, Checked, Otherwise),
    case word(State, Checked) of
        foreign -> keep(rand:uniform_s(N, State));
        none -> Otherwise;
        Word when Word + N =< ?MAX_WORD; element(2, Checked) =:= exsplus -> Word rem N + 1;
        Word when Word - Word rem N + N =< ?MAX_WORD + 1 -> Word rem N + 1;
        _ -> rand_nif_renamed:uniform(N)
    end
).

-compile({inline, [keep/1, word/2]}).

-spec keep({Value, rand:state()}) -> Value.
keep({Value, State}) ->
    _ = put(rand_seed, State),
    Value.

%% Stores the state after the word. It takes only the handler that was last checked.
-spec word(rand:state(), Checked :: term()) -> rand:uint58() | foreign | none.
word({Handler, [First | Second]}, {Own, exsss}) when
    Handler =:= Own, is_integer(First), is_integer(Second)
->
    %% `rand' masks these words too.
    {A, B} = {?LOW(58, First), ?LOW(58, Second)},
    _ = put(rand_seed, {Own, [B | next(A, B)]}),
    output(B);
word({Handler, [First | Second]}, {Own, Alg}) when
    Handler =:= Own, (First bor Second) bsr 58 =:= 0
->
    {A, B} = {?LOW(58, First), ?LOW(58, Second)},
    case Alg of
        _ when Alg =:= exsp; Alg =:= exsplus ->
            Next = next(A, B),
            _ = put(rand_seed, {Own, [B | Next]}),
            ?LOW(58, B + Next);
        exrop ->
            Mixed = A bxor B,
            Front = ?ROTATED(A, 24) bxor Mixed bxor ?SHIFTED(Mixed, 2),
            _ = put(rand_seed, {Own, [Front | ?ROTATED(Mixed, 35)]}),
            ?LOW(58, A + B);
        foreign ->
            foreign;
        _ ->
            none
    end;
word({Handler, {[Last], [_ | _] = Passed}}, {Own, exro928ss}) when
    Handler =:= Own, length(Passed) < 16
->
    ring(Own, [Last | lists:reverse(Passed)], []);
word({Handler, {Ahead, Passed}}, {Own, exro928ss}) when Handler =:= Own ->
    ring(Own, Ahead, Passed);
word({Handler, _}, {Own, foreign}) when Handler =:= Own ->
    foreign;
word(_, _) ->
    none.

-spec ring(rand:alg_handler(), term(), term()) -> rand:uint58() | none.
ring(Handler, [First, Second | Ahead], Passed) when is_integer(First), is_integer(Second) ->
    B = ?LOW(58, Second),
    Mixed = ?LOW(58, First) bxor B,
    Back = ?ROTATED(B, 44) bxor Mixed bxor ?SHIFTED(Mixed, 9),
    _ = put(rand_seed, {Handler, {[?ROTATED(Mixed, 45) | Ahead], [Back | Passed]}}),
    output(B);
ring(_, _, _) ->
    none.
