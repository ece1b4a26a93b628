"""The examples that take payments, against a stand-in service on loopback.

$EXAMPLES is where they were built. $MORTAL has the same programs with kill_points.c linked in.
"""
import concurrent.futures
import contextlib
import itertools
import os
import pathlib
import signal
import struct
import tempfile
import threading
import time
import unittest

from harness import CLI, PATIENCE, Process
from payment_service import NEVER, Fate, Service

CANCEL_EVENT = 3  # KBDPANEL_TILL_CANCEL
PAID, ERROR, USAGE, UNKNOWN, CLOSED, DECLINED = range(6)  # exit statuses
EMPTY = b"till_restart journal\nend\n"
# Its checksum was worked out apart from the example.
ONE_ORDER = b"till_restart journal\nopen A1 500 3d5269e6\nend\n"
AT_ONCE = 48  # counters; each mostly waits for its keypad


class Counter(contextlib.ExitStack):
    """A keypad, a journal and a service, and one program at a time on them."""

    def __init__(self, *fates, service=None, keypad=()):
        super().__init__()
        self.journal = pathlib.Path(self.enter_context(tempfile.TemporaryDirectory()), "journal")
        self.service = service or Service(*fates)
        self.callback(self.service.stop)
        self.sim = Process([CLI, "sim", "--tcp", "0", *keypad])
        self.callback(self.sim.stop)
        self.port = self.sim.out.next() + "?margin=2000&stale=60000"  # for a busy machine
        self.shown, self.program, self.on_change = [""], None, lambda: None
        self.starting = threading.Lock()  # A program can change the display before start() has returned.
        threading.Thread(target=self.watch, daemon=True).start()

    def watch(self):
        for line in iter(self.sim.out.lines.get, None):
            self.shown.append(line.split('"')[1].replace("Un5", "UnS").replace("LA5", "LAS"))
            with self.starting:
                self.on_change()

    def start(self, name, *args, kill_at=0, folder="MORTAL"):
        with self.starting, self.service.new_clock() as clock:
            env = {**os.environ, "PAYMENTS_PORT": str(self.service.port), "KILL_AT": str(kill_at),
                   "CLOCK_FD": str(clock.fileno())}
            self.program = Process([os.path.join(os.environ[folder], name), self.port, *args],
                                   env=env, pass_fds=[clock.fileno()])
        self.callback(self.program.wait)
        self.callback(self.program.child.kill)
        return self.program

    def till(self, **more):
        return self.start("till_restart", self.journal, **more)

    def scan(self, **more):
        return self.start("till_scan", "shop7-0042", "5", **more)

    def kill(self):
        self.program.child.kill()
        self.program.wait()

    def until(self, condition, meanwhile=lambda: time.sleep(0.01)):
        end = time.monotonic() + PATIENCE
        while not condition():
            assert time.monotonic() < end, f"stuck after {self.shown[-12:]} and {self.service.requests[-6:]}"
            meanwhile()

    def see(self, text, since=0):
        self.until(lambda: text in self.shown[since:])

    def let_time_run_to(self, second):
        self.service.stands_at = second
        self.until(lambda: self.service.now >= second)

    def charge(self, **more):
        """Sells 5.00, and returns once the service has the charge. Time stands still from then on."""
        self.service.stands_at = 0
        self.till(**more)
        self.see("0")
        self.sim.send("5 pay")
        self.until(lambda: self.service.orders)

    def cancel(self):
        """Presses Cancel on a pending sale, and lets time run once the program has heard it."""
        self.see("___ 5.00")
        self.until(lambda: CANCEL_EVENT in self.service.events, lambda: self.press("cancel", after=0.1))
        self.service.stands_at = NEVER

    def press(self, key, after=0.0):
        """Presses a key, unless the display changes first, and waits a while for it to change."""
        count = len(self.shown)
        time.sleep(after)
        if len(self.shown) == count:
            self.sim.send(key)
        for _ in range(100):
            if len(self.shown) > count:
                return True
            time.sleep(0.01)
        return False

    def was_paid(self, digit):
        shown = self.shown[:]
        return f"PAId {digit}.00" in shown or ("LASt PAId", f"{digit}.00") in zip(shown, shown[1:])

    def sell(self, digit):
        """A cashier, who knows only the display. She types the sale again until it says paid."""
        def act():
            text = self.shown[-1]
            if self.was_paid(digit):
                return
            if text in ("0", digit):
                if not self.press(digit if text == "0" else "pay"):
                    self.sim.send("cancel")
            elif text.startswith(("___", "LASt")) or not text:
                time.sleep(0.01)
            else:
                self.press("cancel", after=0.6)

        self.until(lambda: self.was_paid(digit), act)

    def settle(self):
        """Returns what the service has kept, once every order is final and out of the journal."""
        def dismiss_a_result():
            if self.shown[-1][:1].isalpha():
                self.press("cancel", after=0.6)
            time.sleep(0.01)

        self.service.stands_at = NEVER
        self.until(lambda: self.service.is_settled() and self.journal.read_bytes() == EMPTY, dismiss_a_result)
        assert not self.service.broken_rules, self.service.broken_rules
        return self.service.taken()


