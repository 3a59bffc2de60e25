%% @private
%% `string' and `secure_string'.
-module(rand_nif_string).

-export([string_s/3, secure/2]).

%% The caller waits here for the OS's pool to fill, as a NIF would stop its scheduler.
-define(ENTROPY_POLL_MS, 20).

-spec string_s(term(), term(), term()) -> {binary(), rand:state()}.
string_s(Given, Length, State) ->
    {Letters, Size} = Alphabet = checked(Given, Length),
    Nif = fun(Alg, AlgState) -> rand_nif_native:string(Alg, AlgState, Letters, Size, Length) end,
    case rand_nif_route:built_in(Nif, State) of
        {_, _} = Drawn -> Drawn;
        _ -> by_choosing(rand_nif_alphabet:members(Alphabet), Length, State)
    end.

-spec secure(term(), term()) -> binary().
secure(Given, Length) ->
    ok = rand_nif_alphabet:refuse_spelt_name(Given),
    {Letters, Size} = checked(Given, Length),
    case rand_nif_native:secure_string(Letters, Size, Length) of
        String when is_binary(String) ->
            String;
        entropy_not_ready ->
            timer:sleep(?ENTROPY_POLL_MS),
            secure(Given, Length);
        Failure ->
            rand_nif_error:fail(Failure)
    end.

-spec checked(term(), term()) -> rand_nif_alphabet:alphabet().
checked(Given, Length) when is_integer(Length), Length >= 0 ->
    Alphabet = rand_nif_alphabet:open(Given),
    %% No letter takes more than four bytes, so most strings need no look at the alphabet.
    _ =
        rand_nif_limit:allows(4 * Length) orelse
            rand_nif_limit:check_binary(Length * rand_nif_alphabet:widest(Alphabet)),
    Alphabet;
checked(_, _) ->
    rand_nif_error:fail(bad_count).

-spec by_choosing({non_neg_integer(), fun((pos_integer()) -> char())}, non_neg_integer(), term()) ->
    {binary(), rand:state()}.
by_choosing({0, _}, Length, _) when Length > 0 ->
    rand_nif_error:fail(bad_alphabet);
by_choosing({Size, Letter}, Length, State) ->
    Chunk = fun(N, Before) ->
        {Positions, After} = rand_nif_numbers:list({uniform, max(1, Size)}, N, Before),
        {<<<<(Letter(Position))/utf8>> || Position <- Positions>>, After}
    end,
    {Chunks, NewState} = rand_nif_numbers:in_chunks(Chunk, Length, 32, State),
    {iolist_to_binary(Chunks), NewState}.
