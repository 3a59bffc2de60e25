# Cases for run.sh: rand_nif as a dependency, from git or from an archive.

case_rebar3() {
    PATH=$scratch/no_elixir
    new_project rebar3 rebar3
    rebar3 compile
    expect rand_nif ls "$CARGO_TARGET_DIR/release"
    expect "No such file" fails ls _build/default/lib/rand_nif/target
    expect "" fails grep -E 'criterion|xoshiro' <(ls "$CARGO_TARGET_DIR/release/deps")
    expect "An integer from 1 to" erl -noshell -pa _build/default/lib/rand_nif/ebin -eval 'c:h(rand_nif, uniform), halt().'
    # The transform would leave no call of rand to check.
    sed '/erl_opts/d' rebar.config >plain.config
    REBAR_CONFIG=plain.config rebar3 as plain dialyzer
    rebar3 dialyzer
    cp "$fixtures/typos.erl.in" src/typos.erl
    rebar3 dialyzer >typos.log && exit 1
    expect "'poison'" cat typos.log
    expect "'beta'" cat typos.log
    expect "" fails grep 'right/0' typos.log
    rm src/typos.erl _build/default/lib/dice/ebin/typos.beam
    rebar3 escriptize
    mv _build/default/bin/dice "$work/rebar3 dice"
    rebar3 release
    keep_only_release _build/default/rel/dice rebar3_release
    expect "dice: 8000000" without_rust rebar3_release/bin/dice -noshell -s dice main -s init stop
    expect "dice: 8000000" without_rust "$work/rebar3 dice"
}

case_umbrella() {
    mkdir -p "$work/umbrella/apps"
    new_project rebar3 umbrella/apps/dice
    sed -i '/^{deps/d' rebar.config
    cd "$work/umbrella"
    git clone --quiet "$checkout" apps/rand_nif
    touch rebar.config
    RAND_NIF_PREBUILT=$prebuilt rebar3 compile
    expect "dice: 8000000" env ERL_LIBS=_build/default/lib erl -noshell -s dice main -s init stop
}

case_mix() {
    PATH=$scratch/no_rebar3
    new_project mix mix
    export MIX_ENV=prod
    mix deps.get
    mix compile --warnings-as-errors
    expect true mix run -e 'IO.puts(Rolls.optimised?())'
    sed -n '/^```elixir/,/^```$/{/^```/!p}' "$checkout/README.md" "$checkout"/docs/*.md | grep -vE '^(\{:rand_nif|elixirc_options)' >examples.exs
    expect ":rand_nif.seed" cat examples.exs
    mix run examples.exs
    expect "An integer from 1 to" iex -S mix <<<'h :rand_nif.uniform'
    expect "{:poisson, mean}" iex -S mix <<<'h RandNif.draw'
    mix escript.build
    mv dice "$work/mix dice"
    mix release
    keep_only_release _build/prod/rel/dice mix_release
    expect "dice: 8000000" without_rust mix_release/bin/dice eval 'Dice.main()'
    expect "dice: 8000000" without_rust "$work/mix dice"

    # A first build that is a release, with priv/ copied and not linked.
    new_project mix embedded
    sed -i 's/build_embedded: false/build_embedded: true/' mix.exs
    mix deps.get
    RAND_NIF_PREBUILT=$prebuilt mix release
    keep_only_release _build/prod/rel/dice embedded_release
    expect rand_nif.so ls embedded_release/lib/rand_nif-*/priv
    expect "dice: 8000000" without_rust embedded_release/bin/dice eval 'Dice.main()'
}

# Mix built that version with rebar3. Its library is a stand-in, which must not stay.
case_mix_upgrade() {
    new_project mix upgrade
    export MIX_REBAR3=$(command -v rebar3)
    mv lib later
    cp mix.exs mix.later
    sed -i -E 's/ref: "[0-9a-f]+"/ref: "a239ac1"/; /tracers/d' mix.exs
    mix deps.get
    RAND_NIF_PREBUILT=$fixtures/run.sh mix compile
    expect rand_nif_purity.beam ls _build/dev/lib/rand_nif/ebin/
    mv later lib
    mv mix.later mix.exs
    mix deps.get
    RAND_NIF_PREBUILT=$prebuilt mix compile --warnings-as-errors
    expect "dice: 8000000" mix run -e 'true = Rolls.optimised?(); Dice.main()'
    expect "" fails grep rand_nif_purity _build/dev/lib/rand_nif/ebin/rand_nif.app

    new_project mix by_rebar3
    sed -i -E 's/(ref: "[0-9a-f]+")/\1, manager: :rebar3/; /tracers/d' mix.exs
    mix deps.get
    expect "dice: 8000000" env RAND_NIF_PREBUILT="$prebuilt" mix run -e 'Dice.main()'
}

