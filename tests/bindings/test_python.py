"""The Python binding, on `sim:` ports."""
import copy
import ctypes
import gc
import os
import pathlib
import signal
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import harness
import kbdpanel
from kbdpanel import Error, Icon, Kind, Outcome, Till

PATIENT = "margin=60000&stale=60000"


def run_until(till, glass):
    deadline = time.monotonic() + harness.PATIENCE
    while till.sim.glass != glass:
        assert time.monotonic() < deadline, f"the glass shows {till.sim.glass}, not {glass}"
        till.next(0.01)


def live_till():
    till = Till("sim:", PATIENT)
    run_until(till, "0")
    return till


def wait_for(till, kind):
    while (news := till.next(harness.PATIENCE)).kind is not kind:
        pass
    return news


class Case(harness.Case):
    def setUp(self):
        self.pool = self.enterContext(ThreadPoolExecutor(4))
        self.till = self.enterContext(live_till())

    def sell(self, keys):
        self.till.sim.press(keys)
        return next(iter(self.till))

    def refuses(self, sentence, call, *args):
        with self.assertRaisesRegex(Error, sentence):
            call(*args)


class Sales(Case):
    def test_each_outcome_reaches_the_glass(self):
        for outcome, glass in [(Outcome.PAID, "PAId"), (Outcome.FAILED, "FAIL"),
                               (Outcome.CANCELLED, "CAnCEL"), (Outcome.RECORDED, "11.05")]:
            sale = self.sell("1 1 dot 0 5 pay")
            self.assertEqual((sale.kind, sale.fen, str(sale)), (Kind.PAY, 1105, "pay 11.05"))
            sale.finish(outcome)
            run_until(self.till, glass)

    def test_a_till_that_only_charges_logs_a_refund_and_goes_on(self):
        with self.assertLogs("kbdpanel", "WARNING") as logs:
            self.assertEqual(self.sell("3 refund 4 pay").fen, 400)
        self.assertEqual(logs.records[0].getMessage(), "dropped: this till does not allow refunds")

    def test_an_offer_beyond_32_bits_is_withdrawn_cancelled_or_paid(self):
        self.till.offer(1)
        self.till.withdraw()
        self.refuses("nothing is offered", self.till.withdraw)
        self.till.offer(2)
        run_until(self.till, "0.02")
        self.till.sim.press("cancel")
        self.assertEqual(str(wait_for(self.till, Kind.CANCEL)), "cancel")
        self.till.offer(9876543210)
        run_until(self.till, "98765432.10")
        self.assertEqual(self.sell("pay").fen, 9876543210)

    def test_a_cut_wire_drops_the_sale(self):
        with Till("sim:", "retries=0&refresh=60000&stale=60000") as till:
            run_until(till, "0")
            till.sim.configure("cut=to-keypad")
            till.sim.press("5 pay")
            self.assertTrue(wait_for(till, Kind.DROPPED).is_trouble)

    def test_a_port_that_is_gone_for_good_ends_the_loop_with_an_error(self):
        with Till("sim:?reconnect=0") as till, self.assertLogs("kbdpanel"):
            till.sim.configure("unplugged=1")
            self.refuses("link to the keypad is down", list, till)

    def test_next_returns_none_when_the_time_is_up(self):
        self.assertEqual([self.till.next(seconds) for seconds in (0, -1, 0.3)], [None] * 3)

    def test_signal_and_icons_reach_the_glass(self):
        sim = self.start_sim()
        with Till(pathlib.Path(sim.port), PATIENT) as till:
            till.set_signal(3)
            till.set_icon(Icon.W)
            self.pool.submit(list, till)
            self.assertEqual(sim.out.until('glass "0"'), 'glass "0" signal=3 w')
            self.assertRaisesRegex(ValueError, "only a sim:", lambda: till.sim)

    def test_the_constants_are_the_headers(self):
        folder = pathlib.Path(os.environ["PREFIX"], "include")
        prefixes = {Kind: "TILL_", Outcome: "", Icon: "ICON_"}
        ours = {prefix + member.name: member.value for of, prefix in prefixes.items() for member in of}
        ours.update(ERR_CLOSED=kbdpanel._CLOSED, ERR_NO_SALE=kbdpanel._NO_SALE,
                    WHY_SIZE=kbdpanel._TEXT_SIZE)
        source = "#include <kbdpanel/kbdpanel.h>\n" + "".join(
            f'_Static_assert(KBDPANEL_{name} == {value}, "{name}");' for name, value in ours.items())
        subprocess.run(["cc", "-fsyntax-only", f"-I{folder}", "-xc", "-"], input=source.encode(),
                       check=True)


