%% @private
%% Where the optimiser sends the calls of `rand'. Compiled programs depend on these functions.
%%
%% The code still says `rand', so `rand' itself gets every call that fails, and raises its own
%% error. Only where it would hang, or abort the VM, is the error ours.
-module(rand_nif_renamed).

-export([uniform/0, uniform/1, uniform_real/0, normal/0, normal/2]).
-export([seed/1, seed/2, seed_s/1, seed_s/2, bytes/1, bytes_s/2, shuffle/1, shuffle_s/2]).
-export([jump/0, jump/1, exsp_jump/1, splitmix64_next/1, mwc59_seed/0, mwc59_seed/1]).

-compile({inline, [is_ours/1, is_their_shuffle/2, their_shuffle/2]}).
-compile({inline, [current/0]}).
-dialyzer(no_opaque).

%% Evaluates Call, and lets `rand' try what it fails with. A call that fails has not moved the state.
-define(AS_RAND(Function, Args, Call),
    try
        Call
    catch
        throw:{rand_nif_error, Failure} -> failed(Failure, Function, Args)
    end
).

%% On a 58-bit generator, `rand' takes a word or two in less time than a NIF call.
-define(IS_CHEAP(State),
    (is_list(element(2, State)) orelse
        (map_get(bits, element(1, State)) =:= 58 andalso ?CAN_STEP(element(2, State))))
).
-define(IS_PLUG_IN(State), not ?IS_BUILT_IN(map_get(type, element(1, State)))).
%% Tells most plug-ins apart without a comparison of handlers.
-define(IS_UNLIKE_OURS(State),
    not is_list(element(2, State)),
    not is_tuple(element(2, State)),
    map_get(type, element(1, State)) =/= exs64
).
-define(HAS_BITS(Word), ((Word) band ?MAX_WORD > 0)).

-include("../draws/rand_nif_quick.hrl").

-spec uniform() -> float().
uniform() ->
    State = get(rand_seed),
    case quickly(?UNIT, State, process, ?PLAIN) of
        none when ?IS_PLUG_IN(State) -> keep(rand:uniform_s(State));
        none -> ?AS_RAND(uniform, [], keep(rand_nif_as_rand:natively(current())));
        X -> X
    end.

-spec uniform(pos_integer()) -> pos_integer().
uniform(N) when ?IS_SIZE(N) ->
    State = get(rand_seed),
    case quickly({position, N}, State, process, ?PLAIN) of
        none when ?IS_PLUG_IN(State) -> keep(rand:uniform_s(N, State));
        none -> ?AS_RAND(uniform, [N], keep(rand_nif_as_rand:natively(N, current())));
        X -> X
    end;
uniform(N) when is_integer(N), N >= 1 ->
    ?AS_RAND(uniform, [N], keep(rand_nif_as_rand:wide_s(N, current())));
uniform(N) ->
    _ = current(),
    rand:uniform(N).

%% Optimised code must not pay for the guard against hanging, unless a plug-in's state is zero.
-spec uniform_real() -> float().
uniform_real() ->
    State = get(rand_seed),
    case quickly(?UNIT_REAL, State, process, ?PLAIN) of
        none when ?IS_PLUG_IN(State) ->
            keep(rand:uniform_real_s(State));
        none ->
            case {State, get(?IN_USE)} of
                {{Handler, [A | B]}, {Own, plug_in}} when Own =:= Handler, ?ARE_WORDS(A, B), A + B > 0 ->
                    rand:uniform_real();
                _ ->
                    ?AS_RAND(uniform_real, [], keep(rand_nif_as_rand:uniform_real_s(current())))
            end;
        X ->
            X
    end.

-spec normal() -> float().
normal() ->
    State = get(rand_seed),
    case quick_normal(State, process) of
        none when ?IS_PLUG_IN(State) -> keep(rand:normal_s(State));
        none -> ?AS_RAND(normal, [], rand_nif_as_rand:normal(current()));
        X -> X
    end.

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

-spec is_ours(term()) -> boolean().
is_ours(State) when ?IS_UNLIKE_OURS(State) -> false;
is_ours(State) -> rand_nif_generator:is_built_in(State).

