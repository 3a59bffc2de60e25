%% @doc OTP's `rand' on a Rust engine: the same numbers from the same seed, the
%% same state terms and the same errors, plus bulk draws, more distributions and
%% skip-ahead. The built-in generators are not cryptographic.
%%
%% A function that draws has two forms. `f(Args)' uses the state in the process
%% dictionary, which it shares with `rand', and seeds it if there is none.
%% `f_s(Args, State)' returns `{Result, NewState}'.
%%
%% ```
%% 1> rand_nif:seed(exsss, 42), rand_nif:list({uniform, 6}, 5).
%% [2,3,1,6,5]
%% 2> rand:seed(exsss, 42), [rand:uniform(6) || _ <- lists:seq(1, 5)].
%% [2,3,1,6,5]
%% '''
-module(rand_nif).

%% As in rand
-export([
    seed/1, seed/2,
    seed_s/1, seed_s/2,
    export_seed/0,
    export_seed_s/1,
    uniform/0, uniform/1,
    uniform_s/1, uniform_s/2,
    uniform_real/0,
    uniform_real_s/1,
    normal/0, normal/2,
    normal_s/1, normal_s/3,
    bytes/1,
    bytes_s/2,
    shuffle/1,
    shuffle_s/2,
    jump/0, jump/1,
    exsp_next/1,
    exsp_jump/1,
    splitmix64_next/1,
    mwc59/1,
    mwc59_value32/1,
    mwc59_value/1,
    mwc59_float/1,
    mwc59_seed/0, mwc59_seed/1
]).
%% Beyond rand
-export([
    draw/1,
    draw_s/2,
    list/2,
    list_s/3,
    packed/2,
    packed_s/3,
    sample/2,
    sample_s/3,
    weighted/1,
    advance/1,
    advance_s/2,
    streams/1,
    streams_s/2,
    info/0
]).

-export_type([
    builtin_alg/0,
    alg/0,
    alg_handler/0, alg_handler/1,
    alg_state/0,
    state/0,
    export_state/0,
    seed/0,
    exsplus_state/0,
    exro928_state/0,
    exrop_state/0,
    exs1024_state/0,
    exs64_state/0,
    mwc59_state/0,
    dummy_state/0,
    uint58/0,
    uint64/0,
    splitmix64_state/0,
    dist/0,
    weighted/0,
    vector_path/0
]).

-type builtin_alg() :: rand:builtin_alg().
-type alg() :: rand:alg().
-type alg_handler() :: rand:alg_handler().
%% Written out, because older hosts do not have it.
-type alg_handler(Alg) :: #{
    type := Alg,
    next := fun((alg_state()) -> {non_neg_integer(), alg_state()}),
    atom() => term()
}.
-type alg_state() :: rand:alg_state().
-type state() :: rand:state().
-type export_state() :: rand:export_state().
-type seed() :: rand:seed().
-type exsplus_state() :: rand:exsplus_state().
-type exro928_state() :: rand:exro928_state().
-type exrop_state() :: rand:exrop_state().
-type exs1024_state() :: rand:exs1024_state().
-type exs64_state() :: rand:exs64_state().
-type mwc59_state() :: rand:mwc59_state().
-type dummy_state() :: rand:dummy_state().
-type uint58() :: rand:uint58().
-type uint64() :: rand:uint64().
-type splitmix64_state() :: rand:splitmix64_state().

-type dist() ::
    uniform
    | {uniform, N :: pos_integer()}
    | uniform_real
    | normal
    | {normal, Mean :: number(), Variance :: number()}
    | portable_normal
    | {portable_normal, Mean :: number(), Variance :: number()}
    | {uniform_int, Low :: number(), High :: number()}
    | {uniform_float, Low :: number(), High :: number()}
    | {exponential, Rate :: number()}
    | {log_normal, Mean :: number(), Variance :: number()}
    | {gamma, Shape :: number(), Scale :: number()}
    | {beta, A :: number(), B :: number()}
    | {chi_squared, K :: number()}
    | {student_t, Df :: number()}
    | {cauchy, Median :: number(), Scale :: number()}
    | {pareto, Scale :: number(), Shape :: number()}
    | {weibull, Scale :: number(), Shape :: number()}
    | {triangular, Min :: number(), Mode :: number(), Max :: number()}
    | {bernoulli, P :: number()}
    | {poisson, Mean :: number()}
    | {binomial, N :: number(), P :: number()}
    | {geometric, P :: number()}
    | {hypergeometric, Population :: number(), Successes :: number(), Draws :: number()}
    | {zipf, N :: number(), S :: number()}
    | weighted().
-type weighted() :: {weighted, Format :: pos_integer(), Table :: binary()}.
-type vector_path() :: avx512 | avx2 | portable.

-include("rand_nif_internal.hrl").
-include("rand_nif_step.hrl").
-compile({inline, [current/0, store/1, keep/1]}).

%% rand's states are improper lists, and it calls exsp's opaque.
-dialyzer([no_improper_lists, {nowarn_function, [exsp_next/1, exsp_jump/1]}]).

%% A number on which float arithmetic cannot fail.
-define(IS_PLAIN(X),
    (is_float(X) orelse (is_integer(X) andalso X =< ?MAX_58 andalso X >= -?MAX_58))
).

%%% Seeding

%% @doc Seeds the process as {@link seed_s/1} does, and returns the state.
%% ```
%% 1> rand_nif:seed({exsss, [1|2]}), rand:export_seed().
%% {exsss,[1|2]}
%% '''
-spec seed(builtin_alg() | default | state() | export_state()) -> state().
seed(AlgOrState) ->
    store(rand_nif_mirror:seed_s(AlgOrState)).

%% @doc Seeds the process as {@link seed_s/2} does, and returns the state.
%% ```
%% 1> rand_nif:seed(exro928ss, 123456789), rand_nif:uniform().
%% 0.48303622772415256
%% '''
-spec seed(builtin_alg() | default, seed()) -> state().
seed(Alg, Seed) ->
    store(quick_seed(Alg, Seed)).

