%% What only the code of 0.3.0 calls in rand_nif_carry.

-export([as_written/1]).

%% As rerun/1, from a frame that the source does not have.
-spec as_written(fun(() -> Value)) -> [Value].
as_written(Loop) -> [rerun(Loop, 3)].
