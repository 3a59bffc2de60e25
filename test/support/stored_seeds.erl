%% Seeds exported by one OTP release, for the others to continue; and their recorder.
-module(stored_seeds).

-export([continue/2, record/0]).

continue(Module, State) ->
    {Integers, Next} = support:singles(fun(S) -> Module:uniform_s(1 bsl 70, S) end, 3, State),
    {Bytes, Last} = Module:bytes_s(200, Next),
    {Integers, erlang:crc32(Bytes), Module:export_seed_s(Last)}.

%% `make record-seeds' appends this host's.
record() ->
    [
        begin
            {_, Used} = rand_nif:list_s(normal, support:otp(), State),
            Stored = base64:encode(term_to_binary(rand_nif:export_seed_s(Used))),
            io:format("{~b,~p,~w}.~n", [support:otp(), Stored, continue(rand, Used)])
        end
     || State <- support:states()
    ].
