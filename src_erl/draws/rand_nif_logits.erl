%% @private
%% Weights that are given by their logarithms. logits.rs does the work.
-module(rand_nif_logits).

-export([new/2, count/1, table/1, choice_s/2]).

-export_type([logits/0]).

-include("rand_nif_terms.hrl").

-import(rand_nif_not_loaded, [unless_early/1]).

-opaque logits() :: #{'__struct__' := module(), format := 1, numbers := term(), filter := filter()}.
-type filter() :: {Temperature :: float(), TopK :: pos_integer(), TopP :: float(), MinP :: float()}.

-define(ALL, (1 bsl 59 - 1)).

-spec new(term(), term()) -> logits().
new(Numbers, Options) when is_list(Numbers); ?IS_ROWS(Numbers) ->
    Filter = filter(Options, {1.0, ?ALL, 1.0, 0.0}),
    #{'__struct__' => 'Elixir.RandNif.Logits', format => 1, numbers => Numbers, filter => Filter};
new(_, _) ->
    rand_nif_error:fail(bad_logits).

%% As in a keyword list, the first of two like options counts.
-spec filter(term(), filter()) -> filter().
filter([], Filter) -> Filter;
filter([Option | Rest], Filter) -> set(Option, filter(Rest, Filter));
filter(Map, Filter) when map_size(Map) =< 4 -> filter(maps:to_list(Map), Filter);
filter(Other, _) -> rand_nif_error:fail({bad_logit_option, Other}).

-spec set(term(), filter()) -> filter().
set({temperature, T}, Filter) when float(T) >= 0.0 -> setelement(1, Filter, float(T));
set({top_k, K}, Filter) when is_integer(K), K >= 1 -> setelement(2, Filter, min(K, ?ALL));
set({top_p, P}, Filter) when P > 0, P =< 1 -> setelement(3, Filter, float(P));
set({min_p, P}, Filter) when P >= 0, P =< 1 -> setelement(4, Filter, float(P));
set(Option, _) -> rand_nif_error:fail({bad_logit_option, Option}).

%% The numbers as a NIF takes them, and how many they are.
-spec open(term()) -> {list() | binary(), Form :: non_neg_integer() | atom(), non_neg_integer()}.
open(List) when is_list(List) ->
    try length(List) of
        Length -> {List, Length, Length}
    catch
        error:badarg -> rand_nif_error:fail(bad_weights)
    end;
open(Rows) ->
    case is_map(Rows) andalso rand_nif_population:open(Rows) of
        {Size, {rows, Binary, Type}} when is_atom(Type) -> {Binary, Type, Size};
        _ -> rand_nif_error:fail(bad_weights)
    end.

-spec count(term()) -> non_neg_integer().
count(?LOGITS(Numbers, _)) ->
    element(3, open(Numbers)).

-spec table(term()) -> {weighted, 1, binary()}.
table(?LOGITS(Given, Filter)) ->
    {Numbers, Form, Count} = open(Given),
    ok = rand_nif_limit:check_binary(Count * ?ENTRY_BYTES),
    case unless_early(fun() -> rand_nif_native:weighted_logits(Numbers, Form, Filter) end) of
        {weighted, _, _} = Prepared -> Prepared;
        Failure -> rand_nif_error:fail(Failure)
    end.

-spec choice_s(term(), term()) -> {pos_integer(), rand:state()}.
choice_s(?LOGITS(Given, Filter), State) ->
    {Numbers, Form, _} = open(Given),
    {Unit, NewState} = rand_nif_as_rand:uniform_s(State),
    case unless_early(fun() -> rand_nif_native:pick_by_logit(Numbers, Form, Filter, float(Unit)) end) of
        Position when is_integer(Position) -> {Position, NewState};
        Failure -> rand_nif_error:fail(Failure)
    end.
