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

-compile({inline, [is_plug_in/1, fraction/2, natively/4, is_their_shuffle/2, their_shuffle/2]}).
-compile({inline, [on_process/2, on_state/3, ours_first/2]}).
-dialyzer([no_improper_lists, no_opaque]).

%% On a 58-bit generator, `rand' takes a word or two in less time than a NIF call.
-define(IS_CHEAP(State),
    (is_list(element(2, State)) orelse
        (map_get(bits, element(1, State)) =:= 58 andalso ?CAN_STEP(element(2, State))))
).

-spec uniform() -> float().
uniform() ->
    State = get(rand_seed),
    case is_plug_in(State) of
        true -> keep(rand:uniform_s(State));
        false -> fraction(State, get(?CHECKED))
    end.

-spec fraction(term(), term()) -> float().
fraction(State, Checked) ->
    case word(State, Checked) of
        foreign -> keep(rand:uniform_s(State));
        none -> natively(uniform, [], State, Checked);
        Word when element(2, Checked) =/= exsplus -> ?FRACTION(Word);
        Deprecated -> Deprecated * (1.0 / (1 bsl 58))
    end.

-spec uniform(pos_integer()) -> pos_integer().
uniform(N) when is_integer(N) ->
    State = get(rand_seed),
    case is_plug_in(State) of
        true ->
            keep(rand:uniform_s(N, State));
        false when N > ?MAX_WORD ->
            wide(N, State, get(?CHECKED));
        false when N >= 1 ->
            Checked = get(?CHECKED),
            ?UP_TO(N, State, Checked, natively(uniform, [N], State, Checked));
        false ->
            rand:uniform(N)
    end;
uniform(N) ->
    rand:uniform(N).

%% Tells most plug-ins apart without a second look in the process dictionary.
-spec is_plug_in(term()) -> boolean().
is_plug_in({_, [_ | _]}) -> false;
is_plug_in({_, {[_ | _], _}}) -> false;
is_plug_in({#{type := Alg}, _}) -> Alg =/= exs64;
is_plug_in(_) -> false.

-spec wide(pos_integer(), term(), term()) -> pos_integer().
wide(N, {Handler, _} = State, {Own, foreign}) when Handler =:= Own ->
    keep(rand:uniform_s(N, State));
%% A deprecated generator only scales a float for this.
wide(N, {#{max := Max} = Handler, _} = State, {Own, Alg} = Checked) when
    Handler =:= Own, Alg =:= exsplus orelse N > Max
->
    try float(N) of
        Range -> trunc(fraction(State, Checked) * Range) + 1
    catch
        error:badarg -> on_process(uniform, [N])
    end;
wide(1 bsl 58, State, _) when ?IS_CHEAP(State) ->
    keep(rand:uniform_s(1 bsl 58, State));
wide(N, State, Checked) when N < 1 bsl 192 ->
    natively(uniform, [N], State, Checked);
%% From here the NIF decodes a bignum, which a few words do not repay.
wide(N, {#{bits := 58}, AlgState} = State, _) when N < 1 bsl 384, ?CAN_STEP(AlgState) ->
    keep(rand:uniform_s(N, State));
wide(N, _, _) ->
    on_process(uniform, [N]).

-spec uniform_real() -> float().
uniform_real() ->
    State = get(rand_seed),
    case is_plug_in(State) of
        true -> keep(rand:uniform_real_s(State));
        false -> natively(uniform_real, [], State, get(?CHECKED))
    end.

-spec normal() -> float().
normal() ->
    State = get(rand_seed),
    case is_plug_in(State) of
        true -> keep(rand:normal_s(State));
        false -> natively(normal, [], State, get(?CHECKED))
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

-spec natively(uniform | uniform_real | normal, [pos_integer()], term(), term()) -> number().
natively(Function, Args, State, Checked) ->
    case {State, Checked} of
        {{Handler, _}, {Own, foreign}} when Handler =:= Own ->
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
