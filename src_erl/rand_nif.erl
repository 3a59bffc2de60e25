%% @doc OTP's `rand' on a Rust engine: the same numbers from the same seed, the
%% same state terms and the same errors, plus choosing, bulk draws, more
%% distributions and splitting. The built-in generators are not cryptographic.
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
    packed/2, packed/3,
    packed_s/3, packed_s/4,
    choice/1,
    choice_s/2,
    chance/1,
    chance_s/2,
    string/2,
    string_s/3,
    secure_string/2,
    permutation/1,
    permutation_s/2,
    sample/2,
    sample_s/3,
    rows/2,
    packed_sample/2, packed_sample/3,
    packed_sample_s/3, packed_sample_s/4,
    packed_shuffle/1, packed_shuffle/2,
    packed_shuffle_s/2, packed_shuffle_s/3,
    stratified/2,
    logits/1, logits/2,
    weighted/1, weighted/2,
    weighted_choice/1, weighted_choice/2,
    weighted_choice_s/2, weighted_choice_s/3,
    advance/1,
    advance_s/2,
    streams/1,
    streams_s/2,
    split/0,
    split_s/1,
    derive/1,
    derive_s/2,
    state/1,
    with_state/2,
    with_seed/2,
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
    weights/0,
    population/0,
    rows/0,
    logits/0,
    logit_options/0,
    stratified/0,
    vector/0,
    alphabet/0,
    key/0,
    packed_type/0,
    vector_path/0
]).

-type builtin_alg() :: rand:builtin_alg().
-type alg() :: rand:alg().
-type alg_handler() :: rand:alg_handler().
-type alg_handler(Alg) :: #{
    type := Alg,
    next := fun((alg_state()) -> {non_neg_integer(), alg_state()}),
    atom() => term()
}.
%% Written out, because older hosts do not have it.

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

-include("rand_nif_families.hrl").

-type dist() :: base_dist() | of_vector().
%% Dialyzer tells only 13 tags of pairs apart. So the specs take the two halves one by one, and
%% a misspelt family is still found.
-type base_dist() ::
    family()
    | {choice, population()}
    | weighted()
    | {repeat, N :: non_neg_integer(), dist()}
    | {sample, K :: non_neg_integer(), population()}
    | {quantile, Q :: number(), vector()}.
-type of_vector() ::
    {running_sum | running_product | sum | min | max | mean | variance | median, vector()}.
-type vector() ::
    {repeat, N :: non_neg_integer(), dist()}
    | {sample, K :: non_neg_integer(), population()}
    | {running_sum | running_product, vector()}.
-type parameter() ::
    number()
    | infinity
    | neg_infinity
    | {each, [number() | infinity | neg_infinity] | rows()}
    | {each, binary(), packed_type()}.
%% `each' is for `list' and `packed'.

-type numbers() :: number() | [number()] | [[number()]] | rows().
-type weighted() ::
    {weighted, Format :: pos_integer(), Table :: binary()}
    | {weighted, Format :: pos_integer(), Table :: binary(), Items :: population()}.
-type weights() :: [number(), ...] | [{term(), number()}, ...] | #{term() => number()} | rows() | logits().
-opaque logits() :: rand_nif_logits:logits().
-type logit_options() :: #{logit_option() => number()} | [{logit_option(), number()}].
-type logit_option() :: temperature | top_k | top_p | min_p.
-opaque stratified() :: rand_nif_strata:stratified().
-type population() :: list() | tuple() | non_neg_integer() | range() | rows() | stratified().
-opaque rows() :: rand_nif_population:rows().
%% From {@link rows/2}.

-type range() :: #{'__struct__' := range_module(), atom() => term()}.
-type range_module() :: 'Elixir.Range'.
%% A type of its own, as ExDoc cannot print a struct in an Erlang type.

-type alphabet() ::
    digits | hex | alphanumeric | url_safe | binary() | range() | [char() | binary() | range()].
%% A binary in the list is one character.

-type key() :: integer() | binary() | atom() | tuple() | [key()].
%% A tuple's elements are keys too.

-type packed_type() ::
    f16
    | bf16
    | f32
    | f64
    | s8
    | s16
    | s32
    | s64
    | u8
    | u16
    | u32
    | u64
    | {f, 16 | 32 | 64}
    | {bf, 16}
    | {s | u, 8 | 16 | 32 | 64}.
%% The tuples are as Nx writes them.

-type vector_path() :: avx512 | avx2 | sse4 | neon | portable.

-import(rand_nif_packed_type, [named/1]).

-compile({inline, [mwc59_scramble/1, current/0]}).

