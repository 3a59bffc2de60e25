%% @private
%% Finds what a user meant by a term that is no distribution, and what is wrong with weights.
-module(rand_nif_hints).

-export([nearest/1, distance/2, weights_fault/1]).

-include("draws/rand_nif_terms.hrl").

-define(ALL_ZEROS, "all the weights are 0").
-define(CHOICE, {choice, [<<"Population">>]}).

%% Other libraries' names, where the spelling is no guide.
-define(SYNONYMS, #{
    "gauss" => "normal",
    "gaussian" => "normal",
    "random" => "uniform",
    "randint" => "uniformint",
    "integers" => "uniformint",
    "t" => "studentt",
    "standardt" => "studentt",
    "chi2" => "chisquared",
    "inversegaussian" => "wald",
    "truncnorm" => "truncatednormal"
}).

%% At most three forms.
-spec nearest(term()) -> [{atom(), Parameters :: [binary()]}].
nearest(Name) when is_atom(Name) ->
    nearest({Name});
nearest(Dist) when is_atom(element(1, Dist)) ->
    Written = plain(element(1, Dist)),
    Name = maps:get(Written, ?SYNONYMS, Written),
    Scored = [
        {score(Name, tuple_size(Dist) - 1, plain(Family), length(Parameters)), Form}
     || {Family, Parameters} = Form <- [?CHOICE | [{F, Ps} || {F, Ps, _} <- rand_nif_not_loaded:families()]]
    ],
    {Best, _} = lists:min(Scored),
    lists:sublist([Form || {Score, Form} <- Scored, Score =:= Best, Score =< length(Name)], 3);
nearest(Population) when is_list(Population); is_map(Population); is_tuple(Population) ->
    [?CHOICE];
nearest(_) ->
    [].

%% Lower is nearer. With the right number of parameters, a longer name beats the same one.
-spec score(string(), arity(), string(), arity()) -> non_neg_integer().
score(Name, Arity, Known, KnownArity) ->
    IsRelated =
        length(Name) > 3 andalso (lists:prefix(Name, Known) orelse Name =:= "standard" ++ Known),
    case {Name =:= Known, KnownArity =:= Arity} of
        {true, true} -> 0;
        {false, true} when IsRelated -> 1;
        {true, false} -> 2;
        {false, true} -> 3 * distance(Name, Known);
        {false, false} -> 3 * distance(Name, Known) + 1
    end.

-spec plain(atom()) -> string().
plain(Name) ->
    [Letter || Letter <- string:lowercase(atom_to_list(Name)), Letter =/= $_].

%% Levenshtein's, a row at a time.
-spec distance(string(), string()) -> non_neg_integer().
distance(From, To) ->
    Next = fun(Letter, [First | Row]) ->
        Cell = fun({Other, Above}, {Left, Diagonal}) ->
            Least = lists:min([
                Left + 1, Above + 1, Diagonal + length([differs || Letter =/= Other])
            ]),
            {Least, {Least, Above}}
        end,
        [First + 1 | element(1, lists:mapfoldl(Cell, {First + 1, First}, lists:zip(To, Row)))]
    end,
    lists:last(lists:foldl(Next, lists:seq(0, length(To)), From)).

%% The first fault, or nothing where the form as a whole is wrong.
-spec weights_fault(term()) -> unicode:chardata() | none.
weights_fault(?LOGITS(Numbers, _)) ->
    %% Each is judged by a weight that stands for it.
    Next = fun(Left) ->
        case next_number(Left) of
            {neg_infinity, Rest} -> {0, Rest};
            {Logit, Rest} when is_float(float(Logit)) -> {1, Rest};
            {Logit, Rest} when is_integer(Logit) -> {abs(Logit), Rest};
            Other -> Other
        end
    end,
    first_fault(Next, Numbers, 1, "all are minus infinity, so nothing is left to pick");
weights_fault(?ROWS(_, _) = Rows) ->
    first_fault(fun next_number/1, Rows, 1, ?ALL_ZEROS);
weights_fault(Map) when map_size(Map) > 0, not is_map_key('__struct__', Map) ->
    case [{Key, Fault} || {Key, Weight} <- lists:sort(maps:to_list(Map)), Fault <- fault(Weight)] of
        [{Key, Fault} | _] -> io_lib:format("the weight of the key ~tP ~s", [Key, 8, Fault]);
        [] -> weights_fault(maps:values(Map))
    end;
weights_fault(Map) when map_size(Map) =:= 0 ->
    weights_fault([]);
weights_fault(List) when length(List) >= 0 ->
    ArePairs = List =/= [] andalso is_tuple(hd(List)),
    Next = fun
        ([{Weight, Item} | Rest]) when ArePairs, is_number(Weight), not is_number(Item) -> {swapped, Rest};
        ([{_, Weight} | Rest]) when ArePairs -> {Weight, Rest};
        ([_ | Rest]) when ArePairs -> {unpaired, Rest};
        ([Weight | Rest]) -> {Weight, Rest};
        (_) -> done
    end,
    first_fault(Next, List, 1, ?ALL_ZEROS);
weights_fault(_) ->
    none.

-spec next_number(Numbers) -> {term(), Numbers} | done.
next_number([Number | Rest]) ->
    {Number, Rest};
next_number(?ROWS(Binary, Type) = Rows) when is_atom(Type), byte_size(Binary) > 0 ->
    {Row, Rest} = split_binary(Binary, rand_nif_packed_type:bytes(Type)),
    {rand_nif_packed_type:first(Row, Type), Rows#{binary := Rest}};
next_number(_) ->
    done.

-spec first_fault(fun((Rest) -> {term(), Rest} | done), Rest, pos_integer(), string() | none) ->
    unicode:chardata() | none.
first_fault(Next, Weights, Position, IfNoFault) ->
    case Next(Weights) of
        done when Position =:= 1, is_map_key(binary, Weights), map_get(binary, Weights) =/= <<>> -> none;
        done when Position =:= 1 -> "there are no weights";
        done -> IfNoFault;
        {Weight, Rest} ->
            case fault(Weight) of
                [] -> first_fault(Next, Rest, Position + 1, if Weight == 0 -> IfNoFault; true -> none end);
                [Fault] -> ["the one at position ", integer_to_list(Position), " ", Fault]
            end
    end.

-spec fault(term()) -> [string()].
fault(Weight) when Weight < 0 -> ["is negative"];
fault(Weight) when is_float(float(Weight)) -> [];
fault(Weight) when is_integer(Weight) -> ["is beyond the range of floats"];
fault(nan) -> ["is a NaN"];
fault(Weight) when Weight =:= infinity; Weight =:= neg_infinity -> ["is infinite"];
fault(swapped) -> ["has its weight first, where the item belongs"];
fault(unpaired) -> ["is no pair, as the first is"];
fault(_) -> ["is not a number"].
