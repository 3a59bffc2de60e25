%% @private
%% Makes recursion that builds a list a tail call. Otherwise the state would have to
%% be handed back up through every frame.
%%
%%     f(N) -> [X | f(N - 1)]        f(N, Acc) -> f(N - 1, [X | Acc])
%%     f(0) -> Last                  f(0, Acc) -> lists:reverse(Acc, Last)
-module(rand_nif_accumulate).

-export([letrec/1, function/2]).

-import(rand_nif_tree, [view/1]).

-type tree() :: rand_nif_tree:tree().
-type renamed() :: #{rand_nif_tree:name() => tree()}.

%% Each gives the code unchanged where its functions are called in any other way.
-spec letrec(tree()) -> tree().
letrec(Code) ->
    try
        rand_nif_tree:any(fun(Node) -> consed(Node) =/= none end, Code) orelse throw(not_in_tail),
        group(Code, cerl:c_nil(), #{})
    catch
        throw:not_in_tail -> Code
    end.

-spec function(rand_nif_tree:name(), tree()) -> tree().
function({_, Arity} = Name, Fun) ->
    {Self, Vars} = {cerl:c_var(Name), rand_nif_tree:vars(Arity)},
    Loop = cerl:c_letrec([{Self, Fun}], cerl:c_apply(Self, Vars)),
    case rand_nif_tree:uses(Self, Fun) > 0 andalso letrec(Loop) of
        Same when Same =:= false; Same =:= Loop -> Fun;
        Accumulating -> cerl:c_fun(Vars, Accumulating)
    end.

-spec consed(tree()) -> {Head :: tree(), Call :: tree()} | none.
consed(Code) ->
    case view(Code) of
        {'let', [Rest], Call, Body} ->
            case cerl:is_c_apply(Call) andalso view(Body) of
                {cons, Head, Tail} ->
                    case view(Tail) =:= view(Rest) andalso rand_nif_tree:uses(Rest, Head) of
                        0 -> {Head, Call};
                        _ -> none
                    end;
                _ ->
                    none
            end;
        _ ->
            none
    end.

-spec group(tree(), tree(), renamed()) -> tree().
group(Code, Acc, Outer) ->
    {letrec, Defs, Body} = view(Code),
    New = [
        {cerl:var_name(Name), rand_nif_tree:fname(cerl:fun_arity(Fun) + 1)}
     || {Name, Fun} <- Defs
    ],
    Names = maps:merge(Outer, maps:from_list(New)),
    Convert = fun({Name, Fun}) ->
        Own = rand_nif_tree:var(),
        {
            map_get(cerl:var_name(Name), Names),
            cerl:c_fun(cerl:fun_vars(Fun) ++ [Own], tail(cerl:fun_body(Fun), Own, Names))
        }
    end,
    cerl:c_letrec(lists:map(Convert, Defs), tail(Body, Acc, Names)).

-spec tail(tree(), tree(), renamed()) -> tree().
tail(Code, Acc, Names) ->
    Recurses = fun(Part) ->
        lists:any(fun(N) -> is_map_key(N, Names) end, rand_nif_tree:names(Part))
    end,
    Plain = fun(Part) ->
        Recurses(Part) andalso throw(not_in_tail),
        Part
    end,
    case {Recurses(Code) andalso view(Code), consed(Code)} of
        {false, _} ->
            rand_nif_tree:'let'(Code, fun(Last) ->
                case rand_nif_tree:fails(Code) of
                    true -> rand_nif_tree:fail();
                    false -> rand_nif_tree:call(lists, reverse, [Acc, Last])
                end
            end);
        {_, {Head, Call}} ->
            tail(Call, cerl:c_cons(Head, Acc), Names);
        {{apply, Op, Args}, _} ->
            cerl:c_apply(map_get(cerl:var_name(Op), Names), Args ++ [Acc]);
        {{'let', Vars, Arg, Body}, _} ->
            rand_nif_tree:bind(Vars, Plain(Arg), tail(Body, Acc, Names));
        {{'case', Arg, Clauses}, _} ->
            cerl:c_case(Plain(Arg), [
                rand_nif_tree:in_clause(fun(B) -> tail(B, Acc, Names) end, C)
             || C <- Clauses
            ]);
        {{letrec, _, _}, _} ->
            group(Code, Acc, Names);
        _ ->
            throw(not_in_tail)
    end.
