%% @doc The numbers of `java.util.Random', value for value. A function takes a state last, and
%% returns `{Value, NewState}'. What Java refuses is a `badarg'.
%% ```
%% 1> element(1, rand_nif_java:next_int(rand_nif_java:new(42))).
%% -1170105035
%% '''
-module(rand_nif_java).

-export([new/1, next_int/1, next_int/2, next_long/1, next_double/1, next_float/1]).
-export([next_boolean/1, next_gaussian/1, shuffle/2]).

-export_type([state/0]).

-include("rand_nif_foreign.hrl").

-import(rand_nif_foreign, [require/3]).

-type state() :: tuple().
%% A plain term that can be stored. It is not a state of `rand'.

%% @doc `new Random(Seed)'.
-spec new(Seed :: integer()) -> state().
new(Seed) ->
    ?AS([Seed], begin
        IsLong = is_integer(Seed) andalso Seed >= -(1 bsl 63) andalso Seed < 1 bsl 63,
        require(IsLong, 1, "Seed must be an integer from -2^63 to 2^63 - 1"),
        rand_nif_foreign:new(java, Seed)
    end).

%% @doc Any signed integer of 32 bits.
-spec next_int(state()) -> {integer(), state()}.
next_int(State) ->
    ?AS([State], draw(bits, 32, State)).

%% @doc An integer from 0 to below Bound.
-spec next_int(Bound :: pos_integer(), state()) -> {non_neg_integer(), state()}.
next_int(Bound, State) ->
    ?AS([Bound, State], begin
        IsPositive = is_integer(Bound) andalso Bound > 0 andalso Bound < 1 bsl 31,
        require(IsPositive, 1, "Bound must be an integer from 1 to 2^31 - 1"),
        draw(below, Bound, State)
    end).

%% @doc A signed integer of 64 bits.
-spec next_long(state()) -> {integer(), state()}.
next_long(State) ->
    ?AS([State], draw(long, 0, State)).

%% @doc A float from 0 to below 1.
-spec next_double(state()) -> {float(), state()}.
next_double(State) ->
    case is_tuple(State) andalso tuple_size(State) =:= 4 andalso element(1, State) =:= java andalso
        rand_nif_native:foreign_unit(State)
    of
        {_, _} = Drawn -> Drawn;
        _ -> ?AS([State], rand_nif_foreign:unit(own(State)))
    end.

%% @doc A float of 24 bits, from 0 to below 1.
-spec next_float(state()) -> {float(), state()}.
next_float(State) ->
    {Bits, NewState} = ?AS([State], draw(bits, 24, State)),
    {Bits / (1 bsl 24), NewState}.

%% @doc `true' or `false'.
-spec next_boolean(state()) -> {boolean(), state()}.
next_boolean(State) ->
    {Bit, NewState} = ?AS([State], draw(bits, 1, State)),
    {Bit =:= 1, NewState}.

%% @doc A standard normal. Every other call keeps a second one in the state.
-spec next_gaussian(state()) -> {float(), state()}.
next_gaussian(State) ->
    ?AS([State], draw(normal, 0, State)).

%% @doc The list in the order that `Collections.shuffle' leaves it in.
-spec shuffle([Element], state()) -> {[Element], state()}.
shuffle(List, State) ->
    ?AS([List, State], begin
        Length = rand_nif_foreign:length(List, 1, "List"),
        rand_nif_foreign:picked(permutation, {Length, List}, Length, own(State))
    end).

-spec draw(atom(), non_neg_integer(), term()) -> {number(), state()}.
draw(Method, Argument, State) ->
    rand_nif_foreign:draw({Method, Argument, 0}, none, own(State)).

-spec own(term()) -> state().
own(State) ->
    rand_nif_foreign:own([java], State).
