%% @private
%% Loads the library, and has the NIFs' stubs. Those that draw return `{Value, NewAlgState}' or a failure.
-module(rand_nif_native).

-export([
    info/0,
    families/0,
    ziggurat_layers/0,
    nothing/0,
    seed/1, seed/2,
    splitmix64_next/1,
    mwc59_seed/0, mwc59_seed/1,
    uniform/2, uniform/3,
    uniform_wide/3,
    uniform_real/2,
    normal/2,
    exsss_normal/2,
    draw/3,
    describe/1,
    bytes/3,
    list/5,
    packed/6,
    pack/4,
    list_each/4,
    packed_each/5,
    to_tuple/2,
    tuples/4,
    room/1,
    is_in_place/1,
    string/5,
    secure_string/3,
    await_entropy/0,
    choose/6,
    sort_by_draws/5,
    pick_by_weight/3,
    pick_by_logit/4,
    weighted_logits/3,
    statistic/6,
    foreign_new/2,
    foreign_unit/1,
    foreign_draw/3,
    split/2,
    derive/4,
    shuffle/4,
    permutation/3,
    weighted_rows/2,
    weighted/2,
    few_weighted/1,
    choice_of_few/3,
    jump/2,
    advance/3,
    streams/4
]).

-export([list/4, packed/5]).
%% For the modules of 0.5.0, which go on running for a moment during an upgrade.
-export([is_aligned/1, landings/4]).

-nifs([
    info/0,
    families/0,
    ziggurat_layers/0,
    nothing/0,
    seed/1,
    seed/2,
    splitmix64_next/1,
    mwc59_seed/0,
    mwc59_seed/1,
    uniform/2,
    uniform/3,
    uniform_wide/3,
    uniform_real/2,
    normal/2,
    exsss_normal/2,
    draw/3,
    describe/1,
    bytes/3,
    list/5,
    packed/6,
    pack/4,
    list_each/4,
    packed_each/5,
    to_tuple/2,
    tuples/4,
    room/1,
    is_in_place/1,
    string/5,
    secure_string/3,
    await_entropy/0,
    choose/6,
    sort_by_draws/5,
    pick_by_weight/3,
    pick_by_logit/4,
    weighted_logits/3,
    statistic/6,
    foreign_new/2,
    foreign_unit/1,
    foreign_draw/3,
    split/2,
    derive/4,
    shuffle/4,
    permutation/3,
    weighted_rows/2,
    weighted/2,
    few_weighted/1,
    choice_of_few/3,
    jump/2,
    advance/3,
    streams/4
]).

-on_load(load/0).

-export_type([failure/0]).

-type failure() ::
    atom()
    | {bad_parameter, Name :: binary(), Range :: binary()}
    | {needs, pos_integer(), words}
    | {stopped, row, pos_integer()}
    | {indefinite, variance, float()}.
%% A built-in generator's name, or the format of a plug-in's words.
-type alg() :: atom() | tuple().
-type drawn(Value) :: {Value, NewAlgState :: term()} | failure().
-type size() :: non_neg_integer().

%% The library refuses to load unless this is its own.
-define(VERSION, <<"0.6.0">>).
-define(ANY_SIZE, (1 bsl 59 - 1)).
-define(STUB, rand_nif_not_loaded:absent()).

