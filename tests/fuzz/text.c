/* A refusal changes nothing, and its reason agrees with the C library's reading of UTF-8. */
#include <locale.h>
#include <wchar.h>

#include "fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const char glyphs[] = "0123456789 .-_=[]ABCDEFGHIJLNOPQRSTUYabcdefghijlnopqrstuy";
    static bool ready;
    struct kbdpanel_display before = {0};
    char *text = as_text(data, size);
    const char *rest = text + strspn(text, glyphs);
    wchar_t code = 0;

    ready = ready || setlocale(LC_CTYPE, "C.UTF-8");
    CHECK(ready);
    kbdpanel_display_set_amount(&before, 1234);
    struct kbdpanel_display display = before;
    int err = kbdpanel_display_set_text(&display, text, size % 2);
    CHECK(!err || !memcmp(&display, &before, sizeof(before)));

    if (!*rest)
        CHECK(strlen(text) < 10 ? !err : err == KBDPANEL_ERR_NO_FIT || (!err && strlen(text) < 20));
    else if (mbrtowc(&code, rest, strlen(rest), &(mbstate_t){0}) > 4 || code > 0x10FFFF)
        CHECK(err == KBDPANEL_ERR_UTF8);
    else
        CHECK(err == KBDPANEL_ERR_NO_GLYPH && kbdpanel_missing_glyph(text) == (uint32_t)code);
    free(text);
    return 0;
}
