%% One of `rand''s generators, with our copy of its handler and of the callbacks in that.
-record(generator, {
    name :: rand:builtin_alg(),
    handler :: rand:alg_handler(),
    uniform :: function() | none,
    uniform_n :: function() | none
}).

-record(known, {
    %% Of the `rand' that they came from. Their funs die with it.
    md5 :: binary() | undefined,
    exsss, exro928ss, exrop, exs1024s, exsp, exs64, exsplus, exs1024
}).

%% The #generator{} of a name in the process's cache, or else `none'. The default generator is
%% missing while recursions decline their copies, so that its next draw ends that.
-define(CACHED(Alg),
    case {Alg, get(?KNOWN)} of
        {exsss, {#known{exsss = Exsss}, Copies}} when Copies =/= declined -> Exsss;
        {exro928ss, {#known{exro928ss = Exro928ss}, _}} -> Exro928ss;
        {exrop, {#known{exrop = Exrop}, _}} -> Exrop;
        {exs1024s, {#known{exs1024s = Exs1024s}, _}} -> Exs1024s;
        {exsp, {#known{exsp = Exsp}, _}} -> Exsp;
        {exs64, {#known{exs64 = Exs64}, _}} -> Exs64;
        {exsplus, {#known{exsplus = Exsplus}, _}} -> Exsplus;
        {exs1024, {#known{exs1024 = Exs1024}, _}} -> Exs1024;
        _ -> none
    end
).
