#!/bin/sh
# Makes build/kbdpanel-win64.zip and build/kbdpanel-win32.zip. Arguments go to `meson setup`.
set -eu
cd "$(dirname "$0")/../.."
. tests/support/common.sh

need gcc-mingw-w64-x86-64-win32 gcc-mingw-w64-i686-win32 zip

pack() { # win64 or win32, its cross file, and meson's options
    target=$1
    cross=$2
    shift 2
    build "$target" --cross-file "tests/portable/$cross" --prefix / --libdir lib --strip \
        -Dserialport=disabled -Ddefault_library=shared -Dtests=disabled "$@"
    name=kbdpanel-$target
    rm -rf "build/$name" "build/$name.zip"
    quietly meson install -C "build/$target" --no-rebuild --destdir "$PWD/build/$name"
    cp LICENSE "build/$name/LICENSE.txt"
    (cd build && zip -qr "$name.zip" "$name/bin" "$name/lib" "$name/include" "$name/LICENSE.txt" -x '*/pkgconfig/*')
    echo "build/$name.zip"
}

pack win64 mingw.ini "$@"
pack win32 mingw32.ini "$@"
