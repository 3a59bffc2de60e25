%% @private
%% What the optimiser knows of other modules' functions. Whatever is not listed here
%% may draw or have effects.
-module(rand_nif_library_calls).

-export([describe/3, is_draw/1]).

-export_type([argument/0]).

%% A `plain' argument is an enumerable, which must prove to have no code of its own.
-type argument() :: data | plain | {'fun', arity()}.

-define(IS_RAND(Module), (Module =:= rand orelse Module =:= rand_nif)).

%% Whether it is a call or a fun that draws from the process's state.
-spec is_draw(rand_nif_tree:tree()) -> boolean().
is_draw(Node) ->
    case rand_nif_tree:callee(Node) of
        {Module, Name, _} -> is_draw(Module, Name);
        none -> false
    end.

-spec is_draw(module(), atom()) -> boolean().
is_draw(Module, Name) when ?IS_RAND(Module) ->
    lists:member(Name, [
        uniform, uniform_real, normal, bytes, shuffle, chance, choice, draw, list, packed, string
    ]);
is_draw(rand_nif_enum, Name) ->
    lists:member(Name, [random, shuffle, take_random]);
is_draw(_, _) ->
    false.

-spec describe(module(), atom(), arity()) ->
    {draw, rand_nif_step:kind() | chance} | {pure, [argument()]} | unknown.
describe(Module, Name, Arity) when ?IS_RAND(Module) ->
    case {Name, Arity} of
        {uniform, 0} -> {draw, uniform};
        {uniform, 1} -> {draw, range};
        {uniform_real, 0} -> {draw, uniform_real};
        {normal, 0} -> {draw, normal};
        {normal, 2} -> {draw, scaled_normal};
        {chance, 1} when Module =:= rand_nif -> {draw, chance};
        _ -> unknown
    end;
describe(rand_nif_enum, random, 1) ->
    {draw, enum_random};
describe(rand_nif_enum, shuffle, 1) ->
    {draw, enum_shuffle};
describe(rand_nif_enum, take_random, 2) ->
    {draw, enum_take_random};
describe(Module, Name, Arity) ->
    case [Args || {N, Args} <- with_arguments(Module), N =:= Name, length(Args) =:= Arity] of
        [Args] ->
            {pure, Args};
        [] ->
            case is_first_order(Module, Name, Arity) of
                true -> {pure, lists:duplicate(Arity, data)};
                false -> unknown
            end
    end.

-spec is_first_order(module(), atom(), arity()) -> boolean().
is_first_order(erlang, Name, Arity) ->
    erl_bifs:is_pure(erlang, Name, Arity) orelse erl_internal:guard_bif(Name, Arity) orelse
        lists:member(Name, [
            error,
            iolist_to_binary,
            iolist_size,
            list_to_bitstring,
            phash2,
            make_tuple,
            append_element,
            float_to_list,
            float_to_binary,
            integer_to_list,
            integer_to_binary
        ]);
is_first_order(math, _, _) ->
    true;
is_first_order(lists, Name, Arity) ->
    lists:member(Name, [
        append,
        concat,
        delete,
        droplast,
        duplicate,
        enumerate,
        flatten,
        join,
        keydelete,
        keyfind,
        keymember,
        keyreplace,
        keysearch,
        keysort,
        keystore,
        keytake,
        last,
        max,
        member,
        min,
        nth,
        nthtail,
        prefix,
        reverse,
        seq,
        split,
        sublist,
        subtract,
        suffix,
        sum,
        ukeysort,
        unzip,
        unzip3,
        zip,
        zip3
    ]) orelse
        (Arity =:= 1 andalso lists:member(Name, [sort, usort, uniq]));
is_first_order(maps, Name, _) ->
    lists:member(Name, [
        find,
        from_keys,
        from_list,
        get,
        is_key,
        keys,
        merge,
        new,
        put,
        remove,
        size,
        take,
        to_list,
        update,
        values,
        with,
        without
    ]);
is_first_order(array, Name, _) ->
    lists:member(Name, [from_list, get, new, reset, set, size, to_list]);
is_first_order(binary, Name, _) ->
    lists:member(Name, [
        at, copy, decode_unsigned, encode_unsigned, first, last, part
    ]);
is_first_order(queue, Name, _) ->
    lists:member(Name, [
        from_list, in, in_r, is_empty, len, new, out, out_r, peek, to_list
    ]);
is_first_order(Module, Name, _) when Module =:= sets; Module =:= ordsets; Module =:= gb_sets ->
    lists:member(Name, [
        add_element,
        del_element,
        from_list,
        is_element,
        is_empty,
        new,
        size,
        subtract,
        to_list,
        union
    ]);
is_first_order(gb_trees, Name, _) ->
    lists:member(Name, [
        delete,
        delete_any,
        empty,
        enter,
        get,
        insert,
        is_defined,
        is_empty,
        lookup,
        size,
        smallest,
        take_smallest,
        to_list,
        update
    ]);
is_first_order(Module, Name, _) when Module =:= dict; Module =:= orddict ->
    lists:member(Name, [
        append,
        erase,
        fetch,
        find,
        from_list,
        is_key,
        new,
        size,
        store,
        to_list,
        update_counter
    ]);
is_first_order(proplists, Name, _) ->
    lists:member(Name, [get_bool, get_value, is_defined, lookup]);
is_first_order('Elixir.List', Name, _) ->
    lists:member(Name, [
        delete, delete_at, duplicate, first, flatten, insert_at, last, pop_at, replace_at
    ]);
is_first_order('Elixir.Map', Name, _) ->
    lists:member(Name, [get, pop, put_new, replace]);
is_first_order('Elixir.MapSet', Name, Arity) ->
    lists:member(Name, [delete, 'member?', put, size, to_list]) orelse {Name, Arity} =:= {new, 0};
is_first_order('Elixir.Keyword', Name, _) ->
    lists:member(Name, [fetch, 'fetch!', get, 'has_key?', put]);
is_first_order('Elixir.Float', Name, _) ->
    lists:member(Name, [ceil, floor, round]);
is_first_order('Elixir.Integer', Name, _) ->
    lists:member(Name, [floor_div, mod, pow]);
is_first_order('Elixir.Kernel', Name, _) ->
    Name =:= '**';
is_first_order('Elixir.Range', Name, Arity) ->
    lists:member({Name, Arity}, [{new, 3}, {size, 1}]);
is_first_order(Module, Name, _) ->
    Name =:= exception andalso
        lists:member(Module, ['Elixir.ArgumentError', 'Elixir.RuntimeError']).

-spec with_arguments(module()) -> [{atom(), [argument()]}].
with_arguments(lists) ->
    each([map, foreach, filter, filtermap, flatmap, all, any, partition], [{'fun', 1}, data]) ++
        each([takewhile, dropwhile, splitwith, search], [{'fun', 1}, data]) ++
        each([foldl, foldr, mapfoldl, zipwith], [{'fun', 2}, data, data]) ++
        each([sort, usort], [{'fun', 2}, data]);
with_arguments(maps) ->
    [{fold, [{'fun', 3}, data, data]} | each([map, filter], [{'fun', 2}, data])] ++
        [{update_with, [data, {'fun', 1} | Rest]} || Rest <- [[data], [data, data]]];
with_arguments('Elixir.Enum') ->
    each([count, sum, min, max, sort, reverse, to_list, uniq, with_index, frequencies], [plain]) ++
        each([at, take, drop, split, 'member?', 'fetch!'], [plain, data]) ++
        each([zip, concat], [plain, plain]) ++
        each([map, each, filter, reject, count, flat_map], [plain, {'fun', 1}]) ++
        each(['all?', 'any?', find, sort_by, min_by, max_by], [plain, {'fun', 1}]) ++
        each([reduce, reduce_while, map_reduce], [plain, data, {'fun', 2}]) ++
        [{zip_with, [plain, plain, {'fun', 2}]}];
with_arguments('Elixir.Map') ->
    [{update, [data, data, data, {'fun', 1}]}, {'update!', [data, data, {'fun', 1}]}];
with_arguments('Elixir.Access') ->
    [{get, [plain, data]}, {get, [plain, data, data]}];
with_arguments(_) ->
    [].

-spec each([atom()], [argument()]) -> [{atom(), [argument()]}].
each(Names, Args) ->
    [{Name, Args} || Name <- Names].
