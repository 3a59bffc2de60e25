#!/usr/bin/env bash
# libraries.sh DIR: cross-builds the packaged libraries into DIR/PLATFORM.so,
# with Zig as the linker. Status 3 means that this machine has no Rust for them.
set -euo pipefail
cd "$(dirname "$0")/../.."

into=$1
targets=({x86_64,aarch64}-unknown-linux-{gnu,musl} {x86_64,aarch64}-apple-darwin)
oldest_glibc=2.17
tools=$PWD/_build/zig

has_targets() {
    for target in "${targets[@]}"; do
        [ -d "$(rustc --print sysroot)/lib/rustlib/$target" ] || return 1
    done
}

if has_targets; then
    cargo=(env "PATH=$tools/bin:$tools/ziglang:$PATH" cargo zigbuild)
elif [ "$(id -u)" = 0 ] && command -v apt-get >/dev/null; then
    # Debian has the standard library's source, so any target can be built.
    export PACKAGES="cargo-web rust-web-src" RUSTC_BOOTSTRAP=1
    cargo=(scripts/in_debian.sh bookworm env "PATH=$tools/bin:$tools/ziglang:/usr/bin" cargo zigbuild -Zbuild-std)
else
    echo "rand_nif: the packaged libraries need: rustup target add ${targets[*]}" >&2
    exit 3
fi

# A copy marks the install as finished.
if ! cmp -s scripts/package/requirements.txt "$tools/requirements.txt"; then
    scripts/need.sh python
    rm -rf "$tools"
    python3 -m venv "$tools/venv"
    "$tools/venv/bin/pip" install --quiet --target "$tools" --requirement scripts/package/requirements.txt
    cp scripts/package/requirements.txt "$tools"
fi

# RUSTFLAGS would replace those of .cargo/config.toml.
unset RUSTFLAGS CARGO_ENCODED_RUSTFLAGS CARGO_BUILD_TARGET
export CARGO_PROFILE_RELEASE_STRIP=symbols MACOSX_DEPLOYMENT_TARGET=11.0
flags=("${targets[@]/#/--target=}")
flags=("${flags[@]/%-gnu/-gnu.$oldest_glibc}")
cargo+=(--release --locked --package rand_nif --target-dir target/package)
"${cargo[@]}" "${flags[@]:0:4}"
# Debian's Rust has no tool to strip these.
"${cargo[@]}" "${flags[@]:4}" --config profile.release.package.rand_nif.strip=false

mkdir -p "$into"
for target in "${targets[@]}"; do
    [[ $target == *-darwin ]] && suffix=dylib || suffix=so
    cp "target/package/$target/release/librand_nif.$suffix" "$into/$target.so"
done
