%% @private
%% Finds what a user meant by a term that is no distribution.
-module(rand_nif_hints).

-export([nearest/1]).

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
