#!/bin/sh
# Installs what lib/packaging/build.sh has made, each in an empty folder, and sells on the
# simulator. `run.sh NAME...` tests some.
set -eu
cd "$(dirname "$0")/../.."
. lib/packaging/common.sh

unset LD_LIBRARY_PATH
run_named tests/packages 'deb wheels npm jar linux gradle zips cmake meson csharp manual' "$@"
