%% @private
%% The one way to fail. Inner code throws a cause with fail/1,2. The face that the user called
%% catches it, and raises it as its own, in its own words.
-module(rand_nif_error).

-export([fail/1, fail/2, with_reason/1, raise/3, raise/4, is_safeguard/1, finite/1]).

-export_type([cause/0, failure/0]).

-type cause() ::
    rand_nif_native:failure()
    | {too_large, pos_integer(), non_neg_integer(), atom()}
    | {bad_element, Name :: binary(), Range :: binary(), Position :: pos_integer()}
    | {bad_length, Name :: binary(), Length :: non_neg_integer(), Count :: non_neg_integer()}
    | {bad_each, Name :: binary()}
    | {partial_row, Bytes :: non_neg_integer(), Width :: pos_integer()}
    | {other_size, Of :: string(), non_neg_integer(), Items :: non_neg_integer()}
    | {refused, Argument :: pos_integer() | general, Why :: string()}
    | {bad_logit_option, term()}
    | {spelt_alphabet, atom()}
    | {long_letter, binary()}.
-type failure() :: {Reason :: term(), cause()}.

-spec fail(cause()) -> no_return().
fail(Cause) ->
    throw({?MODULE, with_reason(Cause)}).

-spec with_reason(cause()) -> failure().
with_reason(Cause) ->
    {reason(Cause), Cause}.

%% For where `rand' decides the reason.
-spec fail(term(), cause()) -> no_return().
fail(Reason, Cause) ->
    throw({?MODULE, {Reason, Cause}}).

-spec raise(failure(), atom(), [term()]) -> no_return().
raise(Failure, Function, Args) ->
    raise(Failure, {rand_nif, rand_nif_wording}, Function, Args).

%% Wording is the module with the face's format_error/2.
-spec raise(failure(), {Face :: module(), Wording :: module()}, atom(), [term()]) -> no_return().
raise({Reason, Cause}, {Face, Wording}, Function, Args) ->
    {current_stacktrace, Stack} = process_info(self(), current_stacktrace),
    Callers = lists:dropwhile(fun(Frame) -> lists:member(element(1, Frame), [?MODULE, Face]) end, Stack),
    Top = {Face, Function, Args, [{error_info, #{module => Wording, cause => Cause}}]},
    %% For two of rand's reasons, error_info would go unseen. The shell spends the top frame on its
    %% "no function clause" line. Elixir never asks about them, but prints a frame's arguments.
    Shown = [
        {Wording, explanation, maps:values(Wording:format_error(Reason, [Top])), []}
     || Reason =:= function_clause orelse Reason =:= badarith, erlang:module_loaded(elixir)
    ],
    Again = [Top || Reason =:= function_clause, Face =:= rand_nif],
    erlang:raise(error, Reason, [Top | Again] ++ Shown ++ Callers).

%% For arithmetic that can leave the floats.
-spec finite(fun(() -> Result)) -> Result.
finite(Work) ->
    try
        Work()
    catch
        error:badarith -> fail(overflow)
    end.

%% Whether an error stands where `rand' would hang, or could abort the VM.
-spec is_safeguard(cause()) -> boolean().
is_safeguard(Cause) ->
    lists:member(Cause, [zero_state, ring_of_one, bad_limit]) orelse reason(Cause) =:= system_limit.

-spec reason(cause()) -> term().
reason(not_loaded) -> {nif_not_loaded, rand_nif_not_loaded:message()};
reason(too_many_items) -> system_limit;
reason(too_many_draws) -> system_limit;
reason(too_many_labels) -> system_limit;
reason(key_too_large) -> system_limit;
reason(no_secure_source) -> low_entropy;
reason(zero_state) -> zero_seed;
reason(overflow) -> badarith;
reason(rounded) -> badarith;
reason(no_jump) -> not_implemented;
reason(plug_in) -> not_implemented;
reason(out_of_memory) -> system_limit;
reason({too_large, _, _, _}) -> system_limit;
reason(_) -> badarg.
