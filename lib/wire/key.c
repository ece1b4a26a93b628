#include "base/scan.h"
#include "wire/wire.h"

/* The names are in the order of enum kbdpanel_key. */
static const char *const names[KBDPANEL_KEY_COUNT] = {
    "0",      "1",     "2",        "3",      "4",      "5",     "6",      "7",
    "8",      "9",     "dot",      "plus",   "minus",  "times", "divide", "backspace",
    "cancel", "enter", "settings", "replay", "refund", "pay",
};

const char *kbdpanel_key_name(int key)
{
    return key >= 0 && key < KBDPANEL_KEY_COUNT ? names[key] : "unknown";
}

int kbdpanel_key_from_name(const char *name)
{
    for (int key = 0; name && key < KBDPANEL_KEY_COUNT; key++) {
        const char *rest = name;

        if (kbdp_scan_word(&rest, names[key]) && !*rest)
            return key;
    }
    return KBDPANEL_KEY_UNKNOWN;
}
