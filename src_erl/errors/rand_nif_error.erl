%% @private
%% Errors, with an explanation (EEP 54). An inner module throws one with fail/1,2,
%% and ?AS raises it as from the call that the user made.
-module(rand_nif_error).

-export([fail/1, fail/2, with_reason/1, raise/3, is_safeguard/1, format_error/2, explain/1]).

-export_type([cause/0]).

-type cause() ::
    rand_nif_native:failure()
    | {too_large, pos_integer(), non_neg_integer(), atom()}
    | {bad_element, Name :: binary(), Range :: binary(), Position :: pos_integer()}
    | {bad_length, Name :: binary(), Length :: non_neg_integer(), Count :: non_neg_integer()}
    | {bad_each, Name :: binary()}
    | {partial_row, Bytes :: non_neg_integer(), Width :: pos_integer()}
    | {spelt_alphabet, atom()}
    | {long_letter, binary()}
    | {nearest, [unicode:chardata()], forms}.
%% Which argument is at fault.
-type place() :: pos_integer() | state | population | type | general.

-spec fail(cause()) -> no_return().
fail(Cause) ->
    throw({?MODULE, with_reason(Cause)}).

-spec with_reason(cause()) -> {Reason :: term(), cause()}.
with_reason(Cause) ->
    {reason(Cause), Cause}.

%% For where `rand' decides the reason.
-spec fail(term(), cause()) -> no_return().
fail(Reason, Cause) ->
    throw({?MODULE, {Reason, Cause}}).

-spec raise({term(), cause()}, atom(), [term()]) -> no_return().
raise({Reason, unknown_distribution}, Function, [Dist | _] = Args) ->
    raise(
        {Reason, {nearest, rand_nif_suggest:nearest(Dist, rand_nif_native:families()), forms}},
        Function,
        Args
    );
raise({Reason, Cause}, Function, Args) ->
    {current_stacktrace, Stack} = process_info(self(), current_stacktrace),
    Ours = [?MODULE, rand_nif, rand_nif_door, rand_nif_engine, rand_nif_single],
    Callers = lists:dropwhile(fun(Frame) -> lists:member(element(1, Frame), Ours) end, Stack),
    Top = {rand_nif, Function, Args, [{error_info, #{module => ?MODULE, cause => Cause}}]},
    erlang:raise(error, Reason, [Top | more_frames(Reason, Cause, Top)] ++ Callers).

%% Whether an error stands where `rand' would hang, or could abort the VM.
-spec is_safeguard(cause()) -> boolean().
is_safeguard(Cause) ->
    lists:member(Cause, [zero_state, ring_of_one, bad_limit]) orelse reason(Cause) =:= system_limit.

%% The reasons are rand's, and for some of them error_info would go unseen. The
%% shell spends the top frame on its "no function clause" line. Elixir never
%% asks about these two, but it does print a frame's arguments.
-spec more_frames(term(), cause(), tuple()) -> [tuple()].
more_frames(Reason, Cause, Frame) when Reason =:= function_clause; Reason =:= badarith ->
    [Frame || Reason =:= function_clause] ++
        [
            {?MODULE, explanation, [unicode:characters_to_binary(element(2, explain(Cause)))], []}
         || erlang:module_loaded(elixir)
        ];
more_frames(_, _, _) ->
    [].

-spec reason(cause()) -> term().
reason(not_loaded) -> {nif_not_loaded, rand_nif_not_loaded:message()};
reason(too_many_items) -> system_limit;
reason(key_too_large) -> system_limit;
reason(no_secure_source) -> low_entropy;
reason(zero_state) -> zero_seed;
reason(overflow) -> badarith;
reason(no_jump) -> not_implemented;
reason(plug_in) -> not_implemented;
reason(out_of_memory) -> system_limit;
reason({too_large, _, _, _}) -> system_limit;
reason(_) -> badarg.

%% Binaries, because Elixir takes nothing else.
-spec format_error(term(), erlang:stacktrace()) -> #{pos_integer() | general => binary()}.
format_error(_Reason, [{_, Function, Args, Info} | _]) ->
    #{cause := Cause} = proplists:get_value(error_info, Info),
    {Place, Text} = explain(Cause),
    #{position(Place, Function, Args) => unicode:characters_to_binary(Text)}.

