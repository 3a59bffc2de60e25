#!/usr/bin/env escript
%%! +sbwt none +sbwtdcpu none +sbwtdio none
%% check_library.escript PATH: loads the library at PATH, less its extension, and compares
%% its draws with rand's. If it is not fit for use, this prints why and ends with status 1.
-mode(compile).

%% Enough for the vector path, and for the tails that call the C library.
-define(DRAWS, 10000).

-spec main([string()]) -> ok.
main([Path]) ->
    ok = io:setopts([{encoding, unicode}]),
    {ok, [{application, rand_nif, Keys}]} = file:consult("src/rand_nif.app.src"),
    Version = list_to_binary(proplists:get_value(vsn, Keys)),
    case (stubs()):load(Path, {Version, <<>>}) of
        ok -> lists:foreach(fun compare/1, [exsss, exrop, exs1024s]);
        {error, {load, _}} -> refuse("it is not from version ~s of rand_nif.", [Version]);
        {error, {_, Text}} -> refuse("~ts.", [string:trim(Text, trailing, ".")])
    end.

%% The modules are not built yet, and a library loads only into one with all its functions.
-spec stubs() -> module().
stubs() ->
    [Source] = filelib:wildcard("src_erl/**/rand_nif_native.erl"),
    {ok, Forms} = epp:parse_file(Source, []),
    Parameters = [{var, 1, 'Path'}, {var, 1, 'Info'}],
    Call = {call, 1, {remote, 1, {atom, 1, erlang}, {atom, 1, load_nif}}, Parameters},
    Kept = [
        Form
     || Form <- Forms, element(1, Form) =/= attribute orelse element(3, Form) =/= on_load
    ],
    Load = {function, 1, load, 2, [{clause, 1, Parameters, [], [Call]}]},
    {ok, Module, Beam} = compile:forms(Kept ++ [Load], [export_all]),
    {module, Module} = code:load_binary(Module, Source, Beam),
    Module.

-spec compare(atom()) -> ok.
compare(Alg) ->
    {_, AlgState} = State = rand:seed_s(Alg, 1),
    Singles = #{
        uniform => fun rand:uniform_s/1,
        {uniform, 1000} => fun(S) -> rand:uniform_s(1000, S) end,
        normal => fun rand:normal_s/1
    },
    maps:foreach(
        fun(Dist, Single) ->
            {Values, {_, After}} = lists:mapfoldl(
                fun(_, S) -> Single(S) end, State, lists:seq(1, ?DRAWS)
            ),
            rand_nif_native:list(Alg, AlgState, Dist, ?DRAWS) =:= {Values, After} orelse
                refuse("its ~w draws from ~w differ from rand's.", [Dist, Alg])
        end,
        Singles
    ).

-spec refuse(string(), [term()]) -> no_return().
refuse(Format, Args) ->
    io:format(Format, Args),
    halt(1).
