%% @private
%% What a loop's copy calls while it carries the two words of `exsss'. Compiled programs
%% depend on these functions. A draw returns `[Value, A | B]'; if it fails, the loop runs
%% as written.
-module(rand_nif_carry).

-export([open/0, untyped/1, close/2, as_written/1]).
-export([uniform/2, uniform/3, uniform_real/2, normal/2, storing/3]).

-export_type([drawn/1]).

-include("../state/rand_nif_exsss.hrl").
-include("../state/rand_nif_guards.hrl").

-dialyzer(no_improper_lists).

-type word() :: rand:uint58().
-type drawn(Value) :: nonempty_improper_list(Value | word(), word()).

%% In the process dictionary while a loop whose copy has failed runs as written.
-define(AS_WRITTEN, rand_nif_as_written).

%% The state, if it is a regular one of `exsss'. An unseeded process stays so for now.
-spec open() -> rand:state() | none.
open() ->
    case get(rand_seed) of
        {#{type := exsss} = Handler, [A | B] = Words} when ?IS_WORD(A), ?IS_WORD(B), A bor B > 0 ->
            case {get(?CHECKED), get(?AS_WRITTEN)} of
                {{Own, exsss}, undefined} when Own =:= Handler -> {Own, Words};
                {_, undefined} -> check({Handler, Words});
                _ -> none
            end;
        undefined ->
            case get(?AS_WRITTEN) of
                undefined -> check(rand_nif_mirror:seed_s(default));
                _ -> none
            end;
        _ ->
            none
    end.

-spec check(term()) -> rand:state() | none.
check(State) ->
    case rand_nif_handler:open(State) of
        {exsss, Own, Words} ->
            _ = put(?CHECKED, {Own, exsss}),
            {Own, Words};
        _ ->
            none
    end.

%% Keeps what the compiler infers in a loop's caller out of its copy. It takes `List ++ atom'
%% for a proper list once that is known to have an element, and would drop the copy's check.
-spec untyped(tuple()) -> tuple().
untyped(Variables) ->
    Variables.

%% Stores the state that a copy ended in, unless it has not drawn.
-spec close(rand:state(), Result) -> Result when Result :: nonempty_maybe_improper_list().
close({Handler, [A | _]}, [_ | [Other | _] = After] = Result) when A =/= Other ->
    _ = put(rand_seed, {Handler, After}),
    Result;
close({Handler, Before}, [_ | After] = Result) ->
    _ = Before =:= After orelse put(rand_seed, {Handler, After}),
    Result.

%% Runs a recursive function with no copies. Its error gets the stack that it would have had.
-spec as_written(fun(() -> Value)) -> [Value].
as_written(Loop) ->
    _ = put(?AS_WRITTEN, true),
    try
        [Loop()]
    catch
        Class:Reason:Stack ->
            {current_stacktrace, [_, _ | Callers]} = process_info(self(), current_stacktrace),
            case lists:splitwith(fun(Frame) -> element(1, Frame) =/= ?MODULE end, Stack) of
                {_, []} -> erlang:raise(Class, Reason, Stack);
                {Inside, _} -> erlang:raise(Class, Reason, Inside ++ Callers)
            end
    after
        erase(?AS_WRITTEN)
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
    {Value, {_, Words}} = rand_nif_mirror:uniform_s(N, state(A, B)),
    [Value | Words].

-spec uniform_real(word(), word()) -> drawn(float()).
uniform_real(A, B) ->
    case output(B) of
        Word when ?IS_FULL_REAL(Word) ->
            [?REAL(Word), B | next(A, B)];
        _ ->
            {Value, Words} = rand_nif_native:uniform_real(exsss, [A | B]),
            [Value | Words]
    end.

-spec normal(word(), word()) -> drawn(number()) | rand_nif_native:failure().
normal(A, B) ->
    rand_nif_native:exsss_normal(A, B).

%% For a function that takes its state from the process dictionary, and has no other effect.
-spec storing(fun(() -> Value), word(), word()) -> drawn(Value).
storing(Draw, A, B) ->
    Before = put(rand_seed, state(A, B)),
    try
        Value = Draw(),
        [Value | element(2, get(rand_seed))]
    after
        case Before of
            undefined -> erase(rand_seed);
            _ -> put(rand_seed, Before)
        end
    end.

%% open/0 has left the handler here.
-spec state(word(), word()) -> rand:state().
state(A, B) ->
    {Handler, exsss} = get(?CHECKED),
    {Handler, [A | B]}.
