#!/usr/bin/env python3
"""A whole till: `till.py PORT` prints each sale. Trouble goes to standard error."""
import signal
import sys
import traceback

from kbdpanel import Error, Outcome, Sale, Till


def charge(sale: Sale) -> Outcome:
    """Your payment code, for sale.kind and sale.fen. It has three results: PAID, FAILED if you
    know that no money moved, and UNKNOWN for all else, such as a timeout."""
    print(sale, flush=True)
    return Outcome.PAID


def stop(*_: object) -> None:
    """A charge that is running still gets its result."""
    global stopping
    stopping = True


if len(sys.argv) != 2:
    print("usage: till.py PORT", file=sys.stderr)
    sys.exit(2)
stopping = False
for number in signal.SIGINT, signal.SIGTERM:
    signal.signal(number, stop)

try:
    with Till(sys.argv[1], "labels=1") as till:
        till.allow_refunds()
        while not stopping:
            event = till.next(0.25)
            if isinstance(event, Sale):
                try:
                    result = charge(event)
                except Exception:
                    traceback.print_exc()
                    result = Outcome.UNKNOWN
                event.finish(result)
            elif event and event.is_trouble:
                print(event, file=sys.stderr)
except Error as error:
    sys.exit(f"till.py: {error}")
