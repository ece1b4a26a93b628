#include "base/scan.h"

/* In the order of the codes. One string needs no relocations. */
static const char messages[] =
    "success\0"
    "invalid argument\0"
    "number out of range\0"
    "too long for a frame (119 bytes) or for the buffer\0"
    "does not fit on the display\0"
    "a character has no seven-segment glyph\0"
    "not valid UTF-8\0"
    "a script step is unknown, cut short or out of range\0"
    "not an amount, such as 12.50\0"
    "a comma may only separate thousands; use a point for decimals\0"
    "more than two decimals, and amounts are never rounded\0"
    "malformed port; use a device, usb:VID:PID[:SERIAL], tcp:HOST:PORT, fd:N or sim:\0"
    "unknown setting\0"
    "a setting's value is missing or not allowed\0"
    "not supported by this build, chip, mode or bus\0"
    "out of memory\0"
    "no such port or host\0"
    "permission denied; on Linux, join the port's group, usually dialout\0"
    "the port is in use\0"
    "not a serial port\0"
    "several USB adapters match; add the serial number\0"
    "connection refused, or host unreachable\0"
    "input/output error\0"
    "the link to the keypad is down\0"
    "the keypad is silent: no reply in time\0"
    "the keypad answered with an error status\0"
    "the answer is not what was asked for\0"
    "busy; try again\0"
    "the panel was closed\0"
    "the chip did not acknowledge\0"
    "a key report was damaged or went missing\0"
    "the key queue is full\0"
    "division by zero\0"
    "the entry is too large or too long\0"
    "the total is zero or negative\0"
    "the total is above the limit\0"
    "a key press may have been lost; press Cancel\0";

const char *kbdpanel_strerror(int error)
{
    const char *message = error > INT16_MIN ? kbdp_list_at(messages, -error) : NULL;

    return message ? message : "unknown error";
}