-define(MWC59_MULTIPLIER, 16#7fa6502).
-define(IS_MWC59(X), is_integer(X), 1 =< X, X =< (?MWC59_MULTIPLIER bsl 32) - 2).

-define(IS_NARROW(Low, High), is_integer(Low), is_integer(High), Low =< High, High - Low < ?MAX_WORD).

%% Evaluates Call, and raises what it fails with as an error of rand_nif:Function(Args).
-define(AS(Function, Args, Call),
    try
        Call
    catch
        throw:{rand_nif_error, Failure} -> rand_nif_error:raise(Failure, Function, Args)
    end
).

-include("draws/rand_nif_quick.hrl").

%%% Seeding

%% @doc Seeds the process as {@link seed_s/1} does, and returns the state.
%% ```
%% 1> rand_nif:seed({exsss, [1|2]}), rand:export_seed().
%% {exsss,[1|2]}
%% '''
-spec seed(builtin_alg() | default | state() | export_state()) -> state().
seed(AlgOrState) ->
    ?AS(seed, [AlgOrState], store(rand_nif_seed:seed_s(AlgOrState))).

%% @doc Seeds the process as {@link seed_s/2} does, and returns the state. Similar
%% tuples can give equal states: for a stream each, use {@link state/1}.
%% ```
%% 1> rand_nif:seed(exro928ss, 123456789), rand_nif:uniform().
%% 0.48303622772415256
%% '''
-spec seed(builtin_alg() | default, seed()) -> state().
seed(Alg, Seed) ->
    ?AS(seed, [Alg, Seed], store(rand_nif_seed:seed_s(Alg, Seed))).

%% @doc Makes a state from an exported one, or, given only an algorithm, from a
%% seed that differs with every call.
%% ```
%% 1> rand_nif:seed_s(exsss) =:= rand_nif:seed_s(exsss).
%% false
%% '''
-spec seed_s(AlgOrState :: builtin_alg() | default | state() | export_state()) -> state().
seed_s(AlgOrState) ->
    ?AS(seed_s, [AlgOrState], rand_nif_seed:seed_s(AlgOrState)).

%% @doc Makes a state from an integer, a tuple of three integers, or a list of
%% the state's own words.
%%
%% Similar tuples can give equal or related states, as in `rand': on `exsss', 10,000
%% seeds `{I, J, 7}' give 128 states. With {@link state/1} they give 10,000.
%% ```
%% 1> rand_nif:seed_s(exsss, {1, 2, 3}) =:= rand:seed_s(exsss, {1, 2, 3}).
%% true
%% '''
-spec seed_s(builtin_alg() | default, seed()) -> state().
seed_s(Alg, Seed) ->
    ?AS(seed_s, [Alg, Seed], rand_nif_seed:seed_s(Alg, Seed)).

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
-spec export_seed_s(State :: state()) -> export_state().
export_seed_s({#{type := Alg}, AlgState}) ->
    {Alg, AlgState};
export_seed_s(Other) ->
    rand_nif_error:raise({function_clause, bad_state}, export_seed_s, [Other]).

%% @doc An `exsss' state that depends on the key alone. For an integer it is
%% `seed_s(exsss, Key)', and for any other key `derive_s(Key, state(0))'.
%% Only the low 64 bits of an integer count: key by a 128-bit id as `<<Id:128>>', by a date
%% as `{Year, Month, Day}', and by a float as `<<X/float>>'.
%% ```
%% 1> element(1, rand_nif:uniform_s(100, rand_nif:state({user, 7}))).
%% 61
%% '''
-spec state(key()) -> state().
state(Key) ->
    ?AS(state, [Key], seeded_by(Key)).

%% @doc Runs `Fun' with `State' as the process's, and returns its result and the state after it.
%% The process then has its own state again, or none if it had none, also if `Fun' raises.
%% ```
%% 1> {Roll, _} = rand_nif:with_state(rand_nif:state(42), fun() -> rand:uniform(100) end), Roll.
%% 94
%% '''
-spec with_state(state(), fun(() -> Result)) -> {Result, state()}.
with_state(State, Fun) ->
    rand_nif_seed:with_state(?AS(with_state, [State, Fun], rand_nif_seed:check_scope(State, Fun)), Fun).

%% @doc The result of {@link with_state/2} on `state(Key)': the same for the same key.
%% ```
%% 1> rand_nif:with_seed({user, 7}, fun() -> rand:uniform(100) end).
%% 61
%% '''
-spec with_seed(key(), fun(() -> Result)) -> Result.
with_seed(Key, Fun) ->
    State = ?AS(with_seed, [Key, Fun], rand_nif_seed:check_scope(seeded_by(Key), Fun)),
    element(1, rand_nif_seed:with_state(State, Fun)).

%%% Single draws

%% @doc A float X with `0.0 =< X < 1.0', a multiple of 2^-53.
%% ```
%% 1> rand_nif:seed(exsss, 42), rand_nif:uniform().
%% 0.3672301478324621
%% '''
-spec uniform() -> float().
uniform() ->
    case quickly(?UNIT, get(rand_seed), process, ?PLAIN) of
        none -> ?AS(uniform, [], keep(rand_nif_as_rand:natively(current())));
        X -> X
    end.

%% @doc An integer from 1 to `N', which may be of any size.
%% ```
%% 1> rand_nif:seed(exsss, 42), rand_nif:uniform(100).
%% 94
%% '''
-spec uniform(pos_integer()) -> pos_integer().
uniform(N) ->
    case if ?IS_SIZE(N) -> quickly({position, N}, get(rand_seed), process, ?PLAIN); true -> none end of
        none -> ?AS(uniform, [N], keep(rand_nif_as_rand:natively(N, current())));
        X -> X
    end.

%% @doc {@link uniform/0} on a given state.
%% ```
%% 1> element(1, rand_nif:uniform_s(rand_nif:seed_s(exs1024s, 42))).
%% 0.7076122897460778
%% '''
-spec uniform_s(state()) -> {float(), state()}.
uniform_s({#{uniform := Uniform}, Words} = State) when ?IS_SOUND(Words) ->
    Uniform(State);
uniform_s(State) ->
    any_uniform_s(State).

%% @doc {@link uniform/1} on a given state.
%% ```
%% 1> element(1, rand_nif:uniform_s(1 bsl 100, rand_nif:seed_s(exsss, 42))).
%% 1007742103813162524825312912607
%% '''
-spec uniform_s(pos_integer(), state()) -> {pos_integer(), state()}.
uniform_s(N, State) when ?IS_SIZE(N) ->
    case State of
        {#{uniform_n := UniformN}, Words} when ?IS_SOUND(Words) -> UniformN(N, State);
        _ -> any_uniform_s(N, State)
    end;
uniform_s(N, State) ->
    ?AS(uniform_s, [N, State], rand_nif_as_rand:wide_s(N, State)).

%% @doc A float X with `0.0 < X < 1.0' and 53 random bits however small it is,
%% so that `1 / X' and `math:log(X)' are safe. Raises `zero_seed' on an all-zero
%% state, where `rand' never returns.
%% ```
%% 1> rand_nif:seed(exsss, 42), rand_nif:uniform_real().
%% 0.36723014783246216
%% '''
-spec uniform_real() -> float().
uniform_real() ->
    case quickly(?UNIT_REAL, get(rand_seed), process, ?PLAIN) of
        none -> ?AS(uniform_real, [], keep(rand_nif_as_rand:uniform_real_s(current())));
        X -> X
    end.

%% @doc {@link uniform_real/0} on a given state.
%% ```
%% 1> element(1, rand_nif:uniform_real_s(rand_nif:seed_s(exsp, 42))).
%% 0.0069907282017194735
%% '''
-spec uniform_real_s(state()) -> {float(), state()}.
uniform_real_s(State) ->
    case quickly(?UNIT_REAL, State, returned, ?PLAIN) of
        none -> any_real_s(State);
        Drawn -> Drawn
    end.

%% @doc A float from the standard normal distribution. Like `rand''s, it rests on
%% the platform's `exp' and `log'; the distribution `portable_normal' does not.
%% ```
%% 1> rand_nif:seed(exsss, 4711), rand_nif:normal().
%% 0.5235119324419965
%% '''
-spec normal() -> float().
normal() ->
    case quick_normal(get(rand_seed), process) of
        none -> ?AS(normal, [], rand_nif_as_rand:normal(current()));
        X -> X
    end.

%% @doc A float from the normal distribution with that mean and variance.
%% ```
%% 1> rand_nif:seed(exsss, 4711), rand_nif:normal(-3, 0.5).
%% -2.6298211625381906
%% '''
-spec normal(Mean :: number(), Variance :: number()) -> float().
normal(Mean, Variance) ->
    ?AS(normal, [Mean, Variance], rand_nif_as_rand:normal(Mean, Variance, current())).

%% @doc {@link normal/0} on a given state.
%% ```
%% 1> element(1, rand_nif:normal_s(rand_nif:seed_s(exsss, 4711))).
%% 0.5235119324419965
%% '''
-spec normal_s(state()) -> {float(), state()}.
normal_s(State) ->
    case quick_normal(State, returned) of
        none -> ?AS(normal_s, [State], rand_nif_as_rand:normal_s(State));
        Drawn -> Drawn
    end.

%% @doc {@link normal/2} on a given state.
%% ```
%% 1> element(1, rand_nif:normal_s(-3, 0.5, rand_nif:seed_s(exsss, 4711))).
%% -2.6298211625381906
%% '''
-spec normal_s(Mean :: number(), Variance :: number(), state()) -> {float(), state()}.
normal_s(Mean, Variance, State) ->
    ?AS(normal_s, [Mean, Variance, State], rand_nif_as_rand:normal_s(Mean, Variance, State)).

%% @doc `Size' random bytes.
%% ```
%% 1> rand_nif:seed(exsss, 42), rand_nif:bytes(4).
%% <<120,11,46,12>>
%% '''
-spec bytes(Size :: non_neg_integer()) -> binary().
bytes(Size) ->
    ?AS(bytes, [Size], keep(rand_nif_as_rand:bytes_s(Size, current()))).

%% @doc {@link bytes/1} on a given state.
%% ```
%% 1> element(1, rand_nif:bytes_s(4, rand_nif:seed_s(exsss, 42))).
%% <<120,11,46,12>>
%% '''
-spec bytes_s(Size :: non_neg_integer(), state()) -> {binary(), state()}.
bytes_s(Size, State) ->
    ?AS(bytes_s, [Size, State], rand_nif_as_rand:bytes_s(Size, State)).

%%% Distributions

%% @doc One value from a distribution. A bad parameter raises `badarg', and a
%% value that is not finite raises `badarith'.
%% ```
%% 1> rand_nif:seed(exsss, 42), rand_nif:draw({poisson, 30}).
%% 28
%% '''
%% A distribution is `{choice, Population}', a term from {@link weighted/1}, or a `family()'.
%%
%% So is a `vector()' of draws: `{repeat, N, Dist}' is what {@link list/2} gives, `{sample, K,
%% Population}' what {@link sample/2} gives, and `running_sum' and `running_product' go along
%% another vector. And so is a statistic of a vector, such as the sum of three dice:
%% ```
%% 1> rand_nif:seed(exsss, 42), rand_nif:draw({sum, {repeat, 3, {uniform, 6}}}).
%% 6
%% '''
-spec draw
    (base_dist()) -> term();
    (of_vector()) -> term().
draw({uniform_int, Low, High} = Dist) when ?IS_NARROW(Low, High) ->
    case quickly({fair, High - Low + 1}, get(rand_seed), process, {plus, Low - 1}) of
        none -> any_draw(Dist);
        Drawn -> Drawn
    end;
draw({uniform, N} = Dist) when ?IS_SIZE(N) ->
    case quickly({position, N}, get(rand_seed), process, ?PLAIN) of
        none -> any_draw(Dist);
        Drawn -> Drawn
    end;
draw(uniform) ->
    case quickly(?UNIT, get(rand_seed), process, ?PLAIN) of
        none -> any_draw(uniform);
        Drawn -> Drawn
    end;
draw(Dist) ->
    any_draw(Dist).

%% @doc {@link draw/1} on a given state.
%% ```
%% 1> element(1, rand_nif:draw_s({exponential, 2}, rand_nif:seed_s(exsss, 42))).
%% 0.32548180500077195
%% '''
-spec draw_s
    (base_dist(), state()) -> {term(), state()};
    (of_vector(), state()) -> {term(), state()}.
