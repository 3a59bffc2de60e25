%% The terms that users store, whose forms must stay readable.

%% From rows/2. It is a struct, as every list, tuple and plain map was a population already.
-define(ROWS(Binary, Form), #{
    '__struct__' := 'Elixir.RandNif.Rows', format := 1, binary := Binary, form := Form
}).
-define(IS_ROWS(Term), (map_get('__struct__', Term) =:= 'Elixir.RandNif.Rows')).

%% From logits/2. Filter is {Temperature, TopK, TopP, MinP}.
-define(LOGITS(Numbers, Filter), #{
    '__struct__' := 'Elixir.RandNif.Logits', format := 1, numbers := Numbers, filter := Filter
}).
%% From stratified/2. Labels are rows.
-define(STRATIFIED(Population, Labels), #{
    '__struct__' := 'Elixir.RandNif.Stratified', format := 1, population := Population, labels := Labels
}).

%% Whether a term claims to be from weighted/1. Any other tuple is a population.
-define(IS_WEIGHTED(Term),
    (element(1, Term) =:= weighted andalso is_integer(element(2, Term)) andalso
        is_bitstring(element(3, Term)))
).
-define(ENTRY_BYTES, 12).
%% A binary of up to this size may go to a NIF though it starts inside a byte.
-define(QUICKLY_COPIED, 65536).

-define(RANGE(First, Last, Step), #{
    '__struct__' := 'Elixir.Range', first := First, last := Last, step := Step
}).
-define(IS_RANGE(From, To, By), is_integer(From), is_integer(To), is_integer(By), By =/= 0).

-define(IS_EACH(Place, Dist), element(1, element(Place, Dist)) =:= each, element(1, Dist) =/= sample).
-define(HAS_EACH(Dist), ?IS_EACH(2, Dist); ?IS_EACH(3, Dist); ?IS_EACH(4, Dist); ?IS_EACH(5, Dist)).
