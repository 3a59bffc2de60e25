%% @private
%% Finds what a user meant by a term that is no distribution.
-module(rand_nif_suggest).

-export([nearest/2]).

-type form() :: {Name :: atom(), Parameters :: [binary()]}.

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

%% At most three forms, as text.
-spec nearest(term(), [{atom(), [binary()], boolean()}]) -> [unicode:chardata()].
nearest(Name, Forms) when is_atom(Name) ->
    nearest({Name}, Forms);
nearest(Dist, Forms) when is_atom(element(1, Dist)) ->
    Written = plain(element(1, Dist)),
    Name = maps:get(Written, ?SYNONYMS, Written),
    Scored = [
        {score(Name, tuple_size(Dist) - 1, Form), Form}
     || Form <- [?CHOICE | [{Family, Parameters} || {Family, Parameters, _} <- Forms]]
    ],
    {Best, _} = lists:min(Scored),
    lists:sublist(
        [text(Form) || {Score, Form} <- Scored, Score =:= Best, Score =< length(Name)], 3
    );
nearest(Population, _) when is_list(Population); is_map(Population); is_tuple(Population) ->
    [text(?CHOICE)];
nearest(_, _) ->
    [].

%% Lower is nearer. With the right number of parameters, a longer name beats the same one.
-spec score(string(), non_neg_integer(), form()) -> non_neg_integer().
score(Name, Arity, {Family, Parameters}) ->
    Known = plain(Family),
    IsRelated =
        length(Name) > 3 andalso (lists:prefix(Name, Known) orelse Name =:= "standard" ++ Known),
    case {Name =:= Known, length(Parameters) =:= Arity} of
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

-spec text(form()) -> unicode:chardata().
text({Name, Parameters}) ->
    Parts =
        case erlang:module_loaded(elixir) of
            true -> [[$: | atom_to_list(Name)] | lists:map(fun string:lowercase/1, Parameters)];
            false -> [atom_to_list(Name) | Parameters]
        end,
    case Parts of
        [Only] -> Only;
        _ -> ["{", lists:join(", ", Parts), "}"]
    end.
