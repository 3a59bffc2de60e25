%% What is looked up once a VM and kept in persistent_term; see rand_nif_handler.
-record(known, {
    exsss :: rand:alg_handler(),
    signed_layers :: tuple(),
    handlers :: #{atom() => rand:alg_handler()}
}).

-define(KNOWN_KEY, rand_nif_known).

%% Evaluates Native, a NIF call, if State is that of a built-in generator, and
%% Otherwise if not. Native sees the variables Alg, AlgState and Handler. This
%% is a macro because making a fun would cost a third of a short call.
-define(ROUTE(Function, Args, Native, Otherwise),
    case rand_nif_handler:identify(State) of
        {Alg, Handler, AlgState} ->
            case Native of
                {NativeValue, NewAlgState} -> {NativeValue, {Handler, NewAlgState}};
                irregular_state -> Otherwise;
                NativeFailure -> rand_nif_error:raise(NativeFailure, Function, Args)
            end;
        foreign ->
            Otherwise
    end
).

%% For the functions that `rand' has too.
-define(ROUTE(Function, Args, Native),
    ?ROUTE(Function, Args, Native, rand_nif_fallback:call(Function, Args))
).
