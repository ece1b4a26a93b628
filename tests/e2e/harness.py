"""Runs the command, and simulators for it to talk to. $KBDPANEL is the command."""
import contextlib
import os
import queue
import subprocess
import threading
import time
import unittest

CLI = os.environ["KBDPANEL"]
PATIENCE = 60  # seconds; only a hang gets there
os.environ.pop("KBDPANEL_PORT", None)

VENDOR_SCRIPT = ("29 01 0C 27 01 01 2A 01 64 29 01 40 27 01 01 2A 01 64 29 0D C0 00 5F 50 3D 79 72 "
                 "6B 6F 53 7F 7B 00 27 01 01 2A 01 64 29 01 97 27 01 01")


def frame(body):
    """Frames 'Seq Cmd Data', given in hex."""
    inner = bytes.fromhex(body)
    checked = bytes([0, len(inner)]) + inner + b"\x03"
    lrc = 0
    for byte in checked:
        lrc ^= byte
    return b"\x02" + checked + bytes([lrc])


class Lines:
    """The lines of a stream, as they come."""

    def __init__(self, stream):
        self.lines = queue.Queue()
        self.seen = []
        threading.Thread(target=self._pump, args=(stream,), daemon=True).start()

    def _pump(self, stream):
        with stream:
            for line in stream:
                self.lines.put(line.decode(errors="replace").rstrip("\r\n"))
        self.lines.put(None)

    def next(self):
        try:
            line = self.lines.get(timeout=PATIENCE)
        except queue.Empty:
            line = None
        assert line is not None, f"no more output after {self.seen[-20:]}"
        self.seen.append(line)
        return line

    def until(self, start):
        end = time.monotonic() + PATIENCE
        while not self.next().startswith(start):
            assert time.monotonic() < end, f"no {start!r} among {self.seen[-20:]}"
        return self.seen[-1]


class Process:
    def __init__(self, argv, **more):
        self.child = subprocess.Popen(argv, stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                                      stderr=subprocess.PIPE, bufsize=-1, **more)
        self.out, self.err = Lines(self.child.stdout), Lines(self.child.stderr)

    def send(self, line):
        self.child.stdin.write(line.encode() + b"\n")
        self.child.stdin.flush()

    def wait(self):
        self.child.stdin.close()
        return self.child.wait(PATIENCE)

    def stop(self):
        self.child.terminate()
        return self.wait()


def dismiss(sim):
    """Presses Cancel until the display shows 0. With labels, a new result takes no key at first."""
    for _ in range(PATIENCE):
        time.sleep(0.6)
        sim.send("cancel")
        with contextlib.suppress(queue.Empty):
            while not sim.out.lines.get(timeout=1).startswith('glass "0"'):
                pass
            return
    raise AssertionError("Cancel does not clear the display")


class Case(unittest.TestCase):
    command = [CLI]

    def start(self, *argv, **more):
        process = Process(argv, **more)
        self.addCleanup(process.stop)
        return process

    def start_cli(self, *args):
        return self.start(*self.command, *args)

    def start_sim(self, *args):
        sim = self.start(CLI, "sim", *args)
        sim.port = sim.out.next()
        return sim

    def cli(self, *args, status=0, stdin=b"", env=None):
        """Returns standard output and standard error."""
        done = subprocess.run([*self.command, *args], input=stdin, capture_output=True,
                              timeout=PATIENCE, env={**os.environ, **(env or {})})
        out, err = (s.decode(errors="replace").replace("\r\n", "\n") for s in (done.stdout, done.stderr))
        self.assertEqual(done.returncode, status, f"{args}: {out}{err}")
        return out, err

    def main_job(self, sim, port):
        """Version, a picture, keys and a sale."""
        self.assertEqual(self.cli("--port", port, "version")[0], "KBD_V1.02\n")
        self.cli("--port", port, "show", "12.", "--signal", "3", "--icon", "g")
        self.assertEqual(sim.out.next(), 'glass "12." signal=3 g')
        self.cli("--port", port, "amount", "12.50元")
        self.assertEqual(sim.out.next(), 'glass "12.50" yuan')

        keys = self.start_cli("--trace", "--port", port + "?handshake=1", "keys", "--count", "3")
        keys.err.until("RX 02")
        sim.send("backspace 7")
        self.assertEqual([keys.out.next() for _ in range(3)], ["down backspace", "up backspace", "down 7"])
        self.assertEqual(keys.wait(), 0)

        till = self.start_cli("--port", port, "till", "--count", "2")
        sim.out.until('glass "0"')
        sim.send("3 times 2 dot 5 plus 4 times 1 dot 2 5 pay pay 3 refund")
        self.assertEqual([till.out.next(), till.out.next(), till.wait()], ["pay 12.50", "refund 3.00", 0])
        sim.out.until('glass "3.00" yuan')

    def till_across_a_reconnect(self):
        sim = self.start_sim("--tcp", "0")
        till = self.start_cli("--port", sim.port, "till", "--count", "2")
        sim.out.until('glass "0"')
        for typed, shown, rest, sale in [("", "0", "cancel 5 pay", "pay 5.00"),
                                         ("1", "Err Lo5t", "0 pay cancel 1 0 0 pay", "pay 100.00")]:
            sim.send(typed)
            if typed:
                sim.out.until('glass "1"')
            sim.stop()
            till.err.until("kbdpanel: offline")
            sim = self.start_sim("--tcp", sim.port.split(":")[2])
            till.err.until("kbdpanel: online")
            sim.out.until(f'glass "{shown}"')
            sim.send(rest)
            self.assertEqual(till.out.next(), sale)
        self.assertEqual(till.wait(), 0)