draw_s({uniform_int, Low, High} = Dist, State) when ?IS_NARROW(Low, High) ->
    case quickly({fair, High - Low + 1}, State, returned, {plus, Low - 1}) of
        none -> any_draw_s(Dist, State);
        Drawn -> Drawn
    end;
draw_s(Dist, State) ->
    any_draw_s(Dist, State).

%% @doc The values of `Count' calls of {@link draw/1}. A parameter of a family of numbers
%% may be `{each, List}' or `{each, Binary, Type}', with an element for each call.
%% ```
%% 1> rand_nif:seed(exsss, 42), rand_nif:list({binomial, 10, 0.5}, 4).
%% [4,1,7,6]
%% 2> rand_nif:list({binomial, {each, [0, 5, 7]}, 1}, 3).
%% [0,5,7]
%% '''
-spec list
    (base_dist(), Count :: non_neg_integer()) -> list();
    (of_vector(), Count :: non_neg_integer()) -> list().
list(Dist, Count) ->
    ?AS(list, [Dist, Count], keep(rand_nif_distribution:list(Dist, Count, current()))).

%% @doc {@link list/2} on a given state.
%% ```
%% 1> element(1, rand_nif:list_s({uniform_int, -5, 5}, 4, rand_nif:seed_s(exsss, 42))).
%% [-1,2,0,-5]
%% '''
-spec list_s
    (base_dist(), Count :: non_neg_integer(), state()) -> {list(), state()};
    (of_vector(), Count :: non_neg_integer(), state()) -> {list(), state()}.
list_s(Dist, Count, State) ->
    ?AS(list_s, [Dist, Count, State], rand_nif_distribution:list(Dist, Count, State)).

%% @doc The values of {@link list/2} in a binary, each as `X:64/float-little' or
%% `X:64/signed-little'. Vectors lie row by row, and choices from {@link rows/2} keep
%% their own form. This is the fastest way to draw.
%% ```
%% 1> rand_nif:seed(exsss, 42), [X || <<X:64/float-little>> <= rand_nif:packed(uniform, 2)].
%% [0.3672301478324621,0.899364294071664]
%% '''
-spec packed
    (base_dist(), Count :: non_neg_integer()) -> binary();
    (of_vector(), Count :: non_neg_integer()) -> binary().
packed(Dist, Count) ->
    ?AS(packed, [Dist, Count], keep(rand_nif_distribution:packed(Dist, Count, natural, current()))).

