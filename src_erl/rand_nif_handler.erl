%% @private
%% Tells `rand''s built-in generators from everything else.
%%
%% A plug-in may keep a built-in's `type' and change a callback, so the whole
%% handler is compared. New states carry our own copy of it, which is equal and
%% lives in persistent_term, so that the next comparison is of two pointers.
-module(rand_nif_handler).

-export([algorithms/0, lookup/1, recognise/2, is_built_in/1]).

-include("rand_nif_internal.hrl").

-compile({inline, [lookup/1, position/1]}).

-spec algorithms() -> [rand:builtin_alg(), ...].
algorithms() ->
    record_info(fields, handlers).

-spec lookup(term()) -> rand:alg_handler() | foreign.
lookup(Alg) ->
    case position(Alg) of
        foreign ->
            foreign;
        Position ->
            case persistent_term:get(?HANDLERS_KEY, undefined) of
                undefined -> element(Position, learn());
                Handlers -> element(Position, Handlers)
            end
    end.

-spec position(term()) -> pos_integer() | foreign.
position(exsss) -> #handlers.exsss;
position(exro928ss) -> #handlers.exro928ss;
position(exrop) -> #handlers.exrop;
position(exs1024s) -> #handlers.exs1024s;
position(exsp) -> #handlers.exsp;
position(exs64) -> #handlers.exs64;
position(exsplus) -> #handlers.exsplus;
position(exs1024) -> #handlers.exs1024;
position(_) -> foreign.

%% Our copy of Given, if that is Alg's own handler.
-spec recognise(term(), map()) -> rand:alg_handler() | foreign.
recognise(Alg, Given) ->
    case lookup(Alg) of
        Known when Known =:= Given -> Known;
        _ -> foreign
    end.

-spec is_built_in(term()) -> boolean().
is_built_in({#{type := Alg} = Handler, _}) -> recognise(Alg, Handler) =/= foreign;
is_built_in(_) -> false.

%% Processes that race here store equal terms, which persistent_term ignores.
-spec learn() -> #handlers{}.
learn() ->
    Handlers = [element(1, rand:seed_s(Alg, 1)) || Alg <- algorithms()],
    persistent_term:put(?HANDLERS_KEY, list_to_tuple([handlers | Handlers])),
    persistent_term:get(?HANDLERS_KEY).
