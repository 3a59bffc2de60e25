%% The installed PropEr, recompiled with and without the transform. It draws from `exsplus'.
-module(bench_proper).

-export([run/0]).

-spec run() -> ok.
run() ->
    Columns = ["generator", "ns", "our ns", "target", "times faster"],
    bench_timer:heading("PropEr, recompiled", Columns),
    Builds = [build("_plain", []), build("_optimised", [{parse_transform, rand_nif_transform}])],
    lists:foreach(
        fun({Name, Element, Target}) ->
            [Theirs, Ours] = [generate(Build, Element) || Build <- Builds],
            [Same, Same] = [Loop(20) || Loop <- [Theirs, Ours]],
            {TheirTime, OurTime, Ratio} = bench_timer:versus(Theirs, Ours),
            Verdict = bench_timer:verdict(Ratio, Target),
            bench_timer:row([Name, TheirTime, OurTime, io_lib:write(Target), Verdict])
        end,
        [{"list(integer())", integer, 1.05}, {"list(float())", float, 0.95}]
    ).

%% Each module gets the suffix, so that both builds can be loaded. Gives the new names.
-spec build(string(), [compile:option()]) -> #{module() => module()}.
build(Suffix, Options) ->
    _ = application:load(proper),
    {ok, Modules} = application:get_key(proper, modules),
    Names = maps:from_list([{M, list_to_atom(atom_to_list(M) ++ Suffix)} || M <- Modules]),
    Load = fun(Module) ->
        {ok, {_, [{_, {_, Forms}}]}} = beam_lib:chunks(code:which(Module), [abstract_code]),
        {ok, Renamed, Beam} = compile:forms(renamed(Forms, Names), [report_errors | Options]),
        {module, _} = code:load_binary(Renamed, "", Beam)
    end,
    Used = [proper, proper_arith, proper_gen, proper_symb, proper_types, proper_typeserver],
    lists:foreach(Load, Used),
    Names.

-spec renamed(Term, #{module() => module()}) -> Term.
renamed(Tuple, Names) when is_tuple(Tuple) -> list_to_tuple(renamed(tuple_to_list(Tuple), Names));
renamed([Head | Tail], Names) -> [renamed(Head, Names) | renamed(Tail, Names)];
renamed(Leaf, Names) -> maps:get(Leaf, Names, Leaf).

-spec generate(#{module() => module()}, integer | float) -> bench_timer:loop().
generate(#{proper := Proper, proper_gen := Generators, proper_types := Types}, Element) ->
    Type = Types:list(Types:Element()),
    fun(Calls) ->
        Proper:global_state_init_size_seed(100, {1, 2, 3}),
        Last = lists:foldl(fun(_, _) -> Generators:generate(Type) end, [], lists:seq(1, Calls)),
        Proper:global_state_erase(),
        Last
    end.
