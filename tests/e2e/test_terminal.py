"""What needs a terminal: the playable simulator, and the doctor's questions."""
import os
import pty
import re
import select
import signal
import subprocess
import termios
import unittest

from harness import CLI, PATIENCE, Case


class Terminal(Case):
    def on_terminal(self, *args):
        self.master, self.slave = pty.openpty()
        self.addCleanup(os.close, self.master)
        self.addCleanup(os.close, self.slave)
        self.settings = termios.tcgetattr(self.slave)
        self.unread = b""
        child = subprocess.Popen([CLI, *args], stdin=self.slave, stdout=self.slave, stderr=self.slave)
        self.addCleanup(child.wait)
        self.addCleanup(child.kill)
        return child

    def expect(self, pattern):
        while not (match := re.search(pattern.encode(), self.unread)):
            self.assertTrue(select.select([self.master], [], [], PATIENCE)[0], self.unread[-2000:])
            self.unread += os.read(self.master, 65536)
        self.unread = self.unread[match.end():]
        return match

    def press(self, sim, *names):
        for name in names:
            self.expect(f"press and release the {name} ")
            sim.send(name.lower())

    def test_a_sale_is_made_from_a_second_process(self):
        sim = self.on_terminal("sim")
        port = self.expect(r"your program: (\S+)\s").group(1).decode()
        till = self.start_cli("--port", port, "till", "--count", "1")
        self.expect("━━━")
        os.write(self.master, b"9\x1b")
        self.expect(r"\x1b\[7m 取消")
        os.write(self.master, b"3*2.55\x7f\x1b[3~\x1b[A+5\rp")
        self.assertEqual([till.out.next(), till.wait()], ["pay 12.50", 0])
        self.expect("元 │")
        os.write(self.master, b"q")
        self.expect(r"\x1b\[\?25h\x1b\[\?1049l")
        self.assertEqual(sim.wait(PATIENCE), 0)
        self.assertEqual(termios.tcgetattr(self.slave), self.settings)

    def test_a_signal_restores_the_terminal(self):
        for number in (signal.SIGINT, signal.SIGTERM):
            sim = self.on_terminal("sim")
            self.expect("q quits")
            self.assertNotEqual(termios.tcgetattr(self.slave), self.settings)
            # ThreadSanitizer can lose a signal that comes just as a program begins its first wait.
            os.write(self.master, b"1")
            self.expect(r"\x1b\[7m")
            sim.send_signal(number)
            self.expect(r"\x1b\[\?25h\x1b\[\?1049l")
            sim.wait(PATIENCE)
            self.assertEqual(termios.tcgetattr(self.slave), self.settings)

    def test_the_doctor_asks_for_a_look_and_a_key(self):
        sim = self.start_sim("--set", "key-down=00&scan=1")
        doctor = self.on_terminal("--port", sim.port, "doctor")
        self.press(sim, "1", "Cancel")
        for answer in (b"y\n", b"y\n", b"n\n"):
            asked = self.expect(r"show (\d+)\? \[y/n\] ").group(1).decode()
            if answer == b"y\n":
                self.assertEqual(sim.out.next(), f'glass "{asked}"')
            os.write(self.master, answer)
        self.expect("read mode")
        self.expect(re.escape(f"use this port: {sim.port}?key-down=00"))
        self.assertEqual(doctor.wait(PATIENCE), 0)

    def test_each_model_has_its_own_key_caps(self):
        sim = self.on_terminal("sim", "--keypad", "ok179k")
        screen = self.expect(r"(?s)^.*your program: (\S+)\s.*ok179k")
        self.assertIn("Fn 3", screen.group(0).decode())
        self.assertNotIn("退格", screen.group(0).decode())
        keys = self.start_cli("--trace", "--port", screen.group(1).decode() + "?keypad=auto", "keys")
        keys.err.until("RX 02")
        os.write(self.master, b"\x7f1w")
        self.assertEqual([keys.out.next() for _ in range(3)], ["down 1", "up 1", "down unknown-1E"])
        os.write(self.master, b"q")
        self.expect(r"\x1b\[\?1049l")
        self.assertEqual(sim.wait(PATIENCE), 0)

    def test_the_doctor_learns_a_layout_that_no_model_has(self):
        # Such a version hides the JK165, and none of the others has its Cancel.
        sim = self.start_sim("--keypad", "jk165", "--firmware", "X")
        doctor = self.on_terminal("--port", sim.port, "doctor")
        self.press(sim, "1", "Cancel")
        self.expect("the 0 on")
        sim.send("cancel")
        self.expect("that one is cancel")
        for _ in range(20):
            name = self.expect(r"press and release the (\w+) ").group(1).decode()
            sim.send("1" if name in ("settings", "replay", "refund") else name)
        self.expect(r"show 01234567\? ")
        os.write(self.master, b"y\n")
        port = self.expect(r"use this port: (\S+)\s").group(1).decode()
        self.assertEqual(port, sim.port + "?keys=0C:unknown,14:backspace,15:plus,16:cancel,1C:unknown,1D:unknown"
                               "&keypad=jk138")
        self.assertEqual(doctor.wait(PATIENCE), 0)
        till = self.start_cli("--port", port, "till", "--count", "1")
        sim.out.until('glass "0"')
        sim.send("9 cancel 2 plus 3 4 backspace pay")
        self.assertEqual(till.out.next(), "pay 5.00")


unittest.main()
