"""Each binding's program, against `kbdpanel sim`."""
import os
import shutil
import signal
import subprocess
import sys
import tempfile

import harness
import results

# A loaded machine must not pass for a silent keypad, or for a frozen program.
PATIENT = "?margin=2000&stale=60000"


class Program:
    sim_options = ()
    paid, refunded = "PAId", "rEFUndEd"

    def open(self, settings=PATIENT):
        sim = self.start_sim(*self.sim_options)
        till = self.start(*self.program, sim.port + settings)
        sim.out.until('glass "0"')
        return sim, till

    def test_prints_a_sale_and_a_refund_and_finishes_them(self):
        sim, till = self.open()
        for keys, line, glass in [("1 2 dot 5 pay", "pay 12.50", self.paid),
                                  ("3 refund", "refund 3.00", self.refunded)]:
            sim.send(keys)
            self.assertEqual(till.out.next(), line)
            sim.out.until(f'glass "{glass}"')
            harness.dismiss(sim)

    def test_refuses_a_sale_with_the_wire_cut_and_says_so(self):
        sim, till = self.open(PATIENT + "&retries=0&refresh=60000")
        sim.send("1 2 dot 5")
        sim.out.until('glass "12.5"')
        sim.send("set cut=to-keypad pay")
        while "dropped: the keypad is silent" not in till.err.next():
            pass
        till.stop()
        self.assertIsNone(till.out.lines.get(timeout=harness.PATIENCE), "it printed a sale")

    def test_a_signal_leaves_a_blank_glass(self):
        for number in signal.SIGINT, signal.SIGTERM:
            with self.subTest(number):
                sim, till = self.open()
                sim.send("7")
                sim.out.until('glass "7"')
                till.child.send_signal(number)
                sim.out.until('glass ""')
                self.assertIn(till.wait(), (0, 128 + number))

    def start(self, *argv):
        # A shell's background job ignores SIGINT, and a JVM would keep to that.
        self.addCleanup(signal.signal, signal.SIGINT,
                        signal.signal(signal.SIGINT, signal.default_int_handler))
        return super().start(*argv)


class Example(Program):
    paid, refunded = "PAId 12.50", "rEFd 3.00"

    def copy(self, sample):
        return shutil.copy(sample, self.enterContext(tempfile.TemporaryDirectory()))

    def fails(self, *args):
        done = subprocess.run([*self.program, *args], capture_output=True, text=True,
                              timeout=harness.PATIENCE)
        return done.returncode, done.stderr

    def test_says_why_it_cannot_start(self):
        for args, status, words in [([], 2, "usage"), (["./absent"], 1, "no such port"),
                                    (["sim:?keypad=abacus"], 1, "jk138")]:
            with self.subTest(args):
                got, err = self.fails(*args)
                self.assertEqual((got, len(err.splitlines())), (status, 1), err)
                self.assertIn(words, err)


class Python(Example, harness.Case):
    program = [sys.executable, "till.py"]

    def test_each_result_is_shown_even_after_an_exception_or_ctrl_c(self):
        sample = self.copy("till.py")
        results.check(self, sample, "true", "env", "PYTHONPATH=.", sys.executable, sample)


class RefundPin(harness.Case):
    def refund(self, keys, result):
        """Returns what the till printed for a refund with these keys, and for a sale after it."""
        sim = self.start_sim()
        till = self.start(sys.executable, "refund_pin.py", sim.port + PATIENT,
                          env={**os.environ, "MANAGER_PIN": "2468"})
        sim.out.until('glass "0"')
        sim.send("3 refund")
        sim.out.until('glass "PIn"')
        sim.out.seen.clear()
        sim.send(keys)
        sim.out.until(f'glass "{result} 3.00"')
        self.assertLessEqual(set(sim.out.seen[:-1]), {'glass "0"', 'glass "___ 3.00" yuan'})
        harness.dismiss(sim)
        sim.send("7 pay")
        sim.out.until('glass "PAId 7.00"')
        till.stop()
        self.assertIsNone(till.err.lines.get(timeout=harness.PATIENCE), "it reported trouble")
        return list(iter(till.out.lines.get, None))

    def test_the_right_pin_refunds_and_is_neither_shown_nor_sold(self):
        for keys in "2 4 6 8 enter", "2 4 5 backspace 6 8 enter":
            with self.subTest(keys):
                self.assertEqual(self.refund(keys, "rEFd"), ["refund 3.00", "pay 7.00"])

    def test_a_wrong_pin_or_cancel_refunds_nothing(self):
        for keys in "2 4 6 9 enter", "2 4 6 8 0 enter", "enter", "2 4 6 8 pay cancel":
            with self.subTest(keys):
                self.assertEqual(self.refund(keys, "CAnC"), ["pay 7.00"])


class Java(Example, harness.Case):
    program = ["java", "TillExample"]

    def test_each_result_is_shown_even_after_an_exception_or_ctrl_c(self):
        sample = self.copy("TillExample.java")
        results.check(self, sample, "true", "java", sample)


class JavaTransport(Program, harness.Case):
    program = ["java", "SocketTill", "polled"]
    sim_options = ("--tcp", "0")


class JavaPushTransport(JavaTransport):
    program = ["java", "SocketTill", "pushed"]
