#!/bin/sh
# The C# example compiles with no warning, and sells under Mono with the library beside it.
set -eu
cd "$(dirname "$0")/../.."
. tests/bindings/installed.sh

need mono-mcs mono-runtime
cp "$top"/examples/csharp/* "$bundle/lib/libkbdpanel.so.1" .
mcs -warn:4 -warnaserror Till.cs
sells pty mono Till.exe

status=0
mono Till.exe ./absent 2>error.txt || status=$?
[ $status = 1 ]
grep -q '^Till: no such port' error.txt

KBDPANEL=$top/build/linux/examples/cli/kbdpanel PYTHONPATH=$top/tests/e2e \
    /usr/bin/python3 -B "$top/tests/bindings/results.py" Till.cs 'mcs Till.cs' mono Till.exe
echo 'ok: the C# example sells, shows each result, and says why it cannot start'