class Case(unittest.TestCase):
    def each(self, check, cases):
        """Runs the cases side by side, and returns what each check returned."""
        def run(case):
            try:
                return check(*case)
            except AssertionError as error:
                raise AssertionError(f"{case}: {error}") from error

        with concurrent.futures.ThreadPoolExecutor(AT_ONCE) as pool:
            return list(pool.map(run, cases))


UNKNOWN_ANSWERS = ["", "paid", "PAID\n", "paid in part\n", "error\n", "retry\n", "x" * 99]


class Restart(Case):
    def test_each_fate_of_a_charge_has_its_result(self):
        def check(fate, results, taken):
            with Counter(fate) as counter:
                counter.charge()
                counter.see("___ 5.00")
                counter.service.stands_at = NEVER
                counter.see(results[-1])
                self.assertEqual(counter.settle(), taken)
                shown = {text for text in counter.shown if text[:1].isalpha()} - {"UnSUrE"}
                self.assertEqual(shown, set(results))
                self.assertEqual(counter.service.verbs().count("charge"), 1)

        self.each(check, [
            (Fate(pays=2), ["PAId 5.00"], [500]),
            (Fate(pays=35), ["PAId 5.00"], [500]),
            (Fate(pays=20, slow=8), ["PAId 5.00"], [500]),
            (Fate(arrives=25), ["PAId 5.00"], [500]),
            (Fate(pays=9, declined=True), ["FAIL 5.00"], []),
            (Fate(pays=NEVER), ["CAnC 5.00"], []),
            (Fate(pays=NEVER, retries=9), ["CAnC 5.00"], []),
            (Fate(pays=NEVER, pays_at_the_end=True), ["CAnC 5.00"], []),
            (Fate(pays=NEVER, pays_at_the_end=True, retries=2), ["CAnC 5.00"], []),
            (Fate(arrives=100), ["CAnC 5.00"], []),
            (Fate(arrives=NEVER), ["FAIL 5.00"], []),
        ])

    def test_it_queries_every_3_to_5_seconds_for_30_to_45(self):
        with Counter(Fate(pays=NEVER)) as counter:
            counter.charge()
            self.assertEqual(counter.settle(), [])
            *times, reversed_at = [when for when, _, _ in counter.service.requests]
            self.assertLessEqual({later - sooner for sooner, later in zip(times, times[1:])}, {3, 4, 5})
            self.assertTrue(30 <= reversed_at <= 45, reversed_at)

    def test_cancel_is_heard_during_a_slow_request_and_reverses_after_15_seconds(self):
        with Counter(Fate(pays=NEVER, slow=3)) as counter:
            counter.charge()
            counter.cancel()
            counter.see("CAnC 5.00")
            self.assertEqual(counter.settle(), [])
            self.assertLess(counter.service.requests[-1][0], 30)

    def test_a_paid_answer_to_a_reversal_is_not_believed(self):
        with Counter(Fate(pays=NEVER, retries=1, pays_at_the_end=True)) as counter:
            counter.service.reverse = lambda order: "paid"
            counter.charge()
            counter.let_time_run_to(70)
            counter.see("UnSUrE")
            del counter.service.reverse
            self.assertEqual(counter.settle(), [])
            self.assertFalse(counter.was_paid("5"))

    def test_with_no_known_answer_nothing_more_is_charged_until_there_is_one(self):
        def check(fate):
            with Counter(fate) as counter:
                counter.charge()
                counter.let_time_run_to(70)
                counter.see("UnSUrE")
                order, = counter.service.orders.values()
                self.assertIn("has no result yet", counter.program.err.next())
                counter.until(lambda: not counter.program.err.lines.empty(),  # It shows UnSUrE anew.
                              lambda: counter.press("cancel 5 pay", after=0.6))
                order.fate, counter.service.stands_at = Fate(), NEVER
                counter.until(lambda: counter.was_paid("5"))
                self.assertEqual(counter.settle(), [500])
                self.assertEqual(set(counter.service.verbs()[1:]), {"query"})

        self.each(check, [(Fate(slow=NEVER),), *((Fate(says=text),) for text in UNKNOWN_ANSWERS)])

    def test_the_shop_goes_on_while_a_reversal_is_repeated_even_across_a_restart(self):
        with Counter(Fate(pays=NEVER, pays_at_the_end=True, retries=10 ** 6)) as counter:
            counter.charge()
            counter.let_time_run_to(70)
            counter.sell("5")
            counter.kill()
            first, second = counter.service.orders.values()
            first.fate = Fate()
            counter.till()
            self.assertEqual(counter.settle(), [500])
            self.assertEqual((first.refunded, second.state), (True, "paid"))

    def test_a_restart_just_after_paid_refunds_nothing(self):
        def check(outage):
            with Counter() as counter:
                counter.on_change = lambda: counter.was_paid("5") and counter.program.child.kill()
                counter.charge()
                counter.program.wait()
                counter.on_change, counter.service.down_until = lambda: None, outage
                counter.till()
                self.assertEqual(counter.settle(), [500])
                self.assertNotIn("reverse", counter.service.verbs())

        self.each(check, [(0,), (100,)])

    def test_a_signal_ends_the_order_first(self):
        def check(number, fate, text, status):
            with Counter(fate) as counter:
                counter.charge()
                counter.program.child.send_signal(number)
                counter.service.stands_at = NEVER
                self.assertEqual(counter.program.wait(), status)
                counter.see(text)
                self.assertIn(next(iter(counter.service.orders)), counter.journal.read_text())

        self.each(check, [(signal.SIGINT, Fate(pays=9), "PAId 5.00", 0),
                          (signal.SIGTERM, Fate(pays=30), "CAnC 5.00", 0),
                          (signal.SIGTERM, Fate(says=""), "UnSUrE", UNKNOWN)])

    def test_two_tills_of_one_merchant_with_copies_of_one_journal(self):
        """These are the programs as they are built for users, with the real clock."""
        with Counter() as first, Counter(service=first.service) as second:
            for counter in first, second:
                counter.journal.write_bytes(EMPTY)
                counter.till(folder="EXAMPLES")
            self.each(lambda counter: counter.sell("5"), [(first,), (second,)])
            self.assertEqual([first.settle(), second.settle()], [[500, 500]] * 2)


