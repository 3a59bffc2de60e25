%% @private
%% All that `lib/' calls. A function here throws its failure, for `RandNif' to word.
-module(rand_nif_elixir).

-export([current/0, state/1, state_for_seed/1, seed_s/2, is_seed/1]).
-export([check_state/1, check_scope/2, with_state/2]).
-export([is_built_in/1, normal/2, draw/1, random/1, shuffle/1, take_random/2]).
-export([uniform_s/1, uniform_s/2, uniform_real_s/1, normal_s/1, normal_s/3, bytes_s/2]).
-export([chance_s/2, choice_s/2, sample_s/4, all_s/3, permutation_s/2, string_s/3, secure_string/2]).
-export([draw_s/2, list_s/3, packed_s/4, weighted/1, weighted_choice_s/2, split_s/1, derive_s/2]).
-export([weighted/2, weighted_choice_s/3, logits/2, stratified/2]).
-export([type/1, rows/2, open/1, indexed/1, nth/2, at/2, map/2, allows_list/1, raise/3, explain/2]).

-compile({inline, [current/0]}).

-type drawn(Value) :: {Value, rand:state()}.
-type into() :: list | rand_nif_packed_type:type().
-type members() :: rand_nif_population:members().

-spec current() -> rand:state().
current() ->
    case get(rand_seed) of
        undefined -> rand:seed(rand_nif_seed:first());
        State -> State
    end.

%% Whether `RandNif.seed/1' takes it as `rand:seed/1' does, and not as a key.
-spec is_seed(term()) -> boolean().
is_seed(Name) when is_atom(Name) ->
    lists:member(Name, [default, dummy | rand_nif_generator:algorithms()]);
