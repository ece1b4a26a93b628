#!/bin/sh
# The DLL and the command from MinGW, under Wine. Debian has no libserialport for MinGW, so the
# serial code is only compiled, against the header.
set -eu
cd "$(dirname "$0")/../.."
. tests/support/common.sh

need gcc-mingw-w64-x86-64-win32 wine wine64 python3 libcmocka-dev
export WINEPREFIX="$PWD/build/wine" WINEDEBUG=-all WINEPATH="$PWD/build/windows/lib" LC_ALL=C.UTF-8
# Without its mount manager, Wine leaves this machine's serial ports alone.
export WINEDLLOVERRIDES='mountmgr.sys,winemenubuilder.exe,mscoree,mshtml='
mkdir -p "$WINEPREFIX" build/windows-include
wineserver -p 2>/dev/null
trap 'wineserver -k' EXIT
wineboot --init >/dev/null 2>&1

build test -Dtests=enabled
build windows --cross-file tests/portable/mingw.ini -Dserialport=disabled -Dwerror=true
cp "$(pkg-config --variable=includedir libserialport)/libserialport.h" build/windows-include
for source in lib/port/serialport.c lib/port/windows/device.c; do
    x86_64-w64-mingw32-gcc -std=c11 -O2 -Wall -Wextra -Wconversion -Werror -Iinclude -Ilib \
        -Ilib/port/windows -Ibuild/windows-include -c "$source" -o /dev/null
done

run_tests windows
KBDPANEL=build/test/examples/cli/kbdpanel KBDPANEL_EXE=build/windows/examples/cli/kbdpanel.exe \
    python3 -B tests/e2e/test_wine.py