class Journal(Case):
    def test_one_that_is_cut_or_damaged_is_refused_and_kept(self):
        old_form = struct.pack("qq", 1700000001, 500)
        flipped = [ONE_ORDER[:at] + bytes([byte ^ 1]) + ONE_ORDER[at + 1:] for at, byte in enumerate(ONE_ORDER)]
        cut = [whole[:size] for whole in (ONE_ORDER[:-1], old_form) for size in range(len(whole))]
        too_many = ONE_ORDER.replace(ONE_ORDER[21:-4], ONE_ORDER[21:-4] * 33)
        other = [bytes(16), ONE_ORDER.decode().encode("utf-16"), EMPTY + ONE_ORDER, too_many, EMPTY + b"\n" * 9999]
        with Counter() as counter:
            for content in flipped + cut + other:
                counter.journal.write_bytes(content)
                self.assertEqual(counter.till().wait(), ERROR, content)
                self.assertIn(f"{counter.journal}: cannot read this journal: ", counter.program.err.next())
                self.assertEqual(counter.journal.read_bytes(), content)
            self.assertEqual((counter.shown, counter.service.requests), ([""], []))

    def test_it_is_read_as_an_editor_saves_it_and_as_1_2_0_wrote_it(self):
        def check(content, number):
            with Counter() as counter:
                counter.service.answer("charge", number, 500)
                counter.journal.write_bytes(content)
                counter.till()
                counter.until(lambda: counter.was_paid("5"))
                self.assertEqual((counter.settle(), counter.service.verbs()), ([500], ["query"]))

        self.each(check, [(ONE_ORDER, "A1"), (ONE_ORDER[:-1], "A1"),
                          (b"\xef\xbb\xbf" + ONE_ORDER.replace(b"\n", b" \r\n") + b"\t\r\n", "A1"),
                          (struct.pack("qq", 1700000001, 500), "1700000001")])

    def test_one_of_1_2_0_with_no_open_order_is_taken_over(self):
        with Counter() as counter:
            counter.journal.write_bytes(struct.pack("qq", 1700000001, 0))
            counter.till()
            counter.sell("5")
            self.assertEqual((counter.settle(), counter.service.verbs()), ([500], ["charge"]))

    def test_a_second_till_cannot_use_it(self):
        with Counter() as counter:
            counter.till()
            counter.see("0")
            self.assertEqual(counter.till().wait(), ERROR)
            self.assertIn("another till", counter.program.err.next())

    def test_an_order_that_cannot_be_written_down_is_not_charged(self):
        with Counter() as counter:
            counter.till()
            counter.see("0")
            counter.journal.with_suffix(".new").mkdir()
            counter.sim.send("5 pay")
            self.assertEqual(counter.program.wait(), ERROR)
            self.assertIn("journal.new: ", counter.program.err.next())
            self.assertEqual((counter.service.requests, counter.journal.read_bytes()), ([], EMPTY))


