"""`sells.py pty|tcp COMMAND...` checks that an installed till sells on a simulator's port.

The command gets no library path, and may load no libkbdpanel from outside the current folder.
"""
import os
import pathlib
import sys

import harness


def check(case, way, *command):
    sim = case.start_sim(*(["--tcp", "0"] if way == "tcp" else []))
    till = case.start(*command, sim.port + "?margin=2000&stale=60000",
                      env={"PATH": os.environ["PATH"]})
    case.addCleanup(lambda: print(*till.err.lines.queue, sep="\n", end="", file=sys.stderr))
    sim.out.until('glass "0"')
    sim.send("1 2 dot 5 pay")
    case.assertIn(till.out.next(), ["pay 12.50", "charge 1250 fen"])
    case.assertRegex(sim.out.until('glass "PAId'), r'^glass "PAId( 12\.50)?"')
    for line in pathlib.Path(f"/proc/{till.child.pid}/maps").read_text().splitlines():
        case.assertNotIn("libserialport", line)
        if "libkbdpanel" in line:
            case.assertIn(os.getcwd(), line)


if __name__ == "__main__":
    case = harness.Case()
    try:
        check(case, *sys.argv[1:])
    finally:
        case.doCleanups()
