%% @private
%% The NIF stubs. Those that draw return `{Value, NewAlgState}' or a failure.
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
    draw/3,
    describe/1,
    bytes/3,
    list/4,
    packed/4,
    shuffle/4,
    sample/5,
    weighted/2,
    jump/2,
    advance/3,
    streams/4
]).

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
    draw/3,
    describe/1,
    bytes/3,
    list/4,
    packed/4,
    shuffle/4,
    sample/5,
    weighted/2,
    jump/2,
    advance/3,
    streams/4
]).

-on_load(load/0).

-export_type([failure/0]).

-type failure() :: atom() | {bad_parameter, Name :: binary(), Range :: binary()}.
-type drawn(Value) :: {Value, NewAlgState :: term()} | failure().
-type size() :: non_neg_integer().

%% Succeeds even without the library. Failing would turn every call into a bare
%% `undef'; this way it raises the cause and the remedy.
-spec load() -> ok.
load() ->
    Path = rand_nif_loader:path(),
    rand_nif_loader:remember(Path, erlang:load_nif(Path, rand_nif_loader:version())).

-define(STUB, erlang:nif_error(rand_nif_loader:failure())).

-spec info() -> map().
info() -> ?STUB.

-spec families() -> [{atom(), [binary()]}].
families() -> ?STUB.

-spec ziggurat_layers() -> [{non_neg_integer(), float()}].
ziggurat_layers() -> ?STUB.

-spec nothing() -> ok.
nothing() -> ?STUB.

-spec seed(atom()) -> term().
seed(_Alg) -> ?STUB.

-spec seed(atom(), term()) -> term().
seed(_Alg, _Seed) -> ?STUB.

-spec splitmix64_next(term()) -> {rand:uint64(), rand:uint64()} | failure().
splitmix64_next(_Seed) -> ?STUB.

-spec mwc59_seed() -> rand:mwc59_state().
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

-spec draw(atom(), term(), term()) -> drawn(number()).
draw(_Alg, _AlgState, _Dist) -> ?STUB.

-spec describe(term()) -> {pos_integer(), float | integer | failure()} | failure().
describe(_Dist) -> ?STUB.

-spec bytes(atom(), term(), size()) -> drawn(binary()).
bytes(_Alg, _AlgState, _Size) -> ?STUB.

-spec list(atom(), term(), term(), size()) -> drawn([number()]).
list(_Alg, _AlgState, _Dist, _Count) -> ?STUB.

-spec packed(atom(), term(), term(), size()) -> drawn(binary()).
packed(_Alg, _AlgState, _Dist, _Count) -> ?STUB.

-spec shuffle(atom(), term(), list(), size()) -> drawn(list()).
shuffle(_Alg, _AlgState, _List, _Length) -> ?STUB.

-spec sample(atom(), term(), size(), list(), size()) -> drawn(list()).
sample(_Alg, _AlgState, _Count, _List, _Length) -> ?STUB.

-spec weighted(list(), size()) -> {weighted, 1, binary()} | failure().
weighted(_List, _Length) -> ?STUB.

-spec jump(atom(), term()) -> drawn(ok).
jump(_Alg, _AlgState) -> ?STUB.

-spec advance(atom(), term(), integer()) -> drawn(ok).
advance(_Alg, _AlgState, _Steps) -> ?STUB.

-spec streams(atom(), term(), size(), map()) -> drawn([rand:state()]).
streams(_Alg, _AlgState, _Count, _Handler) -> ?STUB.
