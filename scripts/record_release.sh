#!/usr/bin/env bash
# record_release.sh VERSION COMMIT: keeps test/data/released's programs as that commit's optimiser
# compiles them, with the list of what they call. Use the oldest OTP and Elixir, whose modules
# load on all later ones. A version is recorded once.
set -euo pipefail
cd "$(dirname "$0")/.."

data=$PWD/test/data/released
into=$data/$1
[ ! -e "$into" ] || { echo "record_release.sh: $1 is recorded, and must not change" >&2; exit 1; }
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
git archive "$2" | tar -x -C "$work"
mkdir "$work/ebin" "$work/out"
cd "$work"
erlc -o ebin $(find src_erl -name '*.erl')
erlc -pa ebin -o out +deterministic +compressed +'{parse_transform, rand_nif_transform}' "$data/released.erl"
if [ -e lib/rand_nif/tracer.ex ]; then
    elixirc -pa ebin -o ebin $(find lib -name '*.ex')
    { echo 'defmodule Released do'; echo 'use RandNif'; cat "$data/released.exs"; echo end; } >released.ex
    ERL_COMPILER_OPTIONS='[deterministic, compressed]' elixirc --no-debug-info --no-docs -pa ebin -o out released.ex
fi
erl -noshell -eval '
    Calls = [
        Call
     || Beam <- filelib:wildcard("out/*.beam"),
        {ok, {_, [{imports, Imports}]}} <- [beam_lib:chunks(Beam, [imports])],
        {Module, _, _} = Call <- Imports,
        lists:prefix("rand_nif", atom_to_list(Module))
    ],
    [io:format("~w.~n", [Call]) || Call <- lists:usort(Calls)],
    halt().' >out/calls.terms
mv out "$into"
