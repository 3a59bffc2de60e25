%% @private
%% Terms from `rows/2': a binary, as a population of its numbers or of its parts.
-module(rand_nif_rows).

-export([new/2, open/1, nth/2, width/1, is_aligned/1, aligned/1]).

-export_type([rows/0, source/0]).

-include("rand_nif_rows.hrl").

-opaque rows() :: #{'__struct__' := module(), format := 1, binary := binary(), form := form()}.
-type form() :: rand_nif_packed_type:type() | pos_integer().
-type source() :: {rows, binary(), form()}.

-spec new(term(), term()) -> rows().
new(Binary, Given) when is_binary(Binary) ->
    Form =
        case rand_nif_packed_type:find(Given) of
            [Type] -> Type;
            [] when is_integer(Given), Given >= 1 -> Given;
            [] -> rand_nif_error:fail(bad_row_form)
        end,
    _ =
        byte_size(Binary) rem width(Form) =:= 0 orelse
            rand_nif_error:fail({partial_row, byte_size(Binary), width(Form)}),
    #{'__struct__' => 'Elixir.RandNif.Rows', format => 1, binary => Binary, form => Form};
new(_, _) ->
    rand_nif_error:fail(bad_binary).

%% Their number, and where they lie.
-spec open(term()) -> {non_neg_integer(), source()}.
open(?ROWS(Binary, Form)) when is_binary(Binary) ->
    IsForm = (is_integer(Form) andalso Form >= 1) orelse rand_nif_packed_type:find(Form) =:= [Form],
    case IsForm andalso byte_size(Binary) rem width(Form) of
        0 -> {byte_size(Binary) div width(Form), {rows, Binary, Form}};
        _ -> rand_nif_error:fail(bad_rows)
    end;
open(_) ->
    rand_nif_error:fail(bad_rows).

-spec nth(pos_integer(), source()) -> number() | binary().
nth(Position, {rows, Binary, Width}) when is_integer(Width) ->
    binary_part(Binary, (Position - 1) * Width, Width);
nth(Position, {rows, Binary, Type}) ->
    case rand_nif_packed_type:first(nth(Position, {rows, Binary, width(Type)}), Type) of
        Number when is_number(Number) -> Number;
        _ -> rand_nif_error:fail(overflow)
    end.

-spec width(form()) -> pos_integer().
width(Width) when is_integer(Width) -> Width;
width(Type) -> rand_nif_packed_type:bytes(Type).

%% A binary that is not aligned must not go to a NIF.
-spec is_aligned(binary()) -> boolean().
is_aligned(Binary) ->
    %% A shorter part could be a fresh copy.
    byte_size(Binary) =< ?QUICKLY_COPIED orelse
        rand_nif_native:is_aligned(binary_part(Binary, 0, 72)) =/= false.

%% The binary, or if need be a copy that is aligned.
-spec aligned(binary()) -> binary().
aligned(Binary) ->
    case is_aligned(Binary) of
        true -> Binary;
        false -> copy(Binary, <<>>)
    end.

%% In parts, between which the process can be scheduled out.
-spec copy(binary(), binary()) -> binary().
copy(Binary, Done) when byte_size(Binary) > 256 ->
    {Part, Rest} = split_binary(Binary, 256),
    copy(Rest, <<Done/binary, Part/binary>>);
copy(Rest, Done) ->
    <<Done/binary, Rest/binary>>.
