# Cases for run.sh: the Hex package, its libraries, and the hook that picks one.

hex_tarball=$(echo "$checkout"/_build/package/rand_nif-*.tar)
libraries=$checkout/_build/package/libraries

unpack_package() {
    mkdir "$work/$1"
    cd "$work/$1"
    tar -xOf "$hex_tarball" contents.tar.gz | tar -xz
}

maths_imports() { nm -D --undefined-only "$1" | grep -owE 'exp|log|log1p' | sort | xargs; }
glibc_needed() { nm -D "$1" | grep -o 'GLIBC_[0-9.]*' | sed '$a GLIBC_2.17' | sort -V | tail -1; }
first_bytes() { od -An -v -tx1 -N"$1" "$2" | tr -d ' \n'; }

# The symbols of the load command LC_SYMTAB that are undefined, so that no local copy counts.
mach_o_maths_imports() {
    python3 - "$1" <<'END'
import struct, sys
data, at = open(sys.argv[1], "rb").read(), 32
while struct.unpack_from("<I", data, at)[0] != 2:
    at += struct.unpack_from("<I", data, at + 4)[0]
table, count, names = struct.unpack_from("<III", data, at + 8)
symbols = (struct.unpack_from("<IB", data, table + 16 * nth) for nth in range(count))
undefined = {data[names + name + 1 : data.index(0, names + name + 1)].decode() for name, kind in symbols if kind == 1}
print(*sorted(undefined & {"exp", "log", "log1p", "pow", "tan", "sin", "cos"}))
END
}

case_libraries() {
    cd "$libraries"
    # Hex takes 16 MiB, but older clients do not.
    expect_nothing test "$(stat -c %s "$hex_tarball")" -le $((8 << 20))
    local cpu library
    for cpu in x86_64:X86-64:07000001 aarch64:AArch64:0c000001; do
        IFS=: read -r name elf mach_o <<<"$cpu"
        for library in "$name"-unknown-linux-{gnu,musl}.so; do
            expect "$elf" readelf -h "$library"
            expect_without libgcc_s readelf -d "$library"
            # The VM's own exp and log, for the tails of rand's normal; NumPy's also need log1p.
            expect_exactly "exp log log1p" maths_imports "$library"
        done
        library=$name-unknown-linux-gnu.so
        expect_exactly GLIBC_2.17 glibc_needed "$library"
        library=$name-apple-darwin.so
        expect_exactly "cffaedfe$mach_o" first_bytes 8 "$library"
        expect_nothing grep -qaP '\x00_nif_init\x00' "$library"
        expect_exactly "exp log log1p" mach_o_maths_imports "$library"
        expect_exactly 0 fails grep -ca libgcc_s "$library"
        # The load command LC_BUILD_VERSION: its size, the platform macOS, and at least 11.0.0.
        expect_nothing grep -qE '32000000[0-9a-f]{8}0100000000000b00' <(first_bytes 8192 "$library")
    done
}

