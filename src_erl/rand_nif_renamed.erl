%% @private
%% Where the optimiser sends the calls of `rand'. Compiled programs depend on these functions.
%%
%% The code still says `rand', so `rand' itself gets every call that fails, and raises its own
%% error. It also gets every plug-in. Only where it would hang, or abort the VM, is the error ours.
-module(rand_nif_renamed).

-export([uniform/0, uniform/1, uniform_real/0, normal/0, normal/2]).
-export([seed/1, seed/2, seed_s/1, seed_s/2, bytes/1, bytes_s/2, shuffle/1, shuffle_s/2]).
-export([jump/0, jump/1, exsp_jump/1, splitmix64_next/1, mwc59_seed/0, mwc59_seed/1]).

-include("state/rand_nif_guards.hrl").
-include("state/rand_nif_exsss.hrl").
-include("state/rand_nif_steps.hrl").

-compile({inline, [keep/1, natively/2, on_process/2, on_state/3, ours_first/2]}).
-dialyzer([no_improper_lists, no_opaque]).

%% The handlers of the 58-bit generators have these sizes. It spares most others a second look.
-define(MAY_STEP(Handler), (map_size(Handler) >= 6 orelse map_size(Handler) =:= 4)).

-spec uniform() -> float().
uniform() ->
    case get(rand_seed) of
        {Handler, _} = State when ?MAY_STEP(Handler) ->
            case word(State, get(?CHECKED)) of
                foreign -> keep(rand:uniform_s(State));
                none -> natively(uniform, []);
                Word when map_size(Handler) >= 6 -> ?FRACTION(Word);
                Deprecated -> Deprecated * (1.0 / (1 bsl 58))
            end;
        {#{type := Alg}, _} = State when not ?IS_BUILT_IN(Alg) ->
            keep(rand:uniform_s(State));
        _ ->
            natively(uniform, [])
    end.

-spec uniform(pos_integer()) -> pos_integer().
uniform(N) when is_integer(N), N =< ?MAX_WORD, N >= 1 ->
    case get(rand_seed) of
        {Handler, _} = State when ?MAY_STEP(Handler) ->
            case word(State, get(?CHECKED)) of
                foreign -> keep(rand:uniform_s(N, State));
                none -> natively(uniform, [N]);
                %% The last, incomplete run of the range is refused, except by `exsplus'.
                Word when Word + N =< ?MAX_WORD; map_size(Handler) =:= 4 -> Word rem N + 1;
                Word when Word - Word rem N + N =< ?MAX_WORD + 1 -> Word rem N + 1;
                _ -> uniform(N)
            end;
        {#{type := Alg}, _} = State when not ?IS_BUILT_IN(Alg) ->
            keep(rand:uniform_s(N, State));
        _ ->
            natively(uniform, [N])
    end;
uniform(N) when is_integer(N), N >= 1 ->
    case get(rand_seed) of
        %% A deprecated generator only scales a float for this.
        {#{type := Alg} = Handler, AlgState} = State when
            not ?IS_BUILT_IN(Alg); is_map_key(max, Handler), ?CAN_STEP(AlgState)
        ->
            keep(rand:uniform_s(N, State));
        {#{bits := _}, _} when N < 1 bsl 192 ->
            natively(uniform, [N]);
        _ ->
            on_process(uniform, [N])
    end;
uniform(N) ->
    rand:uniform(N).

-spec keep({Value, rand:state()}) -> Value.
keep({Value, State}) ->
    _ = put(rand_seed, State),
    Value.

-spec uniform_real() -> float().
uniform_real() -> natively(uniform_real, []).

-spec normal() -> float().
normal() -> natively(normal, []).

-spec normal(number(), number()) -> float().
normal(Mean, Variance) when abs(Mean) =< ?MAX_WORD, Variance >= 0, Variance =< ?MAX_WORD ->
    Mean + math:sqrt(Variance) * normal();
normal(Mean, Variance) ->
    rand:normal(Mean, Variance).

-spec natively(uniform | uniform_real | normal, [pos_integer()]) -> number().
natively(Function, Args) ->
    case {get(rand_seed), get(?CHECKED)} of
        {{Handler, _} = State, {Own, foreign}} when Handler =:= Own ->
            case {Function, Args} of
                {uniform, []} -> keep(rand:uniform_s(State));
                {uniform, [N]} -> keep(rand:uniform_s(N, State));
                {uniform_real, _} -> keep(rand:uniform_real_s(State));
                {normal, _} -> keep(rand:normal_s(State))
            end;
        {{Handler, AlgState}, {Own, Alg}} when Handler =:= Own ->
            Drawn =
                case Args of
                    [N] when N >= 1 bsl 64 ->
                        rand_nif_native:uniform_wide(Alg, AlgState, <<N:192/little>>);
                    _ ->
                        apply(rand_nif_native, Function, [Alg, AlgState | Args])
                end,
            case Drawn of
                {Value, After} -> keep({Value, {Own, After}});
                _ -> unusual(Function, Args)
            end;
        _ ->
            unusual(Function, Args)
    end.

%% Not inline, so that the usual draw needs no stack frame for it.
-spec unusual(atom(), list()) -> term().
unusual(Function, Args) ->
    on_process(Function, Args).

%% `rand' takes such a seed nearly as it is, in less time than a NIF call.
-define(IS_UNMIXED(Alg, Seed),
    is_list(Seed);
    is_tuple(Seed), Alg =:= exsp orelse Alg =:= exsplus orelse Alg =:= exrop orelse Alg =:= exs64
).

-spec seed(term()) -> rand:state().
seed(Alg) when is_atom(Alg) -> ours_first(seed, [Alg]);
seed(State) -> rand:seed(State).

-spec seed(term(), term()) -> rand:state().
seed(Alg, Seed) when ?IS_UNMIXED(Alg, Seed) -> rand:seed(Alg, Seed);
seed(Alg, Seed) -> ours_first(seed, [Alg, Seed]).

-spec seed_s(term()) -> rand:state().
seed_s(Alg) when is_atom(Alg) -> ours_first(seed_s, [Alg]);
seed_s(State) -> rand:seed_s(State).

-spec seed_s(term(), term()) -> rand:state().
seed_s(Alg, Seed) when ?IS_UNMIXED(Alg, Seed) -> rand:seed_s(Alg, Seed);
seed_s(Alg, Seed) -> ours_first(seed_s, [Alg, Seed]).

%% One word of a 58-bit generator takes less time than a NIF call.
-spec bytes(non_neg_integer()) -> binary().
bytes(Size) when is_integer(Size), Size >= 0 ->
    case get(rand_seed) of
        {#{type := Alg} = Handler, _} = State when
            not ?IS_BUILT_IN(Alg); Size =< 7, ?MAY_STEP(Handler), is_list(element(2, State))
        ->
            keep(rand:bytes_s(Size, State));
        _ ->
            on_process(bytes, [Size])
    end;
bytes(Size) ->
    rand:bytes(Size).

-spec bytes_s(non_neg_integer(), rand:state()) -> {binary(), rand:state()}.
bytes_s(Size, State) -> on_state(State, bytes_s, [Size, State]).

-spec shuffle([Element]) -> [Element].
shuffle(List) -> on_process(shuffle, [List]).

-spec shuffle_s([Element], rand:state()) -> {[Element], rand:state()}.
shuffle_s(List, State) -> on_state(State, shuffle_s, [List, State]).

-spec jump() -> rand:state().
jump() -> on_process(jump, []).

-spec jump(rand:state()) -> rand:state().
jump(State) -> on_state(State, jump, [State]).

-spec exsp_jump(rand:exsplus_state()) -> rand:exsplus_state().
exsp_jump(AlgState) -> ours_first(exsp_jump, [AlgState]).

-spec splitmix64_next(integer()) -> {rand:uint64(), rand:splitmix64_state()}.
splitmix64_next(AlgState) -> ours_first(splitmix64_next, [AlgState]).

-spec mwc59_seed() -> rand:mwc59_state().
mwc59_seed() -> rand_nif:mwc59_seed().

-spec mwc59_seed(rand:uint58()) -> rand:mwc59_state().
mwc59_seed(Seed) -> ours_first(mwc59_seed, [Seed]).

-spec on_process(atom(), list()) -> term().
on_process(Function, Args) ->
    case rand_nif_handler:remember(rand_nif_process:current()) of
        foreign -> theirs(Function, Args);
        _ -> ours_first(Function, Args)
    end.

-spec on_state(term(), atom(), list()) -> term().
on_state(State, Function, Args) ->
    case rand_nif_handler:is_built_in(State) of
        true -> ours_first(Function, Args);
        false -> theirs(Function, Args)
    end.

%% A call that fails has not moved the state.
-spec ours_first(atom(), list()) -> term().
ours_first(Function, Args) ->
    try
        apply(rand_nif, Function, Args)
    catch
        error:Reason:Stack ->
            rand_nif_error:is_safeguard(Stack) andalso erlang:raise(error, Reason, Stack),
            theirs(Function, Args)
    end.

%% `rand' has no shuffle before OTP 29.
-spec theirs(atom(), list()) -> term().
theirs(Function, Args) when Function =:= shuffle; Function =:= shuffle_s ->
    case erlang:function_exported(rand:module_info(module), Function, length(Args)) of
        true -> apply(rand, Function, Args);
        false -> apply(rand_nif, Function, Args)
    end;
theirs(Function, Args) ->
    apply(rand, Function, Args).
