%% Every call that draws one value, in both forms and on all eight generators: against the
%% one-liner on `rand', and against the release whose ebin BASELINE_EBIN names.
-module(bench_singles).

-export([run/0]).

%% Macros, so that each call is a plain one in a tight loop.
-define(LOOP(Start, Next), fun(Calls) ->
    (fun
        Loop(0, _) -> ok;
        Loop(Left, S) -> Loop(Left - 1, Next)
    end)(Calls, Start)
end).
-define(ON_PROCESS(Call), ?LOOP(rand:seed(Alg, 1), begin bench_timer:keep(Call), S end)).
-define(ON_STATE(Call), ?LOOP(rand:seed_s(Alg, 1), begin {V, After} = Call, bench_timer:keep(V), After end)).
%% The one-liner makes Value of X, which is one draw of `rand'.
-define(ROW(Name, Targets, Ours, OursS, Draw, DrawS, Value),
    {Name, Targets, [
        {?ON_PROCESS(begin X = rand:Draw, Value end), ?ON_PROCESS(rand_nif:Ours)},
        {?ON_STATE(begin {X, Next} = rand:DrawS, {Value, Next} end), ?ON_STATE(rand_nif:OursS)}
    ]}
).
-define(RENAMED(Name, Call), {Name, [0.95], [{?ON_PROCESS(rand:Call), ?ON_PROCESS(rand_nif_renamed:Call)}]}).
-define(RESTORED(Name, State, Call),
    {Name, [0.9], [
        {
            ?ON_PROCESS(begin _ = rand:seed(State), rand:Call end),
            ?ON_PROCESS(begin _ = rand_nif_renamed:seed(State), rand_nif_renamed:Call end)
        }
    ]}
).

-type row() :: {string(), [number() | none], [{bench_timer:loop(), bench_timer:loop()}]}.