%% Succeeds even without the library, so that calls can go to `rand'. Outside an escript
%% it calls no other module of ours: in an upgrade, those may still be the old ones.
-spec load() -> ok | {error, term()}.
load() ->
    Setting = os:getenv("RAND_NIF_VECTOR_PATH", ""),
    File =
        case os:type() of
            {win32, _} -> "rand_nif.dll";
            _ -> "rand_nif.so"
        end,
    Wanted = {?VERSION, unicode:characters_to_binary(Setting)},
    ReplacesOneThatWorks =
        erlang:module_loaded(?MODULE) andalso persistent_term:get(?MODULE, none) =:= none,
    case find_and_load(File, fun(Dir) -> load_from(Dir, Wanted, 0) end) of
        ok ->
            _ = persistent_term:erase(?MODULE),
            ok;
        %% The VM then keeps the old module, and logs this.
        {Dir, Error} when ReplacesOneThatWorks ->
            {error, {filename:join(Dir, File), Error}};
        {Dir, Error} ->
            persistent_term:put(?MODULE, #{
                path => filename:join(Dir, File),
                version => ?VERSION,
                error => Error,
                setting => Setting,
                warnings => atomics:new(1, []),
                answer => not_loaded
            })
    end.

-spec find_and_load(string(), rand_nif_unpack:load()) -> rand_nif_unpack:outcome().
find_and_load(File, Load) ->
    Beam = code:where_is_file("rand_nif_native.beam"),
    Priv =
        case code:priv_dir(rand_nif) of
            {error, bad_name} when Beam =:= non_existing -> "priv";
            {error, bad_name} -> filename:join(filename:dirname(filename:dirname(Beam)), "priv");
            Dir -> Dir
        end,
    %% Neither is a real file where the code comes from an archive.
    IsReal = fun(Path) ->
        is_list(Path) andalso element(1, file:read_file_info(Path, [raw])) =:= ok
    end,
    case IsReal(filename:join(Priv, File)) orelse IsReal(Beam) of
        true -> Load(Priv);
        false -> rand_nif_unpack:load(File, Load)
    end.

%% For a path that it has seen, the OS hands back the library that it loaded then, even
%% if another version has replaced the file. So a refusal is tried with other spellings.
-spec load_from(file:filename(), term(), non_neg_integer()) -> rand_nif_unpack:outcome().
load_from(Dir, Wanted, Dots) ->
    case
        erlang:load_nif(lists:append([Dir | lists:duplicate(Dots, "/.")]) ++ "/rand_nif", Wanted)
    of
        ok -> ok;
        {error, {Kind, _}} when Kind =/= load_failed, Dots < 16 -> load_from(Dir, Wanted, Dots + 1);
        {error, Error} -> {Dir, Error}
    end.

-spec info() -> map() | not_loaded.
info() -> ?STUB.

-spec families() -> [{atom(), [binary()], boolean()}] | not_loaded.
families() -> ?STUB.

-spec ziggurat_layers() -> [{non_neg_integer(), float()}].
ziggurat_layers() -> ?STUB.

%% The floor under every NIF call, for the benchmarks.
-spec nothing() -> ok | not_loaded.
nothing() -> ?STUB.

-spec seed(atom()) -> term().
seed(_Alg) -> ?STUB.

-spec seed(atom(), term()) -> term().
seed(_Alg, _Seed) -> ?STUB.

-spec splitmix64_next(term()) -> {rand:uint64(), rand:uint64()} | failure().
splitmix64_next(_Seed) -> ?STUB.

-spec mwc59_seed() -> rand:mwc59_state() | not_loaded.
mwc59_seed() -> ?STUB.

-spec mwc59_seed(term()) -> rand:mwc59_state() | failure().
mwc59_seed(_Seed) -> ?STUB.

-spec uniform(atom(), term()) -> drawn(float()).
uniform(_Alg, _AlgState) -> ?STUB.

-spec uniform(atom(), term(), pos_integer()) -> drawn(pos_integer()).
uniform(_Alg, _AlgState, _N) -> ?STUB.

-spec uniform_wide(atom(), term(), <<_:192>>) -> drawn(pos_integer()).
uniform_wide(_Alg, _AlgState, _N) -> ?STUB.

-spec uniform_real(atom(), term()) -> drawn(float()).
uniform_real(_Alg, _AlgState) -> ?STUB.

-spec normal(atom(), term()) -> drawn(float()).
normal(_Alg, _AlgState) -> ?STUB.

-spec exsss_normal(term(), term()) -> nonempty_improper_list(number(), rand:uint58()) | failure().
exsss_normal(_A, _B) -> ?STUB.

-spec draw(alg(), term(), term()) -> drawn(term()).
draw(_Alg, _AlgState, _Dist) -> ?STUB.

-spec describe(term()) -> {size(), size(), size()} | failure().
describe(_Dist) -> ?STUB.

-spec bytes(atom(), term(), size()) -> drawn(binary()).
bytes(_Alg, _AlgState, _Size) -> ?STUB.

-spec list(alg(), term(), term(), size(), AllowedBytes :: size()) -> drawn(list()).
list(_Alg, _AlgState, _Dist, _Count, _Allowed) -> ?STUB.

-spec packed(alg(), term(), term(), size(), atom(), AllowedBytes :: size()) -> drawn(binary()).
packed(_Alg, _AlgState, _Dist, _Count, _Type, _Allowed) -> ?STUB.

-spec pack(list(), size(), term(), atom()) -> binary() | failure().
pack(_List, _Length, _Dist, _Type) -> ?STUB.

-spec list_each(atom(), term(), term(), size()) -> drawn(list()).
list_each(_Alg, _AlgState, _Dist, _Count) -> ?STUB.

-spec packed_each(atom(), term(), term(), size(), atom()) -> drawn(binary()).
packed_each(_Alg, _AlgState, _Dist, _Count, _Type) -> ?STUB.

-spec to_tuple(list(), size()) -> tuple() | failure().
to_tuple(_List, _Length) -> ?STUB.

-spec tuples(atom(), term(), tuple(), size()) -> drawn([tuple()]).
tuples(_Alg, _AlgState, _Dists, _Count) -> ?STUB.

-spec room(size()) -> ok | failure().
room(_Bytes) -> ?STUB.

-spec string(atom(), term(), term(), size(), size()) -> drawn(binary()).
string(_Alg, _AlgState, _Alphabet, _Size, _Length) -> ?STUB.

-spec secure_string(term(), size(), size()) -> binary() | failure().
secure_string(_Alphabet, _Size, _Length) -> ?STUB.

-spec await_entropy() -> IsReady :: boolean().
await_entropy() -> ?STUB.

-spec choose(alg(), term(), Method :: term(), size(), Members :: term(), Into :: atom()) ->
    drawn(list() | binary()).
choose(_Alg, _AlgState, _Method, _Count, _Members, _Into) -> ?STUB.

-spec sort_by_draws(atom(), term(), term(), list(), size()) -> drawn(list()).
sort_by_draws(_Alg, _AlgState, _Dist, _List, _Length) -> ?STUB.

-spec pick_by_weight(binary(), atom(), float()) -> pos_integer() | failure().
pick_by_weight(_Weights, _Type, _Unit) -> ?STUB.

-spec pick_by_logit(list() | binary(), size() | atom(), Filter :: tuple(), float()) ->
    pos_integer() | failure().
pick_by_logit(_Numbers, _LengthOrType, _Filter, _Unit) -> ?STUB.

-spec weighted_logits(list() | binary(), size() | atom(), Filter :: tuple()) ->
    {weighted, 1, binary()} | failure().
weighted_logits(_Numbers, _LengthOrType, _Filter) -> ?STUB.

-spec statistic(atom(), term(), tuple(), tuple(), size(), atom()) -> drawn(list() | binary()).
statistic(_Alg, _AlgState, _Draws, _Shape, _Count, _Into) -> ?STUB.

-spec foreign_new(atom(), integer() | binary()) -> tuple() | failure().
foreign_new(_Tag, _Seed) -> ?STUB.

-spec foreign_unit(term()) -> drawn(float()).
foreign_unit(_State) -> ?STUB.

-spec foreign_draw(term(), {atom(), term(), term()}, none | size() | {packed, size()}) -> drawn(term()).
foreign_draw(_State, _Call, _Size) -> ?STUB.

-spec is_in_place(binary()) -> boolean() | failure().
is_in_place(_Binary) -> ?STUB.

-spec split(atom(), term()) -> drawn(term()).
split(_Alg, _AlgState) -> ?STUB.

-spec derive(atom(), term(), term(), size()) -> drawn(term()).
derive(_Alg, _AlgState, _Key, _Size) -> ?STUB.

-spec shuffle(atom(), term(), list(), size()) -> drawn(list()).
shuffle(_Alg, _AlgState, _List, _Length) -> ?STUB.

-spec permutation(atom(), term(), size()) -> drawn([pos_integer()]).
permutation(_Alg, _AlgState, _Length) -> ?STUB.

-spec weighted_rows(binary(), atom()) -> {weighted, 1, binary()} | failure().
weighted_rows(_Weights, _Type) -> ?STUB.

-spec weighted(list(), size()) -> {weighted, 1, binary()} | failure().
weighted(_List, _Length) -> ?STUB.

-spec few_weighted(term()) -> {weighted, 1, binary()} | failure().
few_weighted(_List) -> ?STUB.

-spec choice_of_few(atom(), term(), term()) -> drawn(pos_integer()).
choice_of_few(_Alg, _AlgState, _List) -> ?STUB.

-spec jump(atom(), term()) -> drawn(ok).
jump(_Alg, _AlgState) -> ?STUB.

-spec advance(atom(), term(), integer()) -> drawn(ok).
advance(_Alg, _AlgState, _Steps) -> ?STUB.

-spec streams(atom(), term(), size(), map()) -> drawn([rand:state()]).
streams(_Alg, _AlgState, _Count, _Handler) -> ?STUB.

%% These two are for a size that has been checked.
-spec list(alg(), term(), term(), size()) -> drawn(list()).
list(Alg, AlgState, Dist, Count) -> ?MODULE:list(Alg, AlgState, Dist, Count, ?ANY_SIZE).

-spec packed(alg(), term(), term(), size(), atom()) -> drawn(binary()).
packed(Alg, AlgState, Dist, Count, Type) ->
    ?MODULE:packed(Alg, AlgState, Dist, Count, Type, ?ANY_SIZE).

%% With this answer, 0.5.0 never asks for landings.
-spec is_aligned(binary()) -> true.
is_aligned(_Binary) -> true.

-spec landings(alg(), term(), size(), size()) -> bad_table.
landings(_Alg, _AlgState, _Entries, _Count) -> bad_table.
