#!/usr/bin/env bash
# record.sh FILE COMMAND...: writes the command's output to FILE, unless that would change or
# drop a recorded line. Released numbers may only be added to.
set -euo pipefail

file=$1
shift
new=$(mktemp)
trap 'rm -f "$new"' EXIT
"$@" >"$new"

lost=$(grep -v '^%' "$file" | grep -vxFf "$new" || true)
if [ -n "$lost" ]; then
    printf '%s is unchanged, as recording would change or drop these lines:\n%s\n' "$file" "$lost" >&2
    exit 1
fi
cp "$new" "$file"
