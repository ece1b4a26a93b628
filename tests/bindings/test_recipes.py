"""The Python recipes of doc/languages.md, run as they are printed."""
import pathlib
import re
import subprocess
import sys
import unittest

import harness

# One greenlet waits for a sale, and another must get the time to type it.
CASHIER = """
def cashier():
    while till.sim.glass != "0":
        gevent.sleep(0.01)
    till.sim.press("5 pay")

with Till("sim:", "margin=60000&stale=60000") as till:
    gevent.spawn(cashier)
    assert next(event for event in events(till) if isinstance(event, Sale)).fen == 500
"""


def recipe(word: str) -> str:
    blocks = re.findall(r"^```python\n(.*?)^```$", pathlib.Path("languages.md").read_text("utf-8"),
                        re.M | re.S)
    code, = (block for block in blocks if word in block)
    return str(code)


class Recipes(unittest.TestCase):
    def passes(self, code: str) -> None:
        done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True,
                              timeout=harness.PATIENCE)
        self.assertEqual(done.returncode, 0, done.stderr)

    def test_a_sale_on_the_fake_clock(self) -> None:
        self.passes(recipe("fake_clock"))

    def test_under_gevent_other_greenlets_run(self) -> None:
        self.passes("from gevent import monkey; monkey.patch_all()\n"
                    "from kbdpanel import Sale, Till\n" + recipe("gevent") + CASHIER)
