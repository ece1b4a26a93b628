#include "base/scan.h"
#include "wire/wire.h"

/* Both in the order of enum kbdpanel_key. */
static const uint8_t codes[KBDPANEL_KEY_COUNT] = {
    0x0F, 0x08, 0x07, 0x06, 0x05, 0x04, 0x03, 0x02, 0x01, 0x10, 0x0E,
    0x17, 0x16, 0x15, 0x14, 0x13, 0x09, 0x0D, 0x0C, 0x0A, 0x18, 0x0B,
};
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

int kbdpanel_key_from_code(uint8_t code)
{
    for (int key = 0; key < KBDPANEL_KEY_COUNT; key++)
        if (codes[key] == code)
            return key;
    return KBDPANEL_KEY_UNKNOWN;
}

uint8_t kbdp_key_code(int key)
{
    return codes[key];
}
