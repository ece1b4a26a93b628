#!/bin/sh
# Checks the browser's till: warnings, types, lint, size, and its tests in headless Chromium.
set -eu
cd "$(dirname "$0")/../.."
. tests/support/common.sh

# A Node.js that is not Debian's has its own npm, and conflicts with Debian's.
if command -v npm >/dev/null; then need chromium python3; else need chromium python3 nodejs npm; fi
need mypy
examples/web/build.sh
quietly mypy --strict --cache-dir build/mypy examples/web/serve.py

tools=build/web-tools
if ! cmp -s tests/web/package-lock.json $tools/installed.json; then
    mkdir -p $tools
    cp tests/web/package.json tests/web/package-lock.json $tools
    (cd $tools && quietly npm ci --ignore-scripts --no-audit --no-fund)
    cp tests/web/package-lock.json $tools/installed.json
fi

clang --target=wasm32-wasi -std=c11 -Iinclude -Wall -Wextra -Wconversion -Werror -fsyntax-only \
    examples/web/glue.c
$tools/node_modules/.bin/tsc --allowJs --checkJs --strict --noEmit --target es2022 --module es2022 \
    --typeRoots $tools/node_modules/@types --types w3c-web-serial examples/web/*.js
$tools/node_modules/.bin/eslint --config tests/web/eslint.config.cjs --max-warnings 0 \
    examples/web tests/web

size=$(($(gzip -9 <build/web/kbdpanel.wasm | wc -c) + $(gzip -9 <build/web/kbdpanel.js | wc -c)))
limit=$((40 * 1024))
echo "kbdpanel.wasm and kbdpanel.js are $size bytes gzipped, of $limit allowed."
[ "$size" -le "$limit" ]

CHROMIUM=$(command -v chromium)
export CHROMIUM
for tests in tests/web/*.test.mjs; do
    node --test --test-reporter=spec "$tests"
done
