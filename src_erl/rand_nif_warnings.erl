%% @private
%% Warns, once a VM, of a key that is surely a mistake. Such a key still gives its numbers.
-module(rand_nif_warnings).

-export([key/1, elixir_seed/1]).

-spec key(Key) -> Key.
key(Key) when Key =:= nil; Key =:= undefined ->
    once(Key, "may come from a missing option. For other numbers on each run, do not seed, or call "
        "rand:seed(default) (in Elixir, RandNif.seed(:default))"),
    Key;
key(Key) ->
    Key.

%% For what `RandNif.seed/1' takes as a key, where `:rand.seed/1' would not.
-spec elixir_seed(term()) -> ok.
elixir_seed(Key) when Key =:= crypto; Key =:= crypto_cache; Key =:= crypto_aes; Key =:= crypto_prng1 ->
    once(Key, "they are not secure. For crypto's generator, call :crypto.rand_seed()");
elixir_seed(Key) when is_atom(Key) ->
    case misspelt(atom_to_list(Key)) of
        [] -> ok;
        [{_, Name} | _] -> once(Key, ["is no algorithm. Did you mean RandNif.seed(:", Name, ")?"])
    end;
elixir_seed({Alg, _}) when is_atom(Alg) ->
    case lists:member(Alg, [default | rand_nif_generator:algorithms()]) of
        true -> once({Alg, '_'}, ["they are exsss's. Write RandNif.seed(:", atom_to_list(Alg), ", seed)"]);
        false -> ok
    end;
elixir_seed(_) ->
    ok.

%% The nearest first.
-spec misspelt(string()) -> [{Distance :: non_neg_integer(), Name :: string()}].
misspelt([A, B, _, _ | _] = Written) when [A, B] =:= "ex" orelse [A, B] =:= "de", length(Written) < 12 ->
    Names = lists:map(fun atom_to_list/1, [default | rand_nif_generator:algorithms()]),
    lists:keysort(1, [
        {Distance, Name}
     || Name <- Names,
        Distance <- [rand_nif_hints:distance(Written, Name)],
        Distance =< 1 orelse (Distance =:= 2 andalso lists:sort(Written) =:= lists:sort(Name)) orelse
            (Distance =:= 2 andalso length(Name) > 7)
    ]);
misspelt(_) ->
    [].

-spec once(term(), io_lib:chars()) -> ok.
once(Key, Advice) ->
    case persistent_term:get({?MODULE, Key}, false) of
        true ->
            ok;
        false ->
            persistent_term:put({?MODULE, Key}, true),
            logger:warning("rand_nif: the key ~w gives the same numbers on every run, and ~s",
                [Key, Advice])
    end.
