#!/usr/bin/env escript
%%! +sbwt none +sbwtdcpu none +sbwtdio none
%% Builds the application with no build tool: for erlang.mk, and for releases of OTP on which
%% no rebar3 is at hand.
-mode(compile).

-include("common.hrl").

-spec main([string()]) -> ok.
main(_) ->
    hook("before_compile"),
    Ebin = filename:join(application_dir(), "ebin"),
    ok = filelib:ensure_path(Ebin),
    Options = [report, debug_info, {outdir, Ebin}],
    Modules = [compile(Source, Options) || Source <- filelib:wildcard("src_erl/**/*.erl")],
    {ok, [{application, rand_nif, Keys}]} = file:consult("src/rand_nif.app.src"),
    App = {application, rand_nif, lists:keystore(modules, 1, Keys, {modules, Modules})},
    ok = file:write_file(filename:join(Ebin, "rand_nif.app"), io_lib:format("~p.~n", [App])),
    hook("after_compile").

-spec compile(file:filename(), [compile:option()]) -> module().
compile(Source, Options) ->
    case compile:file(Source, Options) of
        {ok, Module} -> Module;
        error -> fail("cannot compile ~ts.", [Source])
    end.

-spec hook(string()) -> ok.
hook(Name) ->
    case run(escript(), ["scripts/hooks/" ++ Name ++ ".escript"]) of
        {0, Output} -> io:put_chars(Output);
        {Status, Output} -> fail("~s ended with status ~b. ~ts", [Name, Status, Output])
    end.
