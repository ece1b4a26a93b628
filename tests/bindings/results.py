"""`results.py SAMPLE BUILD COMMAND...` checks that a first sample shows each of its three results.

SAMPLE must be a scratch copy, for its charge is rewritten to take the result from standard input.
BUILD is the shell command that compiles it, and COMMAND runs it, without the port.
"""
import pathlib
import signal
import subprocess
import sys
import time

import harness

# For each language: how the sample's charge ends, and what takes the place of that. A line that
# names no result makes it throw.
CHARGES = {
    ".c": ("return fflush(stdout) ? KBDPANEL_UNKNOWN : KBDPANEL_PAID;",
           """char line[16] = "";
           fflush(stdout);
           fgets(line, sizeof(line), stdin);
           return *line == 'p' ? KBDPANEL_PAID : *line == 'f' ? KBDPANEL_FAILED : KBDPANEL_UNKNOWN;"""),
    ".py": ("return Outcome.PAID", "return Outcome[input().upper()]"),
    ".java": ("return Till.Outcome.PAID;",
              "return Till.Outcome.valueOf(new java.util.Scanner(System.in).next().toUpperCase());"),
    ".cs": ("return Result.Paid;", "return (Result)Enum.Parse(typeof(Result), Console.ReadLine(), true);"),
    ".mjs": ('return "paid";', """const line = await new Promise((got) => process.stdin.once("data", got));
             return /paid|failed|unknown/.exec(line)[0];"""),
}


def check(case: harness.Case, sample: str, build: str, *command: str) -> None:
    path = pathlib.Path(sample)
    old, new = CHARGES[path.suffix]
    case.assertEqual(path.read_text().count(old), 1)
    # A busy machine must not pass for a silent keypad, or for a frozen program.
    path.write_text(path.read_text().replace(old, new).replace("labels=1", "labels=1&margin=2000&stale=60000"))
    subprocess.run(build, shell=True, check=True)

    # A shell's background job ignores SIGINT, and a JVM would keep to that.
    case.addCleanup(signal.signal, signal.SIGINT, signal.signal(signal.SIGINT, signal.default_int_handler))
    sim = case.start_sim()
    till = case.start(*command, sim.port)
    sim.out.until('glass "0"')

    def sell() -> None:
        sim.send("7 pay")
        case.assertIn(till.out.next(), ("pay 7.00", "charge 700 fen"))
        sim.out.until('glass "___ 7.00"')

    for answer, shown in [("failed", "FAIL 7.00"), ("unknown", "Un5UrE"), ("throw", "Un5UrE")]:
        sell()
        till.send(answer)
        case.assertIn(f'"{shown}"', sim.out.next())
        harness.dismiss(sim)

    sell()
    hears_ctrl_c = command[0] != "mono"  # Mono passes it on only to a program on a terminal.
    if hears_ctrl_c:
        till.child.send_signal(signal.SIGINT)
        time.sleep(0.5)  # A sample that stops at once gets the time to do so.
    till.send("paid")
    case.assertIn('"PAId 7.00"', sim.out.next())
    if hears_ctrl_c:
        case.assertIn(till.wait(), (0, 128 + signal.SIGINT))


if __name__ == "__main__":
    case = harness.Case()
    try:
        check(case, *sys.argv[1:])
    finally:
        case.doCleanups()
