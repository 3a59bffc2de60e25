%% @private
%% `string'.
-module(rand_nif_string).

-export([string_s/3]).

-spec string_s(term(), term(), term()) -> {binary(), rand:state()}.
string_s(_, Length, _) when not is_integer(Length); Length < 0 ->
    rand_nif_error:fail(bad_count);
string_s(
    #{'__struct__' := 'Elixir.Range', first := First, last := Last, step := Step}, Length, State
) when
    is_integer(First + Last + Step),
    First >= 0,
    Last >= 0,
    First < 1 bsl 21,
    Last < 1 bsl 21,
    Step =/= 0
->
    Letters = [First + Step * I || I <- lists:seq(0, max(0, (Last - First + Step) div Step) - 1)],
    string_s(Letters, Length, State);
string_s(Alphabet, Length, State) ->
    Size = measure(Alphabet),
    %% No letter takes more than four bytes, so most strings need no look at the alphabet.
    _ =
        rand_nif_limit:allows(4 * Length) orelse
            rand_nif_limit:check_binary(Length * widest(letters(Alphabet))),
    Nif = fun(Alg, AlgState) -> rand_nif_native:string(Alg, AlgState, Alphabet, Size, Length) end,
    case rand_nif_route:built_in(Nif, State) of
        {_, _} = Drawn -> Drawn;
        _ -> by_choosing(letters(Alphabet), Length, State)
    end.

-spec by_choosing([char()], non_neg_integer(), term()) -> {binary(), rand:state()}.
by_choosing([], Length, _) when Length > 0 ->
    rand_nif_error:fail(bad_alphabet);
by_choosing(Letters, Length, State) ->
    Members = rand_nif_population:indexed(rand_nif_population:open(Letters)),
    Chunk = fun(N, Before) ->
        {Chosen, After} = rand_nif_choose:choices_among(Members, N, Before),
        {<<<<Letter/utf8>> || Letter <- Chosen>>, After}
    end,
    {Chunks, NewState} = rand_nif_values:in_chunks(Chunk, Length, 32, State),
    {iolist_to_binary(Chunks), NewState}.

-spec measure(term()) -> non_neg_integer().
measure(Binary) when is_binary(Binary) -> byte_size(Binary);
measure(List) when length(List) >= 0 -> length(List);
measure(_) -> rand_nif_error:fail(bad_alphabet).

-spec letters(binary() | list()) -> [char()].
letters(Alphabet) ->
    IsFlat =
        is_binary(Alphabet) orelse
            lists:all(fun(C) -> is_integer(C) andalso C >= 0 andalso C < 1 bsl 21 end, Alphabet),
    case IsFlat andalso unicode:characters_to_list(Alphabet) of
        Letters when is_list(Letters) -> Letters;
        _ -> rand_nif_error:fail(bad_alphabet)
    end.

-spec widest([char()]) -> pos_integer().
widest(Letters) ->
    byte_size(<<(lists:max([0 | Letters]))/utf8>>).
