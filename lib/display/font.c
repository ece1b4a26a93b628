#include "base/scan.h"
#include "display/display.h"

/* The bits are those of enum kbdpanel_segment. As in the vendor's font, the 7 has segment F lit. */
static const uint8_t glyphs[0x80 - ' '] = {
#define GLYPH(c, segments) [(c) - ' '] = (segments)
#define LETTER(c, upper, lower) GLYPH(c, upper), GLYPH((c) | 0x20, lower)
    GLYPH('0', 0x3F),        GLYPH('1', 0x06),        GLYPH('2', 0x5B),
    GLYPH('3', 0x4F),        GLYPH('4', 0x66),        GLYPH('5', 0x6D),
    GLYPH('6', 0x7D),        GLYPH('7', 0x27),        GLYPH('8', 0x7F),
    GLYPH('9', 0x6F),        GLYPH('-', 0x40),        GLYPH('_', 0x08),
    GLYPH('=', 0x48),        GLYPH('[', 0x39),        GLYPH(']', 0x0F),
    GLYPH('.', 0x80),        LETTER('A', 0x77, 0x77), LETTER('B', 0x7C, 0x7C),
    LETTER('C', 0x39, 0x58), LETTER('D', 0x5E, 0x5E), LETTER('E', 0x79, 0x79),
    LETTER('F', 0x71, 0x71), LETTER('G', 0x3D, 0x3D), LETTER('H', 0x76, 0x74),
    LETTER('I', 0x30, 0x10), LETTER('J', 0x1E, 0x1E), LETTER('L', 0x38, 0x38),
    LETTER('N', 0x54, 0x54), LETTER('O', 0x3F, 0x5C), LETTER('P', 0x73, 0x73),
    LETTER('Q', 0x67, 0x67), LETTER('R', 0x50, 0x50), LETTER('S', 0x6D, 0x6D),
    LETTER('T', 0x78, 0x78), LETTER('U', 0x3E, 0x1C), LETTER('Y', 0x6E, 0x6E),
};

static bool has_glyph(int32_t code)
{
    return code == ' ' || (code > ' ' && code < 0x80 && glyphs[code - ' ']);
}

/* Returns the first code point that has no glyph, which is 0 at the end, or an error. */
static int32_t first_missing(const char *text)
{
    int32_t code;

    while (has_glyph(code = kbdp_scan_utf8(&text)))
        ;
    return code;
}

uint32_t kbdpanel_missing_glyph(const char *text)
{
    int32_t code = text ? first_missing(text) : 0;

    return code > 0 ? (uint32_t)code : 0;
}

int kbdp_font_render(const char *text, uint8_t *cells, size_t capacity)
{
    size_t count = 0;

    if (!text)
        return KBDPANEL_ERR_ARGUMENT;
    int32_t missing = first_missing(text);
    if (missing)
        return missing < 0 ? KBDPANEL_ERR_UTF8 : KBDPANEL_ERR_NO_GLYPH;

    for (; *text; text++) {
        if (*text == '.' && count && !(cells[count - 1] & KBDPANEL_SEG_POINT))
            cells[count - 1] |= KBDPANEL_SEG_POINT;
        else if (count < capacity)
            cells[count++] = glyphs[*text - ' '];
        else
            return KBDPANEL_ERR_NO_FIT;
    }
    return (int)count;
}
