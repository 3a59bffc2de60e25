%% @private
%% The lines that the option `rand_nif_report' prints.
-module(rand_nif_report).

-export([print/1, text/1]).

-export_type([verdict/0, obstacle/0]).

-type verdict() :: batched | carried | {unbatched, obstacle()}.
-type obstacle() ::
    {calls | loops_in, mfa()}
    | {contains, atom()}
    | {through, rand_nif_tree:name(), obstacle()}
    | calls_fun
    | makes_fun
    | enclosing
    | sometimes
    | unchecked
    | inner_scan
    | words_error
    | appends
    | zip
    | indirect
    | too_large
    | new_release
    | loads_nif
    | {fault, term()}.

%% Not as warnings, which would fail a build with warnings_as_errors.
-spec print([{Annotations :: [term()], verdict()}]) -> ok.
print(Entries) ->
    Placed = [
        {proplists:get_value(file, Ann, ""), line(Ann), Verdict}
     || {Ann, Verdict} <- Entries
    ],
    lists:foreach(
        fun({File, Line, Verdict}) -> io:format("~ts:~b: ~ts~n", [File, Line, text(Verdict)]) end,
        lists:sort(Placed)
    ).

-spec line([term()]) -> integer().
line([Line | _]) when is_integer(Line) -> Line;
line([{Line, Column} | _]) when is_integer(Line), is_integer(Column) -> Line;
line([_ | Others]) -> line(Others);
line([]) -> 1.

-spec text(verdict()) -> string().
text(batched) -> "batched";
text(carried) -> "carries the state";
text({unbatched, Obstacle}) -> lists:flatten(["left as written: it " | why(Obstacle)]).

-spec why(obstacle()) -> io_lib:chars().
why({through, {Name, Arity}, Obstacle}) ->
    [io_lib:format("calls ~tw/~b, which ", [Name, Arity]) | why(Obstacle)];
why({calls, {erlang, Name, 1}}) when Name =:= throw; Name =:= exit ->
    ["can end by ", atom_to_list(Name)];
why({calls, {erlang, Send, 2}}) when Send =:= '!'; Send =:= send ->
    "sends a message";
why({calls, {Module, draw, 1} = Function}) when Module =:= rand_nif; Module =:= 'Elixir.RandNif' ->
    ["calls ", function(Function), "; list/2 makes many such draws at once"];
why({calls, {Module, Name, Arity}}) when Module =:= rand_nif_renamed; Module =:= rand_nif_enum ->
    Written = map_get(Module, #{rand_nif_renamed => rand, rand_nif_enum => 'Elixir.Enum'}),
    ["calls ", function({Written, Name, Arity}), ", whose state is not carried"];
why({calls, {Module, _, _} = Function}) when
    Module =:= rand; Module =:= rand_nif; Module =:= 'Elixir.RandNif'
->
    ["calls ", function(Function), ", whose state is not carried"];
why({calls, Function}) ->
    ["calls ", function(Function), ", which may have effects"];
why({loops_in, Function}) ->
    ["draws inside ", function(Function)];
why({contains, Kind}) when Kind =:= recv_peek_message; Kind =:= recv_wait_timeout ->
    "receives a message";
why({contains, Kind}) when Kind =:= 'try'; Kind =:= 'catch'; Kind =:= build_stacktrace ->
    "catches exceptions";
why({contains, operand}) ->
    "draws in the middle of building a term";
why({contains, Kind}) ->
    io_lib:format("holds code that the optimiser does not know (~tw)", [Kind]);
why(calls_fun) ->
    "calls a fun or a module that is not known here";
why(makes_fun) ->
    "makes a fun that could outlive it";
why(sometimes) ->
    "may go round without drawing";
why(unchecked) ->
    "uses a value that could be a stream, a struct or a module, or a population that changes";
why(inner_scan) ->
    "has an inner loop whose elements would all have to be checked first";
why(words_error) ->
    "can raise an exception that other code makes";
why(appends) ->
    "appends to a binary";
why(indirect) ->
    "calls itself only through a fun";
why(zip) ->
    "has a zip generator";
why(too_large) ->
    "would make too large a copy";
why(new_release) ->
    "is compiled on a newer OTP than this optimiser was tested on";
why(loads_nif) ->
    "is in a module whose functions a NIF library may replace";
why({fault, Reason}) ->
    io_lib:format("met a fault in the optimiser (~0tP)", [Reason, 30]);
why(_) ->
    "is not of a kind that the optimiser takes".

-spec function(mfa()) -> io_lib:chars().
function({Module, Name, Arity}) ->
    case atom_to_list(Module) of
        "Elixir." ++ Alias -> io_lib:format("~ts.~ts/~b", [Alias, Name, Arity]);
        _ -> io_lib:format("~tw:~tw/~b", [Module, Name, Arity])
    end.