case_mix_tools() {
    PATH=$scratch/no_rebar3
    export RAND_NIF_PREBUILT=$prebuilt
    new_project mix tools
    mix deps.get
    expect "100.00% | Rolls" mix test --cover --warnings-as-errors
    mix compile
    expect "" fails grep Compiling <(mix compile)
    echo >>lib/rolls.ex
    sleep 1
    touch lib/rolls.ex
    expect "Compiling 1 file" mix compile
    expect true mix run -e 'IO.puts(Rolls.optimised?())'
    local elixir_ebin
    elixir_ebin=$(elixir -e 'IO.puts(:code.lib_dir(:elixir))')/ebin
    # Both end with an error status for the functions that so small a table lacks.
    dialyzer -pa "$elixir_ebin" --build_plt --output_plt small.plt \
        _build/dev/lib/rand_nif/ebin/rand_nif.beam >/dev/null || true
    dialyzer -pa "$elixir_ebin" --plt small.plt -Wunmatched_returns -Wmissing_return \
        _build/dev/lib/dice/ebin/Elixir.Rolls.beam >dialyzer.log || true
    expect "Proceeding with analysis" cat dialyzer.log
    expect "" fails grep -E 'rand_nif|rolls.ex:[0-9:]+ (Function|The|Expression)' dialyzer.log

    mkdir -p "$work/mix umbrella/apps"
    new_project mix "mix umbrella/apps/dice"
    sed -i 's|app: :dice,|& build_path: "../../_build", deps_path: "../../deps", lockfile: "../../mix.lock",|' mix.exs
    cd ../..
    echo 'defmodule All do use Mix.Project; def project, do: [apps_path: "apps"] end' >mix.exs
    mix deps.get
    expect "dice: 8000000" mix run -e 'true = Rolls.optimised?(); Dice.main()'

    cd "$work"
    cat >install.exs <<SCRIPT
Mix.install([{:rand_nif, git: "file://$checkout", ref: "$(git -C "$checkout" rev-parse HEAD)"}])
defmodule Script do
  use RandNif
  @compile :rand_nif_report
  def roll, do: for(_ <- 1..99, do: Enum.random(1..6))
end
true = :rand_nif.info().native and length(Script.roll()) == 99
SCRIPT
    expect "install.exs:5: batched" env MIX_INSTALL_DIR="$work/installs" elixir install.exs
}

case_archives() {
    mkdir "$work/source" "$work/prebuilt"
    for archive in "$checkout"/_build/package/*.tar.gz; do
        [[ $archive == *-src.tar.gz ]] && into=source || into=prebuilt
        tar -xzf "$archive" -C "$work/$into"
    done
    local demo=$checkout/examples/demo.escript
    expect "times faster" without_rust ERL_LIBS="$work/prebuilt" escript "$demo"

    cd "$work"/source/rand_nif-*
    expect "" fails grep -xE 'test|bench|docs' <(ls)
    # Or cargo would take the earlier cases' build for this one's.
    cargo clean --release --package rand_nif --package rand_nif_core
    rebar3 compile
    expect "times faster" env ERL_LIBS=_build/default/lib escript "$demo"

    new_project rebar3 prebuilt_dependency
    without_rust RAND_NIF_PREBUILT="$(echo "$work"/prebuilt/*/priv/rand_nif.so)" rebar3 compile
    expect "dice: 8000000" env ERL_LIBS=_build/default/lib erl -noshell -s dice main -s init stop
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
dep_rand_nif = git file://$checkout $(git -C "$checkout" rev-parse HEAD)
include erlang.mk
ERLC_OPTS += +'{parse_transform, rand_nif_transform}'
MAKEFILE
    # erlang.mk takes no path with a space.
    mv "$PWD" "$scratch/erlang_mk"
    cd "$scratch/erlang_mk"
    without_rust --unset={MAKEFLAGS,MAKELEVEL} RAND_NIF_PREBUILT="$prebuilt" make
    expect "dice: 8000000" env ERL_LIBS=deps erl -pa ebin -noshell -s dice main -s init stop
    expect rand_nif_optimiser cat deps/rand_nif/ebin/rand_nif.app
}
