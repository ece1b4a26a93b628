#include "base/scan.h"
#include "wire/wire.h"

/* Both in the order of enum kbdpanel_key. */
static const uint8_t codes[KBDPANEL_KEY_COUNT] = {
    0x0F, 0x08, 0x07, 0x06, 0x05, 0x04, 0x03, 0x02, 0x01, 0x10, 0x0E,
    0x17, 0x16, 0x15, 0x14, 0x13, 0x09, 0x0D, 0x0C, 0x0A, 0x18, 0x0B,
};
static const char names[] = "0\0001\0002\0003\0004\0005\0006\0007\0008\0009\0dot\0"
                            "plus\0minus\0times\0divide\0backspace\0cancel\0enter\0"
                            "settings\0replay\0refund\0pay\0";

const char *kbdpanel_key_name(int key)
{
    const char *name = kbdp_list_at(names, key);

    return name ? name : "unknown";
}

int kbdpanel_key_from_name(const char *name)
{
    for (int key = 0; name && key < KBDPANEL_KEY_COUNT; key++) {
        const char *rest = name;

        if (kbdp_scan_word(&rest, kbdp_list_at(names, key)) && !*rest)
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
