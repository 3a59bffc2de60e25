%% @private
%% What the optimiser knows of other modules' functions. Whatever is not listed here may draw
%% or have effects. A listed one runs no code but its own and that of its fun argument: none
%% through a protocol, `Access' or a fun in the data, not even to word an error.
-module(rand_nif_library_calls).

-export([describe/3, is_draw/1, is_own_draw/1, is_single_draw/1, is_join/1]).

-export_type([argument/0, kind/0]).

%% It must fail on what is no `integer', and is only given a term `among' the kinds named.
-type argument() :: data | integer | {among, [kind()]} | {'fun', arity()}.
%% As rand_nif_enum:is_among/2 tells them apart.
-type kind() :: list | range | map | tuple | integer | nil.

-define(IS_OURS(Module), (Module =:= rand_nif orelse Module =:= 'Elixir.RandNif')).
-define(IS_RAND(Module), (Module =:= rand orelse Module =:= rand_nif_renamed)).
-define(ENUMERABLE, {among, [list, range, map]}).

%% Whether it is a call or a fun that draws from the process's state.
-spec is_draw(rand_nif_tree:tree()) -> boolean().
is_draw(Node) ->
    case rand_nif_tree:callee(Node) of
        {Module, Name, _} when ?IS_RAND(Module); ?IS_OURS(Module) ->
            lists:member(Name, [uniform, uniform_real, normal, bytes, shuffle]) orelse
                lists:member(Name, [chance, choice, draw, list, packed, string, random]);
        {Module, Name, _} when Module =:= rand_nif_enum; Module =:= 'Elixir.Enum' ->
            lists:member(Name, [random, shuffle, take_random]);
        _ ->
            false
    end.

-spec is_own_draw(rand_nif_tree:tree()) -> boolean().
is_own_draw(Node) ->
    [Module || {Module, _, _} <- [rand_nif_tree:callee(Node)], ?IS_OURS(Module)] =/= [] andalso
        is_draw(Node).

-spec is_single_draw(rand_nif_tree:tree()) -> boolean().
is_single_draw(Code) ->
    case rand_nif_tree:view(Code) of
        {call, Module, Name, Args} -> element(1, describe(Module, Name, length(Args))) =:= draw;
        _ -> false
    end.

%% The compiler can take its result for a proper list where it is none.
-spec is_join(rand_nif_tree:tree()) -> boolean().
is_join(Node) -> lists:member(rand_nif_tree:callee(Node), [{erlang, '++', 2}, {lists, append, 2}]).

-spec describe(module(), atom(), arity()) ->
    {draw, rand_nif_step:kind() | chance, [argument()]} | {pure, [argument()]} | {unknown}.
describe(rand_nif, chance, 1) ->
    {draw, chance, [data]};
describe(Module, choice, 1) when ?IS_OURS(Module) ->
    {draw, choice, [{among, [list, range, tuple, integer]}]};
describe(rand_nif_enum, random, 1) ->
    {draw, enum_random, [?ENUMERABLE]};
describe(Module, Name, Arity) when ?IS_RAND(Module); ?IS_OURS(Module) ->
    case {Name, Arity} of
        {uniform, 1} -> {draw, range, [data]};
        {normal, 2} -> {draw, scaled_normal, [data, data]};
        {_, 0} when Name =:= uniform; Name =:= uniform_real; Name =:= normal -> {draw, Name, []};
        _ -> {unknown}
    end;
describe(Module, Name, Arity) ->
    Listed = [
        {pure, Args}
     || {Names, Args} <- with_arguments(Module), length(Args) =:= Arity, lists:member(Name, Names)
    ],
    OfData = [{pure, lists:duplicate(Arity, data)} || is_first_order(Module, Name, Arity)],
    hd(Listed ++ OfData ++ [{unknown}]).

-spec is_first_order(module(), atom(), arity()) -> boolean().
is_first_order(erlang, Name, Arity) ->
    erl_bifs:is_pure(erlang, Name, Arity) orelse erl_internal:guard_bif(Name, Arity) orelse
        lists:member(Name, first_order(erlang));
is_first_order(Module, Name, _) ->
    Module =:= math orelse lists:member(Name, first_order(Module)).

%% With any number of arguments.
-spec first_order(module()) -> [atom()].
first_order(erlang) ->
    [error, iolist_to_binary, iolist_size, list_to_bitstring, phash2, make_tuple, append_element] ++
        [float_to_list, float_to_binary, integer_to_list, integer_to_binary];
