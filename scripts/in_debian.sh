#!/usr/bin/env bash
# in_debian.sh SUITE COMMAND...: runs a command here, but in a chroot of that Debian suite,
# for what conda-forge lacks. Needs root. PACKAGES names more packages to install, and
# RAND_NIF_CHROOTS where the chroots are kept.
set -euo pipefail

suite=$1
shift
[ "$(id -u)" = 0 ] || { echo "in_debian.sh: a chroot needs root" >&2; exit 1; }

root=${RAND_NIF_CHROOTS:-/var/cache/rand_nif}/$suite
read -ra packages <<<"gcc libc6-dev binutils ${PACKAGES:-}"

# So that an installer leaves no mount or daemon behind, even if it is interrupted.
contained() {
    unshare --mount-proc --pid --kill-child "$@"
}

if [ ! -e "$root/.bootstrapped" ]; then
    "$(dirname "$0")/need.sh" chroot
    echo "in_debian.sh: setting up Debian $suite in $root" >&2
    rm -rf --one-file-system "$root"
    mkdir -p "$root"
    contained debootstrap --variant=minbase "$suite" "$root" >/dev/null
    # A stable suite has its current Rust only among the host's update sources.
    sources=/etc/apt/sources.list.d/debian.sources
    if grep -qs "^Suites: $suite" $sources; then
        cp $sources "$root$sources"
        : >"$root/etc/apt/sources.list"
    fi
    touch "$root/.bootstrapped"
fi

if ! chroot "$root" dpkg --status "${packages[@]}" >/dev/null 2>&1; then
    echo "in_debian.sh: installing packages in $root" >&2
    [[ ${packages[*]} != *:arm64* ]] || chroot "$root" dpkg --add-architecture arm64
    # If the index cannot be refreshed, the one that debootstrap fetched may still do.
    chroot "$root" apt-get update -qq >&2 || true
    log=$(LC_ALL=C DEBIAN_FRONTEND=noninteractive contained chroot "$root" \
        apt-get install -qq -y --no-install-recommends "${packages[@]}" 2>&1) || { echo "$log" >&2; exit 1; }
fi

export CARGO_HOME=${CARGO_HOME:-$HOME/.cargo} RUSTUP_HOME=${RUSTUP_HOME:-$HOME/.rustup}
export REBAR_BASE_DIR=_build/$suite LANG=C.UTF-8

# The mounts are in a namespace of their own, and end with the command.
exec unshare --mount bash -euc '
    root=$1
    shift
    for dir in /proc /dev /etc/ssl/certs "$PWD" "$CARGO_HOME" "$RUSTUP_HOME"; do
        [ -d "$dir" ] || continue
        mkdir -p "$root$dir"
        mount --rbind "$dir" "$root$dir"
    done
    exec chroot "$root" env --chdir="$PWD" --unset=TMPDIR PATH="$CARGO_HOME/bin:/usr/bin" "$@"
' in_debian "$root" "$@"
