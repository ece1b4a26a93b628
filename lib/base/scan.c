#include "base/scan.h"

int32_t kbdp_scan_utf8(const char **text)
{
    static const int32_t smallest[] = {0, 0x80, 0x800, 0x10000};
    const uint8_t *at = (const uint8_t *)*text;
    int32_t code = *at++;

    if (code >= 0x80) {
        if (code < 0xC0 || code > 0xF4)
            return KBDPANEL_ERR_UTF8;
        int extra = 1 + (code >= 0xE0) + (code >= 0xF0);
        code &= 0x3F >> extra;
        for (int i = 0; i < extra; i++, at++) {
            if ((*at & 0xC0) != 0x80)
                return KBDPANEL_ERR_UTF8;
            code = code << 6 | (*at & 0x3F);
        }
        if (code < smallest[extra] || code > 0x10FFFF || (code >= 0xD800 && code <= 0xDFFF))
            return KBDPANEL_ERR_UTF8;
    }
    if (code)
        *text = (const char *)at;
    return code;
}

bool kbdp_scan_word(const char **text, const char *word)
{
    const char *at = *text;

    while (*word)
        if (*at++ != *word++)
            return false;
    *text = at;
    return true;
}

bool kbdp_scan_whole(const char **text, const char *word, char end)
{
    const char *at = *text;

    if (!kbdp_scan_word(&at, word) || (*at && *at != '&' && *at != end))
        return false;
    *text = at;
    return true;
}

static uint32_t digit_value(char c)
{
    if (c >= '0' && c <= '9')
        return (uint32_t)(c - '0');
    if ((c | 0x20) >= 'a' && (c | 0x20) <= 'f')
        return (uint32_t)((c | 0x20) - 'a' + 10);
    return UINT32_MAX;
}

bool kbdp_scan_number(const char **text, uint32_t base, uint32_t max, uint32_t *value)
{
    const char *at = *text;
    uint64_t sum = 0;

    if (base == 16)
        kbdp_scan_word(&at, "0x");
    if (digit_value(*at) >= base)
        return false;
    for (; digit_value(*at) < base; at++) {
        sum = sum * base + digit_value(*at);
        if (sum > max)
            return false;
    }
    *value = (uint32_t)sum;
    *text = at;
    return true;
}
