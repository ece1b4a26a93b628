#!/bin/sh
# The examples and the command of release 1.0.0, built against its own headers and library, pass
# its own end-to-end tests on today's library.
set -eu
cd "$(dirname "$0")/../.."
. tests/support/common.sh

release=97227b7
need git python3
if [ ! -e .git ] || ! git cat-file -e "$release^{commit}" 2>/dev/null; then
    echo "NOT RUN: this copy has no git history, so release 1.0.0 ($release) cannot be built." >&2
    [ -z "${CI:-}" ] || [ ! -e .git ] # in CI, only a tarball may lack it
    exit
fi

old=$PWD/build/1.0.0
if [ ! -f "$old/built" ]; then
    rm -rf "$old"
    mkdir -p "$old"
    git archive $release | tar -x -C "$old"
    quietly meson setup "$old/build" "$old" -Dtests=disabled -Ddefault_library=shared
    quietly ninja -C "$old/build"
    rm "$old"/build/lib/libkbdpanel.so "$old"/build/lib/libkbdpanel.so.1 "$old"/build/lib/libkbdpanel.so.1.0.0
    touch "$old/built"
fi

build test -Dtests=enabled
export LD_LIBRARY_PATH="$PWD/build/test/lib" KBDPANEL="$old/build/examples/cli/kbdpanel" EXAMPLES="$old/build/examples"
ldd "$KBDPANEL" | grep -qF "$LD_LIBRARY_PATH/libkbdpanel.so.1"
cd "$old/tests/e2e"
for script in test_cli.py test_decode.py test_terminal.py; do
    python3 -B $script
done
python3 -B test_examples.py Plain
[ "$(python3 ../../examples/ctypes_demo.py | xargs)" = 'key pay glass 128.50' ]
echo "The programs of 1.0.0 run on today's library."
