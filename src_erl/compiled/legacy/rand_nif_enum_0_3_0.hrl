%% What only the code of 0.3.0 calls in rand_nif_enum.

-export([shuffle/3, is_plain/1]).

-spec shuffle(term(), rand:uint58(), rand:uint58()) -> rand_nif_carry:drawn(list()) | none.
shuffle(Enumerable, A, B) -> sorted(Enumerable, exsss, [A | B]).

-spec is_plain(term()) -> boolean().
is_plain(Term) -> is_among(Term, [list, range, map]).
