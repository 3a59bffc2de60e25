%% @private
%% Tells `rand''s built-in generators from everything else.
%%
%% A plug-in may keep a built-in's `type' and change a callback, so its handler is compared with
%% our copy. The copies live in persistent_term, and each process caches a pointer to them in its
%% dictionary, which is quicker to read. States that we make carry the copy itself, so that the
%% next comparison is of two pointers.
-module(rand_nif_known).

-export([algorithms/0, handler/1, generator/1, is_built_in/1, set_copies/1]).

-include("rand_nif_guards.hrl").
-include("rand_nif_known.hrl").

-compile({inline, [unless_changed/3, named/2]}).

-spec algorithms() -> [rand:builtin_alg(), ...].
algorithms() ->
    tl(record_info(fields, known)).

%% The handler that `rand' would give a new state now.
-spec handler(term()) -> rand:alg_handler() | foreign.
handler(Alg) ->
    case named(Alg, current()) of
        #generator{handler = Handler} -> Handler;
        foreign -> foreign
    end.

-spec generator(State :: term()) -> #generator{} | foreign.
generator({#{type := Alg} = Handler, _}) when ?IS_BUILT_IN(Alg) ->
    case ?CACHED(Alg) of
        #generator{handler = Own} = Generator when Own =:= Handler -> Generator;
        _ -> unless_changed(Alg, Handler, get(?KNOWN))
    end;
generator(_) ->
    foreign.

%% A handler that shares our copy's step is from the same `rand', so the cache is not stale.
-spec unless_changed(atom(), map(), term()) -> #generator{} | foreign.
unless_changed(Alg, #{next := Next} = Handler, {#known{} = Known, _}) ->
    case named(Alg, Known) of
        #generator{handler = #{next := Next} = Own} when Own =/= Handler -> foreign;
        _ -> afresh(Alg, Handler)
    end;
unless_changed(Alg, Handler, _) ->
    afresh(Alg, Handler).

%% Brings the process's cache up to date, and lets recursions try their copies again.
-spec afresh(atom(), map()) -> #generator{} | foreign.
afresh(Alg, Handler) ->
    Known =
        case get(?KNOWN) of
            {_, off} -> set_copies(off);
            _ -> set_copies(exsss)
        end,
    case named(Alg, Known) of
        #generator{handler = Handler} = Generator -> Generator;
        _ -> foreign
    end.

-spec named(term(), #known{}) -> #generator{} | foreign.
named(exsss, Known) ->
    Known#known.exsss;
named(Alg, Known) ->
    case lists:keyfind(Alg, #generator.name, tuple_to_list(Known)) of
        false -> foreign;
        Generator -> Generator
    end.

-spec is_built_in(term()) -> boolean().
is_built_in(State) ->
    generator(State) =/= foreign.

-spec set_copies(exsss | declined | off) -> #known{}.
set_copies(Copies) ->
    Known = current(),
    _ = put(?KNOWN, {Known, Copies}),
    Known.

%% Processes that race here store equal terms, which persistent_term ignores.
-spec current() -> #known{}.
current() ->
    Md5 = rand:module_info(md5),
    case persistent_term:get(?MODULE, none) of
        #known{md5 = Md5} = Known ->
            Known;
        _ ->
            Known = list_to_tuple([known, Md5 | lists:map(fun ask/1, algorithms())]),
            persistent_term:put(?MODULE, Known),
            persistent_term:get(?MODULE)
    end.

%% A mock of `rand' may answer anything.
-spec ask(rand:builtin_alg()) -> #generator{} | foreign.
ask(Alg) ->
    try
        {#{type := Alg} = Handler, _} = rand:seed_s(Alg, 1),
        [Uniform, UniformN] = [maps:get(Key, Handler, none) || Key <- [uniform, uniform_n]],
        #generator{name = Alg, handler = Handler, uniform = Uniform, uniform_n = UniformN}
    catch
        _:_ -> foreign
    end.
