%% @private
%% Tells `rand''s built-in generators from everything else.
%%
%% A plug-in may keep a built-in's `type' and change a callback, so the whole
%% handler is compared. New states carry our own copy of it, which is equal and
%% lives in persistent_term, so that the next comparison is of two pointers.
-module(rand_nif_handler).

-export([algorithms/0, lookup/1, open/1, default/0, is_built_in/1, remember/1, identify/1]).

-include("rand_nif_guards.hrl").

-compile({inline, [position/1]}).

-record(known, {
    %% Of the `rand' that they came from. Their funs die with it.
    md5 :: binary() | undefined,
    exsss :: known(),
    exro928ss :: known(),
    exrop :: known(),
    exs1024s :: known(),
    exsp :: known(),
    exs64 :: known(),
    exsplus :: known(),
    exs1024 :: known()
}).

-type known() :: rand:alg_handler() | foreign | undefined.

-spec algorithms() -> [rand:builtin_alg(), ...].
algorithms() ->
    tl(record_info(fields, known)).

%% The handler that `rand' would give a new state now.
-spec lookup(term()) -> rand:alg_handler() | foreign.
lookup(Alg) ->
    case position(Alg) of
        foreign ->
            foreign;
        Position ->
            Md5 = rand:module_info(md5),
            case persistent_term:get(?MODULE, #known{}) of
                #known{md5 = Md5} = Known -> element(Position, Known);
                _ -> element(Position, learn(Md5))
            end
    end.

%% A built-in generator's name, our copy of its handler, and its own state.
-spec open(term()) -> {rand:builtin_alg(), rand:alg_handler(), term()} | foreign.
open({Given, AlgState}) ->
    case {persistent_term:get(?MODULE, #known{}), Given} of
        {#known{exsss = Own}, #{}} when is_list(AlgState), Own =:= Given ->
            {exsss, Own, AlgState};
        {Known, #{type := Alg}} ->
            case position(Alg) of
                foreign ->
                    foreign;
                Position when element(Position, Known) =:= Given ->
                    {Alg, element(Position, Known), AlgState};
                _ ->
                    open_afresh(Alg, lookup(Alg), Given, AlgState)
            end;
        _ ->
            foreign
    end;
open(_) ->
    foreign.

%% Our copy of the handler of `exsss', if one has been needed yet.
-spec default() -> known().
default() ->
    (persistent_term:get(?MODULE, #known{}))#known.exsss.

-spec open_afresh(Alg, known(), map(), term()) -> {Alg, rand:alg_handler(), term()} | foreign.
open_afresh(Alg, Own, Given, AlgState) when Own =:= Given -> {Alg, Own, AlgState};
open_afresh(_, _, _, _) -> foreign.

-spec is_built_in(term()) -> boolean().
is_built_in(State) ->
    open(State) =/= foreign.

%% The algorithm's name, if the native code can take it. It is kept in the process
%% dictionary, for the short cuts.
-spec remember(term()) -> rand:builtin_alg() | foreign.
remember(State) ->
    case {State, get(?CHECKED)} of
        {{Handler, _}, {Last, Alg}} when Handler =:= Last ->
            Alg;
        {{#{}, _}, _} ->
            {_, Alg} = Checked = identify(State),
            _ = put(?CHECKED, Checked),
            Alg;
        _ ->
            foreign
    end.

%% What a short cut compares the next state's handler with, and its name.
-spec identify(term()) -> {rand:alg_handler(), rand:builtin_alg() | foreign} | none.
identify({#{} = Handler, _} = State) ->
    case rand_nif_native:nothing() =/= not_loaded andalso open(State) of
        {Alg, Own, _} -> {Own, Alg};
        _ -> {Handler, foreign}
    end;
identify(_) ->
    none.

-spec position(term()) -> pos_integer() | foreign.
position(exsss) -> #known.exsss;
position(exro928ss) -> #known.exro928ss;
position(exrop) -> #known.exrop;
position(exs1024s) -> #known.exs1024s;
position(exsp) -> #known.exsp;
position(exs64) -> #known.exs64;
position(exsplus) -> #known.exsplus;
position(exs1024) -> #known.exs1024;
position(_) -> foreign.

%% Processes that race here store equal terms, which persistent_term ignores.
-spec learn(binary()) -> #known{}.
learn(Md5) ->
    persistent_term:put(?MODULE, list_to_tuple([known, Md5 | lists:map(fun ask/1, algorithms())])),
    persistent_term:get(?MODULE).

%% A mock of `rand' may answer anything.
-spec ask(rand:builtin_alg()) -> known().
ask(Alg) ->
    try
        {#{type := Alg} = Handler, _} = rand:seed_s(Alg, 1),
        Handler
    catch
        _:_ -> foreign
    end.