-spec position(place(), atom(), [term()] | arity()) -> pos_integer() | general.
position(state, Function, Args) ->
    case
        is_list(Args) andalso (Function =:= jump orelse lists:suffix("_s", atom_to_list(Function)))
    of
        true when Args =/= [] -> length(Args);
        _ -> general
    end;
position(population, Function, _) when Function =:= sample; Function =:= sample_s -> 2;
position(population, Function, _) when Function =:= packed_sample; Function =:= packed_sample_s -> 2;
position(type, Function, _) when Function =:= packed_shuffle; Function =:= packed_shuffle_s -> 2;
position(type, _, _) ->
    3;
position(population, _, _) ->
    1;
position(Place, _, _) ->
    Place.

-spec explain(cause()) -> {place(), unicode:chardata()}.
explain(bad_algorithm) ->
    Names = [atom_to_list(Alg) || Alg <- [default | rand_nif_known:algorithms()]],
    {1, ["not one of the algorithms ", lists:join(", ", Names), " or dummy"]};
explain(bad_seed) ->
    {2,
        "a seed is an integer, a tuple of three integers, or a list of integers that are not "
        "all zero and no more than the state has words (1, 2 or 16)"};
explain(bad_state) ->
    {state, "not a generator state; make one with seed_s/1,2"};
explain(irregular_state) ->
    {state, "the state's words are not those that its algorithm has; was it damaged in storage?"};
explain(ring_of_one) ->
    explain(irregular_state);
explain(zero_state) ->
    {state, "the state is all zeros or otherwise stuck, so this draw would never end"};
explain(no_jump) ->
    {state, "this generator has no jump"};
explain(plug_in) ->
    {state, "this needs one of rand's built-in generators, and rand_nif never replaces a plug-in"};
explain(bad_range) ->
    {1, "not an integer >= 1"};
explain(bad_size) ->
    {1, "not an integer >= 0"};
explain(bad_count) ->
    {2, "not an integer >= 0"};
explain(bad_integer) ->
    {1, "not an integer"};
explain(bad_mean) ->
    {1, "Mean must be a number within the range of floats"};
explain(bad_variance) ->
    {2, "Variance must be a number >= 0, within the range of floats"};
explain(bad_list) ->
    {1, "not a proper list"};
explain(bad_population) ->
    {population,
        "a population is a list, a tuple, a positive integer, a Range, or a term from rows/2 or "
        "weighted/1"};
explain(unlisted_population) ->
    {population,
        "a map, a set or a stream is no population; make it a list with maps:to_list/1 or "
        "Enum.to_list/1, or call RandNif, which takes any finite Enumerable. For a map of "
        "weights, call weighted/1"};
explain(swapped_sample) ->
    {1, "K comes first, and then the population: sample(K, Population)"};
explain(empty_population) ->
    {population, "the population is empty"};
explain(sample_too_large) ->
    {1, "K must be no more than the number of weights that are > 0"};
explain(bad_probability) ->
    {1, "not a number"};
explain(bad_alphabet) ->
    {1,
        "an alphabet is digits, hex, alphanumeric, url_safe, a UTF-8 binary, or a list or a Range "
        "of code points, and is not empty"};
explain({spelt_alphabet, Name}) ->
    {1, io_lib:format("this string would give only its own letters; use the atom ~s", [Name])};
explain({long_letter, Letter}) ->
    {1, [
        "each letter must be one code point, and \"",
        [Code || <<Code/utf8>> <= Letter],
        "\" is several; join choices from a list instead"
    ]};
explain(no_secure_source) ->
    {general, "the operating system gave no secure random bytes"};
explain(bad_key) ->
    {1, "a key is an integer, a binary or an atom, or a tuple or a proper list of keys"};
explain(key_too_large) ->
    {1, "a tuple or a list that is a key may nest 64 deep, and take 1 MiB at 9 bytes more a part"};
explain(bad_scoped_state) ->
    {1, "not a generator state; make one with state/1 or seed_s/1,2"};
