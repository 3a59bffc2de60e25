#!/usr/bin/env bash
# in_newest.sh COMMAND...: runs a command with Debian unstable's tools, which nothing pinned
# has: the newest Elixir and rebar3, Hex and ExDoc. Needs root.
set -euo pipefail

export PACKAGES="erlang-nox erlang-dev erlang-dialyzer rebar3 elixir erlang-hex elixir-ex-doc git"
exec "$(dirname "$0")/in_debian.sh" sid "$@"
