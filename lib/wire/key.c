#include "base/scan.h"
#include "wire/wire.h"

/* In the order of enum kbdpanel_key. */
static const struct {
    uint8_t code;
    char name[10];
} keys[KBDPANEL_KEY_COUNT] = {
    {0x0F, "0"},         {0x08, "1"},      {0x07, "2"},     {0x06, "3"},        {0x05, "4"},
    {0x04, "5"},         {0x03, "6"},      {0x02, "7"},     {0x01, "8"},        {0x10, "9"},
    {0x0E, "dot"},       {0x17, "plus"},   {0x16, "minus"}, {0x15, "times"},    {0x14, "divide"},
    {0x13, "backspace"}, {0x09, "cancel"}, {0x0D, "enter"}, {0x0C, "settings"}, {0x0A, "replay"},
    {0x18, "refund"},    {0x0B, "pay"},
};

const char *kbdpanel_key_name(int key)
{
    return key >= 0 && key < KBDPANEL_KEY_COUNT ? keys[key].name : "unknown";
}

int kbdpanel_key_from_name(const char *name)
{
    for (int key = 0; name && key < KBDPANEL_KEY_COUNT; key++) {
        const char *rest = name;

        if (kbdp_scan_word(&rest, keys[key].name) && !*rest)
            return key;
    }
    return KBDPANEL_KEY_UNKNOWN;
}

int kbdpanel_key_from_code(uint8_t code)
{
    for (int key = 0; key < KBDPANEL_KEY_COUNT; key++)
        if (keys[key].code == code)
            return key;
    return KBDPANEL_KEY_UNKNOWN;
}

uint8_t kbdp_key_code(int key)
{
    return keys[key].code;
}
