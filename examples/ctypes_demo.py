#!/usr/bin/env python3
"""The library from Python, with no glue: ctypes_demo.py [LIBRARY]."""
import ctypes as c
import sys

KEY_DOWN, KEY_PAY = 1, 21


class Event(c.Structure):
    """The first fields of struct kbdpanel_event."""

    _fields_ = [("type", c.c_int), ("key", c.c_int)]


lib = c.CDLL(sys.argv[1] if len(sys.argv) > 1 else "libkbdpanel.so.1")
lib.kbdpanel_strerror.restype = lib.kbdpanel_key_name.restype = c.c_char_p
lib.kbdpanel_get_sim.restype = c.c_void_p


def check(result: int) -> None:
    if result < 0:
        sys.exit(lib.kbdpanel_strerror(result).decode())


@c.CFUNCTYPE(None, c.c_void_p, c.c_void_p, c.POINTER(Event))
def on_event(context: int, panel: int, event: "c._Pointer[Event]") -> None:
    if event.contents.type == KEY_DOWN:
        print("key", lib.kbdpanel_key_name(event.contents.key).decode())


panel = c.c_void_p()
check(lib.kbdpanel_open(c.byref(panel), b"sim:", None))
lib.kbdpanel_on_event(panel, on_event, None)

display = (c.c_uint8 * 14)()  # struct kbdpanel_display
check(lib.kbdpanel_display_set_amount(display, c.c_int64(12850)))
check(lib.kbdpanel_show(panel, display))
check(lib.kbdpanel_flush(panel))

sim = c.c_void_p(lib.kbdpanel_get_sim(panel))
check(lib.kbdpanel_sim_press(sim, KEY_PAY))
check(lib.kbdpanel_poll(panel, 1000))

view = (c.c_uint32 * 21)()  # struct kbdpanel_sim_view, which starts with its text
check(lib.kbdpanel_sim_look(sim, view))
print("glass", c.string_at(view).decode())
lib.kbdpanel_close(panel)