class BadInput(Case):
    def test_only_whole_numbers_in_range_reach_c(self):
        for call in self.till.offer, self.till.set_limit, self.till.set_signal:
            for number, error in [(1.0, TypeError), (True, TypeError), ("1", TypeError),
                                  (None, TypeError), (2**64 + 1, OverflowError),
                                  (2**63, OverflowError), (-2**63 - 1, OverflowError), (-1, Error)]:
                with self.subTest(call=call.__name__, number=number):
                    self.assertRaises(error, call, number)
        self.assertRaises(OverflowError, self.till.set_signal, 2**32 + 1)

    def test_text_with_a_nul_is_refused(self):
        for call, *args in [(Till, "sim:\0x"), (Till, "sim:", "retries=1\0x"),
                            (self.till.sim.press, "1\0x"), (self.till.sim.configure, "ack=0\0x")]:
            self.assertRaisesRegex(ValueError, "NUL", call, *args)

    def test_errors_carry_the_librarys_sentence(self):
        self.refuses("retrys", Till, "sim:", "retrys=1")
        self.refuses("to-keypad", self.till.sim.configure, "cut=both")
        self.till.set_limit(500)
        with self.assertRaises(Error) as caught:
            self.till.offer(501)
        error = copy.copy(caught.exception)  # as a process pool would pass it on
        self.assertEqual((error.code, str(error)), (-35, "the total is above the limit"))

    def test_a_slip_presses_no_key_and_finishes_no_sale(self):
        self.assertRaisesRegex(ValueError, "'O'", self.till.sim.press, "1 O 0 pay")
        sale = self.sell("2 pay")
        self.assertEqual(sale.fen, 200)
        for outcome in True, 1, Kind.PAY:
            self.assertRaises(TypeError, sale.finish, outcome)
        sale.finish(Outcome.PAID)

    def test_the_glass_is_copied_whole_or_not_at_all(self):
        text = ctypes.create_string_buffer(b"xx")
        for buffer, capacity, code, after in [(None, 2, -1, b"xx"), (text, 1, -3, b"xx"),
                                              (text, 2, 0, b"0")]:
            got = kbdpanel._lib.kbdpanel_sim_text(self.till._handle.sim, buffer, capacity)
            self.assertEqual((got, text.value), (code, after))


class Handles(Case):
    def test_a_sale_is_finished_once_and_never_ends_a_later_one(self):
        first = self.sell("1 pay")
        first.finish(Outcome.PAID)
        self.refuses("no sale is pending", first.finish, Outcome.FAILED)
        run_until(self.till, "PAId")
        second = self.sell("2 pay")
        self.refuses("no sale is pending", first.finish, Outcome.PAID)
        second.finish(Outcome.FAILED)
        run_until(self.till, "FAIL")

    def test_every_call_after_close_is_an_error(self):
        till, sim, sale = self.till, self.till.sim, self.sell("1 pay")
        till.close()
        till.close()
        for call, *args in [(till.next,), (till.offer, 1), (till.withdraw,), (till.allow_refunds,),
                            (till.set_limit, 1), (till.set_signal, 1), (till.set_icon, Icon.G),
                            (sale.finish, Outcome.PAID), (sim.press, "1"), (sim.configure, "ack=0"),
                            (lambda: sim.glass,), (lambda: till.sim.glass,)]:
            self.refuses("closed", call, *args)
        self.assertEqual((list(till), str(sale)), ([], "pay 1.00"))

    def test_a_simulator_keeps_its_till_and_dropping_both_frees_the_port(self):
        before = len(os.listdir("/proc/self/fd"))
        sim = live_till().sim
        gc.collect()
        self.assertEqual(sim.glass, "0")
        self.assertGreater(len(os.listdir("/proc/self/fd")), before)
        del sim
        self.assertEqual(len(os.listdir("/proc/self/fd")), before)

    def test_another_thread_finishes_while_one_waits(self):
        sale = self.sell("1 pay")
        waiter = self.pool.submit(self.till.next)
        sale.finish(Outcome.FAILED)
        while self.till.sim.glass != "FAIL":
            time.sleep(0.001)
        self.till.sim.press("2 pay")
        self.assertEqual(waiter.result(harness.PATIENCE).fen, 200)

    def test_threads_close_a_till_that_others_are_using(self):
        def press(sim):
            while True:
                sim.configure("ack=1")

        for turn in range(100):
            till = live_till()
            waiter, presser = self.pool.submit(list, till), self.pool.submit(press, till.sim)
            time.sleep(turn % 3 / 1000)
            closer = self.pool.submit(till.close)
            till.close()
            self.assertEqual((waiter.result(harness.PATIENCE), closer.result()), ([], None))
            self.refuses("closed", presser.result, harness.PATIENCE)

    def alarm(self, handler, seconds):
        self.addCleanup(signal.signal, signal.SIGALRM, signal.signal(signal.SIGALRM, handler))
        signal.setitimer(signal.ITIMER_REAL, seconds)

    def test_a_signal_handler_closes_in_the_middle_of_any_call(self):
        for turn in range(1, 200):
            till = live_till()
            self.alarm(lambda *_: till.close(), turn / 1e6)
            with self.assertRaisesRegex(Error, "closed"):
                while True:
                    till.sim.configure("ack=1")
                    till.next(0)

    def test_ctrl_c_ends_a_wait_even_if_another_thread_takes_the_signal(self):
        timer = threading.Timer(0.05, signal.raise_signal, [signal.SIGALRM])
        self.alarm(signal.default_int_handler, 0)
        with self.assertRaises(KeyboardInterrupt):
            timer.start()
            self.till.next()
        self.assertEqual(self.sell("1 pay").fen, 100)

    def test_exit_closes_a_till_on_which_a_daemon_thread_waits(self):
        sim = self.start_sim()
        program = self.start(sys.executable, "-c", "import kbdpanel, sys, threading\n"
                             "till = kbdpanel.Till(sys.argv[1], sys.argv[2])\n"
                             "threading.Thread(target=list, args=[till], daemon=True).start()\n"
                             "sys.stdin.read()", sim.port, PATIENT)
        sim.out.until('glass "0"')
        self.assertEqual(program.wait(), 0)
        sim.out.until('glass ""')
