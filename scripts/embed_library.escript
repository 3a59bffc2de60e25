#!/usr/bin/env escript
%%! +sbwt none +sbwtdcpu none +sbwtdio none
%% rebar3's post-compile hook: gets the NIF library to where priv/ does not reach.
-mode(compile).

-include("hooks.hrl").

-spec main([string()]) -> ok.
main(_) ->
    File = library_file(),
    {ok, Library} = file:read_file(File),
    [
        begin
            fill_module(Library, Beam),
            %% With build_embedded, Mix copies priv/ before the library is in it.
            install(filename:join(App, File), Library)
        end
     || App <- applications(),
        Beam <- [filename:join(App, "ebin/rand_nif_embedded.beam")],
        filelib:is_regular(Beam)
    ],
    ok.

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