%% @doc {@link packed/2} on a given state.
%% ```
%% 1> element(1, rand_nif:packed_s({uniform, 6}, 1, rand_nif:seed_s(exsss, 42))).
%% <<2,0,0,0,0,0,0,0>>
%% '''
-spec packed_s
    (base_dist(), Count :: non_neg_integer(), state()) -> {binary(), state()};
    (of_vector(), Count :: non_neg_integer(), state()) -> {binary(), state()}.
packed_s(Dist, Count, State) ->
    ?AS(packed_s, [Dist, Count, State], rand_nif_distribution:packed(Dist, Count, natural, State)).

%% @doc {@link packed/2} with each number as a little-endian `Type', as Nx names
%% them. A float is the nearest within the distribution's bounds, so an `f32' of
%% `uniform' is never 1.0. A value that does not fit raises `badarith'.
%% ```
%% 1> rand_nif:seed(exsss, 42), rand_nif:packed({uniform_int, 0, 255}, 4, u8).
%% <<61,222,30,149>>
%% '''
-spec packed
    (base_dist(), Count :: non_neg_integer(), packed_type()) -> binary();
    (of_vector(), Count :: non_neg_integer(), packed_type()) -> binary().
packed(Dist, Count, Type) ->
    Args = [Dist, Count, Type],
    ?AS(packed, Args, keep(rand_nif_distribution:packed(Dist, Count, named(Type), current()))).

%% @doc {@link packed/3} on a given state.
%% ```
%% 1> element(1, rand_nif:packed_s({uniform, 6}, 2, s16, rand_nif:seed_s(exsss, 42))).
%% <<2,0,3,0>>
%% '''
-spec packed_s
    (base_dist(), Count :: non_neg_integer(), packed_type(), state()) -> {binary(), state()};
    (of_vector(), Count :: non_neg_integer(), packed_type(), state()) -> {binary(), state()}.
packed_s(Dist, Count, Type, State) ->
    Args = [Dist, Count, Type, State],
    ?AS(packed_s, Args, rand_nif_distribution:packed(Dist, Count, named(Type), State)).

%%% Choosing

%% @doc One element of a population: a list, a tuple, an integer N for 1 to N, an
%% Elixir range, or a term from {@link rows/2} or {@link weighted/1}. It is the element at
%% `uniform(Size)', found in O(1) unless the population is a list.
%%
%% Any tuple is a population, so `{exponential, 2}' or an `array' gives one of its fields:
%% use {@link draw/1} for the first, and `array:to_list/1' on the second. The list of a map or a
%% set is in the VM's order, which can differ between runs: sort it, for a seed to repeat.
%% ```
%% 1> rand_nif:seed(exsss, 42), rand_nif:choice([rock, paper, scissors]).
%% paper
%% '''
-spec choice(population()) -> term().
choice(Tuple) when element(1, Tuple) =/= weighted ->
    case quickly({position, tuple_size(Tuple)}, get(rand_seed), process, ?PLAIN) of
        none -> any_choice(Tuple);
        Position -> element(Position, Tuple)
    end;
choice(List) when length(List) > 0 ->
    case quickly({position, length(List)}, get(rand_seed), process, ?PLAIN) of
        none -> any_choice(List);
        Position -> rand_nif_population:in_list(Position, List)
    end;
choice(Population) ->
    any_choice(Population).

%% @doc {@link choice/1} on a given state.
%% ```
%% 1> element(1, rand_nif:choice_s({heads, tails}, rand_nif:seed_s(exsss, 42))).
%% tails
%% '''
-spec choice_s(population(), state()) -> {term(), state()}.
choice_s(Tuple, State) when element(1, Tuple) =/= weighted ->
    case quickly({position, tuple_size(Tuple)}, State, returned, {element, Tuple}) of
        none -> any_choice_s(Tuple, State);
        Drawn -> Drawn
    end;
choice_s(List, State) when length(List) > 0 ->
    case quickly({position, length(List)}, State, returned, ?PLAIN) of
        none -> any_choice_s(List, State);
        {Position, NewState} -> {rand_nif_population:in_list(Position, List), NewState}
    end;
choice_s(Population, State) ->
    any_choice_s(Population, State).

%% @doc `true' with probability `P': the same as `uniform() < P'.
%% ```
%% 1> rand_nif:seed(exsss, 42), rand_nif:chance(0.5).
%% true
%% '''
-spec chance(P :: number()) -> boolean().
chance(P) ->
    case if is_number(P) -> quickly(?UNIT, get(rand_seed), process, {below, P}); true -> none end of
        none -> ?AS(chance, [P], keep(rand_nif_as_rand:chance_s(P, current())));
        Drawn -> Drawn
    end.

%% @doc {@link chance/1} on a given state.
%% ```
%% 1> element(1, rand_nif:chance_s(0.01, rand_nif:seed_s(exsss, 42))).
%% false
%% '''
-spec chance_s(P :: number(), state()) -> {boolean(), state()}.
chance_s(P, State) ->
    case if is_number(P) -> quickly(?UNIT, State, returned, {below, P}); true -> none end of
        none -> any_chance_s(P, State);
        Drawn -> Drawn
    end.

%% @doc A UTF-8 binary of `Length' code points, each a {@link choice/1} from the
%% alphabet. It is not for secrets: whoever knows the seed, or sees enough values, can
%% predict it. For those, use {@link secure_string/2}.
%%
%% The alphabet `digits' is 0-9; `hex' is 0-9 and a-f; `alphanumeric' is A-Z, a-z and 0-9;
%% and `url_safe' adds `-' and `_' to that.
%% ```
%% 1> rand_nif:seed(exsss, 42), rand_nif:string(<<"0123456789abcdef">>, 8).
%% <<"dee529ff">>
%% '''
-spec string(alphabet(), Length :: non_neg_integer()) -> binary().
string(Alphabet, Length) ->
    ?AS(string, [Alphabet, Length], keep(rand_nif_string:string_s(Alphabet, Length, current()))).

%% @doc {@link string/2} on a given state.
%% ```
%% 1> element(1, rand_nif:string_s("ACGT", 6, rand_nif:seed_s(exsss, 42))).
%% <<"CGGCGC">>
%% '''
-spec string_s(alphabet(), Length :: non_neg_integer(), state()) -> {binary(), state()}.
string_s(Alphabet, Length, State) ->
    ?AS(string_s, [Alphabet, Length, State], rand_nif_string:string_s(Alphabet, Length, State)).