case_contents() {
    unpack_package contents
    local page link crate crates
    for page in README.md docs/*.md; do
        for link in $(grep -oP '\]\(\K(?!https:|#)[^)#]+' "$page"); do
            expect_nothing test -f "$(dirname "$page")/$link"
        done
    done
    expect docs/pictures/ cat README.md
    crates=$(cargo tree --locked -p rand_nif -e normal,no-proc-macro --prefix none | cut -d' ' -f1)
    for crate in $crates; do
        [[ $crate == rand_nif* ]] || expect_nothing grep -q "^$crate [0-9]" prebuilt/THIRD-PARTY-LICENSES
    done
    expect "Permission is hereby granted" cat prebuilt/THIRD-PARTY-LICENSES
}

# With stand-ins for cargo, which note how they were called.
case_hook() {
    unset RAND_NIF_PREBUILT
    unpack_package hook
    mkdir bin
    local own=prebuilt/x86_64-unknown-linux-gnu.so arm=prebuilt/aarch64-unknown-linux-gnu.so
    hook() { env PATH="$PWD/bin:$scratch/no_rust" "$@" escript scripts/hooks/before_compile.escript; }
    installs() { expect_nothing cmp "$1" priv/rand_nif.so && rm priv/rand_nif.so; }
    stand_in() {
        printf '#!/bin/sh\n[ "$1" = --version ] && exec echo "cargo %s"\n%s\n' "$1" \
            '{ echo "$@"; env; } >called; cat artifact.json' >bin/cargo
        chmod +x bin/cargo
    }

    hook
    installs $own
    expect "cargo is not on the PATH, and Rust 1.91 or later is needed" fails hook RAND_NIF_FROM_SOURCE=1
    expect "cannot read the library nowhere.so" fails hook RAND_NIF_PREBUILT=nowhere.so
    expect "set RAND_NIF_SKIP_CHECK=1" fails hook RAND_NIF_PREBUILT=$arm
    expect_nothing ls priv
    hook RAND_NIF_PREBUILT=$arm RAND_NIF_SKIP_CHECK=1
    installs $arm

    # A library that loads, but calls a Bessel function for log; and one that crashes.
    cc -shared -o crashes.so -xc - <<<'void *nif_init(void) { __builtin_trap(); }'
    LC_ALL=C sed 's/\x00log\x00/\x00y1\x00\x00/' $own >wrong.so
    expect "normal draws from exsss differ" fails hook RAND_NIF_PREBUILT=wrong.so
    expect "ended with status" fails hook RAND_NIF_PREBUILT=crashes.so

    local setting
    for setting in 'TARGET_ARCH=aarch64 TARGET_OS=linux TARGET_ABI=gnu' CARGO_BUILD_TARGET=aarch64-unknown-linux-gnu \
        {CROSSCOMPILE=/opt/bin/,REBAR_TARGET_ARCH=}aarch64-nerves-linux-gnu CROSS_COMPILE=aarch64-linux-gnu-; do
        expect "cross build" hook $setting
        installs $arm
    done
    hook TARGET_ARCH=x86_64 TARGET_OS=linux TARGET_ABI=musl
    installs "$libraries/x86_64-unknown-linux-musl.so"
    hook CROSSCOMPILE=aarch64-nerves-linux-musl
    installs "$libraries/aarch64-unknown-linux-musl.so"

    stand_in 1.63.0
    expect 'Run "rustup update"' fails hook RAND_NIF_FROM_SOURCE=1
    stand_in 1.100.0
    head -c 3000 /dev/zero >librand_nif.so
    echo '{"filenames":["librand_nif.so"]} host: sparc64-unknown-linux-gnu' >artifact.json
    expect "that cargo built does not work" fails hook RAND_NIF_FROM_SOURCE=1
    expect "Rust builds for sparc64" fails hook RAND_NIF_FROM_SOURCE=1
    expect_nothing ls priv
    # As cargo answers on macOS and on Windows.
    for library in 'target\rand_nif.dll' librand_nif.dylib; do
        cat $own - <<<"$library" >"$library"
        printf '{"filenames":["%s","rand_nif.dll.lib"]}\n' "${library//\\/\\\\}" >artifact.json
        hook RAND_NIF_FROM_SOURCE=1 RUSTFLAGS=-Copt-level=2
        installs "$library"
    done
    expect "regpressure=false -Ctarget-feature=-crt-static -Copt-level=2" cat called
    # The stand-in shows none of our flags in force, as where a user's [target.*] has some.
    expect "cfg(all())'.rustflags=['--cfg=rand_nif_flags'," cat called
    expect "has no library for riscv64gc" hook CROSSCOMPILE=riscv64-nerves-linux-gnu CC=its-gcc
    expect --target=riscv64gc-unknown-linux-gnu cat called
    expect CARGO_TARGET_RISCV64GC_UNKNOWN_LINUX_GNU_LINKER=its-gcc cat called
    cp $arm $own
    expect "building from source, as the library for x86_64-unknown-linux-gnu does not work" hook
    installs librand_nif.dylib

    # A directory in the way stands in for a DLL that is locked.
    mkdir priv/rand_nif.so
    expect "stop the VMs that use it" fails hook RAND_NIF_FROM_SOURCE=1
    expect_exactly rand_nif.so ls priv
}

# The real clients, with a repository on loopback in the place of Hex's own.
case_hex() {
    unset RAND_NIF_PREBUILT
    PATH=$scratch/no_rust
    export HOME=$scratch/home HEX_HOME=$scratch/home/hex
    mkdir -p "$HOME/.config/rebar3" "$scratch/repository/tarballs"
    cd "$scratch"
    cp "$hex_tarball" repository/tarballs
    coproc server { exec escript "$fixtures/serve.escript" repository key.pem; }
    local port
    read -r port <&"${server[0]}"
    local url=http://127.0.0.1:$port
    export HEX_{MIRROR,CDN,API_URL,BUILDS_URL}=$url
    mix hex.registry build repository --name=hexpm --private-key=key.pem
    mix hex.repo set hexpm --url "$url" --public-key repository/public_key
    cat >"$HOME/.config/rebar3/rebar.config" <<CONFIG
{hex, [{repos, replace, [#{name => <<"hexpm">>, repo_url => <<"$url">>, api_url => <<"$url">>,
    repo_public_key => <<"$(cat repository/public_key)">>}]}]}.
CONFIG

    new_project rebar3 hex_rebar3
    sed -i 's/^{deps.*/{deps, [rand_nif]}./' rebar.config
    within_20_seconds 'rebar3 compile && echo && ERL_LIBS=_build/default/lib erl -noshell -s dice main -s init stop'

    new_project mix hex_mix
    sed -i 's/{:rand_nif, git.*}/{:rand_nif, ">= 0.3.0"}/' mix.exs
    within_20_seconds "mix deps.get && mix run -e 'true = Rolls.optimised?(); Dice.main()'"
    expect_nothing cmp _build/dev/lib/rand_nif/priv/rand_nif.so "$libraries/x86_64-unknown-linux-gnu.so"
}

within_20_seconds() {
    SECONDS=0
    runs sh -c "$1"
    echo "installed and ran in $SECONDS s"
    expect_nothing test $SECONDS -lt 20
}
