%% @private
%% What a loop's copy calls while it carries the two words of `exsss'. Compiled programs
%% depend on these functions. A draw returns `[Value, A | B]'; if it fails, the loop runs
%% as written.
-module(rand_nif_carry).

-export([open/0, generator/0, seed/0, untyped/1, close/2, failed/1, rerun/1]).
-export([uniform/2, uniform/3, uniform_real/2, normal/2, choice/3]).

-export_type([drawn/1]).

-dialyzer(no_improper_lists).

-type word() :: rand:uint58().
-type drawn(Value) :: nonempty_improper_list(Value | word(), word()).

-include("../state/rand_nif_guards.hrl").
-include("../state/rand_nif_word.hrl").
-include("legacy/rand_nif_carry_0_3_0.hrl").

%% Keys of the process dictionary. The first is there while a failed recursion runs again. The
%% second has the seed that a copy took, until the loop as written draws from it.
-define(OFF, rand_nif_copies_are_off).
-define(NEXT_SEED, rand_nif_next_seed).

%% The state, if it is a regular one of `exsss'.
-spec open() -> rand:state() | none.
open() ->
    case generator() of
        [exsss | {_, [A | B]} = State] when ?ARE_WORDS(A, B), A bor B > 0 -> State;
        _ -> decline(get(?IN_USE))
    end.

%% A recursion tries its copy in every round while `exsss' is in use.
-spec decline(term()) -> none.
decline({_, exsss}) -> _ = erase(?IN_USE), none;
decline(_) -> none.

%% The algorithm and the state, if a copy may take them. An unseeded process stays so for now.
-spec generator() -> nonempty_improper_list(atom(), rand:state()) | none.
generator() ->
    case {get(?OFF), get(rand_seed)} of
        {true, _} -> none;
        {_, undefined} -> named(next_seed());
        {_, State} -> named(State)
    end.

-spec named(term()) -> nonempty_improper_list(atom(), rand:state()) | none.
named(State) ->
    case rand_nif_generator:of_state(State) of
        {Own, Alg} -> [Alg | {Own, element(2, State)}];
        _ -> none
    end.

-spec next_seed() -> rand:state().
next_seed() ->
    case erase(?NEXT_SEED) of
        undefined -> rand_nif_seed:first();
        State -> State
    end.

%% The process's state, which it gets now if it has none.
-spec seed() -> rand:state().
seed() ->
    _ = get(rand_seed) =:= undefined andalso put(rand_seed, next_seed()),
    get(rand_seed).

%% Keeps what the compiler infers from our tests and copies. It takes `List ++ atom' for a
%% proper list once that is known to have an element, and would drop a check that they rely on.
-spec untyped(Term) -> Term.
untyped(Term) ->
    Term.

%% Stores the state that a copy ended in, unless it has not drawn.
-spec close(rand:state(), Result) -> Result when Result :: nonempty_maybe_improper_list() | none.
close(State, none) ->
    keep_new_seed(State),
    none;
close({Handler, [A | _]}, [_ | [Other | _] = After] = Result) when A =/= Other ->
    _ = put(rand_seed, {Handler, After}),
    Result;
close({_, Unmoved} = State, [_ | Unmoved] = Result) ->
    keep_new_seed(State),
    Result;
close({Handler, _}, [_ | After] = Result) ->
    _ = put(rand_seed, {Handler, After}),
    Result.

-spec failed(rand:state()) -> failed.
failed(State) ->
    keep_new_seed(State),
    failed.

%% With another seed, a loop whose copy has failed would get a second chance.
-spec keep_new_seed(rand:state()) -> ok.
keep_new_seed(State) ->
    _ = get(rand_seed) =:= undefined andalso put(?NEXT_SEED, State),
    ok.

%% Runs a recursion with no copies. Its error gets the stack that it would have had.
-spec rerun(fun(() -> Value)) -> Value.
rerun(Loop) ->
    rerun(Loop, 1).

-spec rerun(fun(() -> Value), OurFrames :: pos_integer()) -> Value.
rerun(Loop, OurFrames) ->
    _ = put(?OFF, true),
    try
        Loop()
    catch
        Class:Reason:Stack ->
            {current_stacktrace, Here} = process_info(self(), current_stacktrace),
            {Inside, Ours} = lists:splitwith(fun(F) -> element(1, F) =/= ?MODULE end, Stack),
            Callers = [Frame || Ours =/= [], Frame <- lists:nthtail(OurFrames, Here)],
            erlang:raise(Class, Reason, Inside ++ Callers)
    after
        erase(?OFF)
    end.

-spec uniform(word(), word()) -> drawn(float()).
uniform(A, B) ->
    [?FRACTION(?OUTPUT(B)), B | ?NEXT(A, B)].

-spec uniform(pos_integer(), word(), word()) -> drawn(pos_integer()).
uniform(N, A, B) when is_integer(N), N >= 1, N =< ?MAX_WORD ->
    Word = ?OUTPUT(B),
    if
        ?IS_ACCEPTED(Word, N) -> [Word rem N + 1, B | ?NEXT(A, B)];
        true -> uniform(N, B, ?NEXT(A, B))
    end;
uniform(N, A, B) ->
    {Handler, exsss} = get(?IN_USE),
    {Value, {_, Words}} = rand_nif_as_rand:uniform_s(N, {Handler, [A | B]}),
    [Value | Words].

-spec uniform_real(word(), word()) -> drawn(float()).
uniform_real(A, B) ->
    case ?OUTPUT(B) of
        Word when ?HAS_53_BITS(Word) ->
            [?REAL(Word), B | ?NEXT(A, B)];
        _ ->
            {Value, Words} = rand_nif_native:uniform_real(exsss, [A | B]),
            [Value | Words]
    end.

-spec normal(word(), word()) -> drawn(number()) | rand_nif_native:failure().
normal(A, B) ->
    rand_nif_native:exsss_normal(A, B).

-spec choice(rand_nif:population(), word(), word()) -> drawn(term()).
choice(N, A, B) when is_integer(N), N >= 1 ->
    uniform(N, A, B);
choice(List, A, B) when length(List) > 0 ->
    [Position | Words] = uniform(length(List), A, B),
    [rand_nif_population:in_list(Position, List) | Words];
choice(Tuple, A, B) when is_tuple(Tuple) ->
    [Position | Words] = uniform(tuple_size(Tuple), A, B),
    [element(Position, Tuple) | Words];
choice(Population, A, B) ->
    {Size, _} = Members = rand_nif_population:open(Population),
    [Position | Words] = uniform(Size, A, B),
    [rand_nif_population:nth(Position, Members) | Words].
