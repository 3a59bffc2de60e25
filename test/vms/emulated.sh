#!/usr/bin/env bash
# emulated.sh DIR COMMAND...: runs a command with an `erl` that is Debian's for arm64,
# under qemu. Only the emulator and crypto's NIF are arm64's, so no binfmt is needed.
set -euo pipefail

dir=$1
shift
if [ ! -e "$dir/bin/erl" ]; then
    mkdir -p "$dir/bin"
    (cd "$dir" && apt-get download -qq -o APT::Sandbox::User=root erlang-base:arm64 erlang-crypto:arm64)
    for package in "$dir"/*.deb; do dpkg --extract "$package" "$dir"; done
    root=$dir/usr/lib/erlang
    cp /usr/lib/erlang/erts-*/bin/{erlexec,erl_child_setup,inet_gethost} "$dir/bin"
    printf '#!/bin/sh\nexec qemu-aarch64 "%s" "$@"\n' "$(echo "$root"/erts-*/bin/beam.smp)" >"$dir/bin/beam.smp"
    # qemu does not notice code that is written through a second mapping.
    cat >"$dir/erl" <<SCRIPT
#!/bin/sh
ROOTDIR=/usr/lib/erlang BINDIR="$dir/bin" EMU=beam PROGNAME=erl \\
    exec "$dir/bin/erlexec" +JMsingle true -pa "$(echo "$root"/lib/crypto-*/ebin)" "\$@"
SCRIPT
    chmod +x "$dir/bin/beam.smp" "$dir/erl"
    mv "$dir/erl" "$dir/bin"
fi
PATH=$dir/bin:$PATH exec "$@"