%% @doc Makes a state from an exported one, or, given only an algorithm, from a
%% seed that differs with every call.
%% ```
%% 1> rand_nif:seed_s(exsss) =:= rand_nif:seed_s(exsss).
%% false
%% '''
-spec seed_s(builtin_alg() | default | state() | export_state()) -> state().
seed_s({Handler, _} = State) when is_map(Handler) ->
    State;
seed_s(AlgOrExported) ->
    rand_nif_mirror:seed_s(AlgOrExported).

%% @doc Makes a state from an integer, a tuple of three integers, or a list of
%% the state's own words.
%% ```
%% 1> rand_nif:seed_s(exsss, {1, 2, 3}) =:= rand:seed_s(exsss, {1, 2, 3}).
%% true
%% '''
-spec seed_s(builtin_alg() | default, seed()) -> state().
seed_s(Alg, Seed) ->
    quick_seed(Alg, Seed).

%% @doc The process's state as {@link export_seed_s/1} gives it, or `undefined'.
%% ```
%% 1> rand_nif:seed(exrop, [1, 2]), rand_nif:export_seed().
%% {exrop,[1|2]}
%% '''
-spec export_seed() -> export_state() | undefined.
export_seed() ->
    case get(rand_seed) of
        {#{type := Alg}, AlgState} -> {Alg, AlgState};
        _ -> undefined
    end.

%% @doc A state without its funs, fit to store and to read on another OTP release.
%% ```
%% 1> rand_nif:export_seed_s(rand_nif:seed_s(exsss, 42)).
%% {exsss,[132629853624823445|67522330609774851]}
%% '''
-spec export_seed_s(state()) -> export_state().
export_seed_s({#{type := Alg}, AlgState}) ->
    {Alg, AlgState};
export_seed_s(Other) ->
    rand_nif_error:raise(function_clause, bad_state, export_seed_s, [Other]).

%%% Single draws

%% @doc A float X with `0.0 =< X < 1.0', a multiple of 2^-53.
%% ```
%% 1> rand_nif:seed(exsss, 42), rand_nif:uniform().
%% 0.3672301478324621
%% '''
-spec uniform() -> float().
uniform() ->
    keep(quick_uniform(current())).

%% @doc An integer from 1 to `N', which may be of any size.
%% ```
%% 1> rand_nif:seed(exsss, 42), rand_nif:uniform(100).
%% 94
%% '''
-spec uniform(pos_integer()) -> pos_integer().
uniform(N) ->
    keep(quick_uniform(N, current())).

%% @doc {@link uniform/0} on a given state.
%% ```
%% 1> element(1, rand_nif:uniform_s(rand_nif:seed_s(exs1024s, 42))).
%% 0.7076122897460778
%% '''
-spec uniform_s(state()) -> {float(), state()}.
uniform_s(State) ->
    quick_uniform(State).

%% @doc {@link uniform/1} on a given state.
%% ```
%% 1> element(1, rand_nif:uniform_s(1 bsl 100, rand_nif:seed_s(exsss, 42))).
%% 1007742103813162524825312912607
%% '''
-spec uniform_s(pos_integer(), state()) -> {pos_integer(), state()}.
uniform_s(N, State) ->
    quick_uniform(N, State).

%% @doc A float X with `0.0 < X < 1.0' and 53 random bits however small it is,
%% so that `1 / X' and `math:log(X)' are safe. Raises `zero_seed' on an all-zero
%% state, where `rand' never returns.
%% ```
%% 1> rand_nif:seed(exsss, 42), rand_nif:uniform_real().
%% 0.36723014783246216
%% '''
-spec uniform_real() -> float().
uniform_real() ->
    keep(quick_uniform_real(current())).

%% @doc {@link uniform_real/0} on a given state.
%% ```
%% 1> element(1, rand_nif:uniform_real_s(rand_nif:seed_s(exsp, 42))).
%% 0.0069907282017194735
%% '''
-spec uniform_real_s(state()) -> {float(), state()}.
uniform_real_s(State) ->
    quick_uniform_real(State).

%% @doc A float from the standard normal distribution. Like `rand''s, it rests on
%% the platform's `exp' and `log'; the distribution `portable_normal' does not.
%% ```
%% 1> rand_nif:seed(exsss, 4711), rand_nif:normal().
%% 0.5235119324419965
%% '''
-spec normal() -> float().
normal() ->
    keep(quick_normal(current())).

%% @doc A float from the normal distribution with that mean and variance.
%% ```
%% 1> rand_nif:seed(exsss, 4711), rand_nif:normal(-3, 0.5).
%% -2.6298211625381906
%% '''
-spec normal(Mean :: number(), Variance :: number()) -> float().
normal(Mean, Variance) when ?IS_PLAIN(Mean), ?IS_PLAIN(Variance), Variance >= 0 ->
    Mean + math:sqrt(Variance) * normal();
normal(Mean, Variance) ->
    rand_nif_mirror:scale(fun normal/0, normal, [Mean, Variance]).

%% @doc {@link normal/0} on a given state.
%% ```
%% 1> element(1, rand_nif:normal_s(rand_nif:seed_s(exsss, 4711))).
%% 0.5235119324419965
%% '''
-spec normal_s(state()) -> {float(), state()}.
normal_s(State) ->
    quick_normal(State).

%% @doc {@link normal/2} on a given state.
%% ```
%% 1> element(1, rand_nif:normal_s(-3, 0.5, rand_nif:seed_s(exsss, 4711))).
%% -2.6298211625381906
%% '''
-spec normal_s(Mean :: number(), Variance :: number(), state()) -> {float(), state()}.
normal_s(Mean, Variance, State) when ?IS_PLAIN(Mean), ?IS_PLAIN(Variance), Variance >= 0 ->
    {X, NewState} = normal_s(State),
    {Mean + math:sqrt(Variance) * X, NewState};
normal_s(Mean, Variance, State) when Variance >= 0 ->
    {X, NewState} = normal_s(State),
    {rand_nif_mirror:scale(fun() -> X end, normal_s, [Mean, Variance, State]), NewState};
normal_s(Mean, Variance, State) ->
    rand_nif_error:raise(function_clause, bad_variance, normal_s, [Mean, Variance, State]).

%% @doc `Size' random bytes.
%% ```
%% 1> rand_nif:seed(exsss, 42), rand_nif:bytes(4).
%% <<120,11,46,12>>
%% '''
-spec bytes(Size :: non_neg_integer()) -> binary().
bytes(Size) ->
    keep(rand_nif_mirror:bytes_s(Size, current())).

%% @doc {@link bytes/1} on a given state.
%% ```
%% 1> element(1, rand_nif:bytes_s(4, rand_nif:seed_s(exsss, 42))).
%% <<120,11,46,12>>
%% '''
-spec bytes_s(Size :: non_neg_integer(), state()) -> {binary(), state()}.
bytes_s(Size, State) ->
    rand_nif_mirror:bytes_s(Size, State).

%%% Distributions

%% @doc One value from a distribution. A bad parameter raises `badarg', and a
%% value that is not finite raises `badarith'.
%% ```
%% 1> rand_nif:seed(exsss, 42), rand_nif:draw({poisson, 30}).
%% 28
%% '''
-spec draw(dist()) -> number().
draw(Dist) ->
    keep(draw_s(Dist, current())).

%% @doc {@link draw/1} on a given state.
%% ```
%% 1> element(1, rand_nif:draw_s({exponential, 2}, rand_nif:seed_s(exsss, 42))).
%% 0.32548180500077195
%% '''
-spec draw_s(dist(), state()) -> {number(), state()}.
draw_s(uniform, {#{}, _} = State) -> uniform_s(State);
draw_s({uniform, N}, {#{}, _} = State) when is_integer(N), N >= 1 -> uniform_s(N, State);
draw_s(uniform_real, {#{}, _} = State) -> uniform_real_s(State);
draw_s(normal, {#{}, _} = State) -> normal_s(State);
draw_s(Dist, State) -> rand_nif_dist:draw_s(Dist, State).

%% @doc The values of `Count' calls of {@link draw/1}.
%% ```
%% 1> rand_nif:seed(exsss, 42), rand_nif:list({binomial, 10, 0.5}, 4).
%% [4,1,7,6]
%% '''
-spec list(dist(), Count :: non_neg_integer()) -> [number()].
list(Dist, Count) ->
    keep(rand_nif_dist:list_s(Dist, Count, current())).

%% @doc {@link list/2} on a given state.
%% ```
%% 1> element(1, rand_nif:list_s({uniform_int, -5, 5}, 4, rand_nif:seed_s(exsss, 42))).
%% [-1,2,0,-5]
%% '''
-spec list_s(dist(), Count :: non_neg_integer(), state()) -> {[number()], state()}.
list_s(Dist, Count, State) ->
    rand_nif_dist:list_s(Dist, Count, State).

%% @doc The values of {@link list/2} in a binary, each as `X:64/float-little' or
%% `X:64/signed-little'. This is the fastest way to draw.
%% ```
%% 1> rand_nif:seed(exsss, 42), [X || <<X:64/float-little>> <= rand_nif:packed(uniform, 2)].
%% [0.3672301478324621,0.899364294071664]
%% '''
-spec packed(dist(), Count :: non_neg_integer()) -> binary().
packed(Dist, Count) ->
    keep(rand_nif_dist:packed_s(Dist, Count, current())).

%% @doc {@link packed/2} on a given state.
%% ```
%% 1> element(1, rand_nif:packed_s({uniform, 6}, 1, rand_nif:seed_s(exsss, 42))).
%% <<2,0,0,0,0,0,0,0>>
%% '''
-spec packed_s(dist(), Count :: non_neg_integer(), state()) -> {binary(), state()}.
packed_s(Dist, Count, State) ->
    rand_nif_dist:packed_s(Dist, Count, State).

%%% Choosing

%% @doc The elements in a random order: that of OTP 29's `rand:shuffle/1', on
%% every host.
%% ```
%% 1> rand_nif:seed(exsss, 42), rand_nif:shuffle([a, b, c, d, e]).
%% [b,c,a,e,d]
%% '''
-spec shuffle([Element]) -> [Element].
shuffle(List) ->
    keep(shuffle_s(List, current())).

%% @doc {@link shuffle/1} on a given state.
%% ```
%% 1> element(1, rand_nif:shuffle_s([1, 2, 3], rand_nif:seed_s(exsss, 42))).
%% [1,2,3]
%% '''
-spec shuffle_s([Element], state()) -> {[Element], state()}.
shuffle_s([_, _ | Rest] = List, {Handler, AlgState} = State) when
    (Rest =:= [] orelse tl(Rest) =:= []), ?CAN_STEP(AlgState)
->
    case Handler of
        #{bits := 58, next := Next, weak_low_bits := 1} ->
            rand_nif_shuffle:few(List, Handler, AlgState, {Next, 1, 57});
        #{bits := 58, next := Next} when not is_map_key(weak_low_bits, Handler) ->
            rand_nif_shuffle:few(List, Handler, AlgState, {Next, 0, 58});
        #{max := ?MAX_58, next := Next} when not is_map_key(bits, Handler) ->
            rand_nif_shuffle:few(List, Handler, AlgState, {Next, 2, 56});
        _ ->
            rand_nif_choose:shuffle_s(List, State)
    end;
shuffle_s(List, {#{next := _} = Handler, _} = State) when
    (List =:= [] orelse tl(List) =:= []),
    (is_map_key(bits, Handler) orelse is_map_key(max, Handler))
->
    {List, State};
shuffle_s(List, State) ->
    rand_nif_choose:shuffle_s(List, State).

%% @doc `K' elements without replacement, every ordered choice being equally likely.
%% ```
%% 1> rand_nif:seed(exsss, 42), rand_nif:sample(3, lists:seq(1, 49)).
%% [41,16,23]
%% '''
-spec sample(K :: non_neg_integer(), [Element]) -> [Element].
sample(K, List) ->
    keep(rand_nif_choose:sample_s(K, List, current())).

%% @doc {@link sample/2} on a given state.
%% ```
%% 1> element(1, rand_nif:sample_s(2, [a, b, c, d], rand_nif:seed_s(exsss, 42))).
%% [b,d]
%% '''
-spec sample_s(K :: non_neg_integer(), [Element], state()) -> {[Element], state()}.
sample_s(K, List, State) ->
    rand_nif_choose:sample_s(K, List, State).

%% @doc A distribution of the 1-based positions in `Weights', each drawn in
%% proportion to its weight. Preparing is O(n) and a draw O(1). The result is a
%% plain term that can be stored or sent.
%% ```
%% 1> rand_nif:seed(exsss, 42), rand_nif:list(rand_nif:weighted([1, 0, 2.5]), 8).
%% [3,3,1,3,3,3,3,3]
%% '''
-spec weighted(Weights :: [number(), ...]) -> weighted().
weighted(Weights) ->
    rand_nif_choose:weighted(Weights).

%%% Positioning

%% @doc Applies {@link jump/1} to the process's state, and returns the new state.
%% ```
%% 1> S = rand_nif:seed(exsss, 42), rand_nif:jump() =:= rand:jump(S).
%% true
%% '''
-spec jump() -> state().
jump() ->
    store(rand_nif_position:jump(current())).

%% @doc The state 2^64 steps on, or 2^512 for the 16-word generators. Raises
%% `not_implemented' for `exs64'.
%% ```
%% 1> S = rand_nif:seed_s(exsss, 42), rand_nif:jump(S) =:= rand_nif:advance_s(1 bsl 64, S).
%% true
%% '''
-spec jump(state()) -> state().
jump(State) ->
    rand_nif_position:jump(State).

%% @doc Applies {@link advance_s/2} to the process's state, and returns the new state.
%% ```
%% 1> X = rand_nif:uniform(), rand_nif:advance(-1), rand_nif:uniform() =:= X.
%% true
%% '''
-spec advance(Steps :: integer()) -> state().
advance(Steps) ->
    store(rand_nif_position:advance_s(Steps, current())).

%% @doc The state `Steps' raw steps on, or back if negative, in O(log Steps).
%% {@link uniform/0} takes exactly one step; other draws can take more.
%% ```
%% 1> S = rand_nif:seed_s(exsss, 42), {_, After} = rand_nif:list_s(uniform, 1000, S).
%% 2> rand_nif:advance_s(1000, S) =:= After.
%% true
%% '''
-spec advance_s(Steps :: integer(), state()) -> state().
advance_s(Steps, State) ->
    rand_nif_position:advance_s(Steps, State).

%% @doc {@link streams_s/2} on the process's state, which ends `K' jumps on.
%% ```
%% 1> S = rand_nif:seed(exsss, 42), rand_nif:streams(2) =:= [S, rand:jump(S)].
%% true
%% '''
-spec streams(K :: non_neg_integer()) -> [state()].
streams(K) ->
    keep(rand_nif_position:streams_s(K, current())).

%% @doc `K' states one jump apart, for parallel work, the first being `State';
%% and the state `K' jumps on.
%%
%% Do not split one of them again with `streams' or `jump': its second stream
%% would be its next sibling. To nest, use {@link advance_s/2} with a smaller
%% stride, such as 2^48, which makes 65,536 streams inside one of `exsss'.
%% ```
%% 1> {[Child, _], _} = rand_nif:streams_s(2, rand_nif:seed_s(exsss, 42)).
%% 2> length([rand_nif:advance_s(I bsl 48, Child) || I <- lists:seq(0, 9)]).
%% 10
%% '''
-spec streams_s(K :: non_neg_integer(), state()) -> {[state()], state()}.
streams_s(K, State) ->
    rand_nif_position:streams_s(K, State).

%%% The niche generators

%% @doc One step of `exsp', without a handler: a 58-bit integer and the new state.
%% ```
%% 1> {_, S} = rand_nif:seed_s(exsp, [1, 2]), rand_nif:exsp_next(S).
%% {16785413,[2|16785411]}
%% '''
-spec exsp_next(exsplus_state()) -> {uint58(), exsplus_state()}.
exsp_next([A | B]) when is_integer(A), is_integer(B) ->
    First = ?LOW(58, A),
    Second = ?LOW(58, B),
    NewAlgState = ?XORSHIFT116(First, Second),
    {?LOW(58, Second + tl(NewAlgState)), NewAlgState};
exsp_next(Other) ->
    rand_nif_mirror:as_rand(exsp_next, [Other], bad_exsp_state).

%% @doc {@link jump/1} for a state of {@link exsp_next/1}.
%% ```
%% 1> {_, S} = rand_nif:seed_s(exsp, [1, 2]), rand_nif:exsp_jump(S).
%% [62857607239118635|99818531232796752]
%% '''
-spec exsp_jump(exsplus_state()) -> exsplus_state().
exsp_jump(AlgState) ->
    case rand_nif_native:jump(exsp, AlgState) of
        {ok, NewAlgState} -> NewAlgState;
        _ -> rand_nif_mirror:as_rand(exsp_jump, [AlgState], bad_exsp_state)
    end.

%% @doc One step of SplitMix64, from any integer: a 64-bit integer and the new state.
%% ```
%% 1> rand_nif:splitmix64_next(0).
%% {16294208416658607535,11400714819323198485}
%% '''
-spec splitmix64_next(integer()) -> {uint64(), splitmix64_state()}.
splitmix64_next(AlgState) ->
    case rand_nif_native:splitmix64_next(AlgState) of
        {_, _} = Result -> Result;
        _ -> rand_nif_mirror:as_rand(splitmix64_next, [AlgState], bad_integer)
    end.

%% @doc One step of MWC59, the quickest generator for single draws. Read the new
%% state with {@link mwc59_value32/1}, {@link mwc59_value/1} or {@link mwc59_float/1}.
%% ```
%% 1> rand_nif:mwc59(1).
%% 133850370
%% '''
-spec mwc59(mwc59_state()) -> mwc59_state().
mwc59(State) when ?IS_MWC59(State) ->
    ?LOW(32, State) * ?MWC59_MULTIPLIER + (State bsr 32);
mwc59(Other) ->
    rand_nif_error:raise(function_clause, bad_mwc59_state, mwc59, [Other]).

%% @doc A 32-bit integer from an MWC59 state.
%% ```
%% 1> rand_nif:mwc59_value32(rand_nif:mwc59_seed(42)).
%% 3128376436
%% '''
-spec mwc59_value32(mwc59_state()) -> 0..4294967295.
mwc59_value32(State) when ?IS_MWC59(State) ->
    ?LOW(32, State) bxor (?LOW(24, State) bsl 8);
mwc59_value32(Other) ->
    rand_nif_error:raise(function_clause, bad_mwc59_state, mwc59_value32, [Other]).

%% @doc A 59-bit integer from an MWC59 state.
%% ```
%% 1> rand_nif:mwc59_value(rand_nif:mwc59_seed(42)).
%% 219051391447715636
%% '''
-spec mwc59_value(mwc59_state()) -> 0..576460752303423487.
mwc59_value(State) when ?IS_MWC59(State) ->
    mwc59_scramble(State);
mwc59_value(Other) ->
    rand_nif_error:raise(function_clause, bad_mwc59_state, mwc59_value, [Other]).

%% @doc A float X with `0.0 =< X < 1.0' from an MWC59 state.
%% ```
%% 1> rand_nif:mwc59_float(rand_nif:mwc59_seed(42)).
%% 0.31958983614320013
%% '''
-spec mwc59_float(mwc59_state()) -> float().
mwc59_float(State) when ?IS_MWC59(State) ->
    ?LOW(53, mwc59_scramble(State)) * ?TWO_TO_MINUS_53;
mwc59_float(Other) ->
    rand_nif_error:raise(function_clause, bad_mwc59_state, mwc59_float, [Other]).

%% @doc An MWC59 state that differs with every call.
%% ```
%% 1> rand_nif:mwc59_seed() =:= rand_nif:mwc59_seed().
%% false
%% '''
-spec mwc59_seed() -> mwc59_state().
mwc59_seed() ->
    rand_nif_native:mwc59_seed().

%% @doc An MWC59 state from an integer of up to 58 bits.
%% ```
%% 1> rand_nif:mwc59_seed(42).
%% 246879073211467892
%% '''
-spec mwc59_seed(uint58()) -> mwc59_state().
mwc59_seed(Seed) ->
    case rand_nif_native:mwc59_seed(Seed) of
        State when is_integer(State) -> State;
        _ -> rand_nif_error:raise(function_clause, bad_mwc59_seed, mwc59_seed, [Seed])
    end.

%%% About

%% @doc The library's version, the vector path in use, and the paths that the
%% CPU has. The environment variable `RAND_NIF_VECTOR_PATH' can force a path.
%% ```
%% 1> #{vector_path := Path, vector_paths := Paths} = rand_nif:info(), lists:member(Path, Paths).
%% true
%% '''
-spec info() ->
    #{version := binary(), vector_path := vector_path(), vector_paths := [vector_path()]}.
info() ->
    rand_nif_native:info().

%%% The process dictionary

-spec current() -> state().
current() ->
    case get(rand_seed) of
        undefined -> seed(default);
        State -> State
    end.

-spec store(state()) -> state().
store(State) ->
    _ = put(rand_seed, State),
    State.

-spec keep({Value, state()}) -> Value.
keep({Value, State}) ->
    _ = put(rand_seed, State),
    Value.
