#!/bin/sh
# setup.sh demo|all|windows: installs the Debian packages, the .venv and the npm packages that are missing, and says which.
set -eu
cd "$(dirname "$0")/.."

packages="cmake gcc libc6-dev duktape-dev libjs-mustache
    gcc-arm-none-eabi picolibc-arm-none-eabi qemu-system-arm"
requirements="PyYAML tqdm $(grep -E '^(ziglang|wasmtime)' requirements-dev.txt)"
if [ "$1" != demo ]; then
    packages="$packages g++ git pkg-config chromium duktape valgrind libmimalloc-dev libjs-underscore
        libnewlib-arm-none-eabi
        clang clang-format clang-tidy lld llvm libclang-rt-dev
        qemu-user gcc-powerpc-linux-gnu libc6-dev-powerpc-cross
        gcc-riscv64-unknown-elf picolibc-riscv64-unknown-elf qemu-system-misc gcc-avr avr-libc simavr"
    command -v node >/dev/null || packages="$packages nodejs"
    command -v npm >/dev/null || packages="$packages npm"
    # The FreeRTOS kernel comes from a crate, by `cargo info`, which Debian 12's plain cargo is too old for.
    if ! cargo info --help >/dev/null 2>&1; then
        grep -q '^12' /etc/debian_version 2>/dev/null && cargo=cargo-web || cargo=cargo
        packages="$packages $cargo ca-certificates"
    fi
    requirements="-r requirements-dev.txt"
fi
if [ "$1" = windows ]; then
    packages="$packages gcc-mingw-w64-x86-64-win32 wine wine64"
    if [ ! -e build/windows/installed ] && ! command -v micromamba >/dev/null; then
        echo "Install micromamba and put it on PATH: it fetches conda-forge's Python for Windows." >&2
        exit 1
    fi
fi

install_debian_packages() {
    missing=
    for package in "$@"; do
        dpkg-query -W -f '${Status}\n' "$package" 2>/dev/null | grep -q ' installed$' || missing="$missing $package"
    done
    if [ -n "$missing" ]; then
        echo "Installing Debian packages:$missing"
        [ "$(id -u)" = 0 ] && as_root=env || as_root="sudo env"
        $as_root apt-get update -qq
        # shellcheck disable=SC2086
        $as_root DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends $missing >/dev/null
    fi
}

install_python_packages() {
    # The stamp is a copy of the requirements that were last installed.
    stamp=".venv/installed-$1"
    if ! cmp -s requirements-dev.txt "$stamp"; then
        echo "Installing into .venv: $requirements"
        [ -x .venv/bin/pip ] || python3 -m venv .venv
        # shellcheck disable=SC2086
        .venv/bin/python -m pip install --quiet --disable-pip-version-check $requirements
        cp requirements-dev.txt "$stamp"
    fi
}

install_npm_packages() {
    # The stamp is a copy of the lock file that was last installed.
    if ! cmp -s package-lock.json node_modules/.installed; then
        echo "Installing into node_modules: the packages of package.json"
        npm ci --ignore-scripts --no-audit --no-fund --loglevel=error
        cp package-lock.json node_modules/.installed
    fi
}

# The oldest that the tool supports.  From 3.12 on, the module `platform` calls a function that wine 8 lacks.
install_windows_python() {
    echo "Installing Python 3.9 for Windows into build/windows"
    rm -rf build/windows
    micromamba create --quiet --yes --prefix "$PWD/build/windows/python" --platform win-64 \
        --override-channels --channel conda-forge python=3.9
    # pip lands there, and under wine it would hide Lib.
    rm -rf build/windows/python/lib
    .venv/bin/python -m pip install --quiet --disable-pip-version-check --target build/windows/packages \
        --platform win_amd64 --python-version 3.9 --only-binary :all: PyYAML "$(grep ^wasmtime requirements-dev.txt)"
    touch build/windows/installed
}

# shellcheck disable=SC2086
if command -v dpkg-query >/dev/null; then
    install_debian_packages python3 python3-venv
    # Each takes about a minute on one core, so they run side by side.  If apt fails, pip still ends first.
    trap wait EXIT
    install_python_packages "$1" &
    install_debian_packages $packages
    wait $!
else
    echo "This is not Debian.  Install the equivalents of: python3 python3-venv" $packages
    install_python_packages "$1"
fi
if [ "$1" != demo ]; then
    install_npm_packages
fi
if [ "$1" = windows ] && [ ! -e build/windows/installed ]; then
    install_windows_python
fi
