# shellcheck shell=sh
# For the tests of an installed library. Sourced from the top of the checkout, it leaves them in a
# folder outside, with nothing but a program that sells on the simulator.
top=$PWD
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch" || exit
cp "$top/examples/sim_test.c" .

runs() { # how that program was built, and its command
    how=$1
    shift
    [ "$("$@")" = 'KBD_V1.02 charged 1250 fen and shows 12.50' ] || fail "$how"
    echo "ok: $how"
}

cmake_build() { # a build folder, the lines that bring kbdpanel::kbdpanel, and CMake's options
    folder=$1
    cat >CMakeLists.txt <<END
cmake_minimum_required(VERSION 3.18)
project(pos C)
$2
add_executable(pos sim_test.c)
target_link_libraries(pos kbdpanel::kbdpanel)
END
    shift 2
    quietly cmake -G Ninja -S . -B "$folder" "$@" && quietly cmake --build "$folder"
}
