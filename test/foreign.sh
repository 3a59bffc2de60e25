#!/usr/bin/env bash
# foreign.sh DIR SEED CALLS PYTHON: records runs of CPython, NumPy and Java in DIR, for foreign_SUITE.
# PYTHON must have NumPy.
set -euo pipefail

mkdir -p "$1"
for library in python numpy; do
    "$4" test/tools/foreign_runs.py $library "$2" "$3" >"$1/$library.terms"
done
java test/tools/ForeignRuns.java "$2" "$3" >"$1/java.terms"