class Scan(Case):
    def check_end(self, counter, text, status):
        self.assertEqual(counter.program.wait(), status)
        counter.until(lambda: counter.shown[-1] == text)
        self.assertEqual(counter.service.taken(), [500] * (status == PAID))
        self.assertEqual(counter.service.is_settled(), status != UNKNOWN)
        self.assertLessEqual(set(counter.shown), {"", "___ 5.00", text})

    def open(self, counter):
        counter.service.stands_at = 0
        counter.scan()
        counter.see("___ 5.00")

    def test_each_fate_of_an_order_has_its_result_and_exit_status(self):
        def check(fates, text, status):
            with Counter(*fates) as counter:
                self.open(counter)
                counter.service.stands_at = NEVER
                self.check_end(counter, text, status)
                self.assertLess(len(counter.service.requests), 16)

        self.each(check, [
            ([Fate(pays=30, slow=3)], "PAId 5.00", PAID),
            ([Fate(arrives=NEVER), Fate(pays=5)], "PAId 5.00", PAID),
            ([Fate(pays=NEVER, pays_at_the_end=True)], "PAId 5.00", PAID),
            ([Fate(pays=5, declined=True)], "FAIL 5.00", DECLINED),
            ([Fate(pays=NEVER)], "CAnC 5.00", CLOSED),
            ([Fate(pays=NEVER, closes=300)], "UnSUrE", UNKNOWN),
            *(([Fate(pays=NEVER, closes=NEVER, says=text)], "UnSUrE", UNKNOWN) for text in UNKNOWN_ANSWERS),
        ])

    def test_cancel_during_a_slow_request_or_a_signal_closes_the_order(self):
        def check(number, pays_first):
            with Counter(Fate(pays=30, slow=3, pays_at_the_end=pays_first)) as counter:
                self.open(counter)
                counter.until(lambda: counter.service.orders)
                if number:
                    counter.program.child.send_signal(number)
                    counter.service.stands_at = NEVER
                else:
                    counter.cancel()
                self.check_end(counter, *(("PAId 5.00", PAID) if pays_first else ("CAnC 5.00", CLOSED)))

        self.each(check, itertools.product([0, signal.SIGTERM, signal.SIGINT], [False, True]))

    def test_pay_and_refund_change_nothing(self):
        with Counter(Fate(pays=30)) as counter:
            self.open(counter)
            counter.sim.send("refund pay replay")
            counter.until(lambda: CANCEL_EVENT + 1 in counter.service.events)  # Replay's
            counter.service.stands_at = NEVER
            self.check_end(counter, "PAId 5.00", PAID)

    def test_an_answer_that_comes_before_the_keypads_is_shown(self):
        with Counter(keypad=["--set", "ack-pause=500"]) as counter:
            counter.scan(folder="EXAMPLES")
            self.check_end(counter, "PAId 5.00", PAID)

    def test_an_order_is_closed_if_the_keypad_cannot_show_it(self):
        def check(setting, amount):
            with Counter(Fate(pays=30), keypad=["--set", setting]) as counter:
                counter.port += "&margin=100&retries=0" * (setting == "mute=1")
                self.assertEqual(counter.start("till_scan", "7", amount).wait(), CLOSED)

        self.each(check, [("mute=1", "5"), ("keypad=jk165", "99999999")])

    def test_bad_arguments_open_no_order(self):
        with Counter() as counter:
            for *args, status, words in [("x" * 33, "5", USAGE, "usage"), ("a b", "5", USAGE, "usage"),
                                         ("", "5", USAGE, "usage"), ("7", "1.005", ERROR, "decimals"),
                                         ("7", "0", ERROR, "zero")]:
                self.assertEqual(counter.start("till_scan", *args, folder="EXAMPLES").wait(), status)
                self.assertIn(words, counter.program.err.next())
            self.assertEqual(counter.service.requests, [])


