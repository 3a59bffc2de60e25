#!/usr/bin/env escript
%%! +sbwt none +sbwtdcpu none +sbwtdio none
%% Adds to the compiled modules what their source cannot hold: the help, and the library.
-mode(compile).

-include("common.hrl").
-include("help.hrl").

-define(DOCUMENTED,
    ["rand_nif", "rand_nif_transform", "rand_nif_python", "rand_nif_numpy", "rand_nif_java"]).

-spec main([string()]) -> ok.
main(_) ->
    Beam = fun(Module) -> filename:join([application_dir(), "ebin", Module ++ ".beam"]) end,
    %% Without edoc there is no help, which is no reason to fail a build.
    code:which(edoc) =:= non_existing orelse
        [embed_help(Module, Beam(Module)) || Module <- ?DOCUMENTED],
    {ok, Library} = file:read_file(library_file()),
    fill_module(Library, Beam("rand_nif_embedded")).

%% For escripts. Only the code changes: rebar3 and Dialyzer go by the other chunks.
-spec fill_module(binary(), file:filename()) -> ok.
fill_module(Library, Beam) ->
    {ok, Old} = file:read_file(Beam),
    {module, Module} = code:load_binary(rand_nif_embedded, Beam, Old),
    case Module:md5() =:= erlang:md5(Library) of
        true ->
            ok;
        false ->
            Constants = [{md5, erlang:md5(Library)}, {compressed, zlib:compress(Library)}],
            {ok, Module, New} = compile:forms(constant_module(Module, Constants), [from_core]),
            [{ok, _, OldChunks}, {ok, _, NewChunks}] = lists:map(fun beam_lib:all_chunks/1, [
                Old, New
            ]),
            IsKept = fun({Name, _}) -> Name =:= "CInf" orelse Name =:= "Dbgi" end,
            {_, Code} = lists:partition(IsKept, NewChunks),
            {ok, Filled} = beam_lib:build_module(Code ++ lists:filter(IsKept, OldChunks)),
            ok = file:write_file(Beam, Filled)
    end.

%% In Core Erlang, where a binary is one literal and not a million segments.
-spec constant_module(module(), [{atom(), binary()}]) -> cerl:c_module().
constant_module(Module, Constants) ->
    [Name, Erlang, Info] = lists:map(fun cerl:c_atom/1, [Module, erlang, get_module_info]),
    Functions =
        [{cerl:c_fname(F, 0), cerl:c_fun([], cerl:abstract(Value))} || {F, Value} <- Constants] ++
            [
                {
                    cerl:c_fname(module_info, length(Args)),
                    cerl:c_fun(Args, cerl:c_call(Erlang, Info, [Name | Args]))
                }
             || Args <- [[], [cerl:c_var(key)]]
            ],
    cerl:c_module(Name, [F || {F, _} <- Functions], Functions).
