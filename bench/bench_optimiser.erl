%% Unchanged source, compiled with and without the optimiser.
-module(bench_optimiser).

-export([run/0, table/4, optimised/1]).

-include("bench.hrl").

-spec run() -> ok.
run() ->
    table("Unchanged programs", "program: ", bench_programs, optimised(bench_programs)),
    table("Unchanged loops", "loop of ", bench_loops, optimised(bench_loops)).

-spec optimised(module()) -> module().
optimised(Module) ->
    {ok, Forms} = epp:parse_file(proplists:get_value(source, Module:module_info(compile)), []),
    Renamed = [
        case Form of
            {attribute, A, module, _} ->
                {attribute, A, module, list_to_atom(lists:concat([Module, "_optimised"]))};
            _ ->
                Form
        end
     || Form <- Forms
    ],
    {ok, Optimised, Beam} = compile:forms(Renamed, [{parse_transform, rand_nif_transform}]),
    {module, _} = code:load_binary(Optimised, "", Beam),
    Optimised.

%% Each module's all/1 takes the rounds, and gives each row's name, its target and a fun.
-spec table(string(), Prefix :: string(), Plain :: module(), Optimised :: module()) -> ok.
table(Title, Prefix, Plain, Optimised) ->
    Sizes = [
        list_to_integer(N)
     || N <- string:lexemes(os:getenv("ROUNDS", "1000 0 1 2 8 9 100"), " ")
    ],
    bench_timer:heading(
        [Title, ": times faster with the optimiser, by rounds"],
        ["code", "ns a round as written", "our ns", "target" | Sizes]
    ),
    Measure = fun(Name, Size) ->
        [Theirs, Ours] = [
            element(3, lists:keyfind(Name, 1, M:all(Size)))
         || M <- [Plain, Optimised]
        ],
        [Same, Same] = [{rand:seed(exsss, 1), Run(), rand:export_seed()} || Run <- [Theirs, Ours]],
        bench_timer:versus(?REPEAT(Theirs()), ?REPEAT(Ours()))
    end,
    lists:foreach(
        fun({Name, Target, _}) ->
            [{Theirs, Ours, Ratio} | Others] = [Measure(Name, Size) || Size <- Sizes],
            bench_timer:record([Prefix, Name], "rand", any, Ratio),
            bench_timer:row(
                [
                    Name,
                    Theirs / 1000,
                    Ours / 1000,
                    io_lib:write(Target),
                    bench_timer:verdict(Ratio, Target)
                ] ++
                    [bench_timer:verdict(Other, 0.95) || {_, _, Other} <- Others]
            )
        end,
        [Row || {Name, _, _} = Row <- Plain:all(0), bench_timer:is_selected(Name)]
    ).