is_seed({#{next := _}, _}) ->
    true;
is_seed({Alg, [A | B]}) when Alg =:= exsss; Alg =:= exrop; Alg =:= exsp; Alg =:= exsplus ->
    are_words([A, B], 58);
is_seed({Alg, {[_ | _] = Ahead, Passed}}) when length(Ahead) + length(Passed) =:= 16 ->
    Bits = maps:get(Alg, #{exro928ss => 58, exs1024s => 64, exs1024 => 64}, 0),
    are_words(Ahead ++ Passed, Bits);
is_seed({exs64, Word}) ->
    are_words([Word], 64);
is_seed({dummy, Word}) ->
    Word =:= 0 orelse are_words([Word], 58);
is_seed(_) ->
    false.

-spec are_words(list(), Bits :: non_neg_integer()) -> boolean().
are_words(Words, Bits) ->
    lists:all(fun(Word) -> is_integer(Word) andalso Word bsr Bits =:= 0 end, Words) andalso
        lists:sum(Words) > 0.

-spec state(term()) -> rand:state().
state(Key) -> rand_nif_seed:state(rand_nif_warnings:key(Key)).

-spec state_for_seed(term()) -> rand:state().
state_for_seed(Key) ->
    ok = rand_nif_warnings:elixir_seed(Key),
    state(Key).

-spec seed_s(term(), term()) -> rand:state().
seed_s(Alg, Seed) -> rand_nif_seed:seed_s(Alg, Seed).

-spec check_state(term()) -> rand:state().
check_state({#{next := _}, _} = State) -> State;
check_state(_) -> rand_nif_error:fail(bad_state).

-spec check_scope(term(), term()) -> rand:state().
check_scope(State, Fun) -> rand_nif_seed:check_scope(State, Fun).

-spec with_state(rand:state(), fun(() -> Result)) -> drawn(Result).
with_state(State, Fun) -> rand_nif_seed:with_state(State, Fun).

-spec is_built_in(term()) -> boolean().
is_built_in(State) -> rand_nif_generator:is_built_in(State).

-spec normal(term(), term()) -> float().
normal(Mean, Variance) -> rand_nif_as_rand:normal(Mean, Variance, current()).

-spec draw(term()) -> term().
draw(Dist) -> rand_nif_distribution:draw(Dist, current()).

-spec random(term()) -> term().
random(Enumerable) -> rand_nif_enum:random(Enumerable).

-spec shuffle(term()) -> list().
shuffle(Enumerable) -> rand_nif_enum:shuffle(Enumerable).

-spec take_random(term(), term()) -> list().
take_random(Enumerable, Count) -> rand_nif_enum:take_random(Enumerable, Count).

-spec uniform_s(term()) -> drawn(float()).
uniform_s(State) -> rand_nif_as_rand:uniform_s(State).

-spec uniform_s(term(), term()) -> drawn(pos_integer()).
uniform_s(N, State) -> rand_nif_as_rand:uniform_s(N, State).

-spec uniform_real_s(term()) -> drawn(float()).
uniform_real_s(State) -> rand_nif_as_rand:uniform_real_s(State).

-spec normal_s(term()) -> drawn(float()).
normal_s(State) -> rand_nif_as_rand:normal_s(State).

-spec normal_s(term(), term(), term()) -> drawn(float()).
normal_s(Mean, Variance, State) -> rand_nif_as_rand:normal_s(Mean, Variance, State).

-spec bytes_s(term(), term()) -> drawn(binary()).
bytes_s(Size, State) -> rand_nif_as_rand:bytes_s(Size, State).

-spec chance_s(term(), term()) -> drawn(boolean()).
chance_s(P, State) -> rand_nif_as_rand:chance_s(P, State).

-spec choice_s(term(), term()) -> drawn(term()).
choice_s(Population, State) -> rand_nif_choice:choice_s(Population, State).

-spec sample_s(term(), term(), into(), term()) -> drawn(list() | binary()).
sample_s(K, Population, Into, State) -> rand_nif_choice:sample(K, Population, Into, State).

-spec all_s(term(), into(), term()) -> drawn(list() | binary()).
all_s(Population, Into, State) -> rand_nif_choice:all(Population, Into, State).

-spec permutation_s(term(), term()) -> drawn([pos_integer()]).
permutation_s(N, State) -> rand_nif_shuffle:permutation_s(N, State).

-spec string_s(term(), term(), term()) -> drawn(binary()).
string_s(Alphabet, Length, State) -> rand_nif_string:string_s(Alphabet, Length, State).

-spec secure_string(term(), term()) -> binary().
secure_string(Alphabet, Length) -> rand_nif_string:secure(Alphabet, Length).

-spec draw_s(term(), term()) -> drawn(term()).
draw_s(Dist, State) -> rand_nif_distribution:draw_s(Dist, State).

-spec list_s(term(), term(), term()) -> drawn(list()).
list_s(Dist, Count, State) -> rand_nif_distribution:list(Dist, Count, State).

-spec packed_s(term(), term(), rand_nif_packed_type:type(), term()) -> drawn(binary()).
packed_s(Dist, Count, Type, State) -> rand_nif_distribution:packed(Dist, Count, Type, State).

-spec weighted(term()) -> rand_nif:weighted().
weighted(Weights) -> rand_nif_weights:table(Weights).

-spec weighted_choice_s(term(), term()) -> drawn(term()).
weighted_choice_s(Weights, State) -> rand_nif_weights:choice_s(Weights, State).

-spec weighted(term(), term()) -> rand_nif:weighted().
weighted(Items, Weights) -> rand_nif_weights:table(Items, Weights).

-spec weighted_choice_s(term(), term(), term()) -> drawn(term()).
weighted_choice_s(Items, Weights, State) -> rand_nif_weights:choice_s(Items, Weights, State).

-spec logits(term(), term()) -> rand_nif_logits:logits().
logits(Numbers, Options) -> rand_nif_logits:new(Numbers, Options).

-spec stratified(term(), term()) -> rand_nif_strata:stratified().
stratified(Population, Labels) -> rand_nif_strata:new(Population, Labels).

-spec split_s(term()) -> drawn(rand:state()).
split_s(State) -> rand_nif_position:split_s(State).

-spec derive_s(term(), term()) -> rand:state().
derive_s(Key, State) -> rand_nif_position:derive_s(Key, State).

-spec type(term()) -> rand_nif_packed_type:type().
type(Given) -> rand_nif_packed_type:named(Given).

-spec rows(term(), term()) -> rand_nif_population:rows().
rows(Binary, Form) -> rand_nif_population:rows(Binary, Form).

-spec open(term()) -> members().
open(Population) -> rand_nif_population:open(Population).

-spec indexed(members()) -> members().
indexed(Members) -> rand_nif_population:indexed(Members).

-spec nth(pos_integer(), members()) -> term().
nth(Position, Members) -> rand_nif_population:nth(Position, Members).

-spec at([pos_integer()], members()) -> list().
at(Positions, Members) -> rand_nif_population:at(Positions, Members).

-spec map(fun((A) -> B), [A]) -> [B].
map(Map, List) -> rand_nif_population:map(Map, List).

-spec allows_list(non_neg_integer()) -> boolean().
allows_list(Length) ->
    try rand_nif_limit:check_list(16 * Length, 0) of
        ok -> true
    catch
        throw:{rand_nif_error, _} -> false
    end.

-spec raise(rand_nif_error:failure(), atom(), list()) -> no_return().
raise(Failure, Function, Args) ->
    rand_nif_error:raise(Failure, {'Elixir.RandNif', 'Elixir.RandNif.Errors'}, Function, Args).

-spec explain(rand_nif_error:cause(), list()) -> {rand_nif_wording:place(), rand_nif_wording:words()}.
explain(Cause, Args) -> rand_nif_wording:explain(Cause, Args).
