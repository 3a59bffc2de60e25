%% @private
%% A uniform that is only compared with constants need not become a float. It is
%% an integer of 53 bits over 2^53, so the constants are scaled instead:
%%
%%     uniform() < 0.25        bits() < 2251799813685248
-module(rand_nif_threshold).

-export([in_integers/1, takes_all/1]).

-import(rand_nif_tree, [view/1]).

-type tree() :: rand_nif_tree:tree().
-type constants() :: #{rand_nif_tree:name() => number()}.

-spec in_integers(Model :: tree()) -> tree().
in_integers(Model) ->
    rewrite(Model, #{}).

%% Whether it draws, and only such uniforms.
-spec takes_all(Model :: tree()) -> boolean().
takes_all(Model) ->
    Kinds = fun(Node, Found) ->
        [view(Kind) || {primop, draw, [Kind | _]} <- [view(Node)]] ++ Found
    end,
    lists:usort(rand_nif_tree:fold(Kinds, [], in_integers(Model))) =:= [{literal, bits}].

-spec rewrite(tree(), constants()) -> tree().
rewrite(Code, Constants) ->
    Inside = fun(Known) -> rand_nif_tree:map_parts(fun(Part) -> rewrite(Part, Known) end, Code) end,
    case view(Code) of
        {'let', [Var], Arg, Body} ->
            case {view(Arg), lists:map(fun rand_nif_tree:view/1, rand_nif_tree:parts(Arg))} of
                {{literal, P}, _} when is_float(P) ->
                    Inside(Constants#{cerl:var_name(Var) => P});
                {{primop, draw, _}, [_, {literal, uniform}]} ->
                    Bits = rand_nif_tree:var(),
                    Scaled = rand_nif_tree:map(
                        fun(Node) -> compare(Node, Var, Bits, Constants) end, Body
                    ),
                    Draw = rand_nif_tree:primop(draw, [cerl:c_atom(bits)]),
                    case rand_nif_tree:uses(Var, Scaled) of
                        0 -> cerl:c_let([Bits], Draw, rewrite(Scaled, Constants));
                        _ -> Inside(Constants)
                    end;
                _ ->
                    Inside(Constants)
            end;
        _ ->
            Inside(Constants)
    end.

-spec compare(tree(), Float :: tree(), Bits :: tree(), constants()) -> tree().
compare(Node, Float, Bits, Constants) ->
    case view(Node) of
        {call, erlang, Op, [Left, Right]} when Op =:= '<'; Op =:= '>='; Op =:= '>'; Op =:= '=<' ->
            Limit =
                case view(Right) of
                    {literal, Value} -> Value;
                    {var, Name} -> maps:get(Name, Constants, none);
                    _ -> none
                end,
            case view(Left) =:= view(Float) andalso is_float(Limit) andalso abs(Limit) =< 1 of
                true when Op =:= '<'; Op =:= '>=' ->
                    rand_nif_tree:op(Op, [Bits, ceil(Limit * (1 bsl 53))]);
                true ->
                    rand_nif_tree:op(Op, [Bits, floor(Limit * (1 bsl 53))]);
                false ->
                    Node
            end;
        _ ->
            Node
    end.
