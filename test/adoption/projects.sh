# Cases for run.sh: rand_nif as a dependency, from git.

case_rebar3() {
    PATH=$scratch/no_elixir
    new_project rebar3 rebar3
    with_node_flags rebar3 compile
    rm _build/default/lib/rand_nif/priv/rand_nif.so
    rebar3 compile
    runs_in _build/default/lib
    expect "An integer from 1 to" erl -noshell -pa _build/default/lib/rand_nif/ebin -eval 'c:h(rand_nif, uniform), halt().'
    # The transform would leave no call of rand to check.
    sed '/erl_opts/d' rebar.config >plain.config
    REBAR_CONFIG=plain.config rebar3 as plain dialyzer
    rebar3 dialyzer
    cp "$fixtures/typos.erl.in" src/typos.erl
    rebar3 dialyzer >typos.log && exit 1
    expect "'poison'" cat typos.log
    expect "'beta'" cat typos.log
    expect_without right/0 cat typos.log
    rm src/typos.erl _build/default/lib/dice/ebin/typos.beam
    rebar3 escriptize
    mv _build/default/bin/dice "$work/rebar3 dice"
    rebar3 release
    keep_only_release _build/default/rel/dice rebar3_release
    runs without_rust rebar3_release/bin/dice -noshell -s dice main -s init stop
    runs without_rust "$work/rebar3 dice"
}

case_umbrella() {
    mkdir -p "$work/umbrella/apps"
    new_project rebar3 umbrella/apps/dice
    sed -i '/^{deps/d' rebar.config
    cd "$work/umbrella"
    git clone --quiet "$checkout" apps/rand_nif
    grep '^{erl_opts' apps/dice/rebar.config >rebar.config
    rebar3 compile
    runs_in _build/default/lib
}

# The transform for every dependency, which includes rand_nif; and as the manual has it for one.
case_one_dependency() {
    local proper=$work/proper overrides
    mkdir -p "$proper/src"
    echo '{application, proper, [{vsn, "1"}, {applications, [kernel, stdlib]}]}.' >"$proper/src/proper.app.src"
    echo '-module(proper). -export([roll/0]). roll() -> rand:uniform(6).' >"$proper/src/proper.erl"
    git -C "$proper" init --quiet --initial-branch=main
    git -C "$proper" add .
    git -C "$proper" -c user.name=test -c user.email=test@localhost commit --quiet --message "A stand-in"
    for overrides in '{overrides, [{add, [{erl_opts, [{parse_transform, rand_nif_transform}]}]}]}.' \
        "$(sed -n '/^{overrides/,/\.$/p' "$checkout/docs/switching.md")"; do
        rm -rf "$work/overrides"
        new_project rebar3 overrides
        sed -i "s|^{deps, \[|&{proper, {git, \"file://$proper\", {branch, \"main\"}}}, |" rebar.config
        echo "${overrides/\[rand_nif\]/[{rand_nif, {git, \"file://$checkout\", {ref, \"$head\"\}\}\}]}" >>rebar.config
        rebar3 compile
        runs_in _build/default/lib
        expect rand_nif_renamed imports _build/default/lib/proper/ebin/proper.beam
        cd "$work"
    done

    # With the manual's lines, a new optimiser reaches the dependency too.
    cd "$work/overrides"
    touch started
    sleep 1
    rm -rf _build/default/lib/rand_nif
    rebar3 compile
    expect_exactly proper.beam find _build/default/lib/proper/ebin -name '*.beam' -newer started -printf '%f\n'
}

case_mix() {
    PATH=$scratch/no_rebar3
    new_project mix mix
    export MIX_ENV=prod
    mix deps.get
    with_node_flags mix compile --warnings-as-errors
    rm _build/prod/lib/rand_nif/priv/rand_nif.so
    expect_last_line true mix run -e 'IO.puts(:rand_nif.info().native)'
    expect_last_line true mix run -e 'IO.puts(Rolls.optimised?())'
    sed -n '/^```elixir/,/^```$/{/^```/!p}' "$checkout/README.md" "$checkout"/docs/*.md | grep -vE '^(\{:rand_nif|elixirc_options)' >examples.exs
    expect "RandNif.seed" cat examples.exs
    mix run examples.exs
    expect "An integer from 1 to" iex -S mix <<<'h :rand_nif.uniform'
    expect "{:poisson, mean}" iex -S mix <<<'h RandNif.draw'
    mix escript.build
    mv dice "$work/mix dice"
    mix release
    keep_only_release _build/prod/rel/dice mix_release
    runs without_rust mix_release/bin/dice eval 'Dice.main()'
    runs without_rust "$work/mix dice"

    # A first build that is a release, with priv/ copied and not linked.
    new_project mix embedded
    sed -i 's/build_embedded: false/build_embedded: true/' mix.exs
    mix deps.get
    mix release
    keep_only_release _build/prod/rel/dice embedded_release
    expect_exactly rand_nif.so ls embedded_release/lib/rand_nif-*/priv
    runs without_rust embedded_release/bin/dice eval 'Dice.main()'
}

# A release loads every module as it boots, so an on_load can draw before ours has run.
case_early_draw() {
    cat >"$work/dice_early.erl" <<'MODULE'
-module(dice_early).
-export([main/0]).
-compile({parse_transform, rand_nif_transform}).
-on_load(init/0).
init() -> rand:seed(exsss, 42), persistent_term:put(?MODULE, rand:uniform(100)).
main() -> io:write({persistent_term:get(?MODULE), map_get(native, rand_nif:info())}), halt().
MODULE
    new_project rebar3 early_rebar3
    cp "$work/dice_early.erl" src
    rebar3 release
    keep_only_release _build/default/rel/dice early_rebar3
    expect_exactly "{94,true}" early_rebar3/bin/dice -mode embedded -noshell -s dice_early main

    new_project mix early_mix
    mkdir src
    cp "$work/dice_early.erl" src
    mix deps.get
    MIX_ENV=prod mix release
    keep_only_release _build/prod/rel/dice early_mix
    expect_exactly "{94,true}" env RELEASE_DISTRIBUTION=none ELIXIR_ERL_OPTIONS="-s dice_early main" \
        timeout 60 early_mix/bin/dice start
}