%% @doc A token or a code that nobody can predict: as {@link string/2}, but from the operating
%% system's secure generator. It neither reads nor moves the process's state, so no seed
%% repeats it. It refuses a name spelt as a string, such as `"hex"'. The caller waits until the
%% system has gathered entropy, and gets `low_entropy' if it has no secure generator.
%%
%% It does not go through `crypto', so FIPS mode does not cover it. Where that is required,
%% call {@link string_s/3} on `crypto:rand_seed_s()'.
%% ```
%% 1> byte_size(rand_nif:secure_string(url_safe, 21)).
%% 21
%% '''
-spec secure_string(alphabet(), Length :: non_neg_integer()) -> binary().
secure_string(Alphabet, Length) ->
    ?AS(secure_string, [Alphabet, Length], rand_nif_string:secure(Alphabet, Length)).

%% @doc The elements in a random order: that of OTP 29's `rand:shuffle/1', on
%% every host.
%% ```
%% 1> rand_nif:seed(exsss, 42), rand_nif:shuffle([a, b, c, d, e]).
%% [b,c,a,e,d]
%% '''
-spec shuffle([Element]) -> [Element].
shuffle(List) ->
    ?AS(shuffle, [List], keep(rand_nif_shuffle:shuffle_s(List, current()))).

%% @doc {@link shuffle/1} on a given state.
%% ```
%% 1> element(1, rand_nif:shuffle_s([1, 2, 3], rand_nif:seed_s(exsss, 42))).
%% [1,2,3]
%% '''
-spec shuffle_s([Element], state()) -> {[Element], state()}.
shuffle_s(List, State) ->
    ?AS(shuffle_s, [List, State], rand_nif_shuffle:shuffle_s(List, State)).

%% @doc 1 to `N' in a random order: {@link shuffle/1} of `lists:seq(1, N)'.
%% ```
%% 1> rand_nif:seed(exsss, 42), rand_nif:permutation(5).
%% [2,3,1,5,4]
%% '''
-spec permutation(N :: non_neg_integer()) -> [pos_integer()].
permutation(N) ->
    ?AS(permutation, [N], keep(rand_nif_shuffle:permutation_s(N, current()))).

%% @doc {@link permutation/1} on a given state.
%% ```
%% 1> element(1, rand_nif:permutation_s(4, rand_nif:seed_s(exsss, 42))).
%% [2,3,1,4]
%% '''
-spec permutation_s(N :: non_neg_integer(), state()) -> {[pos_integer()], state()}.
permutation_s(N, State) ->
    ?AS(permutation_s, [N, State], rand_nif_shuffle:permutation_s(N, State)).

%% @doc The elements at `K' different positions of a population, every ordered choice
%% being equally likely. This is O(K) unless the population is a list. From a
%% {@link weighted/1} term, each next item comes in proportion to its weight among those left.
%% ```
%% 1> rand_nif:seed(exsss, 42), rand_nif:sample(3, 49).
%% [41,16,23]
%% '''
-spec sample(K :: non_neg_integer(), population()) -> list().
sample(K, Population) ->
    case K =:= 2 andalso rand_nif_choice:pair(Population, get(rand_seed)) of
        {_, _} = Drawn -> keep(Drawn);
        _ -> ?AS(sample, [K, Population], keep(rand_nif_choice:sample(K, Population, list, current())))
    end.

%% @doc {@link sample/2} on a given state.
%% ```
%% 1> element(1, rand_nif:sample_s(2, [a, b, c, d], rand_nif:seed_s(exsss, 42))).
%% [b,d]
%% '''
-spec sample_s(K :: non_neg_integer(), population(), state()) -> {list(), state()}.
sample_s(K, Population, State) ->
    case K =:= 2 andalso rand_nif_choice:pair(Population, State) of
        {_, _} = Drawn -> Drawn;
        _ -> ?AS(sample_s, [K, Population, State], rand_nif_choice:sample(K, Population, list, State))
    end.

%% @doc A distribution of items, each drawn in proportion to its weight; from bare
%% weights, of their 1-based positions. A map counts in the order of its keys.
%% Preparing is O(n) and a draw O(1). The result is a plain term that can be stored or sent.
%% ```
%% 1> rand_nif:seed(exsss, 42), rand_nif:list(rand_nif:weighted([1, 0, 2.5]), 8).
%% [3,3,1,3,3,3,3,3]
%% 2> rand_nif:choice(rand_nif:weighted(#{common => 9, rare => 1})).
%% common
%% '''
-spec weighted(weights()) -> weighted().
weighted(Weights) ->
    ?AS(weighted, [Weights], rand_nif_weights:table(Weights)).

%% @doc One pick by weight, with no table to prepare. It takes what {@link weighted/1} takes, and
%% is for weights that change: from the second pick or so, a table is quicker.
%%
%% It takes one {@link uniform/0}, U, and gives the first item whose running sum exceeds U times the
%% total. A zero weight is never picked, and huge weights do not overflow. A map is sorted on each
%% call, so a list is much quicker.
%% ```
%% 1> rand_nif:seed(exsss, 42), rand_nif:weighted_choice([{birth, 0.5}, {death, 1.5}]).
%% death
%% '''
-spec weighted_choice(weights()) -> term().
weighted_choice(Weights) ->
    ?AS(weighted_choice, [Weights], keep(rand_nif_weights:choice_s(Weights, current()))).

%% @doc {@link weighted_choice/1} on a given state.
%% ```
%% 1> Weights = rand_nif:rows(<<2, 0, 1>>, u8).
%% 2> element(1, rand_nif:weighted_choice_s(Weights, rand_nif:seed_s(exsss, 42))).
%% 1
%% '''
-spec weighted_choice_s(weights(), state()) -> {term(), state()}.
weighted_choice_s(Weights, State) ->
    ?AS(weighted_choice_s, [Weights, State], rand_nif_weights:choice_s(Weights, State)).

%% @doc {@link weighted/1} for the elements of a population, with one bare weight each. Rows and
%% ranges are not listed, and rows stay rows in {@link packed/2}.
%% ```
%% 1> rand_nif:seed(exsss, 42), rand_nif:list(rand_nif:weighted([a, b, c], [1, 0, 2.5]), 3).
%% [c,c,a]
%% '''
-spec weighted(Items :: population(), weights()) -> weighted().
weighted(Items, Weights) ->
    ?AS(weighted, [Items, Weights], rand_nif_weights:table(Items, Weights)).

%% @doc The element of a population at the position that {@link weighted_choice/1} gives.
%% ```
%% 1> rand_nif:seed(exsss, 42), rand_nif:weighted_choice([birth, death], [0.5, 1.5]).
%% death
%% '''
-spec weighted_choice(Items :: population(), weights()) -> term().
weighted_choice(Items, Weights) ->
    ?AS(weighted_choice, [Items, Weights], keep(rand_nif_weights:choice_s(Items, Weights, current()))).

%% @doc {@link weighted_choice/2} on a given state.
%% ```
%% 1> element(1, rand_nif:weighted_choice_s([birth, death], [0.5, 1.5], rand_nif:state(42))).
%% death
%% '''
-spec weighted_choice_s(Items :: population(), weights(), state()) -> {term(), state()}.
weighted_choice_s(Items, Weights, State) ->
    ?AS(weighted_choice_s, [Items, Weights, State], rand_nif_weights:choice_s(Items, Weights, State)).

%% @doc Weights, given by their natural logarithms. This takes O(1), and serves wherever weights
%% do. Minus infinity is never picked. A NaN or plus infinity is a `badarg' once the weights are used.
%% ```
%% 1> rand_nif:weighted_choice(rand_nif:logits([neg_infinity, -1000.0, neg_infinity])).
%% 2
%% '''
-spec logits([number() | neg_infinity] | rows()) -> logits().
logits(Numbers) ->
    ?AS(logits, [Numbers], rand_nif_logits:new(Numbers, [])).

