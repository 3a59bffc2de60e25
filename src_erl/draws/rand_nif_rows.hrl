%% A term from rows/2. Users store it, so its form must stay readable. It is a struct with no
%% Enumerable before it, as every list, tuple and plain map was a population already.
-define(ROWS(Binary, Form), #{
    '__struct__' := 'Elixir.RandNif.Rows', format := 1, binary := Binary, form := Form
}).
-define(IS_ROWS(Term), (map_get('__struct__', Term) =:= 'Elixir.RandNif.Rows')).

%% The VM copies a binary that starts inside a byte for every NIF call. Up to this
%% size, that takes a few microseconds.
-define(QUICKLY_COPIED, 4096).
