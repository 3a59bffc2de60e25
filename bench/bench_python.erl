%% Talks to python_peers.py.
-module(bench_python).

-export([open/0, contestant/5, expression/4, fastest/1]).

%% The port, NumPy's version, and the generators that there are.
-spec open() -> {port(), string(), [string()]}.
open() ->
    Python = open_port(
        {spawn_executable, os:getenv("BENCH_PYTHON")},
        [{args, [os:getenv("BENCH_PEERS")]}, {line, 80}]
    ),
    [Version | Generators] = string:lexemes(answer(Python), " "),
    {Python, Version, Generators}.

%% A negative Sign keeps the results. Gives `none' where the library lacks the family.
-spec contestant(port(), string(), 1 | -1, pos_integer(), string()) ->
    fun((non_neg_integer()) -> integer() | none).
contestant(Python, Generator, Sign, Count, Call) ->
    fun(Calls) ->
        port_command(
            Python, io_lib:format("~s ~b ~b ~s~n", [Generator, Sign * Calls, Count, Call])
        ),
        case answer(Python) of
            "none" -> none;
            Nanoseconds -> list_to_integer(Nanoseconds)
        end
    end.

%% Times any expression of `rng', and of `a', which is made once from Data.
-spec expression(port(), string(), Data :: string(), string()) ->
    fun((non_neg_integer()) -> integer() | none).
expression(Python, Generator, Data, Expression) ->
    contestant(Python, Generator, 1, 1, Data ++ " => " ++ Expression).

-spec fastest([[float()]]) -> [float()] | none.
fastest([]) -> none;
fastest(Times) -> element(2, lists:min([{bench_timer:median(Rounds), Rounds} || Rounds <- Times])).

-spec answer(port()) -> string().
answer(Python) ->
    receive
        {Python, {data, {eol, Line}}} -> Line
    after 60000 -> error(python_did_not_answer)
    end.
