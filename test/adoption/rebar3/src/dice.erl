%% Written against rand, and switched by the parse transform.
-module(dice).

-export([main/0, main/1]).

-spec main([string()]) -> ok.
main(_) ->
    main().

-spec main() -> ok.
main() ->
    _ = rand:seed(exro928ss, 123456789),
    0.48303622772415256 = rand:uniform(),
    true = erlang:module_loaded(rand_nif_native),
    io:format("dice: ~b~n", [byte_size(rand_nif:packed(normal, 1000000))]).
