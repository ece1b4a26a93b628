# shellcheck shell=sh
# A check that builds an earlier release sources this. It stops that check where git history is missing.
if [ ! -e .git ] || ! git cat-file -e '97227b7^{commit}' 2>/dev/null; then
    echo 'NOT RUN: this copy has no git history, so the earlier releases cannot be built.' >&2
    [ -z "${CI:-}" ] || [ ! -e .git ] # in CI, only a tarball may lack it
    exit
fi
