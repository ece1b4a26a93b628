#!/usr/bin/env python3
"""A whole till: `till.py PORT` prints each sale. Trouble goes to standard error."""
import signal
import sys

import kbdpanel

if len(sys.argv) != 2:
    print("usage: till.py PORT", file=sys.stderr)
    sys.exit(2)
for number in signal.SIGINT, signal.SIGTERM:  # leave through `with`, which blanks the glass
    signal.signal(number, lambda *_: sys.exit())

try:
    with kbdpanel.Till(sys.argv[1]) as till:
        till.allow_refunds()
        for sale in till:
            print(sale, flush=True)  # your payment code, for sale.kind and sale.fen
            sale.finish(kbdpanel.Outcome.PAID)
except kbdpanel.Error as error:
    sys.exit(f"till.py: {error}")
