%% A loop over elements; see rand_nif_walk.
-record(walk, {
    source :: rand_nif_walk:source(),
    element :: rand_nif_tree:tree(),
    %% Applied to new values for the carried variables, this goes on to the next element.
    again :: rand_nif_tree:tree(),
    carried :: [rand_nif_tree:tree()],
    initial :: [rand_nif_tree:tree()],
    round :: rand_nif_tree:tree(),
    %% The value when no element is left.
    done :: rand_nif_tree:tree()
}).
