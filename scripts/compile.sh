#!/usr/bin/env bash
# Builds the application where rebar3 would, with only the OTP on the PATH.
set -euo pipefail
cd "$(dirname "$0")/.."

export REBAR_BARE_COMPILER_OUTPUT_DIR=${REBAR_BASE_DIR:-_build}/default/lib/rand_nif
rm -rf "$REBAR_BARE_COMPILER_OUTPUT_DIR/ebin"
escript scripts/hooks/compile.escript
