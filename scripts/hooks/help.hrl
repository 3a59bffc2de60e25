%% For after_compile.escript: puts the edoc comments into a .beam file as an EEP 48 chunk,
%% for h/2 in the shell and h in IEx. OTP 25 has no -doc attribute, and a doc/ directory
%% would not reach a Mix build.

-include_lib("kernel/include/eep48.hrl").

-spec embed_help(string(), file:filename()) -> ok.
embed_help(Module, Beam) ->
    {ok, _, Chunks} = beam_lib:all_chunks(Beam),
    case lists:keymember("Docs", 1, Chunks) of
        true ->
            ok;
        false ->
            {ok, Code} = beam_lib:build_module(Chunks ++ [{"Docs", docs(Module)}]),
            ok = file:write_file(Beam, Code)
    end.

-spec docs(string()) -> binary().
docs(Module) ->
    [Source] = filelib:wildcard("src_erl/**/" ++ Module ++ ".erl"),
    Options = [{preprocess, true}, {includes, ["src_erl"]}, {source, Source}],
    {_, Doc, Entries} = edoc:get_doc(Source, [return_entries | Options]),
    Chunk = binary_to_term(edoc_layout_chunks:module(Doc, [{entries, Entries} | Options])),
    term_to_binary(Chunk#docs_v1{
        format = <<"text/markdown">>,
        module_doc = in_markdown(Chunk#docs_v1.module_doc),
        docs = [setelement(4, Entry, in_markdown(element(4, Entry))) || Entry <- Chunk#docs_v1.docs]
    }).

%% The one format that every OTP shell and every IEx shows.
-spec in_markdown(map() | none | hidden) -> map() | none | hidden.
in_markdown(#{<<"en">> := Html}) ->
    Text = re:replace(markdown(Html), "\n{3,}", "\n\n", [global, unicode, {return, binary}]),
    #{<<"en">> => with_families(string:trim(Text))};
in_markdown(NoText) ->
    NoText.

-spec with_families(binary()) -> binary().
with_families(Text) ->
    {ok, Forms} = file:read_file("src_erl/rand_nif_families.txt"),
    Items = [["\n* `", Form, "`"] || Form <- string:lexemes(Forms, "\n")],
    re:replace(Text, "a\\s`family\\(\\)`\\.", ["one of:\n", Items], [unicode, {return, binary}]).

-spec markdown(term()) -> unicode:chardata().
markdown(Nodes) when is_list(Nodes) -> lists:map(fun markdown/1, Nodes);
markdown(Text) when is_binary(Text) -> re:replace(Text, "\\s*\n\\s*", "\n", [global, unicode]);
markdown({p, _, Nodes}) -> ["\n\n", markdown(Nodes), "\n\n"];
markdown({code, _, Nodes}) -> [$`, markdown(Nodes), $`];
markdown({pre, _, Nodes}) -> ["\n\n```erlang\n", string:trim(markdown(Nodes)), "\n```"];
markdown({_, _, Nodes}) -> markdown(Nodes).
