#include <kbdpanel/amount.h>

#include "base/scan.h"

/* What the parser sees in place of the characters that have no ASCII form. */
enum {
    YUAN_SIGN = 0x100,
    YUAN_WORD,
    OTHER
};

struct reader {
    const char *rest;
    int32_t now;
    int64_t value;
    bool overflow;
};

static int32_t fold(int32_t code)
{
    static const uint16_t forms[][2] = {
        {'\t', ' '},         {'\r', ' '},         {'\n', ' '},         {0x00A0, ' '},
        {0x3000, ' '},       {0xFEFF, ' '},       {0x2212, '-'},       {0x3002, '.'},
        {0x00A5, YUAN_SIGN}, {0xFFE5, YUAN_SIGN}, {0x5143, YUAN_WORD},
    };

    for (size_t i = 0; i < KBDP_COUNT(forms); i++)
        if (code == forms[i][0])
            return forms[i][1];
    if (code >= 0xFF01 && code <= 0xFF5E)
        return code - 0xFF01 + '!';
    return code < 0x80 ? code : OTHER;
}

static bool take(struct reader *reader, int32_t wanted)
{
    if (reader->now != wanted)
        return false;
    reader->now = fold(kbdp_scan_utf8(&reader->rest));
    return true;
}

static void skip_spaces(struct reader *reader)
{
    while (take(reader, ' '))
        ;
}

static void append(struct reader *reader, int32_t digit)
{
    if (reader->value > INT64_MAX / 10 || reader->value * 10 > INT64_MAX - digit)
        reader->overflow = true;
    else
        reader->value = reader->value * 10 + digit;
}

static size_t take_digits(struct reader *reader)
{
    size_t count = 0;

    for (; reader->now >= '0' && reader->now <= '9'; count++) {
        append(reader, reader->now - '0');
        take(reader, reader->now);
    }
    return count;
}

/* Leaves the number of fen in reader->value. */
static int take_number(struct reader *reader)
{
    bool leading_zero = reader->now == '0';
    size_t digits = take_digits(reader);

    while (take(reader, ','))
        if (leading_zero || digits < 1 || digits > 3 || take_digits(reader) != 3)
            return KBDPANEL_ERR_AMOUNT_COMMA;
    size_t decimals = take(reader, '.') ? take_digits(reader) : 0;
    if (reader->now == ',')
        return KBDPANEL_ERR_AMOUNT_COMMA;
    if (!digits && !decimals)
        return KBDPANEL_ERR_AMOUNT;
    if (decimals > 2)
        return KBDPANEL_ERR_AMOUNT_DECIMALS;
    for (; decimals < 2; decimals++)
        append(reader, 0);
    return reader->overflow ? KBDPANEL_ERR_RANGE : 0;
}

int kbdpanel_amount_parse(const char *text, int64_t *fen)
{
    struct reader reader = {.rest = text, .now = ' '};

    if (!text || !fen)
        return KBDPANEL_ERR_ARGUMENT;
    skip_spaces(&reader);
    bool negative = take(&reader, '-');
    if (take(&reader, YUAN_SIGN)) {
        skip_spaces(&reader);
        negative = negative || take(&reader, '-');
    }
    int err = take_number(&reader);
    skip_spaces(&reader);
    take(&reader, YUAN_WORD);
    skip_spaces(&reader);

    if (reader.now < 0)
        return KBDPANEL_ERR_UTF8;
    if (err || reader.now)
        return err ? err : KBDPANEL_ERR_AMOUNT;
    *fen = negative ? -reader.value : reader.value;
    return 0;
}

int kbdpanel_amount_format(int64_t fen, char *text, size_t capacity)
{
    char digits[KBDPANEL_AMOUNT_TEXT_SIZE];
    char *end = digits + sizeof(digits);
    char *at = end;
    uint64_t rest = fen < 0 ? 0 - (uint64_t)fen : (uint64_t)fen;

    if (!text)
        return KBDPANEL_ERR_ARGUMENT;
    *--at = '\0';
    for (int place = 0; place < 3 || rest; place++, rest /= 10) {
        if (place == 2)
            *--at = '.';
        *--at = (char)('0' + rest % 10);
    }
    if (fen < 0)
        *--at = '-';
    if ((size_t)(end - at) > capacity)
        return KBDPANEL_ERR_TOO_LONG;
    memcpy(text, at, (size_t)(end - at));
    return 0;
}
