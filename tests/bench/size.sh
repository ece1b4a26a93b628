#!/bin/sh
# Prints the code-size rows for a shared library: size.sh LIBRARY. Sizes are exact, so a missed
# goal fails. "Text" is the first column of size(1): code, constants, symbols and unwind tables.
set -eu
library=$(realpath "$1")
cd "$(dirname "$0")/../.."
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
status=0

text() {
    size -t "$@" | awk 'END { print $1 }'
}

row() { # measure, bytes, KiB allowed, remark
    met=yes
    [ "$2" -le $(($3 * 1024)) ] || { met='**no**' status=1; }
    echo "| $1 | $2 bytes; $4 | at most $3 KiB | $met |"
}

for source in lib/wire/*.c lib/display/*.c lib/panel/*.c lib/base/*.c lib/chip/*.c lib/entry/*.c; do
    arm-none-eabi-gcc -mcpu=cortex-m0 -mthumb -Os -std=c11 -ffreestanding -Iinclude -Ilib \
        -c "$source" -o "$scratch/$(echo "$source" | tr / -).o"
done
row 'Text of the shared library' "$(text "$library")" 48 \
    "libmodbus has $(text "$(pkg-config --variable=libdir libmodbus)/libmodbus.so")"
row 'Codec, display and panel on a Cortex-M0' \
    "$(text "$scratch"/lib-wire-* "$scratch"/lib-display-* "$scratch"/lib-panel-*)" 12 \
    "$(text "$scratch"/*.o) with chips, entry, settings parser and messages"
exit $status
