"""Calls point one way: circles.py OBJECT... fails on a circle among the objects' symbols."""
import graphlib
import pathlib
import subprocess
import sys


def symbols(path: str, which: str) -> set[str]:
    listing = subprocess.run(["nm", "--extern-only", "--format=just-symbols", which, path],
                             check=True, capture_output=True, text=True)
    return set(listing.stdout.split())


objects = sys.argv[1:]
home = {symbol: path for path in objects for symbol in symbols(path, "--defined-only")}
uses = {path: {home[symbol] for symbol in symbols(path, "--undefined-only") if symbol in home}
        for path in objects}
if not any(uses.values()):
    sys.exit("no object calls another: these are not the library's")
try:
    graphlib.TopologicalSorter(uses).prepare()
except graphlib.CycleError as circle:
    sys.exit("a circle of calls: " + " <- ".join(pathlib.Path(path).name for path in circle.args[1]))
print(f"No circle among {len(objects)} objects.")
