#!/usr/bin/env bash
# run.sh CASE...: uses the last commit, and `make package`'s archives, as a user
# would: in new projects outside the checkout, under a path with a space.
set -euo pipefail

fixtures=$(cd "$(dirname "$0")" && pwd)
checkout=$(cd "$fixtures/../.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
work="$scratch/my projects"
mkdir -p "$work"

unset REBAR_BASE_DIR RAND_NIF_PREBUILT
export CARGO_TARGET_DIR="$work/cargo target" MIX_HOME="$scratch/mix_home" LANG=C.UTF-8
export XDG_CACHE_HOME="$work/cache"
prebuilt=$checkout/priv/rand_nif.so

# path_without NAME PATTERN...: makes a directory with all that the PATH has, but for those.
path_without() {
    local into=$scratch/$1 pattern dir dirs excluded=()
    shift
    for pattern; do excluded+=(! -name "$pattern"); done
    mkdir "$into"
    IFS=: read -ra dirs <<<"$PATH"
    for dir in "${dirs[@]}"; do
        [ ! -d "$dir" ] || find "$dir/" -mindepth 1 -maxdepth 1 "${excluded[@]}" \
            -exec cp -sn -t "$into" {} + 2>/dev/null || true
    done
}
path_without no_rust 'cargo*' 'rust*'
path_without no_rebar3 'rebar*'
path_without no_elixir 'elixir*' mix iex
without_rust() { env PATH="$scratch/no_rust" "$@"; }

# expect TEXT COMMAND...: the command must print the text; `fails` inverts its status.
expect() {
    local text=$1 output
    shift
    output=$("$@" 2>&1) && grep -qF -- "$text" <<<"$output" ||
        { printf 'FAILED: %s\nwanted: %s\ngot:\n%s\n' "$*" "$text" "$output" >&2; exit 1; }
}
fails() { ! "$@"; }

new_project() {
    cp -r "$fixtures/$1" "$work/$2"
    cd "$work/$2"
    for template in *.in; do
        sed "s|@URL@|file://$checkout|; s|@REF@|$(git -C "$checkout" rev-parse HEAD)|" "$template" >"${template%.in}"
    done
}

# Leaves only the release, moved elsewhere. Not under the path with a space,
# which the releases' own start scripts do not all take.
keep_only_release() {
    mv "$1" "$scratch/$2"
    local project=$PWD
    cd "$scratch"
    rm -rf "$project"
}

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

# With stand-ins for cargo: too old, and answering as on macOS and on Windows.
case_cargo_messages() {
    mkdir -p "$work/hook/bin"
    cd "$work/hook"
    cp "$checkout/Cargo.toml" .
    local hook=$checkout/scripts/build_nif.escript
    with_stand_in() { env PATH="$PWD/bin:$scratch/no_rust" escript "$hook"; }
    stand_in() {
        printf '#!/bin/sh\n[ "$1" = --version ] && echo "cargo %s" || cat artifact.json\n' "$1" >bin/cargo
        chmod +x bin/cargo
    }

    expect "cargo is not on the PATH, and Rust 1.91 or later is needed" fails without_rust escript "$hook"
    expect "cannot read the library nowhere.so" fails env RAND_NIF_PREBUILT=nowhere.so escript "$hook"
    stand_in 1.63.0
    expect 'Run "rustup update"' fails with_stand_in
    stand_in 1.100.0
    for library in librand_nif.dylib 'target\rand_nif.dll'; do
        echo "$library" >"$library"
        printf '{"filenames":["%s","rand_nif.dll.lib"]}\n' "${library//\\/\\\\}" >artifact.json
        with_stand_in
        expect "$library" cat priv/rand_nif.so
    done
    # A directory in the way stands in for a DLL that is locked.
    rm priv/rand_nif.so
    mkdir priv/rand_nif.so
    expect "stop the VMs that use it" fails with_stand_in
    expect "" fails grep 'rand_nif.so.' <(ls priv)
}

for name in "$@"; do
    echo "=== adoption: $name"
    ("case_$name")
done
echo "adoption: $# passed, 0 failed"