class Kills(Case):
    """A program is killed at its first step, in another run at its second, and so on."""

    def at_each_step(self, day, plans, at_least):
        """`day` returns whether the program got as far as the step at which it was to be killed."""
        kills = 0
        for first in itertools.count(1, 8):
            cases = [(*plan, step) for plan in plans for step in range(first, first + 8)]
            killed = self.each(day, cases)
            kills += sum(killed)
            plans = [plan for plan, last in zip(plans, killed[7::8]) if last]
            if not plans:
                break
        self.assertGreaterEqual(kills, at_least)
        print(f"{kills} kills")

    def sell_with_a_restart(self, counter, digits, outage, kill_at):
        """Returns whether the till was killed."""
        def restart():
            if first.child.wait() == -signal.SIGKILL:
                counter.on_change = lambda: None
                counter.service.down_until = counter.service.now + outage
                counter.till()

        first = counter.till(kill_at=kill_at)
        keeper = threading.Thread(target=restart)
        keeper.start()
        try:
            counter.until(lambda: counter.shown[-1])
            for digit in digits:
                counter.sell(digit)
            self.assertEqual(counter.settle(), [int(digit) * 100 for digit in digits])
        finally:
            counter.on_change = lambda: None
            first.child.send_signal(signal.SIGUSR1)  # It is not caught, and is not taken for the kill.
            keeper.join()
        return counter.program is not first

    def test_till_restart_charges_once(self):
        def day(fate, outage, step):
            with Counter(fate) as counter:
                return self.sell_with_a_restart(counter, "5", outage, step)

        fates = [Fate(pays=6), Fate(arrives=20), Fate(pays=NEVER, pays_at_the_end=True, retries=1, reverses=20)]
        self.at_each_step(day, list(itertools.product(fates, [0, 70])), at_least=80)

    def test_till_restart_killed_at_each_change_of_the_display(self):
        def day(outage, change):
            with Counter(Fate(pays=6)) as counter:
                counter.on_change = lambda: len(counter.shown) > change and counter.program.child.kill()
                return self.sell_with_a_restart(counter, "57", outage, 0)

        self.assertGreaterEqual(sum(self.each(day, itertools.product([0, 70], range(1, 10)))), 12)

    def test_till_restart_killed_again_while_it_recovers(self):
        def day(step):
            with Counter(Fate(pays=6)) as counter:
                counter.charge()
                counter.kill()
                counter.service.stands_at = NEVER
                counter.see("___ 5.00")
                return self.sell_with_a_restart(counter, "5", 0, step)

        self.assertGreaterEqual(sum(self.each(day, [(step,) for step in range(1, 9)])), 6)

    def test_till_scan_run_again_takes_the_order_to_its_end(self):
        def day(fate, outage, step):
            with Counter(fate) as counter:
                status = counter.scan(kill_at=step).wait()
                killed = status == -signal.SIGKILL
                counter.service.down_until = counter.service.now + outage
                while status in (-signal.SIGKILL, UNKNOWN):
                    status = counter.scan().wait()
                counter.see({PAID: "PAId 5.00", CLOSED: "CAnC 5.00"}[status])
                self.assertTrue(counter.service.is_settled())
                self.assertEqual((counter.service.taken(), counter.was_paid("5")),
                                 ([500], True) if status == PAID else ([], False))
                return killed

        fates = [Fate(pays=6), Fate(pays=NEVER), Fate(pays=NEVER, pays_at_the_end=True)]
        self.at_each_step(day, list(itertools.product(fates, [0, 70])), at_least=36)


unittest.main()
