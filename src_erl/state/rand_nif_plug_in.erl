%% @private
%% Feeds the Rust samplers with a plug-in's own words. The NIF says how many it is
%% sure to use, and starts again when it has them; see given_words.rs.
-module(rand_nif_plug_in).

-export([any_generator/2, feed/2]).

%% The samplers need this many good bits in a word.
-define(GOOD_BITS, 53).
%% Each request is for a share of what is left, so a working generator meets a few
%% dozen small ones. A large one shows progress by itself.
-define(SMALL_REQUESTS, 500).
-define(LARGE_REQUEST, 8192).
-define(REFUSALS, 1000).

%% Bits in a word, weak ones among them, and whether `rand' treats it as deprecated.
-type format() :: {pos_integer(), non_neg_integer(), boolean()}.
-type next() :: fun((term()) -> {integer(), term()}).

-spec any_generator(rand_nif_generator:nif(Value), term()) -> {Value, rand:state()}.
any_generator(Nif, State) ->
    case rand_nif_generator:run(Nif, State) of
        plug_in -> feed(Nif, State);
        Outcome -> rand_nif_generator:required(Outcome)
    end.

-spec feed(fun((format(), binary()) -> {Value, term()} | rand_nif_native:failure()), rand:state()) ->
    {Value, rand:state()}.
feed(Nif, {Handler, AlgState}) ->
    {Format, Next} = source(Handler),
    {Value, NewAlgState} = rounds(fun(Words) -> Nif(Format, Words) end, Next, <<>>, AlgState, 0),
    {Value, {Handler, NewAlgState}}.

-spec rounds(fun((binary()) -> term()), next(), binary(), term(), non_neg_integer()) ->
    {term(), term()}.
rounds(_, _, _, _, ?SMALL_REQUESTS) ->
    rand_nif_error:fail(zero_state);
rounds(Nif, Next, Words, AlgState, Small) ->
    case rand_nif_not_loaded:unless_early(fun() -> Nif(Words) end) of
        {Value, _} ->
            {Value, AlgState};
        {needs, Count, words} ->
            {More, NewAlgState} = take(Count, Next, AlgState, Words),
            rounds(Nif, Next, More, NewAlgState, Small + length([small || Count < ?LARGE_REQUEST]));
        Failure ->
            rand_nif_error:fail(Failure)
    end.

-spec take(non_neg_integer(), next(), term(), binary()) -> {binary(), term()}.
take(0, _, AlgState, Words) ->
    {Words, AlgState};
take(Count, Next, AlgState, Words) ->
    {Word, NewAlgState} = Next(AlgState),
    take(Count - 1, Next, NewAlgState, <<Words/binary, Word:64/little>>).

-spec source(map()) -> {format(), next()}.
source(#{bits := Bits, next := Next} = Handler) when is_integer(Bits) ->
    fit({Bits, maps:get(weak_low_bits, Handler, 0), false}, Next);
source(#{max := Max, next := Next}) when is_integer(Max), Max >= 1 ->
    Bits = length(integer_to_list(Max + 1, 2)) - 1,
    %% `rand' takes such a generator to have two weak bits.
    fit({Bits, min(2, Bits - 1), true}, fun(AlgState) -> below(1 bsl Bits, Next, AlgState, 0) end);
source(#{uniform_n := UniformN} = Handler) ->
    {{58, 0, false}, fun(AlgState) ->
        {N, {_, NewAlgState}} = UniformN(1 bsl 58, {Handler, AlgState}),
        {N - 1, NewAlgState}
    end};
source(_) ->
    rand_nif_error:fail(no_bits).

%% Joins words that are too narrow, and cuts those that are too wide.
-spec fit({integer(), term(), boolean()}, next()) -> {format(), next()}.
fit({Bits, Weak, _}, _) when not is_integer(Weak); Weak < 0; Weak >= Bits ->
    rand_nif_error:fail(no_bits);
fit({Bits, Weak, _} = Format, Next) when Bits =< 64, Bits - Weak >= ?GOOD_BITS ->
    {Format, Next};
fit({Bits, Weak, _}, Next) ->
    Good = Bits - Weak,
    Parts = lists:seq(1, (?GOOD_BITS + Good - 1) div Good),
    Join = fun(_, {Joined, AlgState}) ->
        {Word, NewAlgState} = Next(AlgState),
        {(Joined bsl Good) bor ((Word bsr Weak) band (1 bsl Good - 1)), NewAlgState}
    end,
    Surplus = max(0, Good * length(Parts) - 64),
    {{Good * length(Parts) - Surplus, 0, false}, fun(AlgState) ->
        {Joined, NewAlgState} = lists:foldl(Join, {0, AlgState}, Parts),
        {Joined bsr Surplus, NewAlgState}
    end}.

%% Only the words below a power of two have fair bits.
-spec below(pos_integer(), next(), term(), non_neg_integer()) -> {integer(), term()}.
below(_, _, _, ?REFUSALS) ->
    rand_nif_error:fail(zero_state);
below(Limit, Next, AlgState, Refused) ->
    case Next(AlgState) of
        {Word, NewAlgState} when Word >= Limit -> below(Limit, Next, NewAlgState, Refused + 1);
        Step -> Step
    end.
