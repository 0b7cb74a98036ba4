#!/bin/sh
# setup.sh demo|all|windows: installs the Debian packages and the .venv that are missing, and says which.
set -eu
cd "$(dirname "$0")/.."

packages="cmake gcc libc6-dev python3 python3-venv duktape-dev libjs-mustache
    gcc-arm-none-eabi picolibc-arm-none-eabi qemu-system-arm"
requirements="PyYAML tqdm $(grep -E '^(ziglang|wasmtime)' requirements-dev.txt)"
if [ "$1" != demo ]; then
    packages="$packages g++ git pkg-config chromium duktape valgrind libmimalloc-dev libjs-underscore
        clang clang-format clang-tidy lld llvm libclang-rt-dev
        qemu-user gcc-powerpc-linux-gnu libc6-dev-powerpc-cross
        gcc-riscv64-unknown-elf picolibc-riscv64-unknown-elf qemu-system-misc gcc-avr avr-libc simavr"
    command -v node >/dev/null || packages="$packages nodejs"
    requirements="-r requirements-dev.txt"
fi
if [ "$1" = windows ]; then
    packages="$packages gcc-mingw-w64-x86-64-win32 wine wine64"
fi

if command -v dpkg-query >/dev/null; then
    missing=
    for package in $packages; do
        dpkg-query -W -f '${Status}\n' "$package" 2>/dev/null | grep -q ' installed$' || missing="$missing $package"
    done
    if [ -n "$missing" ]; then
        echo "Installing Debian packages:$missing"
        [ "$(id -u)" = 0 ] && as_root=env || as_root="sudo env"
        $as_root apt-get update -qq
        # shellcheck disable=SC2086
        $as_root DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends $missing >/dev/null
    fi
else
    # shellcheck disable=SC2086
    echo "This is not Debian.  Install the equivalents of:" $packages
fi

# The stamp is a copy of the requirements that were last installed.
stamp=".venv/installed-$1"
if ! cmp -s requirements-dev.txt "$stamp"; then
    echo "Installing into .venv: $requirements"
    [ -x .venv/bin/pip ] || python3 -m venv .venv
    # shellcheck disable=SC2086
    .venv/bin/python -m pip install --quiet --disable-pip-version-check $requirements
    cp requirements-dev.txt "$stamp"
fi
