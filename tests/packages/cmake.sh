#!/bin/sh
# CMake gets the library by find_package and by FetchContent, and picks the sources that meson does.
set -eu
cd "$(dirname "$0")/../.."
. lib/packaging/common.sh

need cmake git
build_bundle linux
build_bundle win64
. tests/support/outside.sh

quietly meson setup meson "$top" --prefix "$scratch/prefix" -Dtests=disabled
quietly meson install -C meson
mv prefix moved
found() { # a build folder, and the version to ask for
    cmake_build "$1" "find_package(kbdpanel $2 REQUIRED PATHS \"$scratch/moved\" NO_DEFAULT_PATH)"
}
found shared 1.0
readelf -d shared/pos | grep -qF libkbdpanel.so.1
runs 'find_package, shared' shared/pos
for other in 0.9 1.999 2; do
    found shared $other 2>&1 | grep -q 'requested version' || fail "it passes for $other"
done
find moved -name 'libkbdpanel.so*' -delete
found static "$version EXACT"
runs 'find_package, static' static/pos

# A repository of its own holds what is not yet committed, and serves a copy with no history too.
git init -q repository
cp -R "$top/meson.build" "$top/include" "$top/lib" repository
git -C repository add .
git -C repository -c user.name=test -c user.email= -c commit.gpgsign=false commit -qm test
git -C repository branch release
fetch="include(FetchContent)
FetchContent_Declare(kbdpanel GIT_REPOSITORY file://$scratch/repository GIT_TAG release SOURCE_SUBDIR lib)
FetchContent_MakeAvailable(kbdpanel)"

sources() { # of the library, in a build folder
    sed -n 's|^ *"file": ".*/lib/\([^"]*\.c\)".*|\1|p' "$1/compile_commands.json" | sort -u
}

fetched() { # a build folder, meson's for the same system, and CMake's options
    ours=$1
    sources "$2" >meson.txt
    shift 2
    cmake_build "$ours" "$fetch" -DCMAKE_EXPORT_COMPILE_COMMANDS=ON -DCMAKE_C_FLAGS='-Wall -Werror' "$@"
    grep -q till/till.c meson.txt
    sources "$ours" | diff meson.txt -
}

fetched linux meson -DKBDPANEL_SERIALPORT=ON
readelf -d linux/pos | grep -q libserialport
runs "FetchContent with libserialport, from meson's sources" linux/pos
fetched plain "$top/build/linux"
if readelf -d plain/pos | grep libserialport; then
    fail 'libserialport is linked without being asked for'
fi
runs 'FetchContent, which leaves out an installed libserialport' plain/pos
fetched windows "$top/build/win64" -DBUILD_SHARED_LIBS=ON -DCMAKE_SYSTEM_NAME=Windows \
    -DCMAKE_C_COMPILER=x86_64-w64-mingw32-gcc
x86_64-w64-mingw32-objdump -p windows/pos.exe | grep -q 'DLL Name: libkbdpanel-1.dll'
echo 'ok: FetchContent builds the DLL too, which was not run'
