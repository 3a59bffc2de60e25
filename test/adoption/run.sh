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

# `make build` has made the optimised library. These builds need only work, and soon.
export CARGO_PROFILE_RELEASE_{LTO=off,OPT_LEVEL=1,CODEGEN_UNITS=16}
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
without_rust() { env PATH="$scratch/no_rust" env "$@"; }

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

source "$fixtures/projects.sh"
source "$fixtures/package.sh"

for name in "$@"; do
    echo "=== adoption: $name"
    ("case_$name")
done
echo "adoption: $# passed, 0 failed"