%% `rand' takes such a seed nearly as it is, in less time than a NIF call.
-define(IS_UNMIXED(Alg, Seed),
    is_list(Seed);
    is_tuple(Seed), Alg =:= exsp orelse Alg =:= exsplus orelse Alg =:= exrop orelse Alg =:= exs64
).

-spec seed(term()) -> rand:state().
seed(Alg) when is_atom(Alg) -> ?AS_RAND(seed, [Alg], store(rand_nif_seed:seed_s(Alg)));
seed({#{}, _} = State) -> _ = put(rand_seed, State), State;
seed(State) -> rand:seed(State).

-spec seed(term(), term()) -> rand:state().
seed(Alg, Seed) when ?IS_UNMIXED(Alg, Seed) -> rand:seed(Alg, Seed);
seed(Alg, Seed) -> ?AS_RAND(seed, [Alg, Seed], store(rand_nif_seed:seed_s(Alg, Seed))).

-spec seed_s(term()) -> rand:state().
seed_s(Alg) when is_atom(Alg) -> ?AS_RAND(seed_s, [Alg], rand_nif_seed:seed_s(Alg));
seed_s(State) -> rand:seed_s(State).

-spec seed_s(term(), term()) -> rand:state().
seed_s(Alg, Seed) when ?IS_UNMIXED(Alg, Seed) -> rand:seed_s(Alg, Seed);
seed_s(Alg, Seed) -> ?AS_RAND(seed_s, [Alg, Seed], rand_nif_seed:seed_s(Alg, Seed)).

-spec bytes(non_neg_integer()) -> binary().
bytes(Size) when is_integer(Size), Size >= 0 ->
    case get(rand_seed) of
        State when ?IS_UNLIKE_OURS(State); Size =< 7, ?IS_CHEAP(State) ->
            keep(rand:bytes_s(Size, State));
        _ ->
            State = current(),
            case is_ours(State) of
                true -> ?AS_RAND(bytes, [Size], keep(rand_nif_as_rand:bytes_s(Size, State)));
                false -> keep(rand:bytes_s(Size, State))
            end
    end;
bytes(Size) ->
    rand:bytes(Size).

-spec bytes_s(non_neg_integer(), rand:state()) -> {binary(), rand:state()}.
bytes_s(Size, State) when ?IS_UNLIKE_OURS(State); Size =< 14, ?IS_CHEAP(State) ->
    rand:bytes_s(Size, State);
bytes_s(Size, State) ->
    case is_ours(State) of
        true -> ?AS_RAND(bytes_s, [Size, State], rand_nif_as_rand:bytes_s(Size, State));
        false -> rand:bytes_s(Size, State)
    end.

-spec shuffle([Element]) -> [Element].
shuffle(List) ->
    State = current(),
    case is_their_shuffle(List, State) of
        true -> keep(their_shuffle(List, State));
        false -> ?AS_RAND(shuffle, [List], keep(rand_nif_shuffle:shuffle_s(List, State)))
    end.

-spec shuffle_s([Element], rand:state()) -> {[Element], rand:state()}.
shuffle_s(List, State) ->
    case is_their_shuffle(List, State) of
        true -> their_shuffle(List, State);
        false -> ?AS_RAND(shuffle_s, [List, State], rand_nif_shuffle:shuffle_s(List, State))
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
    not is_ours(State).

-spec their_shuffle([Element], term()) -> {[Element], rand:state()}.
-if(?OTP_RELEASE >= 29).
their_shuffle(List, State) -> rand:shuffle_s(List, State).
-else.
their_shuffle(List, State) -> theirs(shuffle_s, [List, State]).
-endif.

-spec jump() -> rand:state().
jump() ->
    case is_ours(current()) of
        true -> ?AS_RAND(jump, [], store(rand_nif_seed:jump(current())));
        false -> rand:jump()
    end.

-spec jump(rand:state()) -> rand:state().
jump(State) ->
    case is_ours(State) of
        true -> ?AS_RAND(jump, [State], rand_nif_seed:jump(State));
        false -> rand:jump(State)
    end.

-spec exsp_jump(rand:exsplus_state()) -> rand:exsplus_state().
exsp_jump(AlgState) -> ?AS_RAND(exsp_jump, [AlgState], rand_nif_seed:exsp_jump(AlgState)).

-spec splitmix64_next(integer()) -> {rand:uint64(), rand:splitmix64_state()}.
splitmix64_next(AlgState) ->
    ?AS_RAND(splitmix64_next, [AlgState], rand_nif_seed:splitmix64_next(AlgState)).

-spec mwc59_seed() -> rand:mwc59_state().
mwc59_seed() -> rand_nif:mwc59_seed().

-spec mwc59_seed(rand:uint58()) -> rand:mwc59_state().
mwc59_seed(Seed) -> ?AS_RAND(mwc59_seed, [Seed], rand_nif_seed:mwc59_seed(Seed)).

-spec current() -> rand:state().
current() ->
    case get(rand_seed) of
        undefined -> rand_nif_carry:seed();
        State -> State
    end.

-spec store(rand:state()) -> rand:state().
store(State) -> keep({State, State}).

-spec failed(rand_nif_error:failure(), atom(), list()) -> term().
failed({_, Cause} = Failure, Function, Args) ->
    case rand_nif_error:is_safeguard(Cause) of
        true -> rand_nif_error:raise(Failure, Function, Args);
        false -> theirs(Function, Args)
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
