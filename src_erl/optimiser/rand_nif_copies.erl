%% @private
%% Adds to a module the functions that its loops' entries need, each once: those
%% marked `lifted', and the copies of its own functions.
-module(rand_nif_copies).

-export([add/2]).

-import(rand_nif_tree, [view/1]).

-type tree() :: rand_nif_tree:tree().
-type def() :: {tree(), tree()}.

-record(added, {
    functions :: rand_nif_functions:functions(),
    %% A copy's name, and the function that it is of.
    originals :: #{rand_nif_tree:name() => rand_nif_tree:name()},
    %% By a copy's name, or by a lifted function's code: as bytes, since OTP 25 has 0.0 =:= -0.0.
    names = #{} :: #{binary() | rand_nif_tree:name() => tree()},
    defs = [] :: [def()]
}).

%% Returns the given functions, now complete, and the new ones.
-spec add([def()], rand_nif_functions:functions()) -> {[def()], [def()]}.
add(Defs, Functions) ->
    Drawing = maps:to_list(rand_nif_functions:drawing(Functions)),
    Originals = maps:from_list([{cerl:var_name(Copy), Name} || {Name, Copy} <- Drawing]),
    Complete = fun({Name, Fun}, Before) ->
        {Done, After} = rand_nif_tree:mapfold(fun lift/2, Before, Fun),
        {{Name, Done}, After}
    end,
    {Completed, Added} =
        lists:mapfoldl(Complete, #added{functions = Functions, originals = Originals}, Defs),
    {Completed, lists:reverse(Added#added.defs)}.

-spec lift(tree(), #added{}) -> {tree(), #added{}}.
lift(Node, Before) ->
    case view(Node) of
        {primop, lifted, [Fun]} ->
            {Code, #added{names = Names, defs = Defs} = After} = finish(Fun, Before),
            Key = term_to_binary(Code),
            Text = "-rand_nif-" ++ integer_to_list(map_size(Names)) ++ "-",
            Name = cerl:c_fname(list_to_atom(Text), cerl:fun_arity(Code)),
            case Names of
                #{Key := Earlier} -> {Earlier, After};
                _ -> {Name, After#added{names = Names#{Key => Name}, defs = [{Name, Code} | Defs]}}
            end;
        _ ->
            {Node, Before}
    end.

-spec finish(tree(), #added{}) -> {tree(), #added{}}.
finish(Fun, Before) ->
    {Code, After} = rand_nif_tree:mapfold(fun resolve/2, Before, Fun),
    {rand_nif_tree:canonical(Code), After}.

-spec resolve(tree(), #added{}) -> {tree(), #added{}}.
resolve(Node, #added{functions = Functions, originals = Originals, names = Names} = Before) ->
    case view(Node) of
        {var, Name} when is_map_key(Name, Originals), not is_map_key(Name, Names) ->
            Original = map_get(Name, Originals),
            {ok, Model} = rand_nif_functions:model(Original, Functions),
            Way = {rand_nif_functions:drawing(Functions), fun rand_nif_step:draw/4},
            Copy = rand_nif_thread:function(rand_nif_accumulate:function(Original, Model), Way),
            {Code, After} = finish(Copy, Before#added{names = Names#{Name => Node}}),
            {Node, After#added{defs = [{cerl:c_var(Name), Code} | After#added.defs]}};
        _ ->
            lift(Node, Before)
    end.
