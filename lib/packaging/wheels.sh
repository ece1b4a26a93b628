#!/bin/sh
# Makes the wheels for Linux on x86-64, aarch64 and 32-bit ARM, and for 64-bit Windows.
set -eu
cd "$(dirname "$0")/../.."
. lib/packaging/common.sh

need python3
rm -f "$packages"/kbdpanel-*.whl

pack() { # the platform of $library
    /usr/bin/python3 examples/python/build_wheel.py "$packages" "$library" "$1"
}

for machine in x86_64 aarch64 armv7l; do
    linux_library $machine
    # Both tags mean glibc 2.17. A pip older than 20.3, such as Ubuntu 20.04's, knows only the second.
    pack "manylinux_2_17_$machine.manylinux2014_$machine"
done
windows_library win64
pack win_amd64
