%% @private
%% `string' and `secure_string', and their alphabets. A range is never spelt out.
-module(rand_nif_string).

-export([string_s/3, secure/2]).

-include("rand_nif_terms.hrl").

%% With its bytes, or its list's length. The NIF checks a binary's and a flat list's letters.
-type alphabet() :: {binary() | [integer()] | {[range()]}, Size :: non_neg_integer()}.
-type range() :: {Last :: char(), Step :: integer(), Count :: pos_integer()}.

-define(SPELT, #{
    <<"digits">> => digits, <<"hex">> => hex, <<"alphanumeric">> => alphanumeric,
        <<"url_safe">> => url_safe,
    "digits" => digits, "hex" => hex, "alphanumeric" => alphanumeric, "url_safe" => url_safe
}).
-define(DIGITS, "0123456789").
-define(LETTERS, "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz").

%% One caller waits for the OS's pool in the NIF, unless that would stop all file I/O. Others poll.
-define(ENTROPY_POLL_MS, 20).

-spec string_s(term(), term(), term()) -> {binary(), rand:state()}.
string_s(Given, Length, State) ->
    {Letters, Size} = Alphabet = checked(Given, Length),
    Nif = fun(Alg, AlgState) -> rand_nif_native:string(Alg, AlgState, Letters, Size, Length) end,
    case rand_nif_generator:run(Nif, State) of
        {_, _} = Drawn -> Drawn;
        _ -> by_choosing(members(Alphabet), Length, State)
    end.

-spec secure(term(), term()) -> binary().
secure(Given, Length) ->
    ok = refuse_spelt_name(Given),
    {Letters, Size} = checked(Given, Length),
    Nif = fun() -> rand_nif_native:secure_string(Letters, Size, Length) end,
    case rand_nif_not_loaded:unless_early(Nif) of
        String when is_binary(String) ->
            String;
        entropy_not_ready ->
            IsReady = erlang:system_info(dirty_io_schedulers) > 1 andalso rand_nif_native:await_entropy(),
            _ = IsReady orelse timer:sleep(?ENTROPY_POLL_MS),
            secure(Given, Length);
        Failure ->
            rand_nif_error:fail(Failure)
    end.

-spec checked(term(), term()) -> alphabet().
checked(Given, Length) when is_integer(Length), Length >= 0 ->
    Alphabet = open(Given),
    %% No letter takes more than four bytes, so most strings need no look at the alphabet.
    _ =
        rand_nif_limit:allows(4 * Length) orelse
            rand_nif_limit:check_binary(Length * widest(Alphabet)),
    Alphabet;
checked(_, _) ->
    rand_nif_error:fail(bad_count).

-spec by_choosing({non_neg_integer(), fun((pos_integer()) -> char())}, non_neg_integer(), term()) ->
    {binary(), rand:state()}.
by_choosing({0, _}, Length, _) when Length > 0 ->
    rand_nif_error:fail(bad_alphabet);
by_choosing({Size, Letter}, Length, State) ->
    Chunk = fun(N, Before) ->
        {Positions, After} = rand_nif_distribution:list({uniform, max(1, Size)}, N, Before),
        {<<<<(Letter(Position))/utf8>> || Position <- Positions>>, After}
    end,
    {Chunks, NewState} = rand_nif_distribution:in_chunks(Chunk, Length, 32, State),
    {iolist_to_binary(Chunks), NewState}.

