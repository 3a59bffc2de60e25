#!/usr/bin/env bash
# Prints the path of an erlang.mk, which it takes from Debian 13's source of cowlib.
set -euo pipefail
cd "$(dirname "$0")/../.."

dir=$PWD/_build/erlang_mk
if [ ! -e "$dir/erlang.mk" ]; then
    mkdir -p "$dir/lists/partial"
    scripts/in_debian.sh trixie bash -euc '
        cd "$1"
        sed "s/^deb /deb-src /" /etc/apt/sources.list >sources.list
        apt=(apt-get -qq -o Dir::Etc::SourceList="$1/sources.list" -o Dir::State::Lists="$1/lists"
            -o APT::Sandbox::User=root)
        "${apt[@]}" update
        "${apt[@]}" source --download-only --tar-only erlang-cowlib' - "$dir" >&2
    tar -xf "$dir"/erlang-cowlib_*.orig.tar.* -C "$dir" --strip-components=1 --wildcards '*/erlang.mk'
fi
echo "$dir/erlang.mk"
