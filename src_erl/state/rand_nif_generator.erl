%% @private
%% Tells `rand''s built-in generators from everything else, and runs a NIF on them.
%%
%% A plug-in may keep a built-in's `type' and change a callback, so its handler is compared with
%% our copy in persistent_term. States that we make carry the copy itself, and the process
%% remembers the last one, so that the next comparison is of two pointers.
-module(rand_nif_generator).

-export([algorithms/0, named/1, of_state/1, is_built_in/1, run/2, required/1]).

-export_type([nif/1, obstacle/0]).

-include("rand_nif_guards.hrl").

-type generator() :: {rand:alg_handler(), rand:builtin_alg()}.
%% Takes an algorithm's name and its own state.
-type nif(Value) :: fun((term(), term()) -> {Value, term()} | rand_nif_native:failure()).
%% Why the native code did not get to draw.
-type obstacle() :: plug_in | irregular_state | bad_state | not_loaded.

-spec algorithms() -> [rand:builtin_alg(), ...].
algorithms() ->
    [exsss, exro928ss, exrop, exs1024s, exsp, exs64, exsplus, exs1024].

%% With the handler that `rand' would give a new state now. One that draws otherwise is a plug-in.
-spec named(term()) -> generator() | plug_in | not_loaded.
named(Name) ->
    %% A handler's funs die with the `rand' that they came from.
    Md5 = rand:module_info(md5),
    case persistent_term:get(?MODULE, none) of
        {Md5, Generators} -> maps:get(Name, Generators, plug_in);
        _ -> learn(Md5, Name)
    end.

%% Processes that race here store equal terms, which persistent_term ignores. So whoever has a
%% generator from there can call the NIFs, or at least their stubs.
-spec learn(binary(), term()) -> generator() | plug_in | not_loaded.
learn(Md5, Name) ->
    case rand_nif_not_loaded:unless_early(fun() -> {rand_nif_native:nothing()} end) of
        not_loaded ->
            not_loaded;
        _ ->
            Agreeing = [{Alg, {handler(Alg), Alg}} || Alg <- algorithms(), rand_nif_trial:agrees(Alg)],
            Default = [{default, Known} || {_, Known} <- Agreeing, element(1, Known) =:= handler(default)],
            persistent_term:put(?MODULE, {Md5, maps:from_list(Default ++ Agreeing)}),
            named(Name)
    end.

-spec handler(rand:builtin_alg() | default) -> rand:alg_handler().
handler(Name) -> element(1, rand:seed_s(Name, 1)).

-spec of_state(term()) -> generator() | obstacle().
of_state({#{} = Handler, _}) ->
    case get(?IN_USE) of
        {Own, plug_in} when Own =:= Handler -> plug_in;
        {Own, _} = Generator when Own =:= Handler -> Generator;
        _ -> identify(Handler)
    end;
of_state(_) ->
    bad_state.

-spec identify(map()) -> generator() | obstacle().
identify(#{type := Alg, next := _} = Handler) when ?IS_BUILT_IN(Alg) ->
    case persistent_term:get(?MODULE, none) of
        {_, #{Alg := {Own, _} = Generator}} when Own =:= Handler -> remember(Generator);
        _ -> afresh(named(Alg), Handler)
    end;
identify(#{next := _}) ->
    plug_in;
identify(_) ->
    bad_state.

-spec afresh(generator() | obstacle(), map()) -> generator() | obstacle().
afresh({Handler, _} = Generator, Handler) -> remember(Generator);
afresh(not_loaded, _) -> not_loaded;
afresh(_, Handler) -> element(2, remember({Handler, plug_in})).

-spec remember(Entry) -> Entry.
remember(Entry) ->
    _ = put(?IN_USE, Entry),
    Entry.

-spec is_built_in(term()) -> boolean().
is_built_in(State) ->
    is_tuple(of_state(State)).

-spec run(nif(Value), term()) -> {Value, rand:state()} | obstacle().
run(Nif, State) ->
    case of_state(State) of
        {Handler, Alg} ->
            case Nif(Alg, element(2, State)) of
                {Value, NewAlgState} -> {Value, {Handler, NewAlgState}};
                Obstacle when Obstacle =:= irregular_state; Obstacle =:= not_loaded -> Obstacle;
                Failure -> rand_nif_error:fail(Failure)
            end;
        Obstacle ->
            Obstacle
    end.

-spec required({Value, rand:state()} | obstacle()) -> {Value, rand:state()}.
required({_, _} = Drawn) -> Drawn;
required(Obstacle) -> rand_nif_error:fail(Obstacle).
