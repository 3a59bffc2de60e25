%% Whether a term claims to be from weighted/1. Any other tuple is a population.
-define(IS_WEIGHTED(Term),
    (element(1, Term) =:= weighted andalso is_integer(element(2, Term)) andalso
        is_bitstring(element(3, Term)))
).

-define(ENTRY_BYTES, 12).
