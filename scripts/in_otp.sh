#!/usr/bin/env bash
# in_otp.sh RELEASE COMMAND...: runs a command on that release of OTP, with an Elixir for it.
set -euo pipefail

release=$1
shift
case $release in
    25) packages="erlang=25.3.2.21" ;;
    26) packages="erlang=26.2.5 elixir=1.19.5" ;;
    27) packages="erlang=27.3.4 elixir=1.17.3" ;;
    28) packages="erlang=28.5 elixir=1.18.4" ;;
    29) packages="erlang=29.0.1 elixir=1.19.5" ;;
    *) echo "in_otp.sh: no packages are known for OTP $release" >&2; exit 2 ;;
esac
export REBAR_BASE_DIR=_build/otp$release LANG=C.UTF-8
exec "$(dirname "$0")/in_conda.sh" "$packages" "$@"
