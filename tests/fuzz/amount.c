/* An amount that is accepted has the digits that were typed, and survives being written out. */
#include "fuzz.h"

static int64_t by_its_digits(const char *text)
{
    const char *point = strchr(text, '.');
    int64_t fen = 0;

    for (const char *c = text; *c && (!point || c <= point + 2); c++)
        if (*c >= '0' && *c <= '9')
            fen = fen * 10 + (*c - '0');
    CHECK(!point || strspn(point + 1, "0123456789") <= 2 ||
          strspn(point + 3, "0123456789") == strspn(point + 3, "0"));
    for (size_t decimals = point ? strspn(point + 1, "0123456789") : 0; decimals < 2; decimals++)
        fen *= 10;
    return strchr(text, '-') ? -fen : fen;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    char written[KBDPANEL_AMOUNT_TEXT_SIZE];
    char *text = as_text(data, size);
    int64_t fen = INT64_MIN;
    int64_t again = 0;

    if (kbdpanel_amount_parse(text, &fen)) {
        CHECK(fen == INT64_MIN);
    } else {
        CHECK(!kbdpanel_amount_format(fen, written, sizeof(written)));
        CHECK(!kbdpanel_amount_parse(written, &again) && again == fen);
        CHECK(text[strspn(text, "0123456789.,+- CNYRMBcnyrmb")] || by_its_digits(text) == fen);
    }
    free(text);
    return 0;
}