first_order(lists) ->
    [append, concat, delete, droplast, duplicate, enumerate, flatten, join, last, max, member] ++
        [keydelete, keyfind, keymember, keyreplace, keysearch, keysort, keystore, keytake, min] ++
        [nth, nthtail, prefix, reverse, seq, split, sublist, subtract, suffix, sum, ukeysort] ++
        [unzip, unzip3, zip, zip3];
first_order(maps) ->
    [find, from_keys, from_list, get, is_key, keys, merge, new, put, remove, size, take] ++
        [to_list, update, values, with, without];
first_order(Module) when Module =:= sets; Module =:= ordsets; Module =:= gb_sets ->
    [add_element, del_element, from_list, is_element, is_empty, new, size, subtract] ++
        [to_list, union];
first_order(gb_trees) ->
    [delete, delete_any, empty, enter, get, insert, is_defined, is_empty, lookup, size] ++
        [smallest, take_smallest, to_list, update];
first_order(Module) when Module =:= dict; Module =:= orddict ->
    [append, erase, fetch, find, from_list, is_key, new, size, store, to_list, update_counter];
first_order('Elixir.List') ->
    [delete, delete_at, duplicate, first, flatten, insert_at, last, pop_at, replace_at];
first_order(array) -> [from_list, get, new, reset, set, size, to_list];
first_order(binary) -> [at, copy, decode_unsigned, encode_unsigned, first, last, part];
first_order(queue) -> [from_list, in, in_r, is_empty, len, new, out, out_r, peek, to_list];
first_order(proplists) -> [get_bool, get_value, is_defined, lookup];
first_order('Elixir.Map') -> [get, pop, put_new, replace];
first_order('Elixir.MapSet') -> [delete, 'member?', put, size, to_list];
first_order('Elixir.Keyword') -> [fetch, 'fetch!', get, 'has_key?', put];
first_order('Elixir.Integer') -> [floor_div, mod, pow];
first_order('Elixir.Kernel') -> ['**'];
first_order(_) -> [].

-spec with_arguments(module()) -> [{[atom()], [argument()]}].
with_arguments(lists) ->
    [
        {[sort, usort, uniq], [data]},
        {[map, foreach, filter, filtermap, flatmap, all, any, partition], [{'fun', 1}, data]},
        {[takewhile, dropwhile, splitwith, search], [{'fun', 1}, data]},
        {[foldl, foldr, mapfoldl, zipwith], [{'fun', 2}, data, data]},
        {[sort, usort], [{'fun', 2}, data]}
    ];
with_arguments(maps) ->
    [{[fold], [{'fun', 3}, data, data]}, {[map, filter], [{'fun', 2}, data]}] ++
        [{[update_with], [data, {'fun', 1} | Rest]} || Rest <- [[data], [data, data]]];
with_arguments('Elixir.Enum') ->
    [
        {[count, sum, min, max, sort, reverse, to_list, uniq, with_index], [?ENUMERABLE]},
        {[frequencies], [?ENUMERABLE]},
        {[at, take, drop, split, 'member?', 'fetch!'], [?ENUMERABLE, data]},
        {[zip, concat], [?ENUMERABLE, ?ENUMERABLE]},
        %% `flat_map' enumerates what its fun gives, so the model always makes a walk of it.
        {[map, each, filter, reject, count, flat_map], [?ENUMERABLE, {'fun', 1}]},
        {['all?', 'any?', find, sort_by, min_by, max_by], [?ENUMERABLE, {'fun', 1}]},
        {[reduce, reduce_while, map_reduce], [?ENUMERABLE, data, {'fun', 2}]},
        {[zip_with], [{among, [list, range]}, {among, [list]}, {'fun', 2}]}
    ];
with_arguments('Elixir.Map') ->
    [{[update], [data, data, data, {'fun', 1}]}, {['update!'], [data, data, {'fun', 1}]}];
with_arguments('Elixir.Access') ->
    [{[get], [{among, [list, map, nil]}, data | Default]} || Default <- [[], [data]]];
with_arguments('Elixir.Float') ->
    [{[ceil, floor, round], Args} || Args <- [[data], [data, integer]]];
with_arguments('Elixir.Range') ->
    [{[new], [integer, integer]}, {[new], [integer, integer, integer]}, {[size], [data]}];
with_arguments('Elixir.MapSet') ->
    [{[new], []}];
with_arguments(_) ->
    [].