-spec run() -> ok.
run() ->
    Nodes = [bench_node:start([], []) | [on_release(Ebin) || Ebin <- baseline()]],
    Algs = bench_timer:algorithms(),
    Names = [Name || {Name, _, _} <- rows(exsss), bench_timer:is_selected(Name)],
    Results = [{Name, [measure(Name, Alg, Nodes) || Alg <- Algs]} || Name <- Names],
    Table = fun(Title, Cells) ->
        bench_timer:heading(["One value, ", Title], ["call" | Algs]),
        [
            bench_timer:row([[Name, Suffix] | [Cells(Form, Forms) || Forms <- ByAlg]])
         || {Name, [First | _] = ByAlg} <- Results,
            {Form, Suffix} <- lists:sublist([{1, ""}, {2, ", on a state"}], length(First))
        ]
    end,
    Verdict = fun(Key) -> fun(Form, Forms) -> map_get(Key, lists:nth(Form, Forms)) end end,
    _ = Table("times faster than the one-liner", Verdict(one_liner)),
    _ = [Table("times faster than the last release", Verdict(release)) || _ <- baseline()],
    bench_timer:heading("One value on a state, times faster than on the process's", ["call" | Algs]),
    _ = [
        bench_timer:row([
            Name | [bench_timer:verdict(bench_timer:ratio(P, S), 0.9) || [#{ns := P}, #{ns := S}] <- ByAlg]
        ])
     || {Name, [[_, _] | _] = ByAlg} <- Results
    ],
    lists:foreach(fun peer:stop/1, Nodes).

-spec on_release(file:filename()) -> pid().
on_release(Ebin) ->
    Node = bench_node:start([], []),
    true = peer:call(Node, code, del_path, [filename:dirname(code:which(rand_nif))]),
    true = peer:call(Node, code, add_patha, [Ebin]),
    Node.

-spec baseline() -> [string()].
baseline() -> [Ebin || Ebin <- [os:getenv("BASELINE_EBIN", "")], Ebin =/= ""].

%% The one-liner runs in our VM, and our call in each.
-spec measure(string(), atom(), [pid(), ...]) -> [#{atom() => term()}].
measure(Name, Alg, [Ours | _] = Nodes) ->
    {_, Targets, Forms} = lists:keyfind(Name, 1, rows(Alg)),
    On = fun(Node, Form, Side) ->
        Loop = fun(Calls) ->
            {_, _, Loops} = lists:keyfind(Name, 1, rows(Alg)),
            (element(Side, lists:nth(Form, Loops)))(Calls)
        end,
        bench_node:contestant(Node, Loop)
    end,
    Contestants = [[On(Ours, F, 1) | [On(Node, F, 2) || Node <- Nodes]] || F <- lists:seq(1, length(Forms))],
    Times = bench_timer:race(lists:append(Contestants)),
    [
        #{
            ns => Now,
            one_liner => bench_timer:verdict(bench_timer:ratio(OneLiner, Now), Target),
            release => [bench_timer:verdict(bench_timer:ratio(Old, Now), 0.9) || Old <- Released]
        }
     || {Form, Target} <- lists:enumerate(Targets),
        Width <- [1 + length(Nodes)],
        [OneLiner, Now | Released] <- [lists:sublist(Times, (Form - 1) * Width + 1, Width)]
    ].

-spec rows(atom()) -> [row()].
rows(Alg) ->
    [N, P, Low, High, Wide, Huge, Weights, Tuple, List] = bench_timer:opaque([
        20, 0.3, 2.0, 9.0, 1 bsl 64, 3 bsl 200, [5, 1, 3, 8, 2, 6], {a, b, c, d}, lists:seq(1, 10)
    ]),
    {Table, Stored} = {rand_nif:weighted(Weights), {rand:seed_s(Alg, 1), rand:seed_s(exrop, 2)}},
    [Int, Float, Exponential] = [{uniform_int, -N, N}, {uniform_float, Low, High}, {exponential, Low}],
    Gamma = bench_timer:opaque({gamma, 3.0, 1.0}),
    Kept = ets:new(states, []),
    true = ets:insert(Kept, {state, element(1, Stored)}),
    [
        ?ROW("uniform()", [1.3, 0.97], uniform(), uniform_s(S), uniform(), uniform_s(S), X),
        ?ROW("uniform(20)", [1.3, 0.97], uniform(N), uniform_s(N, S), uniform(N), uniform_s(N, S), X),
        ?ROW("uniform(2^64)", [none, none], uniform(Wide), uniform_s(Wide, S), uniform(Wide), uniform_s(Wide, S), X),
        ?ROW("uniform_real()", [none, none], uniform_real(), uniform_real_s(S), uniform_real(), uniform_real_s(S), X),
        ?ROW("normal()", [none, none], normal(), normal_s(S), normal(), normal_s(S), X),
        ?ROW("normal(2.0, 9.0)", [none, none], normal(Low, High), normal_s(Low, High, S), normal(Low, High), normal_s(Low, High, S), X),
        ?ROW("chance", [1.0, 0.9], chance(P), chance_s(P, S), uniform(), uniform_s(S), X < P),
        ?ROW("choice of a tuple", [1.0, 0.9], choice(Tuple), choice_s(Tuple, S),
            uniform(tuple_size(Tuple)), uniform_s(tuple_size(Tuple), S), element(X, Tuple)),
        ?ROW("choice of a list", [1.0, none], choice(List), choice_s(List, S),
            uniform(length(List)), uniform_s(length(List), S), lists:nth(X, List)),
        ?ROW("choice of six weights", [none, 0.7], choice(Table), choice_s(Table, S),
            uniform(25), uniform_s(25, S), scan(X, Weights, 1)),
        ?ROW("draw uniform_int", [1.0, 0.9], draw(Int), draw_s(Int, S),
            uniform(2 * N + 1), uniform_s(2 * N + 1, S), X - N - 1),
        ?ROW("draw uniform_float", [none, 0.7], draw(Float), draw_s(Float, S),
            uniform(), uniform_s(S), Low + (High - Low) * X),
        ?ROW("draw exponential", [none, none], draw(Exponential), draw_s(Exponential, S),
            uniform_real(), uniform_real_s(S), -math:log(X) / Low),
        ?ROW("draw gamma, against one uniform()", [0.55, none], draw(Gamma), draw_s(Gamma, S),
            uniform(), uniform_s(S), X),
        {"sample of 2 from 90", [none, 0.7], [
            {?ON_PROCESS([rand:uniform(90), rand:uniform(89)]), ?ON_PROCESS(rand_nif:sample(2, 90))},
            {?ON_STATE(two_draws(S)), ?ON_STATE(rand_nif:sample_s(2, 90, S))}
        ]},
        ?RENAMED("optimised uniform()", uniform()),
        ?RENAMED("optimised uniform(20)", uniform(N)),
        ?RENAMED("optimised uniform(3 * 2^200)", uniform(Huge)),
        ?RENAMED("optimised uniform_real()", uniform_real()),
        ?RENAMED("optimised normal()", normal()),
        ?RESTORED("optimised, two stored states in turn", element(Left band 1 + 1, Stored), uniform(N)),
        ?RESTORED("optimised, a state from ETS", ets:lookup_element(Kept, state, 2), uniform(N))
    ].

-spec scan(number(), [non_neg_integer()], pos_integer()) -> pos_integer().
scan(Left, [Weight | _], Position) when Left =< Weight -> Position;
scan(Left, [Weight | Weights], Position) -> scan(Left - Weight, Weights, Position + 1).

-spec two_draws(rand:state()) -> {[pos_integer()], rand:state()}.
two_draws(State) ->
    {First, Next} = rand:uniform_s(90, State),
    {Second, After} = rand:uniform_s(89, Next),
    {[First, Second], After}.
