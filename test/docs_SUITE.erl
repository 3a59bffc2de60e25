%% The shell examples in the API docs, the README and the manual give what they show.
-module(docs_SUITE).

-compile([export_all, nowarn_export_all]).

-include_lib("stdlib/include/assert.hrl").
-include_lib("kernel/include/eep48.hrl").

all() ->
    [
        api_examples,
        shell_help,
        families_are_current,
        manual_examples,
        manual_links,
        a_wrong_example_fails
    ].

api_examples(_) ->
    {ok, #docs_v1{module_doc = #{<<"en">> := Overview}, docs = Entries}} = code:get_doc(rand_nif),
    Documented = [
        {{F, Arity}, Text}
     || {{function, F, Arity}, _, _, #{<<"en">> := Text}, _} <- Entries
    ],
    Exported = [FA || {F, _} = FA <- rand_nif:module_info(exports), F =/= module_info],
    ?assertEqual(lists:sort(Exported), lists:sort([FA || {FA, _} <- Documented])),
    [
        ?assertMatch({_, [_ | _]}, {Name, run_examples(Text)})
     || {Name, Text} <- [{module, Overview} | Documented]
    ].

shell_help(_) ->
    ct:capture_start(),
    ok = c:h(rand_nif, uniform),
    ct:capture_stop(),
    ?assertMatch({match, _}, re:run(ct:capture_get(), "An integer from 1 to", [unicode])).

families_are_current(_) ->
    [Header] = filelib:wildcard(filename:join(support:root(), "src_erl/**/rand_nif_families.hrl")),
    {ok, Forms} = epp:parse_file(Header, []),
    [Members] = [Types || {attribute, _, type, {family, {type, _, union, Types}, []}} <- Forms],
    Form = fun
        ({atom, _, Name}) ->
            {Name, []};
        ({type, _, tuple, [{atom, _, Name} | Parameters]}) ->
            {Name, [atom_to_binary(P) || {ann_type, _, [{var, _, P}, _]} <- Parameters]}
    end,
    ?assertEqual(
        [{Name, Ps} || {Name, Ps, _} <- rand_nif_native:families()], lists:map(Form, Members)
    ),
    {ok, Help} = file:read_file(filename:rootname(Header) ++ ".txt"),
    ?assertEqual(
        [[atom_to_binary(Name) | Ps] || {Name, Ps, _} <- rand_nif_native:families()],
        [string:lexemes(Line, "{, }") || Line <- string:lexemes(Help, "\n")]
    ).

manual_examples(_) ->
    ?assert(length(lists:append([run_examples(Text) || {_, Text} <- pages()])) > 15).

manual_links(_) ->
    [
        ?assertEqual(
            {Page, Target, true},
            {Page, Target, filelib:is_file(filename:join(filename:dirname(Page), Target))}
        )
     || {Page, Text} <- pages(), [Target] <- matches(Text, "\\]\\((?!https:|#)([^)#]+)")
    ].

a_wrong_example_fails(_) ->
    ?assertError({assertEqual, _}, run_examples("```erlang\n1> rand_nif:mwc59(1).\n2\n```")).

pages() ->
    [
        {Page, element(2, file:read_file(Page))}
     || Pattern <- ["README.md", "docs/*.md"],
        Page <- filelib:wildcard(filename:join(support:root(), Pattern))
    ].

%% A block is one shell session. Where no result is shown, the line need only succeed.
run_examples(Markdown) ->
    lists:append([
        element(
            1,
            lists:mapfoldl(
                fun run_line/2, [], matches(Block, "(?ms)^\\d+> (.*?\\.)$(.*?)(?=^\\d+> |\\z)")
            )
        )
     || [Block] <- matches(Markdown, "(?s)```erlang\n(1> .*?)```")
    ]).

run_line([Input, Output], Bindings) ->
    {value, Value, NewBindings} = evaluate(Input, Bindings),
    case string:trim(Output) of
        "" -> ok;
        Shown -> ?assertEqual({Input, element(2, evaluate(Shown ++ ".", []))}, {Input, Value})
    end,
    {Input, NewBindings}.

evaluate(Text, Bindings) ->
    {ok, Tokens, _} = erl_scan:string(Text),
    {ok, Expressions} = erl_parse:parse_exprs(Tokens),
    erl_eval:exprs(Expressions, Bindings).

matches(Text, Pattern) ->
    case re:run(Text, Pattern, [global, unicode, {capture, all_but_first, list}]) of
        {match, Matches} -> Matches;
        nomatch -> []
    end.
