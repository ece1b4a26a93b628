/** @file
 * libkbdpanel drives the serial cashier's keypad. This header includes all the others.
 *
 * To take money, open a till: till.h. Beneath it is a panel, from kbdpanel_open(). Draw into a
 * #kbdpanel_display and pass it to kbdpanel_show(). Set a callback with kbdpanel_on_event(), and
 * call kbdpanel_poll() for as long as the program runs: it delivers the keys and keeps the glass
 * right. The port `sim:` needs no hardware.
 *
 * Everywhere:
 * - A failed call returns a negative #kbdpanel_error and leaves its arguments as they were.
 *   Success is 0, or a count where the function says so.
 * - A call on a null handle does nothing. It returns #KBDPANEL_ERR_ARGUMENT if its result is a
 *   signed number, and else false, 0 or null. Only kbdpanel_os_error() gives null a meaning.
 *   Any other null pointer where none is allowed is #KBDPANEL_ERR_ARGUMENT in calls that can fail.
 * - Money is `int64_t` fen. Text is UTF-8. Nothing is cut, rounded or replaced to fit.
 * - The library never prints, exits, raises a signal or starts a thread. Only while `await-port`
 *   waits for a host's name does glibc's resolver run one of its own.
 */
#ifndef KBDPANEL_KBDPANEL_H
#define KBDPANEL_KBDPANEL_H

#include <kbdpanel/amount.h>
#include <kbdpanel/chip.h>
#include <kbdpanel/display.h>
#include <kbdpanel/effect.h>
#include <kbdpanel/entry.h>
#include <kbdpanel/frame.h>
#include <kbdpanel/glass.h>
#include <kbdpanel/panel.h>
#include <kbdpanel/port.h>
#include <kbdpanel/script.h>
#include <kbdpanel/sim.h>
#include <kbdpanel/till.h>

#endif
