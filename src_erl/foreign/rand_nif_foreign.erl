%% @private
%% What the modules for other languages' streams share: calls to the NIFs, checks, and errors.
-module(rand_nif_foreign).

-export([new/2, own/2, unit/1, draw/3, picked/4, require/3, float/3, length/3, format_error/2]).

-import(rand_nif_not_loaded, [unless_early/1]).

-type size() :: none | non_neg_integer() | {packed, non_neg_integer()}.

-spec new(atom(), integer() | binary()) -> tuple().
new(Tag, Seed) ->
    case unless_early(fun() -> rand_nif_native:foreign_new(Tag, Seed) end) of
        State when is_tuple(State) -> State;
        Failure -> rand_nif_error:fail(Failure)
    end.

%% The NIFs check the rest of a state.
-spec own([atom()], term()) -> tuple().
own(Tags, State) ->
    _ = (is_tuple(State) andalso State =/= {} andalso lists:member(element(1, State), Tags)) orelse
        rand_nif_error:fail(bad_state),
    State.

-spec unit(tuple()) -> {float(), tuple()}.
unit(State) ->
    required(unless_early(fun() -> rand_nif_native:foreign_unit(State) end)).

-spec draw({atom(), term(), term()}, size(), tuple()) -> {term(), tuple()}.
draw(Call, Size, State) ->
    ok =
        case Size of
            none -> ok;
            {packed, Count} -> rand_nif_limit:check_binary(8 * Count);
            Count when is_float(element(3, Call)) -> rand_nif_limit:check_list(32 * Count, 0);
            Count -> rand_nif_limit:check_list(16 * Count, 0)
        end,
    required(unless_early(fun() -> rand_nif_native:foreign_draw(State, Call, Size) end)).

%% Count elements of a list of that Length.
-spec picked(permutation | distinct, {non_neg_integer(), list()}, non_neg_integer(), tuple()) ->
    {list(), tuple()}.
picked(Method, {Length, _} = Members, Count, State) ->
    {Positions, NewState} = draw({Method, Length, 1}, Count, State),
    {rand_nif_population:at(Positions, Members), NewState}.

-spec required({Value, tuple()} | rand_nif_native:failure()) -> {Value, tuple()}.
required({_, _} = Drawn) -> Drawn;
required(Failure) -> rand_nif_error:fail(Failure).

-spec require(boolean(), Argument :: pos_integer(), Why :: string()) -> ok.
require(true, _, _) -> ok;
require(false, Argument, Why) -> rand_nif_error:fail({refused, Argument, Why}).

-spec float(term(), Argument :: pos_integer(), Name :: string()) -> float().
float(Number, _, _) when is_float(Number + 0.0) -> rand_nif_packed_type:nearest_float(Number);
float(_, Argument, Name) ->
    rand_nif_error:fail({refused, Argument, Name ++ " must be a number within the range of floats"}).

-spec length(term(), Argument :: pos_integer(), Name :: string()) -> non_neg_integer().
length(List, Argument, Name) ->
    try
        length(List)
    catch
        error:badarg -> rand_nif_error:fail({refused, Argument, Name ++ " must be a proper list"})
    end.

-spec format_error(term(), erlang:stacktrace()) -> #{pos_integer() | general => binary()}.
format_error(Reason, [{_, _, Args, Info} | _] = Stack) ->
    case proplists:get_value(error_info, Info) of
        #{cause := {refused, Argument, Why}} -> #{Argument => list_to_binary(Why)};
        #{cause := bad_state} ->
            #{length(Args) => <<"the state is not one of this module's, or is damaged">>};
        _ -> rand_nif_wording:format_error(Reason, Stack)
    end.