-spec open(term()) -> alphabet().
open(Binary) when is_binary(Binary) -> {Binary, byte_size(Binary)};
open(digits) -> open(<<?DIGITS>>);
open(hex) -> open(<<?DIGITS "abcdef">>);
open(alphanumeric) -> open(<<?LETTERS ?DIGITS>>);
open(url_safe) -> open(<<?LETTERS ?DIGITS "-_">>);
open(#{} = Range) -> ranges([Range], []);
open(List) -> flat(List, 0, List).

%% A token of only h, e and x would look random, and be weak.
-spec refuse_spelt_name(term()) -> ok.
refuse_spelt_name(Given) when is_map_key(Given, ?SPELT) ->
    rand_nif_error:fail({spelt_alphabet, map_get(Given, ?SPELT)});
refuse_spelt_name(_) ->
    ok.

-spec flat(term(), non_neg_integer(), term()) -> alphabet().
flat([Code | Rest], Size, List) when is_integer(Code) -> flat(Rest, Size + 1, List);
flat([], Size, List) -> {List, Size};
flat(_, _, List) -> spelt_out(List, [], List).

-spec spelt_out(term(), [integer()], term()) -> alphabet().
spelt_out([<<Code/utf8>> | Rest], Codes, List) -> spelt_out(Rest, [Code | Codes], List);
spelt_out([Code | Rest], Codes, List) when is_integer(Code) -> spelt_out(Rest, [Code | Codes], List);
spelt_out([], Codes, _) -> {lists:reverse(Codes), length(Codes)};
spelt_out(_, _, List) -> ranges(List, []).

-spec ranges(term(), [range()]) -> alphabet().
ranges([], Ranges) ->
    {{lists:reverse(Ranges)}, length(Ranges)};
ranges([<<Code/utf8>> | Rest], Ranges) ->
    ranges([Code | Rest], Ranges);
ranges([Code | Rest], Ranges) when is_integer(Code) ->
    ranges(Rest, [range(Code, 1, 1) | Ranges]);
ranges([?RANGE(First, Last, Step) | Rest], Ranges) when ?IS_RANGE(First, Last, Step) ->
    case (Last - First + Step) div Step of
        Count when Count > 1 -> ranges(Rest, [range(First, Step, Count) | Ranges]);
        1 -> ranges([First | Rest], Ranges);
        _ -> ranges(Rest, Ranges)
    end;
ranges([Letter | _], _) when is_binary(Letter) ->
    Start = binary:part(Letter, 0, min(byte_size(Letter), 64)),
    case [Code || <<Code/utf8>> <= Start] of
        [_, _ | _] -> rand_nif_error:fail({long_letter, Start});
        _ -> rand_nif_error:fail(bad_alphabet)
    end;
ranges(_, _) ->
    rand_nif_error:fail(bad_alphabet).

-spec range(integer(), integer(), pos_integer()) -> range().
range(First, Step, Count) ->
    Last = First + (Count - 1) * Step,
    {Low, High, Stride} = {min(First, Last), max(First, Last), abs(Step)},
    %% The least of its codes that is not below the surrogates.
    Near = Low + max(0, (16#d800 - Low + Stride - 1) div Stride) * Stride,
    if
        Low >= 0, High =< 16#10ffff, Near > High orelse Near > 16#dfff -> {Last, Step, Count};
        true -> rand_nif_error:fail(bad_alphabet)
    end.

%% For where the NIF cannot draw: the number of letters, and the letter at a position.
-spec members(alphabet()) -> {non_neg_integer(), fun((pos_integer()) -> char())}.
members({{Ranges}, _}) ->
    Add = fun({Last, Step, Count}, {Before, Tree}) ->
        {Before + Count, gb_trees:insert(Before + Count, {Last, Step}, Tree)}
    end,
    {Size, ByEnd} = lists:foldl(Add, {0, gb_trees:empty()}, Ranges),
    {Size, fun(Position) -> nth(Position, ByEnd) end};
members({Letters, _}) ->
    {Size, _} = Members = rand_nif_population:indexed(rand_nif_population:open(codes(Letters))),
    {Size, fun(Position) -> rand_nif_population:nth(Position, Members) end}.

-spec nth(pos_integer(), gb_trees:tree(pos_integer(), {char(), integer()})) -> char().
nth(Position, ByEnd) ->
    {End, {Last, Step}, _} = gb_trees:next(gb_trees:iterator_from(Position, ByEnd)),
    Last - (End - Position) * Step.

%% The most bytes that a letter takes.
-spec widest(alphabet()) -> pos_integer().
widest({{Ranges}, _}) ->
    widest({lists:foldl(fun({Last, Step, N}, Ends) ->
        [Last, Last - (N - 1) * Step | Ends] end, [], Ranges), 0});
widest({Letters, _}) ->
    byte_size(<<(lists:max([0 | codes(Letters)]))/utf8>>).

-spec codes(binary() | [integer()]) -> [char()].
codes(Letters) ->
    AreCodes = is_binary(Letters) orelse lists:all(fun(Code) -> Code bsr 21 =:= 0 end, Letters),
    case AreCodes andalso unicode:characters_to_list(Letters) of
        Codes when is_list(Codes) -> Codes;
        _ -> rand_nif_error:fail(bad_alphabet)
    end.
