%% Calls of `logits', `stratified' and the statistics, whose numbers are recorded.
-module(job_cases).

-export([results/0, record/0]).

results() ->
    Logits = [math:sin(I) * 5 || I <- lists:seq(1, 1000)],
    Strata = rand_nif:stratified(1000, [I * I rem 7 || I <- lists:seq(1, 1000)]),
    Picks = fun(Options) ->
        Weights = rand_nif:logits(Logits, Options),
        fun(State) ->
            {Picked, Next} = support:singles(fun(S) ->
                rand_nif:weighted_choice_s(Weights, S) end, 50, State),
            {Picked, rand_nif:list_s(rand_nif:weighted(Weights), 50, Next)}
        end
    end,
    Calls =
        [{{logits, Options}, Picks(Options)} || Options <-
            [[], [{temperature, 0.7}], [{top_k, 50}], [{top_p, 0.9}], [{min_p, 0.1}]]] ++
        [{stratified, fun(State) -> {[], rand_nif:sample_s(1000, Strata, State)} end}] ++
        [
            {Name, fun(State) ->
                {[], rand_nif:list_s({Name, {running_sum, {repeat, 100, uniform}}}, 50, State)} end}
         || Name <- [sum, mean, variance, median, running_product]
        ],
    [
        {Name, Alg, binary:encode_hex(erlang:md5(io_lib:format("~w", [{First, Values}])))}
     || {Name, Call} <- Calls,
        Alg <- [exsss, exro928ss],
        {First, {Values, _}} <- [Call(rand:seed_s(Alg, 1))]
    ].

record() ->
    io:format("%% Recorded by job_cases:record/0. Lines may be added, never changed.~n"),
    [io:format("{~w,~w,<<\"~s\">>}.~n", tuple_to_list(Result)) || Result <- results()].
