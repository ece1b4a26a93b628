#!/usr/bin/env python3
"""`refund_pin.py PORT` is a till whose refunds need the PIN in $MANAGER_PIN, and then Enter."""
import hmac
import os
import sys

from kbdpanel import Kind, News, Outcome, Sale, Till


def manager_agrees(till: Till, refund: Sale, pin: str) -> bool:
    till.pause("PIn")  # In a pause, keys come as events. They are neither shown nor sold.
    refund.finish(Outcome.CANCELLED)  # A pending sale locks the keys, so end it for now.
    till.clear()  # The pause takes the place of that result.
    typed = ""
    while True:
        event = till.next()
        key = event.key if isinstance(event, News) else None
        if key in ("enter", "cancel"):
            break
        if key and key.isdigit():
            typed += key
        elif key == "backspace":
            typed = typed[:-1]
    till.clear()  # Those digits were not an amount.
    till.resume()
    return key == "enter" and hmac.compare_digest(typed.encode(), pin.encode())


PIN = os.environ.get("MANAGER_PIN", "")
if len(sys.argv) != 2 or not (PIN.isascii() and PIN.isdigit()):
    sys.exit("usage: MANAGER_PIN=DIGITS refund_pin.py PORT")
with Till(sys.argv[1], "labels=1&speak-keys=0") as till:  # A voice would speak the PIN.
    till.allow_refunds()
    for sale in till:
        if sale.kind is Kind.REFUND:
            agreed = manager_agrees(till, sale, PIN)
            sale = till.hold(sale.fen, Kind.REFUND)
            if not agreed:
                sale.finish(Outcome.CANCELLED)
                continue
        print(sale, flush=True)  # Your payment code goes here, with three results as in till.py.
        sale.finish(Outcome.PAID)