%% @doc {@link logits/1} with options, which apply in this order. Among equal logits, the earlier
%% ranks first.
%% <ul>
%% <li>`temperature', from 0: a weight is exp((logit - the largest) / temperature). It is 1 if
%% absent, and 0 picks the largest.</li>
%% <li>`top_k', from 1: keeps that many of the largest.</li>
%% <li>`top_p', above 0 and up to 1: of those, keeps the fewest of the largest whose share reaches it.</li>
%% <li>`min_p', from 0 to 1: of those, keeps the weights of at least that times the largest.</li>
%% </ul>
%% ```
%% 1> rand_nif:weighted_choice(rand_nif:logits([1.0, 3.0, 3.0], #{top_k => 1})).
%% 2
%% '''
-spec logits([number() | neg_infinity] | rows(), logit_options()) -> logits().
logits(Numbers, Options) ->
    ?AS(logits, [Numbers, Options], rand_nif_logits:new(Numbers, Options)).

%% @doc A population that keeps each label's share in {@link sample/2}, {@link packed_sample/2} and
%% {@link packed_shuffle/1}. Labels are any terms, or rows, one for each element.
%%
%% In any run of its shuffle, each label's count is within 2 of its share, so slices are stratified
%% splits, folds and batches. A sample is the shuffle's start, and takes as long. Two populations
%% with the same labels and state stay in step.
%% ```
%% 1> rand_nif:seed(exsss, 42), rand_nif:sample(3, rand_nif:stratified(6, [a, a, a, a, b, b])).
%% [1,5,3]
%% '''
-spec stratified(population(), Labels :: list() | rows()) -> stratified().
stratified(Population, Labels) ->
    ?AS(stratified, [Population, Labels], rand_nif_strata:new(Population, Labels)).

%%% Packed data

%% @doc A binary as a population: of its little-endian numbers of that type, or of its consecutive
%% parts of that many bytes. This takes O(1) and copies nothing, and the term can be stored or sent.
%%
%% Rows give the same elements and state as the tuple of their elements. Rows of numbers also
%% serve as weights. A NaN or an infinity that must become a number raises `badarith'.
%% A part of up to 64 bytes is a copy; a wider one shares the binary, and keeps it alive.
%% ```
%% 1> rand_nif:seed(exsss, 42), rand_nif:sample(2, rand_nif:rows(<<"onetwosixten">>, 3)).
%% [<<"two">>,<<"ten">>]
%% 2> rand_nif:packed({choice, rand_nif:rows(<<10, 20, 30>>, u8)}, 4).
%% <<10,30,20,20>>
%% '''
-spec rows(binary(), packed_type() | pos_integer()) -> rows().
rows(Binary, TypeOrSize) ->
    ?AS(rows, [Binary, TypeOrSize], rand_nif_population:rows(Binary, TypeOrSize)).

%% @doc What {@link sample/2} gives, in one binary. Rows keep their own form, and their bytes are
%% copied unread. Other numbers are as in {@link packed/2}, but an integer of a range that would be
%% rounded raises `badarith'. With no type, a tuple is read whole, to see whether it holds a float.
%% ```
%% 1> rand_nif:seed(exsss, 42), rand_nif:packed_sample(2, rand_nif:rows(<<"onetwosixten">>, 3)).
%% <<"twoten">>
%% '''
-spec packed_sample(K :: non_neg_integer(), population()) -> binary().
packed_sample(K, Population) ->
    Args = [K, Population],
    ?AS(packed_sample, Args, keep(rand_nif_choice:sample(K, Population, natural, current()))).

%% @doc {@link packed_sample/2} with each number as `Type'.
%% ```
%% 1> rand_nif:seed(exsss, 42), rand_nif:packed_sample(3, 49, u8).
%% <<41,16,23>>
%% '''
-spec packed_sample(K :: non_neg_integer(), population(), packed_type()) -> binary().
packed_sample(K, Population, Type) ->
    Args = [K, Population, Type],
    ?AS(packed_sample, Args, keep(rand_nif_choice:sample(K, Population, named(Type), current()))).

%% @doc {@link packed_sample/2} on a given state.
%% ```
%% 1> element(1, rand_nif:packed_sample_s(1, 49, rand_nif:seed_s(exsss, 42))).
%% <<41,0,0,0,0,0,0,0>>
%% '''
-spec packed_sample_s(K :: non_neg_integer(), population(), state()) -> {binary(), state()}.
packed_sample_s(K, Population, State) ->
    Args = [K, Population, State],
    ?AS(packed_sample_s, Args, rand_nif_choice:sample(K, Population, natural, State)).

%% @doc {@link packed_sample/3} on a given state.
%% ```
%% 1> element(1, rand_nif:packed_sample_s(3, 49, u8, rand_nif:seed_s(exsss, 42))).
%% <<41,16,23>>
%% '''
-spec packed_sample_s(K :: non_neg_integer(), population(), packed_type(), state()) ->
    {binary(), state()}.
packed_sample_s(K, Population, Type, State) ->
    Args = [K, Population, Type, State],
    ?AS(packed_sample_s, Args, rand_nif_choice:sample(K, Population, named(Type), State)).

%% @doc {@link packed_sample/2} of all the elements. This is not the order of {@link shuffle/1}.
%% Two populations of one size, shuffled from one state, stay in step.
%% ```
%% 1> rand_nif:seed(exsss, 42), rand_nif:packed_shuffle(rand_nif:rows(<<"onetwosixten">>, 3)).
%% <<"twotensixone">>
%% '''
-spec packed_shuffle(population()) -> binary().
packed_shuffle(Population) ->
    ?AS(packed_shuffle, [Population], keep(rand_nif_choice:all(Population, natural, current()))).

%% @doc {@link packed_shuffle/1} with each number as `Type'.
%% ```
%% 1> rand_nif:seed(exsss, 42), rand_nif:packed_shuffle(4, u8).
%% <<2,4,3,1>>
%% '''
-spec packed_shuffle(population(), packed_type()) -> binary().
packed_shuffle(Population, Type) ->
    Args = [Population, Type],
    ?AS(packed_shuffle, Args, keep(rand_nif_choice:all(Population, named(Type), current()))).

%% @doc {@link packed_shuffle/1} on a given state.
%% ```
%% 1> Rows = rand_nif:rows(<<"abcd">>, 1).
%% 2> element(1, rand_nif:packed_shuffle_s(Rows, rand_nif:seed_s(exsss, 42))).
%% <<"bdca">>
%% '''
-spec packed_shuffle_s(population(), state()) -> {binary(), state()}.
packed_shuffle_s(Population, State) ->
    ?AS(packed_shuffle_s, [Population, State], rand_nif_choice:all(Population, natural, State)).

