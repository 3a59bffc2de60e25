#!/usr/bin/env bash
# in_conda.sh 'PACKAGE=VERSION...' COMMAND...: runs a command with those programs from
# conda-forge first on the PATH. They are kept in the user's cache directory.
set -euo pipefail

read -ra packages <<<"$1"
shift
cache=${XDG_CACHE_HOME:-$HOME/.cache}/rand_nif/conda
prefix=$cache/$(tr ' =' '_-' <<<"${packages[*]}")

if [ ! -e "$prefix/installed" ]; then
    command -v micromamba >/dev/null || { echo "rand_nif: please install micromamba" >&2; exit 1; }
    echo "in_conda.sh: installing ${packages[*]}" >&2
    rm -rf "$prefix"
    micromamba create --quiet --yes --root-prefix "$cache" --prefix "$prefix" \
        --override-channels --channel conda-forge "${packages[@]}" >&2
    touch "$prefix/installed"
fi
PATH=$prefix/bin:$PATH exec "$@"
