#!/bin/sh
# zig as a compiler for macOS. Its linker takes the options of Apple's, but meson 1.0 knows that
# kind only by how it refuses --version.
case " $* " in
*' -Wl,--version '*) echo 'ld: unknown option: --version' >&2 ;;
*' -Wl,-v '*) echo 'PROJECT:ld64-zig' >&2 ;;
*) exec zig cc -target aarch64-macos "$@" ;;
esac