%% @doc {@link packed_shuffle/2} on a given state.
%% ```
%% 1> element(1, rand_nif:packed_shuffle_s(4, u8, rand_nif:seed_s(exsss, 42))).
%% <<2,4,3,1>>
%% '''
-spec packed_shuffle_s(population(), packed_type(), state()) -> {binary(), state()}.
packed_shuffle_s(Population, Type, State) ->
    Args = [Population, Type, State],
    ?AS(packed_shuffle_s, Args, rand_nif_choice:all(Population, named(Type), State)).

%%% Positioning

%% @doc Applies {@link jump/1} to the process's state, and returns the new state.
%% ```
%% 1> S = rand_nif:seed(exsss, 42), rand_nif:jump() =:= rand:jump(S).
%% true
%% '''
-spec jump() -> state().
jump() ->
    ?AS(jump, [], store(rand_nif_seed:jump(current()))).

%% @doc The state 2^64 steps on, or 2^512 for the 16-word generators. Raises
%% `not_implemented' for `exs64'.
%% ```
%% 1> S = rand_nif:seed_s(exsss, 42), rand_nif:jump(S) =:= rand_nif:advance_s(1 bsl 64, S).
%% true
%% '''
-spec jump(State :: state()) -> state().
jump(State) ->
    ?AS(jump, [State], rand_nif_seed:jump(State)).

%% @doc Applies {@link advance_s/2} to the process's state, and returns the new state.
%% ```
%% 1> X = rand_nif:uniform(), rand_nif:advance(-1), rand_nif:uniform() =:= X.
%% true
%% '''
-spec advance(Steps :: integer()) -> state().
advance(Steps) ->
    ?AS(advance, [Steps], store(rand_nif_position:advance_s(Steps, current()))).

%% @doc The state `Steps' raw steps on, or back if negative, in O(log Steps).
%% {@link uniform/0} takes exactly one step; other draws can take more.
%% ```
%% 1> S = rand_nif:seed_s(exsss, 42), {_, After} = rand_nif:list_s(uniform, 1000, S).
%% 2> rand_nif:advance_s(1000, S) =:= After.
%% true
%% '''
-spec advance_s(Steps :: integer(), state()) -> state().
advance_s(Steps, State) ->
    ?AS(advance_s, [Steps, State], rand_nif_position:advance_s(Steps, State)).

%% @doc {@link streams_s/2} on the process's state, which ends `K' jumps on.
%% ```
%% 1> S = rand_nif:seed(exsss, 42), rand_nif:streams(2) =:= [S, rand:jump(S)].
%% true
%% '''
-spec streams(K :: non_neg_integer()) -> [state()].
streams(K) ->
    ?AS(streams, [K], keep(rand_nif_position:streams_s(K, current()))).

%% @doc `K' states one jump apart, for parallel work, the first being `State';
%% and the state `K' jumps on.
%%
%% Do not split one of them again with `streams' or `jump': its second stream
%% would be its next sibling. To nest, use {@link split_s/1}.
%% ```
%% 1> {[First, Second], _} = rand_nif:streams_s(2, rand_nif:seed_s(exsss, 42)).
%% 2> rand_nif:jump(First) =:= Second.
%% true
%% '''
-spec streams_s(K :: non_neg_integer(), state()) -> {[state()], state()}.
streams_s(K, State) ->
    ?AS(streams_s, [K, State], rand_nif_position:streams_s(K, State)).

%%% Splitting

%% @doc {@link split_s/1} on the process's state: returns the child.
%% ```
%% 1> rand_nif:seed(exsss, 42), rand_nif:split() =:= rand_nif:split().
%% false
%% '''
-spec split() -> state().
split() ->
    ?AS(split, [], keep(rand_nif_position:split_s(current()))).

%% @doc A child state of the same algorithm, and the parent one step on. Children
%% can be split again, to any depth. Raises `not_implemented' for a plug-in.
%% ```
%% 1> {Child, _} = rand_nif:split_s(rand_nif:seed_s(exsss, 42)), rand_nif:export_seed_s(Child).
%% {exsss,[279597856746806922|127448253973527585]}
%% '''
-spec split_s(state()) -> {Child :: state(), Parent :: state()}.
split_s(State) ->
    ?AS(split_s, [State], rand_nif_position:split_s(State)).

%% @doc {@link derive_s/2} on the process's state, which does not move.
%% ```
%% 1> rand_nif:seed(exsss, 42), rand_nif:derive(7) =:= rand_nif:derive(7).
%% true
%% '''
-spec derive(key()) -> state().
derive(Key) ->
    ?AS(derive, [Key], rand_nif_position:derive_s(Key, current())).

%% @doc The state that `Key' names under `State', the same on every platform and OTP
%% release. Use it for a stream for each worker, user or cell of a grid. Raises
%% `not_implemented' for a plug-in.
%% ```
%% 1> rand_nif:export_seed_s(rand_nif:derive_s(<<"alice">>, rand_nif:seed_s(exsss, 42))).
%% {exsss,[236202923298043621|87753404134112840]}
%% '''
-spec derive_s(key(), state()) -> state().
derive_s(Key, State) ->
    ?AS(derive_s, [Key, State], rand_nif_position:derive_s(Key, State)).

%%% The niche generators

%% @doc One step of `exsp', without a handler: a 58-bit integer and the new state.
%% ```
%% 1> {_, S} = rand_nif:seed_s(exsp, [1, 2]), rand_nif:exsp_next(S).
%% {16785413,[2|16785411]}
%% '''
-spec exsp_next(AlgState :: exsplus_state()) -> {uint58(), exsplus_state()}.
exsp_next(AlgState) ->
    ?AS(exsp_next, [AlgState], rand_nif_seed:exsp_next(AlgState)).

