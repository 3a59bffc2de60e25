#!/usr/bin/env bash
# need.sh JOB: makes sure that the tools for a job are there. On Debian it
# installs those that are missing; elsewhere it says what to install.
set -euo pipefail

packages=()
wanted=()

# need DESCRIPTION DEBIAN_PACKAGES PROBE...
need() {
    local description=$1 debian=$2
    shift 2
    if ! "$@" >/dev/null 2>&1; then
        wanted+=("$description")
        read -ra more <<<"$debian"
        packages+=("${more[@]}")
    fi
}

has_otp_files() {
    erl -noshell -eval '
        Missing = [P || P <- init:get_plain_arguments(), filelib:wildcard(P, code:lib_dir()) =:= []],
        halt(length(Missing)).' -extra "$@"
}

case $1 in
    build | test | lint | adoption)
        need "Erlang/OTP 25 or later" "erlang-nox erlang-dev" has_otp_files 'crypto-*/ebin' 'edoc-*/ebin'
        need "rebar3" rebar3 command -v rebar3
        need "a C compiler, which Rust links with" "gcc libc6-dev" command -v cc
        ;;
esac

case $1 in
    test | lint)
        need "OTP's common_test, ssl and mnesia" "erlang-common-test erlang-nox" \
            has_otp_files 'common_test-*/ebin' 'ssl-*/ebin' 'mnesia-*/ebin'
        need "OTP's sources" erlang-src has_otp_files 'mnesia-*/src/mnesia_lib.erl'
        need "nm, from binutils" binutils command -v nm
        ;;
esac

case $1 in
    lint | adoption) need "Dialyzer" erlang-dialyzer command -v dialyzer ;;
esac

case $1 in
    test | lint | adoption | bench) need "Elixir 1.14 or later" elixir command -v mix ;;
esac

case $1 in
    bench) need "PropEr" erlang-proper has_otp_files 'proper-*/ebin' ;;
    adoption) need "git" git command -v git ;;
    python) need "Python 3.11 or later, with venv" python3-venv python3 -c 'import ensurepip' ;;
    java) need "a JDK, 17 or later" default-jdk-headless command -v javac ;;
    chroot) need "debootstrap" debootstrap command -v debootstrap ;;
esac

[ ${#wanted[@]} -gt 0 ] || exit 0

if ! command -v apt-get >/dev/null; then
    echo "rand_nif: please install the following, and try again:" >&2
    printf '  - %s\n' "${wanted[@]}" >&2
    echo "Debian calls them: ${packages[*]}" >&2
    exit 1
fi

sudo=
if [ "$(id -u)" != 0 ]; then
    if ! command -v sudo >/dev/null; then
        echo "rand_nif: as root, please run: apt-get install ${packages[*]}" >&2
        exit 1
    fi
    sudo=sudo
fi
echo "rand_nif: installing ${packages[*]}" >&2
# One unreachable third-party source should not stop the install.
$sudo apt-get update -qq >&2 || true
$sudo env DEBIAN_FRONTEND=noninteractive apt-get install -qq -y --no-install-recommends "${packages[@]}" >&2
