%% rand_nif_transform, on examples and on OTP's own code.
-module(transform_SUITE).

-compile([export_all, nowarn_export_all]).

-include_lib("stdlib/include/assert.hrl").

all() ->
    [
        rewrites_calls_and_imports,
        captures_stay,
        covers_what_is_mirrored,
        same_values_and_errors,
        repeated_draws,
        extreme_normals,
        short_shuffles_and_bytes,
        safeguards_stay,
        leaves_our_own_modules,
        otp_modules
    ].

rewrites_calls_and_imports(Config) ->
    File = filename:join(proplists:get_value(priv_dir, Config), "sample.erl"),
    ok = file:write_file(File, [
        "-module(sample).\n"
        "-export([run/0, others/1]).\n"
        "-import(rand, [bytes/1, bc64/1]).\n"
        "-record(die, {face = rand:uniform(6)}).\n"
        "-note({call, 1, {remote, 1, {atom, 1, rand}, {atom, 1, uniform}}, []}).\n"
        "-spec run() -> {rand:state(), list()}.\n"
        "run() -> {rand:seed(exs1024s, 1), [#die{}, bytes(3), rand:normal(),\n"
        "    [rand:uniform(rand:uniform(9)) || _ <- \"ab\"], #{k => rand:uniform_real()}]}.\n"
        "others(M) -> {bc64(1), rand:float2str(1.0), M:jump(), fun rand:seed58/2, rand}.\n"
    ]),
    {Plain, Switched} = {build(File, []), build(File, [{parse_transform, rand_nif_transform}])},
    ?assertEqual([{bc64, 1}, {float2str, 1}], imports(rand, Switched)),
    ?assertEqual(
        [{bytes, 1}, {normal, 0}, {seed, 2}, {uniform, 1}, {uniform_real, 0}],
        imports(rand_nif_renamed, Switched)
    ),
    Run = fun() -> {sample:run(), proplists:get_value(note, sample:module_info(attributes))} end,
    ?assertEqual(run_with([Plain], Run), run_with([Switched], fun() -> support:natively(Run) end)).

captures_stay(_) ->
    [_, Optimised] = compiled:both_ways([
        "-record(bot, {pick = fun rand:uniform/1}).",
        "f(L) -> Pick = fun rand:uniform/1, {Pick, #bot{}, length(lists:map(Pick, L))}."
    ]),
    Run = fun() -> Optimised:f(lists:seq(1, 99)) end,
    ?assertEqual({fun rand:uniform/1, {bot, fun rand:uniform/1}, 99}, Run()),
    ?assertEqual(0, compiled:single_draws(Run)).

mirrored() ->
    Shared = [FA || FA <- rand:module_info(exports), lists:member(FA, rand_nif:module_info(exports))],
    Shared -- [{module_info, 0}, {module_info, 1}].

covers_what_is_mirrored(_) ->
    Candidates = lists:usort(rand_nif:module_info(exports) ++ rand:module_info(exports)),
    [{attribute, _, import, {rand_nif_renamed, Moved}}, _] =
        rand_nif_transform:parse_transform([{attribute, 1, import, {rand, Candidates}}], []),
    ?assertEqual([], (Moved -- mirrored()) -- [{shuffle, 1}, {shuffle_s, 2}]),
    ?assertEqual(
        lists:sort(rand_nif_renamed:module_info(exports) -- [{module_info, 0}, {module_info, 1}]),
        Moved
    ).

