#!/usr/bin/env escript
%%! +sbwt none +sbwtdcpu none +sbwtdio none
%% Builds the application into ebin/ as rebar.config says, for erlang.mk.
-mode(compile).

-include("hooks.hrl").

-spec main([string()]) -> ok.
main(_) ->
    {ok, Config} = file:consult("rebar.config"),
    hooks(proplists:get_value(pre_hooks, Config)),
    ok = filelib:ensure_path("ebin"),
    Options = [report, {outdir, "ebin"} | proplists:get_value(erl_opts, Config)],
    Modules = [compile(Source, Options) || Source <- filelib:wildcard("src_erl/**/*.erl")],
    {ok, [{application, rand_nif, Keys}]} = file:consult("src/rand_nif.app.src"),
    App = {application, rand_nif, lists:keystore(modules, 1, Keys, {modules, Modules})},
    ok = file:write_file("ebin/rand_nif.app", io_lib:format("~p.~n", [App])),
    hooks(proplists:get_value(post_hooks, Config)).

-spec compile(file:filename(), [compile:option()]) -> module().
compile(Source, Options) ->
    case compile:file(Source, Options) of
        {ok, Module} -> Module;
        error -> fail("cannot compile ~ts.", [Source])
    end.

-spec hooks([{compile, string()}]) -> ok.
hooks(Hooks) ->
    Run = fun({compile, "escript " ++ Script}) ->
        {Status, Output} = run(escript(), [Script]),
        io:put_chars(Output),
        Status =:= 0 orelse halt(Status)
    end,
    lists:foreach(Run, Hooks).