# A file that is no library stands in for the other machine's.
case_mix_targets() {
    new_project mix targets
    mix deps.get
    mix compile
    RAND_NIF_PREBUILT=$fixtures/run.sh RAND_NIF_SKIP_CHECK=1 MIX_TARGET=rpi5 mix deps.compile
    expect_nothing cmp "$fixtures/run.sh" _build/rpi5_dev/lib/rand_nif/priv/rand_nif.so
    runs mix run --no-compile -e 'Dice.main()'

    export MIX_REBAR3=$(command -v rebar3)
    new_project mix by_rebar3
    sed -i -E 's/(ref: "[0-9a-f]+")/\1, manager: :rebar3/; /tracers/d' mix.exs
    mix deps.get
    runs mix run -e 'Dice.main()'
    expect_without '^priv$' ls deps/rand_nif
}

case_mix_tools() {
    PATH=$scratch/no_rebar3
    new_project mix tools
    mix deps.get
    expect "100.00% | Rolls" mix test --cover --warnings-as-errors
    mix compile
    expect_without Compiling mix compile
    echo >>lib/rolls.ex
    sleep 1
    touch lib/rolls.ex
    expect "Compiling 1 file" mix compile
    expect_last_line true mix run -e 'IO.puts(Rolls.optimised?())'
    local elixir_ebin
    elixir_ebin=$(elixir -e 'IO.puts(:code.lib_dir(:elixir))')/ebin
    # Both end with an error status for the functions that so small a table lacks.
    dialyzer -pa "$elixir_ebin" --build_plt --output_plt small.plt \
        _build/dev/lib/rand_nif/ebin/rand_nif.beam >/dev/null || true
    dialyzer -pa "$elixir_ebin" --plt small.plt -Wunmatched_returns -Wmissing_return \
        _build/dev/lib/dice/ebin/Elixir.Rolls.beam >dialyzer.log || true
    expect "Proceeding with analysis" cat dialyzer.log
    expect "done in" cat dialyzer.log
    expect_without 'rand_nif|rolls.ex:[0-9:]+ (Function|The|Expression)' cat dialyzer.log

    mkdir -p "$work/mix umbrella/apps"
    new_project mix "mix umbrella/apps/dice"
    sed -i 's|app: :dice,|& build_path: "../../_build", deps_path: "../../deps", lockfile: "../../mix.lock",|' mix.exs
    cd ../..
    echo 'defmodule All do use Mix.Project; def project, do: [apps_path: "apps"] end' >mix.exs
    mix deps.get
    runs mix run -e 'true = Rolls.optimised?(); Dice.main()'

    cd "$work"
    cat >install.exs <<SCRIPT
Mix.install([{:rand_nif, git: "file://$checkout", ref: "$head"}])
defmodule Script do
  use RandNif
  @compile :rand_nif_report
  def roll, do: for(_ <- 1..99, do: Enum.random(1..6))
end
true = :rand_nif.info().native and length(Script.roll()) == 99
SCRIPT
    expect "install.exs:5: batched" env MIX_INSTALL_DIR="$work/installs" elixir install.exs
}

# The manual's recipe.
case_gleam() {
    mkdir -p "$work/gleam/src"
    cd "$work/gleam"
    printf 'name = "dice"\nversion = "1.0.0"\n' >gleam.toml
    sed -n '/^```gleam/,/^```$/{/^```/!p}' "$checkout/docs/recipes.md" >src/dice.gleam
    echo 'pub fn main() { #(chance(0.9), floats(Normal(0.0, 4.0), 2), floats(Exponential(2.0), 1)) }' >>src/dice.gleam
    XDG_CACHE_HOME=$user_cache "$checkout/scripts/in_conda.sh" gleam=1.14.0 gleam build
    expect_last_line true erl -noshell -pa build/dev/erlang/dice/ebin "$checkout/_build/default/lib/rand_nif/ebin" -eval '
        rand:seed(exsss, 1),
        Expected = {rand:uniform() < 0.9, [rand:normal(0, 4), rand:normal(0, 4)], [rand_nif:draw({exponential, 2})]},
        rand:seed(exsss, 1),
        io:write(dice:main() =:= Expected),
        halt().'
}

# With the copy that Debian's source of cowlib has, or the one that ERLANG_MK names.
case_erlang_mk() {
    new_project rebar3 erlang_mk
    rm rebar.config*
    sed -i "s/{vsn,/{modules, []}, &/" src/dice.app.src
    cp "${ERLANG_MK:-$("$fixtures/get_erlang_mk.sh")}" erlang.mk
    cat >Makefile <<MAKEFILE
PROJECT = dice
DEPS = rand_nif
dep_rand_nif = git file://$checkout $head
include erlang.mk
ERLC_OPTS += +'{parse_transform, rand_nif_transform}'
MAKEFILE
    # erlang.mk takes no path with a space.
    mv "$PWD" "$scratch/erlang_mk"
    cd "$scratch/erlang_mk"
    with_node_flags --unset={MAKEFLAGS,MAKELEVEL} PATH="$scratch/no_rust" make
    runs_in deps
    expect rand_nif_optimiser cat deps/rand_nif/ebin/rand_nif.app
}
