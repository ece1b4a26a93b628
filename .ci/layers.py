"""Includes run one way: each folder of lib/ may use only itself and what is listed here."""
import pathlib
import re
import sys

BELOW: dict[str, set[str]] = {
    "base": set(),
    "wire": {"base"},
    "chip": {"base", "wire"},
    "display": {"base", "wire", "chip"},
    "entry": {"base", "wire", "display"},
    "input": {"base", "wire"},
    "panel": {"base", "wire", "chip", "display", "input"},
    "sim": {"base", "wire"},
    "port": {"base", "wire", "chip", "display", "entry", "panel", "sim"},
}
HEADERS: dict[str, str] = {
    "base": "api error transport text",  # text.h names the segments, for the simulator too
    "wire": "frame script key event",
    "chip": "bus chip",
    "display": "amount display glass",
    "entry": "entry",
    "panel": "panel effect",
    "sim": "sim",
    "port": "port kbdpanel",
}
OWNER = {header: layer for layer, headers in HEADERS.items() for header in headers.split()}


def breaches(path: pathlib.Path, layer: str) -> list[str]:
    includes = re.findall(r'#include (?:"(\w+)/|<kbdpanel/(\w+)\.h>)', path.read_text())
    used = {folder or OWNER[header] for folder, header in includes}
    return [f"{path}: {layer} must not use {other}" for other in used - BELOW[layer] - {layer}]


found = [b for path in pathlib.Path("lib").rglob("*.[ch]") for b in breaches(path, path.parts[1])]
found += [b for path in pathlib.Path("include").rglob("*.h") for b in breaches(path, OWNER[path.stem])]
sys.exit("\n".join(found) or None)
