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
    %% By a lifted function's code, or by a copy's name.
    names = #{} :: #{tree() | rand_nif_tree:name() => tree()},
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
            case finish(Fun, Before) of
                {Code, #added{names = Names} = After} when is_map_key(Code, Names) ->
                    {map_get(Code, Names), After};
                {Code, #added{names = Names, defs = Defs} = After} ->
                    Text = "-rand_nif-" ++ integer_to_list(map_size(Names)) ++ "-",
                    Name = cerl:c_fname(list_to_atom(Text), cerl:fun_arity(Code)),
                    {Name, After#added{names = Names#{Code => Name}, defs = [{Name, Code} | Defs]}}
            end;
        _ ->
            {Node, Before}
    end.

-spec finish(tree(), #added{}) -> {tree(), #added{}}.
finish(Fun, Before) ->
    {Code, After} = rand_nif_tree:mapfold(fun resolve/2, Before, Fun),
    {rand_nif_tree:canonical(Code), After}.

-spec resolve(tree(), #added{}) -> {tree(), #added{}}.
resolve(Node, #added{functions = Functions, originals = Originals} = Added) ->
    Model = fun(Name) -> element(2, {ok, _} = rand_nif_functions:model(Name, Functions)) end,
    case view(Node) of
        {primop, give_up, _} ->
            {rand_nif_tree:fail(), Added};
        {var, Name} when is_map_key(Name, Originals) ->
            Way = {rand_nif_functions:drawing(Functions), fun rand_nif_step:draw/4},
            Original = map_get(Name, Originals),
            Make = fun() ->
                rand_nif_thread:function(
                    rand_nif_accumulate:function(Original, Model(Original)), Way
                )
            end,
            copy(Node, Make, Added);
        {var, {_, _} = Name} ->
            case rand_nif_functions:is_checked(Name, Functions) of
                true ->
                    copy(rand_nif_thread:copy_name(Name, checked), fun() -> Model(Name) end, Added);
                false ->
                    {Node, Added}
            end;
        _ ->
            lift(Node, Added)
    end.

-spec copy(tree(), fun(() -> tree()), #added{}) -> {tree(), #added{}}.
copy(Copy, Make, #added{names = Names} = Before) ->
    Name = cerl:var_name(Copy),
    case is_map_key(Name, Names) of
        true ->
            {Copy, Before};
        false ->
            {Code, After} = finish(Make(), Before#added{names = Names#{Name => Copy}}),
            {Copy, After#added{defs = [{cerl:c_var(Name), Code} | After#added.defs]}}
    end.