%% Every mirrored function, on good and bad arguments: errors are rand's own, with their stacks.
same_values_and_errors(_) ->
    Terms = [0, 1, 6, -1, 2.5, 1 bsl 58, 1 bsl 70, exsss, nonsense, {1, 2, 3}, [0], [1 | 2], [a, b]],
    Damaged = [{Handler, damaged} || {Handler, _} <- support:states()],
    States = compiled:states() ++ Damaged ++ [{#{}, 1}],
    [
        begin
            Names = lists:join(", ", lists:sublist(["A", "B", "C"], Arity)),
            Both = compiled:both_ways([io_lib:format("f([~s]) -> {rand:~s(~s)}.", [Names, F, Names])]),
            Choices = lists:duplicate(Arity, Terms ++ States),
            Own = [hd(States) || Arity > 1] ++ [S || Arity < 2, S <- States],
            [
                compiled:same(Both, f, Args, State)
             || Args <- combinations(Choices), is_repeatable(F, Args), State <- Own
            ]
        end
     || {F, Arity} <- mirrored()
    ].

%% The short cuts are only taken from a generator's second draw on.
repeated_draws(_) ->
    Both = compiled:both_ways([
        "f(N) -> rand:uniform(), lists:foldr(fun(_, Xs) -> [rand:uniform(N) | Xs] end, [], \"abcdefgh\")."
    ]),
    Edges = [(1 bsl Bits) + By || Bits <- [57, 58, 59, 64, 192, 384, 1023], By <- [-1, 0, 1]],
    [
        compiled:same(Both, f, N, State)
     || N <- [0, 6, 3 bsl 56, 3 bsl 62, 1 bsl 1024 | Edges],
        State <- compiled:states() ++ plug_ins:repeatable()
    ].

extreme_normals(_) ->
    Both = compiled:both_ways(["f([Mean, Variance]) -> {rand:normal(Mean, Variance)}."]),
    Sizes = [0, 0.0, 5.0e-324, 1.7976931348623157e308, 1 bsl 58, 1 bsl 1024],
    Numbers = Sizes ++ [-1 * Size || Size <- Sizes],
    [
        compiled:same(Both, f, Args, rand:seed_s(exsss, Seed))
     || Args <- combinations([Numbers, Numbers]), Seed <- lists:seq(1, 8)
    ].

%% On both sides of each length at which the route changes. Before OTP 29, `rand' has no shuffle.
short_shuffles_and_bytes(_) ->
    Shuffler = map_get(erlang:function_exported(rand, shuffle, 1), #{true => "rand", false => "rand_nif"}),
    Source = fun(M) ->
        [
            ["f(N) -> L = lists:seq(1, N), A = ", M, ":shuffle(L), B = ", M, ":shuffle(L),"],
            ["{C, S} = ", M, ":shuffle_s(L, get(rand_seed)), D = rand:bytes_s(N, S),"],
            "{A, B, C, D, rand:bytes(N)}."
        ]
    end,
    Both = [compiled:load([Source(Shuffler)], []), lists:last(compiled:both_ways([Source("rand")]))],
    [
        compiled:same(Both, f, N, State)
     || N <- lists:seq(0, 16) ++ [32, 33], State <- compiled:usual_states()
    ].

combinations([]) -> [[]];
combinations([Choices | Rest]) -> [[X | Xs] || Xs <- combinations(Rest), X <- Choices].

is_repeatable(F, [exsss]) when F =:= seed; F =:= seed_s -> false;
is_repeatable(F, [Size | _]) when F =:= bytes; F =:= bytes_s -> not is_integer(Size) orelse Size < 9;
is_repeatable(F, Args) -> {F, Args} =/= {mwc59_seed, []}.

%% Here rand would hang, or could abort the VM.
safeguards_stay(_) ->
    [_, Renamed] = compiled:both_ways([
        "f(real) -> rand:uniform_real(); f({die, N}) -> rand:uniform(N);"
        "f(L) when is_list(L) -> rand:shuffle(L); f({s, L}) -> rand:shuffle_s(L, get(rand_seed));"
        "f(N) -> rand:bytes(N)."
    ]),
    OneWord = rand:seed_s({exro928ss, {[1], []}}),
    [
        ?assertMatch({{error, Reason, _}, State, _}, compiled:observed(Renamed, f, Argument, State))
     || {Reason, Arguments, State} <- [
            {zero_seed, [real, "abcd", {s, "abcd"}], rand:seed_s({exsss, [0 | 0]})},
            {badarg, [{die, 1 bsl Bits} || Bits <- [3, 58, 256]], OneWord},
            {badarg, [4, "ab", {s, "ab"}, "abcd", {s, "abcd"}], OneWord},
            {system_limit, [1 bsl 58], rand:seed_s(exsss, 1)}
        ],
        %% The second time, the handler has been checked.
        Argument <- Arguments ++ Arguments
    ].

%% A build may apply the transform to every dependency, this one included.
leaves_our_own_modules(_) ->
    Sources = filelib:wildcard(filename:join([support:root(), "src_erl", "**", "*.erl"])),
    ?assert(length(Sources) > 10),
    [
        ?assertEqual({File, beam_lib:md5(Plain)}, {File, beam_lib:md5(Transformed)})
     || File <- Sources,
        {_, Plain} <- [build(File, [])],
        {_, Transformed} <- [build(File, [{parse_transform, rand_nif_transform}])]
    ].

%% The sources are those of the running OTP, from Debian's erlang-src.
otp_modules(_) ->
    Taken = sets:from_list([list_to_atom("V" ++ integer_to_list(I)) || I <- lists:seq(1, 90)]),
    [
        begin
            Source = filename:join([code:lib_dir(App), "src", atom_to_list(Module) ++ ".erl"]),
            Options = [{i, filename:join(code:lib_dir(App), "include")}],
            Plain = build(Source, Options),
            Switched = build(Source, [{parse_transform, rand_nif_transform} | Options]),
            Moved = [_ | _] = imports(rand, Plain) -- [{export_seed, 0}],
            ?assertEqual(imports(rand, Plain) -- Moved, imports(rand, Switched)),
            ?assertEqual(Moved, imports(rand_nif_renamed, Switched)),
            Run = fun() ->
                Start = rand:seed(exs1024s, 7),
                Result = Call(),
                {Result, get(rand_seed) =/= Start, rand:export_seed()}
            end,
            Expected = run_with([Plain], Run),
            ?assertMatch({Module, {_, true, _}}, {Module, Expected}),
            ?assertEqual(Expected, run_with([Switched], Run))
        end
     || {App, Module, Call} <- [
            {syntax_tools, erl_syntax_lib, fun() ->
                erl_syntax_lib:new_variable_names(40, Taken)
            end},
            {mnesia, mnesia_lib, fun() ->
                [mnesia_lib:random_time(Retries, 0) || Retries <- lists:seq(1, 50)]
            end},
            {ssl, dtls_v1, fun() -> [dtls_v1:cookie_timeout() || _ <- lists:seq(1, 50)] end}
        ]
    ].

build(File, Options) ->
    {ok, Module, Beam} = compile:file(File, [binary, report_errors | Options]),
    {Module, Beam}.

imports(Module, {_, Beam}) ->
    {ok, {_, [{imports, Imports}]}} = beam_lib:chunks(Beam, [imports]),
    [{F, Arity} || {M, F, Arity} <- Imports, M =:= Module].

run_with(Builds, Fun) ->
    support:with_node(#{}, fun() ->
        [
            begin
                code:unstick_mod(Module),
                {module, _} = code:load_binary(Module, "", Beam)
            end
         || {Module, Beam} <- Builds
        ],
        Fun()
    end).
