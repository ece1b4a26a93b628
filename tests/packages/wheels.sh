#!/bin/sh
# pip installs the Linux wheel, and from a git URL, offline in a plain venv. For other machines
# it only picks and unpacks the wheel; linux.sh runs the libraries for ARM.
set -eu
cd "$(dirname "$0")/../.."
. tests/bindings/installed.sh

need python3-venv python3-wheel mypy git file
cp "$top/examples/python/till.py" .
/usr/bin/python3 -m venv venv

pip() {
    quietly venv/bin/pip --isolated --no-cache-dir "$@"
}

pip install --no-index --find-links "$packages" "kbdpanel==$version"
sells pty venv/bin/python till.py
quietly mypy --strict --python-executable venv/bin/python till.py
echo 'ok: the Linux wheel sells, and has its types'

# Debian 12 has no PyInstaller. This finds the hook as PyInstaller does, and copies what it names.
mkdir -p frozen/kbdpanel
cp till.py frozen
cp venv/lib/*/site-packages/kbdpanel/__init__.py frozen/kbdpanel
venv/bin/python - <<'PYTHON'
import importlib.metadata, runpy, shutil
(entry,) = importlib.metadata.entry_points(group="pyinstaller40", name="hook-dirs")
(folder,) = entry.load()()
for source, destination in runpy.run_path(f"{folder}/hook-kbdpanel.py")["binaries"]:
    shutil.copy(source, f"frozen/{destination}/")
PYTHON
pip uninstall --yes kbdpanel
sells pty venv/bin/python frozen/till.py
echo "ok: the files that PyInstaller's hook names are enough to sell"

# A repository of its own holds what is not yet committed, and serves a copy with no history too.
mkdir repository
(cd "$top" && cp -R LICENSE meson* doc include lib examples tests "$scratch/repository")
git -C repository init -q
git -C repository add .
git -C repository -c user.name=test -c user.email= -c commit.gpgsign=false commit -qm test
# Under setarch, uname names a 32-bit machine, while Python and the compiler stay 64-bit.
[ "$(setarch i686 uname -m)" = i686 ]
quietly setarch i686 venv/bin/pip --isolated --no-cache-dir wheel --no-index --wheel-dir built \
    "git+file://$scratch/repository#subdirectory=examples/python"
rm -rf repository
pip install --no-index "built/kbdpanel-$version-py3-none-linux_x86_64.whl"
sells pty venv/bin/python till.py
echo 'ok: pip from git makes a wheel that is named for its target, and sells'

picks() { # a platform, the library's name there, and what `file` says of it
    pip install --no-index --target "$1" --platform "$1" --only-binary :all: --find-links "$packages" \
        "kbdpanel==$version"
    file "$1/kbdpanel/$2" | grep -q "$3" || fail "pip picks the wrong wheel for $1"
    cmp "$1/kbdpanel/__init__.py" "$top/examples/python/kbdpanel.py"
}

picks win_amd64 libkbdpanel-1.dll 'PE32+ .*DLL.* x86-64'
picks manylinux2014_aarch64 libkbdpanel.so.1 'ELF 64-bit .* aarch64'
picks manylinux_2_17_armv7l libkbdpanel.so.1 'ELF 32-bit .* ARM'
for wheel in "$packages"/kbdpanel-*.whl; do
    quietly /usr/bin/python3 -m wheel unpack "$wheel" # which checks each file's hash
done
echo 'ok: pip picks the wheels for ARM and for Windows, which were not run'
