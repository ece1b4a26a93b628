#include "text/hex.h"

static int digit_value(int c)
{
    if (c >= '0' && c <= '9')
        return c - '0';
    return (c | 0x20) >= 'a' && (c | 0x20) <= 'f' ? (c | 0x20) - 'a' + 10 : -1;
}

int hex_take(struct hex_reader *reader, int c)
{
    struct hex_reader before = *reader;
    int digit = digit_value(c);

    if (digit >= 0) {
        reader->value = (uint8_t)((before.digits % 2 ? before.value << 4 : 0) | digit);
        reader->digits = before.digits < 4 ? before.digits + 1 : 3;
        return before.digits % 2 ? reader->value : HEX_NOTHING;
    }
    *reader = (struct hex_reader){.prefixed = c == 'x' || c == 'X'};
    if (reader->prefixed)
        return before.digits % 2 && !before.value ? HEX_NOTHING : HEX_BAD;
    /* A colon after a longer group ends an address, as in a hex dump. */
    if (c <= 0 || c > 0x7F || !strchr(" \t,;:-\"{}", c) || (c == ':' && before.digits != 2))
        return HEX_BAD;
    if (before.prefixed && before.digits < 2)
        return before.digits ? before.value : HEX_BAD;
    return before.digits % 2 ? HEX_BAD : HEX_NOTHING;
}
