#!/usr/bin/env bash
# build_release.sh COMMIT: builds an earlier commit beside this one, once, and prints its ebin.
set -euo pipefail
cd "$(dirname "$0")/.."

into=$PWD/_build/releases/$1
if [ ! -e "$into/built" ]; then
    rm -rf "$into"
    mkdir -p "$into"
    git archive "$1" | tar -x -C "$into"
    (cd "$into" && env -u RAND_NIF_PREBUILT -u REBAR_BASE_DIR scripts/compile.sh >&2)
    touch "$into/built"
fi
echo "$into/_build/default/lib/rand_nif/ebin"
