%% Unchanged source, compiled with and without the optimiser.
-module(bench_optimiser).

-export([run/0, table/3, builds/1, versus/1]).

-export_type([builds/0]).

-include("bench.hrl").

%% Copies of one module, without the optimiser and with it.
-type builds() :: [{Plain :: module(), Optimised :: module()}, ...].

-spec run() -> ok.
run() ->
    table("Unchanged programs", "program: ", builds(bench_programs)),
    table("Unchanged loops", "loop of ", builds(bench_loops)).

-spec builds(module()) -> builds().
builds(Module) ->
    {ok, Forms} = epp:parse_file(proplists:get_value(source, Module:module_info(compile)), []),
    Load = fun(Padding, Options) ->
        Name = list_to_atom(lists:concat([Module, erlang:unique_integer([positive])])),
        Renamed = lists:keyreplace(module, 3, Forms, {attribute, 1, module, Name}),
        {ok, Name, Beam} = compile:forms(padded(Renamed, Padding), Options),
        {module, Name} = code:load_binary(Name, "", Beam),
        Name
    end,
    [{Load(N, []), Load(N, [{parse_transform, rand_nif_transform}])} || N <- [1, 2, 3]].

%% A function in front moves the others. Its place in a cache line can cost a tight loop a third.
-spec padded([Form], Calls :: pos_integer()) -> [Form] when Form :: erl_parse:abstract_form().
padded(Forms, Calls) ->
    {Attributes, Rest} = lists:splitwith(fun(Form) -> element(1, Form) =/= function end, Forms),
    Body = lists:duplicate(Calls, {call, 1, {atom, 1, time}, []}),
    Padding = {function, 1, padding, 0, [{clause, 1, [], [], Body}]},
    Attributes ++ [{attribute, 1, export, [{padding, 0}]}, Padding | Rest].

%% Each side runs its copies in turn. With one copy each, the processor predicts a shared
%% call of a fun better for one side, and a short loop can seem half as fast as its equal.
-spec versus([{bench_timer:loop(), bench_timer:loop()}, ...]) -> {float(), float(), float()}.
versus(Pairs) ->
    InTurn = fun(Loops) -> fun(Calls) -> [Loop(Calls) || Loop <- Loops] end end,
    {Written, Quicker} = lists:unzip(Pairs),
    {Theirs, Ours, Ratio} = bench_timer:versus(InTurn(Written), InTurn(Quicker)),
    {Theirs / length(Pairs), Ours / length(Pairs), Ratio}.

%% Each module's all/1 takes the rounds, and gives each row's name, its target and a fun.
-spec table(string(), Prefix :: string(), builds()) -> ok.
table(Title, Prefix, [{First, _} | _] = Builds) ->
    Sizes = [
        list_to_integer(N)
     || N <- string:lexemes(os:getenv("ROUNDS", "1000 0 1 2 8 9 100"), " ")
    ],
    bench_timer:heading(
        [Title, ": times faster with the optimiser, by rounds"],
        ["code", "ns a round as written", "our ns", "target" | Sizes]
    ),
    Loops = fun(Name, Size, {Plain, Optimised}) ->
        [Theirs, Ours] = [
            element(3, lists:keyfind(Name, 1, M:all(Size)))
         || M <- [Plain, Optimised]
        ],
        [Same, Same] = [{rand:seed(exsss, 1), Run(), rand:export_seed()} || Run <- [Theirs, Ours]],
        {?REPEAT(Theirs()), ?REPEAT(Ours())}
    end,
    Measure = fun(Name, Size) -> versus([Loops(Name, Size, Build) || Build <- Builds]) end,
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
        [Row || {Name, _, _} = Row <- First:all(0), bench_timer:is_selected(Name)]
    ).
