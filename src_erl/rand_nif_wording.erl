%% @private
%% What `rand_nif' says of each cause of an error (EEP 54). `RandNif' spells the same words its own way.
-module(rand_nif_wording).

-export([format_error/2, explain/2]).

-export_type([place/0, words/0]).

%% Which argument is at fault: the one with that number, or in that role.
-type place() :: pos_integer() | state | population | k | last | general.
%% Text, with atoms and `{Variable}'s that each language spells in its own way.
-type words() :: [char() | binary() | atom() | {unicode:chardata()} | words()].

-define(TINY_WEIGHTS, "; a weight below about 1.0e-323 of the largest counts as 0").

%% Binaries, because Elixir takes nothing else.
-spec format_error(term(), erlang:stacktrace()) -> #{pos_integer() | general => binary()}.
format_error(_Reason, [{_, Function, Args, Info} | _]) ->
    #{cause := Cause} = proplists:get_value(error_info, Info),
    {Place, Words} = explain(Cause, Args),
    Spell = fun
        ({Variable}) -> Variable;
        (Atom) when is_atom(Atom) -> atom_to_list(Atom);
        (Text) -> Text
    end,
    Text = unicode:characters_to_binary(lists:map(Spell, lists:flatten(Words))),
    #{position(Place, atom_to_list(Function), length(Args)) => Text}.

-spec position(place(), string(), arity()) -> pos_integer() | general.
position(Place, Name, Arity) ->
    TakesState = lists:suffix("_s", Name) orelse {Name, Arity} =:= {"jump", 1},
    case Place of
        state when TakesState -> Arity;
        state -> general;
        last when TakesState -> Arity - 1;
        last -> Arity;
        population -> 1 + length([k || string:find(Name, "sample") =/= nomatch]);
        k -> 1;
        _ -> Place
    end.

-spec explain(rand_nif_error:cause(), Args :: list()) -> {place(), words()}.
explain(unknown_distribution, [Dist | _]) when element(1, Dist) =:= categorical ->
    {1, "not one of the distributions; give the probabilities to weighted/1, and draw from that"};
explain(unknown_distribution, [Dist | _]) ->
    case [form(Name, Parameters) || {Name, Parameters} <- rand_nif_hints:nearest(Dist)] of
        [] -> {1, "not one of the distributions, which docs/distributions.md lists"};
        Forms -> {1, ["not one of the distributions; did you mean ", lists:join(" or ", Forms), "?"]}
    end;
explain(bad_weights, Args) ->
    Weights = lists:last([none | [Arg || Arg <- Args, not is_tuple(Arg)]]),
    {Place, Words} =
        case Weights of
            #{numbers := _, '__struct__' := _} -> {last, element(2, explain(bad_logits))};
            _ -> explain(bad_weights)
        end,
    case rand_nif_hints:weights_fault(Weights) of
        none -> {Place, Words};
        Fault -> {Place, [Words, "; ", Fault]}
    end;
explain(Cause, _) ->
    explain(Cause).

-spec explain(rand_nif_error:cause()) -> {place(), words()}.
explain(bad_algorithm) ->
    Names = [default | rand_nif_generator:algorithms()],
    {1, ["not one of the algorithms ", lists:join(", ", Names), " or ", dummy]};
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
    {1, [{"Mean"}, " must be a number within the range of floats"]};
explain(bad_variance) ->
    {2, [{"Variance"}, " must be a number >= 0, within the range of floats"]};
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
    {k, [{"K"}, " must be no more than the number of weights that are > 0", ?TINY_WEIGHTS]};
explain(zero_weight) ->
    {population, ["a shuffle takes every item, and one with a weight of 0 is never picked", ?TINY_WEIGHTS]};
explain(bad_probability) ->
    {1, "not a number"};
explain(bad_alphabet) ->
    {1,
        "an alphabet is digits, hex, alphanumeric, url_safe, a UTF-8 binary, or a list or a Range "
        "of code points, and is not empty"};
explain({spelt_alphabet, Name}) ->
    {1, ["this string would give only its own letters; use the atom ", Name]};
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
    Types = [f16, bf16, f32, f64, s8, s16, s32, s64, u8, u16, u32],
    {last, ["not one of ", lists:join(", ", Types), " or ", u64, ", or Nx's tuple for one"]};
explain(floats_as_integers) ->
    {last, ["these values are floats, which only ", f16, ", ", bf16, ", ", f32, " and ", f64, " can hold"]};
explain(not_numbers) ->
    {population, "only numbers can be packed, and rows in their own form"};
explain(bad_binary) ->
    {1, "not a binary"};
explain(bad_row_form) ->
    {2, ["not a packed type, such as ", f32, ", or a size in bytes that is >= 1"]};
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
    {k, "K must be an integer from 0 to the size of the population, which comes second"};
explain(bad_weights) ->
    {last, [
        [{"Weights"}, " must be a list of numbers or of {", {"Item"}, ", ", {"Weight"}, "}, a map, "],
        "or rows of numbers, with each weight from 0 to 1.7e308 and at least one > 0"
    ]};
explain(not_bare_weights) ->
    {2, "beside the items, weights are a list of numbers, rows of numbers, or logits"};
explain(weighted_already) ->
    {1, "these items have weights already"};
explain({other_size, Of, Count, Size}) ->
    {2, io_lib:format("there are ~b ~s for ~b elements", [Count, Of, Size])};
explain(bad_logits) ->
    {1, ["logits are a list of numbers and ", neg_infinity, ", or rows of numbers from rows/2"]};
explain({bad_logit_option, Option}) ->
    Ranges = #{temperature => "a number >= 0", top_k => "an integer >= 1",
        top_p => "above 0 and up to 1", min_p => "from 0 to 1"},
    Known = ["a map or a keyword list of ", temperature, ", ", top_k, ", ", top_p, " and ", min_p],
    case Option of
        {Name, _} when is_map_key(Name, Ranges) -> {2, [Name, " must be ", map_get(Name, Ranges)]};
        {Name, _} when is_atom(Name) -> {2, [Name, " is no option; give ", Known]};
        _ -> {2, ["not ", Known]}
    end;
explain(misplaced_logits) ->
    {population, "logits are weights, for weighted_choice or weighted"};
explain(misplaced_strata) ->
    {population, "a stratified population is only for sample, packed_sample and packed_shuffle"};
explain(bad_labels) ->
    {2, "labels are a list of any terms, or rows from rows/2"};
explain(too_many_labels) ->
    {2, "a stratified population has at most 4,294,967,038 elements"};
explain(not_a_vector) ->
    Forms = [form(repeat, ["N", "Dist"]), form(sample, ["K", "Population"]), form(running_sum, ["Vector"])],
    {1, [{"Vector"}, " must be ", lists:join(", ", Forms), " or ", form(running_product, ["Vector"])]};
explain(repeat_of_vectors) ->
    {1, [form(repeat, ["N", "Dist"]),
        " takes a distribution of single values, and this one gives vectors"]};
explain(statistic_of_others) ->
    {1, "a statistic needs numbers, and this population holds something else"};
explain(too_many_draws) ->
    {general, "one call makes at most 2^34 draws"};
explain(bad_table) ->
    {population, "not a term that weighted/1 returned"};
explain(bad_exsp_state) ->
    {1, "not an exsp state, [Integer|Integer]"};
explain(bad_mwc59_state) ->
    {1, "not an mwc59 state, an integer from 1 to 16#7fa6502 * 2^32 - 2"};
explain(bad_mwc59_seed) ->
    {1, "not an integer from 0 to 2^58 - 1"};
explain({bad_parameter, Name, Range}) ->
    Word = fun
        (<<Capital, _/bits>> = Variable) when Capital >= $A, Capital =< $Z -> {Variable};
        (Bound) when Bound =:= <<"infinity">>; Bound =:= <<"neg_infinity">> -> binary_to_atom(Bound);
        (Text) -> Text
    end,
    {1, [{Name}, " must be ", lists:join(" ", lists:map(Word, string:lexemes(Range, " ")))]};
explain({bad_element, Name, Range, Position}) ->
    {_, Words} = explain({bad_parameter, Name, Range}),
    {1, [Words, ", and at position ", integer_to_list(Position), " it is not"]};
explain({bad_length, Name, Length, Count}) ->
    Fault = if Length < Count -> "is missing"; true -> "is one too many" end,
    Figures = io_lib:format(" is ~b: position ~b ~s", [Count, min(Length, Count) + 1, Fault]),
    {1, [{Name}, " has ", integer_to_list(Length), " elements, and ", {"Count"}, Figures]};
explain({bad_each, Name}) ->
    Forms = [form(each, ["List"]), " or ", form(each, ["Binary", "Type"])],
    {1, [{Name}, " must be ", Forms, ", with whole elements of a packed type"]};
explain(each_of_vectors) ->
    {1, ["only a family of numbers takes ", form(each, ["..."]), ", and this one gives vectors"]};
explain({indefinite, variance, Variance}) ->
    {1, [
        [{"Covariance"}, " must be positive semidefinite, and this one is indefinite by more than "],
        io_lib:format("rounding: its least eigenvalue is ~.3g or below", [Variance])
    ]};
explain(rounded) ->
    {last, "this type cannot hold each integer of the range exactly, so two could become one"};
explain(overflow) ->
    {general, "the value drawn is not finite, or does not fit the result"};
explain(out_of_memory) ->
    {general, "there is not enough memory for the result"};
explain({too_large, Bytes, Limit, Setting}) ->
    Size = if Bytes < 1 bsl 64 -> integer_to_list(Bytes); true -> "over 2^64" end,
    Source = #{
        max_result_bytes => "; see max_result_bytes in rand_nif's application environment",
        max_heap_size => ", by this process's max_heap_size"
    },
    Text = "the result would take ~s bytes, and the limit is ~b~s",
    {general, io_lib:format(Text, [Size, Limit, map_get(Setting, Source)])};
explain(bad_limit) ->
    {general,
        "max_result_bytes in rand_nif's application environment must be an integer >= 0 "
        "or infinity"};
explain(_) ->
    {general, "an argument is not of the documented type"}.

-spec form(atom(), [unicode:chardata()]) -> words().
form(Name, []) -> [Name];
form(Name, Parameters) -> ["{", Name, [[", ", {Parameter}] || Parameter <- Parameters], "}"].