%% @doc {@link jump/1} for a state of {@link exsp_next/1}.
%% ```
%% 1> {_, S} = rand_nif:seed_s(exsp, [1, 2]), rand_nif:exsp_jump(S).
%% [62857607239118635|99818531232796752]
%% '''
-spec exsp_jump(AlgState :: exsplus_state()) -> exsplus_state().
exsp_jump(AlgState) ->
    ?AS(exsp_jump, [AlgState], rand_nif_seed:exsp_jump(AlgState)).

%% @doc One step of SplitMix64, from any integer: a 64-bit integer and the new state.
%% ```
%% 1> rand_nif:splitmix64_next(0).
%% {16294208416658607535,11400714819323198485}
%% '''
-spec splitmix64_next(integer()) -> {uint64(), splitmix64_state()}.
splitmix64_next(AlgState) ->
    ?AS(splitmix64_next, [AlgState], rand_nif_seed:splitmix64_next(AlgState)).

%% @doc One step of MWC59, the quickest generator for single draws. Read the new
%% state with {@link mwc59_value32/1}, {@link mwc59_value/1} or {@link mwc59_float/1}.
%% ```
%% 1> rand_nif:mwc59(1).
%% 133850370
%% '''
-spec mwc59(CX :: mwc59_state()) -> mwc59_state().
mwc59(State) when ?IS_MWC59(State) ->
    ?LOW(32, State) * ?MWC59_MULTIPLIER + (State bsr 32);
mwc59(Other) ->
    rand_nif_error:raise({function_clause, bad_mwc59_state}, mwc59, [Other]).

%% @doc A 32-bit integer from an MWC59 state.
%% ```
%% 1> rand_nif:mwc59_value32(rand_nif:mwc59_seed(42)).
%% 3128376436
%% '''
-spec mwc59_value32(CX :: mwc59_state()) -> 0..4294967295.
mwc59_value32(State) when ?IS_MWC59(State) ->
    ?LOW(32, State) bxor (?LOW(24, State) bsl 8);
mwc59_value32(Other) ->
    rand_nif_error:raise({function_clause, bad_mwc59_state}, mwc59_value32, [Other]).

%% @doc A 59-bit integer from an MWC59 state.
%% ```
%% 1> rand_nif:mwc59_value(rand_nif:mwc59_seed(42)).
%% 219051391447715636
%% '''
-spec mwc59_value(CX :: mwc59_state()) -> 0..576460752303423487.
mwc59_value(State) when ?IS_MWC59(State) ->
    mwc59_scramble(State);
mwc59_value(Other) ->
    rand_nif_error:raise({function_clause, bad_mwc59_state}, mwc59_value, [Other]).

%% @doc A float X with `0.0 =< X < 1.0' from an MWC59 state.
%% ```
%% 1> rand_nif:mwc59_float(rand_nif:mwc59_seed(42)).
%% 0.31958983614320013
%% '''
-spec mwc59_float(CX :: mwc59_state()) -> float().
mwc59_float(State) when ?IS_MWC59(State) ->
    ?LOW(53, mwc59_scramble(State)) * (1.0 / (1 bsl 53));
mwc59_float(Other) ->
    rand_nif_error:raise({function_clause, bad_mwc59_state}, mwc59_float, [Other]).

%% @doc An MWC59 state that differs with every call.
%% ```
%% 1> rand_nif:mwc59_seed() =:= rand_nif:mwc59_seed().
%% false
%% '''
-spec mwc59_seed() -> mwc59_state().
mwc59_seed() ->
    rand_nif_seed:mwc59_seed().

%% @doc An MWC59 state from an integer of up to 58 bits.
%% ```
%% 1> rand_nif:mwc59_seed(42).
%% 246879073211467892
%% '''
-spec mwc59_seed(uint58()) -> mwc59_state().
mwc59_seed(Seed) when ?IS_WORD(Seed) ->
    rand_nif_seed:mwc59_seed(Seed);
mwc59_seed(Seed) ->
    ?AS(mwc59_seed, [Seed], rand_nif_seed:mwc59_seed(Seed)).

%%% About

%% @doc Whether the native library is loaded; the version; the vector path in use
%% and those that the CPU has; and, without the library, the cause and the remedy. The
%% environment variable `RAND_NIF_VECTOR_PATH' can force a path.
%% ```
%% 1> #{native := true, vector_path := Path, vector_paths := Paths} = rand_nif:info().
%% 2> lists:member(Path, Paths).
%% true
%% '''
-spec info() ->
    #{
        native := boolean(),
        version := binary(),
        vector_path := vector_path() | none,
        vector_paths := [vector_path()],
        load_error => binary()
    }.
info() ->
    rand_nif_not_loaded:info().

%% Seeds the process if it has no state.
-spec current() -> state().
current() ->
    case get(rand_seed) of
        undefined -> store(rand_nif_seed:first());
        State -> State
    end.

-spec seeded_by(term()) -> state().
seeded_by(Key) when not is_atom(Key) ->
    rand_nif_seed:state(Key);
seeded_by(Key) ->
    rand_nif_seed:state(rand_nif_warnings:key(Key)).

-spec store(state()) -> state().
store(State) ->
    _ = put(rand_seed, State),
    State.

%% A short cut is quicker with no `try' in its function.
-spec any_uniform_s(term()) -> {float(), state()}.
any_uniform_s(State) ->
    case quickly(?UNIT, State, returned, ?PLAIN) of
        none -> ?AS(uniform_s, [State], rand_nif_as_rand:natively(State));
        Drawn -> Drawn
    end.

-spec any_uniform_s(pos_integer(), term()) -> {pos_integer(), state()}.
any_uniform_s(N, State) ->
    case quickly({position, N}, State, returned, ?PLAIN) of
        none -> ?AS(uniform_s, [N, State], rand_nif_as_rand:natively(N, State));
        Drawn -> Drawn
    end.

-spec any_real_s(term()) -> {float(), state()}.
any_real_s(State) ->
    ?AS(uniform_real_s, [State], rand_nif_as_rand:uniform_real_s(State)).

-spec any_chance_s(term(), term()) -> {boolean(), state()}.
any_chance_s(P, State) ->
    ?AS(chance_s, [P, State], rand_nif_as_rand:chance_s(P, State)).

-spec any_draw(term()) -> term().
any_draw(Dist) ->
    ?AS(draw, [Dist], rand_nif_distribution:draw(Dist, current())).

-spec any_draw_s(term(), term()) -> {term(), state()}.
any_draw_s(Dist, State) ->
    ?AS(draw_s, [Dist, State], rand_nif_distribution:draw_s(Dist, State)).

-spec any_choice(term()) -> term().
any_choice(Population) ->
    ?AS(choice, [Population], keep(rand_nif_choice:choice_s(Population, current()))).

-spec any_choice_s(term(), term()) -> {term(), state()}.
any_choice_s(Population, State) ->
    ?AS(choice_s, [Population, State], rand_nif_choice:choice_s(Population, State)).

-spec mwc59_scramble(mwc59_state()) -> non_neg_integer().
mwc59_scramble(State) ->
    Mixed = State bxor (?LOW(55, State) bsl 4),
    Mixed bxor (?LOW(32, Mixed) bsl 27).
