%% @private
%% Raises errors as from the public function, with an explanation (EEP 54).
-module(rand_nif_error).

-export([raise/3, raise/4, format_error/2]).

-export_type([cause/0]).

-type cause() :: rand_nif_native:failure() | {too_large, pos_integer(), pos_integer()}.
%% Which argument is at fault. The state is always the last.
-type place() :: pos_integer() | last | general.

-spec raise(cause(), atom(), [term()]) -> no_return().
raise(Cause, Function, Args) ->
    raise(reason(Cause), Cause, Function, Args).

%% For where `rand' decides the reason.
-spec raise(term(), cause(), atom(), [term()]) -> no_return().
raise(Reason, Cause, Function, Args) ->
    {current_stacktrace, Stack} = process_info(self(), current_stacktrace),
    Callers = lists:dropwhile(fun is_ours/1, Stack),
    Frame = {rand_nif, Function, Args, [{error_info, #{module => ?MODULE, cause => Cause}}]},
    erlang:raise(error, Reason, [Frame | more_frames(Reason, Cause, Frame)] ++ Callers).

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

-spec is_ours(tuple()) -> boolean().
is_ours(Frame) ->
    lists:member(element(1, Frame), [
        ?MODULE,
        rand_nif,
        rand_nif_choose,
        rand_nif_dist,
        rand_nif_fallback,
        rand_nif_limit,
        rand_nif_mirror,
        rand_nif_position
    ]).

-spec reason(cause()) -> atom().
reason(zero_state) -> zero_seed;
reason(overflow) -> badarith;
reason(no_jump) -> not_implemented;
reason(plug_in) -> not_implemented;
reason(out_of_memory) -> system_limit;
reason({too_large, _, _}) -> system_limit;
reason(_) -> badarg.

%% Binaries, because Elixir takes nothing else.
-spec format_error(term(), erlang:stacktrace()) -> #{pos_integer() | general => binary()}.
format_error(_Reason, [{_, _, Args, Info} | _]) ->
    #{cause := Cause} = proplists:get_value(error_info, Info),
    {Place, Text} = explain(Cause),
    #{position(Place, Args) => unicode:characters_to_binary(Text)}.

-spec position(place(), [term()] | arity()) -> pos_integer() | general.
position(last, [_ | _] = Args) -> length(Args);
position(last, _) -> general;
position(Place, _) -> Place.

-spec explain(cause()) -> {place(), unicode:chardata()}.
explain(bad_algorithm) ->
    Names = [atom_to_list(Alg) || Alg <- [default | rand_nif_handler:algorithms()]],
    {1, ["not one of the algorithms ", lists:join(", ", Names), " or dummy"]};
explain(bad_seed) ->
    {2,
        "a seed is an integer, a tuple of three integers, or a list of integers that are not "
        "all zero and no more than the state has words (1, 2 or 16)"};
explain(bad_state) ->
    {last, "not a generator state; make one with seed_s/1,2"};
explain(irregular_state) ->
    {last, "the state's words are not those that its algorithm has; was it damaged in storage?"};
explain(zero_state) ->
    {last, "the state is all zeros or otherwise stuck, so this draw would never end"};
explain(no_jump) ->
    {last, "this generator has no jump"};
explain(plug_in) ->
    {last, "this needs one of rand's built-in generators, and rand_nif never replaces a plug-in"};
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
    {2, "not a proper list"};
explain(bad_sample_size) ->
    {1, "K must be an integer from 0 to the length of the list"};
explain(bad_weights) ->
    {1, "Weights must be a list of numbers from 0 to 1.7e308, at least one of them > 0"};
explain(bad_table) ->
    {1, "not a term that weighted/1 returned"};
explain(bad_exsp_state) ->
    {1, "not an exsp state, [Integer|Integer]"};
explain(bad_mwc59_state) ->
    {1, "not an mwc59 state, an integer from 1 to 16#7fa6502 * 2^32 - 2"};
explain(bad_mwc59_seed) ->
    {1, "not an integer from 0 to 2^58 - 1"};
explain({bad_parameter, Name, Range}) ->
    {1, [Name, " must be ", Range]};
explain(unknown_distribution) ->
    Forms = [form(Name, Parameters) || {Name, Parameters} <- rand_nif_native:families()],
    {1, ["not one of ", lists:join(", ", Forms), ", or a term from weighted/1"]};
explain(overflow) ->
    {general, "the value drawn is not finite, or does not fit the result"};
explain(out_of_memory) ->
    {general, "there is not enough memory for the result"};
explain({too_large, Bytes, Limit}) ->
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
        "; see max_result_bytes in rand_nif's application environment"
    ]};
explain(bad_limit) ->
    {general,
        "max_result_bytes in rand_nif's application environment must be an integer >= 0 "
        "or infinity"};
explain(bad_argument) ->
    {general, "an argument is not of the documented type"}.

-spec form(atom(), [binary()]) -> unicode:chardata().
form(Name, []) -> atom_to_list(Name);
form(Name, Parameters) -> ["{", lists:join(", ", [atom_to_list(Name) | Parameters]), "}"].
