%% @private
%% Where the optimiser sends the calls of `rand'. Compiled programs depend on these functions.
%%
%% The code still says `rand', so `rand' itself gets every call that fails, and raises its own
%% error. Only where it would hang, or abort the VM, is the error ours.
-module(rand_nif_renamed).

-export([uniform/0, uniform/1, uniform_real/0, normal/0, normal/2]).
-export([seed/1, seed/2, seed_s/1, seed_s/2, bytes/1, bytes_s/2, shuffle/1, shuffle_s/2]).
-export([jump/0, jump/1, exsp_jump/1, splitmix64_next/1, mwc59_seed/0, mwc59_seed/1]).

-include("../state/rand_nif_guards.hrl").

-compile({inline, [is_plug_in/1, is_their_shuffle/2, their_shuffle/2]}).
-compile({inline, [on_process/2, on_state/3, ours_first/2]}).
-dialyzer([no_improper_lists, no_opaque]).

-import(rand_nif_door, [current/0, keep/1]).

%% On a 58-bit generator, `rand' takes a word or two in less time than a NIF call.
-define(IS_CHEAP(State),
    (is_list(element(2, State)) orelse
        (map_get(bits, element(1, State)) =:= 58 andalso ?CAN_STEP(element(2, State))))
).
-define(HAS_BITS(Word), ((Word) band ?MAX_WORD > 0)).

-spec uniform() -> float().
uniform() -> rand_nif_engine:uniform(get(rand_seed), renamed).

-spec uniform(pos_integer()) -> pos_integer().
uniform(N) -> rand_nif_engine:uniform(N, get(rand_seed), renamed).

-spec uniform_real() -> float().
uniform_real() -> rand_nif_engine:uniform_real(get(rand_seed), renamed).

-spec normal() -> float().
normal() -> rand_nif_engine:normal(get(rand_seed), renamed).

%% No float can overflow here, but a bignum can. To compare a float with an integer takes a call.
-spec normal(number(), number()) -> float().
normal(Mean, Variance) when
    is_float(Mean) orelse (is_integer(Mean) andalso Mean >= -?MAX_WORD andalso Mean =< ?MAX_WORD),
    (is_float(Variance) andalso Variance >= 0.0) orelse
        (is_integer(Variance) andalso Variance >= 0 andalso Variance =< ?MAX_WORD)
->
    Mean + math:sqrt(Variance) * normal();
normal(Mean, Variance) ->
    rand:normal(Mean, Variance).

%% Tells most plug-ins apart without a look at their handler.
-spec is_plug_in(term()) -> boolean().
is_plug_in({_, [_ | _]}) -> false;
is_plug_in({_, {[_ | _], _}}) -> false;
is_plug_in({#{type := Alg}, _}) -> Alg =/= exs64;
is_plug_in(_) -> false.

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

-spec bytes(non_neg_integer()) -> binary().
bytes(Size) when is_integer(Size), Size >= 0 ->
    State = get(rand_seed),
    case is_plug_in(State) of
        false when Size =< 7, ?IS_CHEAP(State) -> keep(rand:bytes_s(Size, State));
        false -> on_process(bytes, [Size]);
        true -> keep(rand:bytes_s(Size, State))
    end;
bytes(Size) ->
    rand:bytes(Size).

-spec bytes_s(non_neg_integer(), rand:state()) -> {binary(), rand:state()}.
bytes_s(Size, State) when Size =< 14, ?IS_CHEAP(State) ->
    rand:bytes_s(Size, State);
bytes_s(Size, State) ->
    case is_plug_in(State) of
        true -> rand:bytes_s(Size, State);
        false -> on_state(State, bytes_s, [Size, State])
    end.

-spec shuffle([Element]) -> [Element].
shuffle(List) ->
    State = get(rand_seed),
    case is_their_shuffle(List, State) of
        true -> keep(their_shuffle(List, State));
        false -> on_process(shuffle, [List])
    end.

-spec shuffle_s([Element], rand:state()) -> {[Element], rand:state()}.
shuffle_s(List, State) ->
    case is_their_shuffle(List, State) of
        true -> their_shuffle(List, State);
        false -> on_state(State, shuffle_s, [List, State])
    end.

%% `rand' is as quick on a short list, but would never end on a state of zeros.
-spec is_their_shuffle(term(), term()) -> boolean().
is_their_shuffle(List, {_, _}) when List =:= []; tl(List) =:= [] ->
    true;
is_their_shuffle(List, {_, AlgState} = State) when
    ?IS_CHEAP(State),
    (is_list(AlgState) andalso ?HAS_BITS(hd(AlgState))) orelse ?HAS_BITS(hd(element(1, AlgState))),
    length(List) =< 32
->
    true;
is_their_shuffle(_, State) ->
    is_plug_in(State).

-spec their_shuffle([Element], term()) -> {[Element], rand:state()}.
-if(?OTP_RELEASE >= 29).
their_shuffle(List, State) -> rand:shuffle_s(List, State).
-else.
their_shuffle(List, State) -> theirs(shuffle_s, [List, State]).
-endif.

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
    on_state(current(), Function, Args).

-spec on_state(term(), atom(), list()) -> term().
on_state(State, Function, Args) ->
    case rand_nif_known:is_built_in(State) of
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
            Causes = [C || {rand_nif, _, _, [{error_info, #{cause := C}}]} <- [hd(Stack)]],
            lists:any(fun rand_nif_error:is_safeguard/1, Causes) andalso erlang:raise(error, Reason, Stack),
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
