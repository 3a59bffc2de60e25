%% Until its `on_load' has run, as while a release boots, rand_nif_native has not even stubs.
-define(UNLESS_EARLY(Call),
    try
        Call
    catch
        error:undef -> not_loaded
    end
).
