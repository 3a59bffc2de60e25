%% @private
%% What a loop's copy calls while it carries the two words of `exsss'. Compiled programs
%% depend on these functions. A draw returns `[Value, A | B]'; if it fails, the loop runs
%% as written.
-module(rand_nif_carry).

-export([open/0, untyped/1, close/2, failed/1, rerun/1, as_written/1]).
-export([uniform/2, uniform/3, uniform_real/2, normal/2, choice/3]).

-export_type([drawn/1]).

-include("../state/rand_nif_exsss.hrl").
-include("../state/rand_nif_guards.hrl").

-dialyzer(no_improper_lists).

-type word() :: rand:uint58().
-type drawn(Value) :: nonempty_improper_list(Value | word(), word()).

-define(IS_REGULAR(A, B), (A bor B) bsr 58 =:= 0, A bor B > 0).

%% The state, if it is a regular one of `exsss'. An unseeded process stays so for now.
-spec open() -> rand:state() | none.
open() ->
    case {get(rand_seed), get(?CHECKED)} of
        {{Handler, [A | B]} = State, {Own, exsss}} when Own =:= Handler, ?IS_REGULAR(A, B) -> State;
        {{Handler, _}, {Own, Alg}} when Own =:= Handler, Alg =/= exsss -> none;
        {undefined, _} -> check(rand_nif_process:first_state());
        {State, _} -> check(State)
    end.

-spec check(term()) -> rand:state() | none.
check(State) ->
    case {rand_nif_handler:remember(State), State} of
        {exsss, {_, [A | B]}} when ?IS_REGULAR(A, B) -> State;
        _ -> none
    end.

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

%% Code from 0.3.0 calls this instead, from a frame that the source does not have.
-spec as_written(fun(() -> Value)) -> [Value].
as_written(Loop) ->
    [rerun(Loop, 3)].

-spec rerun(fun(() -> Value), OurFrames :: pos_integer()) -> Value.
rerun(Loop, OurFrames) ->
    %% No copy takes a plug-in's state.
    _ = put(?CHECKED, {rand_nif_handler:default(), foreign}),
    try
        Loop()
    catch
        Class:Reason:Stack ->
            {current_stacktrace, Here} = process_info(self(), current_stacktrace),
            {Inside, Ours} = lists:splitwith(fun(F) -> element(1, F) =/= ?MODULE end, Stack),
            Callers = [Frame || Ours =/= [], Frame <- lists:nthtail(OurFrames, Here)],
            %% The VM shows a frame that repeats only once.
            Repeated = lists:sublist(lists:reverse(Inside), 1),
            {First, Others} = lists:split(min(1, length(Callers)), Callers),
            erlang:raise(Class, Reason, Inside ++ (First -- Repeated) ++ Others)
    after
        erase(?CHECKED)
    end.

-spec uniform(word(), word()) -> drawn(float()).
uniform(A, B) ->
    [?FRACTION(output(B)), B | next(A, B)].

-spec uniform(pos_integer(), word(), word()) -> drawn(pos_integer()).
uniform(N, A, B) when is_integer(N), N >= 1, N =< ?MAX_WORD ->
    Word = output(B),
    case Word rem N of
        Value when Word - Value =< ?MAX_WORD + 1 - N -> [Value + 1, B | next(A, B)];
        _ -> uniform(N, B, next(A, B))
    end;
uniform(N, A, B) ->
    drawn(rand_nif_mirror:uniform_s(N, state(A, B))).

-spec uniform_real(word(), word()) -> drawn(float()).
uniform_real(A, B) ->
    case output(B) of
        Word when ?IS_FULL_REAL(Word) -> [?REAL(Word), B | next(A, B)];
        _ -> drawn(rand_nif_mirror:uniform_real_s(state(A, B)))
    end.

-spec normal(word(), word()) -> drawn(number()) | rand_nif_native:failure().
normal(A, B) ->
    rand_nif_native:exsss_normal(A, B).

-spec choice(rand_nif:population(), word(), word()) -> drawn(term()).
choice(N, A, B) when is_integer(N), N >= 1 ->
    uniform(N, A, B);
choice(Population, A, B) ->
    {Size, _} = Members = rand_nif_population:open(Population),
    [Position | Words] = uniform(Size, A, B),
    [rand_nif_population:nth(Position, Members) | Words].

-spec drawn({Value, rand:state()}) -> drawn(Value).
drawn({Value, {_, Words}}) ->
    [Value | Words].

-spec state(word(), word()) -> rand:state().
state(A, B) ->
    {rand_nif_handler:default(), [A | B]}.