explain(bad_fun) ->
    {2, "not a fun of no arguments"};
explain(bad_type) ->
    {type,
        "not one of f16, bf16, f32, f64, s8, s16, s32, s64, u8, u16, u32 or u64, or Nx's tuple for one"};
explain(floats_as_integers) ->
    {type, "these values are floats, which only f16, bf16, f32 and f64 can hold"};
explain(not_numbers) ->
    {population, "only numbers can be packed, and rows in their own form"};
explain(bad_binary) ->
    {1, "not a binary"};
explain(bad_row_form) ->
    {2, "not a packed type, such as f32, or a size in bytes that is >= 1"};
explain({partial_row, Bytes, Width}) ->
    {1, io_lib:format("its ~b bytes are no whole number of rows of ~b", [Bytes, Width])};
explain(bad_rows) ->
    {population, "not a term that rows/2 returned"};
explain(too_many_items) ->
    {1, "more than 16,777,215 items; give bare weights, and look the positions up"};
explain(no_bits) ->
    {state, "this plug-in's handler has no valid bits, max or uniform_n to take random bits by"};
explain(not_loaded) ->
    {general, rand_nif_not_loaded:message()};
explain(bad_sample_size) ->
    {1, "K must be an integer from 0 to the size of the population, which comes second"};
explain(bad_weights) ->
    {1,
        "Weights must be a list of numbers or of {Item, Weight}, a map, or rows of numbers, "
        "with each weight from 0 to 1.7e308 and at least one > 0"};
explain(bad_table) ->
    {population, "not a term that weighted/1 returned"};
explain(bad_exsp_state) ->
    {1, "not an exsp state, [Integer|Integer]"};
explain(bad_mwc59_state) ->
    {1, "not an mwc59 state, an integer from 1 to 16#7fa6502 * 2^32 - 2"};
explain(bad_mwc59_seed) ->
    {1, "not an integer from 0 to 2^58 - 1"};
explain({bad_parameter, Name, Range}) ->
    {1, [Name, " must be ", Range]};
explain({bad_element, Name, Range, Position}) ->
    {1, [Name, " must be ", Range, ", and at position ", integer_to_list(Position), " it is not"]};
explain({bad_length, Name, Length, Count}) ->
    Position = min(Length, Count) + 1,
    Fault = map_get(Length < Count, #{true => "is missing", false => "is one too many"}),
    {1,
        io_lib:format("~s has ~b elements, and Count is ~b: position ~b ~s", [
            Name, Length, Count, Position, Fault
        ])};
explain({bad_each, Name}) ->
    {1, [
        Name, " must be {each, List} or {each, Binary, Type}, with whole elements of a packed type"
    ]};
explain(each_of_vectors) ->
    {1, "only a family of numbers takes {each, ...}, and this one gives vectors"};
explain({indefinite, variance, Variance}) ->
    {1,
        io_lib:format(
            "Covariance must be positive semidefinite, and this one is indefinite by more than "
            "rounding: its least eigenvalue is ~.3g or below",
            [Variance]
        )};
explain({nearest, [], forms}) ->
    {1, "not one of the distributions, which docs/distributions.md lists"};
explain({nearest, Forms, forms}) ->
    {1, ["not one of the distributions; did you mean ", lists:join(" or ", Forms), "?"]};
explain(overflow) ->
    {general, "the value drawn is not finite, or does not fit the result"};
explain(out_of_memory) ->
    {general, "there is not enough memory for the result"};
explain({too_large, Bytes, Limit, Setting}) ->
    Size =
        case Bytes < 1 bsl 64 of
            true -> integer_to_list(Bytes);
            false -> "over 2^64"
        end,
    {general, [
        "the result would take ",
        Size,
        " bytes, and the limit is ",
        integer_to_list(Limit),
        case Setting of
            max_result_bytes -> "; see max_result_bytes in rand_nif's application environment";
            max_heap_size -> ", by this process's max_heap_size"
        end
    ]};
explain(bad_limit) ->
    {general,
        "max_result_bytes in rand_nif's application environment must be an integer >= 0 "
        "or infinity"};
explain(_) ->
    {general, "an argument is not of the documented type"}.
