%% @private
%% Tells `rand''s built-in generators from everything else.
%%
%% A plug-in may keep a built-in's `type' and change a callback, so the whole
%% handler is compared. New states carry our own copy of it, which is equal and
%% lives in persistent_term, so that the next comparison is of two pointers.
-module(rand_nif_handler).

-export([identify/1, lookup/1, algorithms/0]).

-include("rand_nif_internal.hrl").

-compile({inline, [known/0]}).

-spec algorithms() -> [rand:builtin_alg(), ...].
algorithms() ->
    [exsss, exro928ss, exrop, exs1024s, exsp, exs64, exsplus, exs1024].

-spec identify(term()) -> {rand:builtin_alg(), rand:alg_handler(), term()} | foreign.
identify({#{type := Alg} = Given, AlgState}) ->
    case known() of
        #known{handlers = #{Alg := Handler}} -> same(Handler =:= Given, Alg, Handler, AlgState);
        #known{} -> foreign
    end;
identify(_) ->
    foreign.

%% Apart from the comparison, or the compiler would return the given handler.
-spec same(boolean(), rand:builtin_alg(), rand:alg_handler(), term()) ->
    {rand:builtin_alg(), rand:alg_handler(), term()} | foreign.
same(true, Alg, Handler, AlgState) -> {Alg, Handler, AlgState};
same(false, _, _, _) -> foreign.

-spec lookup(term()) -> rand:alg_handler() | foreign.
lookup(Alg) ->
    case known() of
        #known{handlers = #{Alg := Handler}} -> Handler;
        #known{} -> foreign
    end.

-spec known() -> #known{}.
known() ->
    case persistent_term:get(?KNOWN_KEY, undefined) of
        #known{} = Known -> Known;
        _ -> learn()
    end.

%% Processes that race here store equal terms, which persistent_term ignores.
-spec learn() -> #known{}.
learn() ->
    Handlers = maps:from_list([{Alg, element(1, rand:seed_s(Alg, 1))} || Alg <- algorithms()]),
    %% A word's sign bit lies just below its layer's, so nine bits index this.
    Layers = [
        {InnerLimit, Sign * Width}
     || {InnerLimit, Width} <- rand_nif_native:ziggurat_layers(), Sign <- [1, -1]
    ],
    persistent_term:put(?KNOWN_KEY, #known{
        exsss = map_get(exsss, Handlers),
        signed_layers = list_to_tuple(Layers),
        handlers = Handlers
    }),
    persistent_term:get(?KNOWN_KEY).
