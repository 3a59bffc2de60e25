%% The persistent_term key of rand's own handlers; see rand_nif_handler.
-define(HANDLERS_KEY, rand_nif_handlers).

-record(handlers, {
    exsss :: rand:alg_handler(),
    exro928ss :: rand:alg_handler(),
    exrop :: rand:alg_handler(),
    exs1024s :: rand:alg_handler(),
    exsp :: rand:alg_handler(),
    exs64 :: rand:alg_handler(),
    exsplus :: rand:alg_handler(),
    exs1024 :: rand:alg_handler()
}).

%% Evaluates Native, a NIF call, if State is that of a built-in generator, and
%% Otherwise if not. Native sees the variables Alg, AlgState and Handler. This
%% is a macro because making a fun would cost a third of a short call.
-define(ROUTE(Function, Args, Native, Otherwise),
    case State of
        {#{type := Alg} = GivenHandler, AlgState} ->
            case rand_nif_handler:recognise(Alg, GivenHandler) of
                foreign ->
                    Otherwise;
                Handler ->
                    case Native of
                        {NativeValue, NewAlgState} -> {NativeValue, {Handler, NewAlgState}};
                        irregular_state -> Otherwise;
                        NativeFailure -> rand_nif_error:raise(NativeFailure, Function, Args)
                    end
            end;
        _ ->
            Otherwise
    end
).

%% For the functions that `rand' has too.
-define(ROUTE(Function, Args, Native),
    ?ROUTE(Function, Args, Native, rand_nif_fallback:call(Function, Args))
).
