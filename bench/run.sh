#!/usr/bin/env bash
# run.sh PYTHON: the Erlang benchmarks. Prints Markdown tables, and keeps them
# in _build/bench. SECTIONS picks some of:
# optimiser harmless proper elixir everyday singles changing calls bulk data jobs scaling latency holds.
# ONLY is a regular expression that picks rows, ROUNDS="9 100" sets the loops' lengths, and
# REPEATS the times that each side is timed. BASELINE names a commit to hold the single draws
# against. BUILD names a commit whose build is timed in place of ours, and OUT another directory
# for the results.
set -euo pipefail

cd "$(dirname "$0")/.."
release=$(erl -noshell -eval 'io:put_chars(erlang:system_info(otp_release)), halt().')
out=${OUT:-$PWD/_build/bench/otp$release}
ebin=$PWD/${REBAR_BASE_DIR:-_build}/default/lib/rand_nif/ebin
[[ $1 == /* ]] && export BENCH_PYTHON=$1 || export BENCH_PYTHON=$PWD/$1
export BENCH_PEERS=$PWD/bench/python_peers.py OPENBLAS_NUM_THREADS=1 MKL_NUM_THREADS=1
# These would hold NumPy to an older CPU's kernels.
unset OPENBLAS_CORETYPE OPENBLAS_L2_SIZE
[ -z "${BASELINE:-}" ] || export BASELINE_EBIN=$(scripts/build_release.sh "$BASELINE")

rm -rf "$out"
mkdir -p "$out"
beams=$PWD/_build/bench/ebin$release
mkdir -p "$beams"
erl -noshell -eval "up_to_date = make:files([\"test/support/references.erl\" | filelib:wildcard(\"bench/*.erl\")],
    [{outdir, \"$beams\"}]), halt()." >&2
sections=${SECTIONS:-optimiser harmless proper elixir everyday singles changing calls bulk data jobs scaling latency holds}
scripts=$PWD/bench
if [ -n "${BUILD:-}" ]; then
    ebin=$(scripts/build_release.sh "$BUILD")
    mix_ebin=$PWD/_build/releases/$BUILD/elixir$release
    [ -e "$mix_ebin/Elixir.RandNif.beam" ] ||
        elixirc -pa "$ebin" -o "$mix_ebin" $(find "_build/releases/$BUILD/lib" -name '*.ex') >&2
elif [[ $sections =~ elixir|jobs ]]; then
    MIX_ENV=prod mix compile >&2
    mix_ebin=$PWD/${REBAR_BASE_DIR:-_build}/mix/prod/lib/rand_nif/ebin
fi
cd "$out"
for section in $sections; do
    if [ -e "$scripts/bench_$section.exs" ]; then
        [ "$section" = jobs ] && flags=(--erl "+sbwt none +sbwtdcpu none +sbwtdio none") || flags=()
        elixir ${flags[@]+"${flags[@]}"} -pa "$ebin" -pa "$mix_ebin" -pa "$beams" "$scripts/bench_$section.exs"
        continue
    fi
    # Where other VMs are timed, this one must not spin on their cores.
    [[ $section =~ ^(optimiser|harmless|proper|everyday|changing|calls)$ ]] && flags=() || flags=(+sbwt none +sbwtdcpu none +sbwtdio none)
    erl -noshell ${flags[@]+"${flags[@]}"} -pa "$ebin" "$beams" -run bench_node section "bench_$section"
done | tee results.md
