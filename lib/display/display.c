/* A picture has the layout of the standard keypad's display RAM. The icons that only other models
 * have are kept in bits that the standard keypad does not use. */
#include <kbdpanel/amount.h>

#include "chip/chip.h"
#include "display/display.h"

#define BIT(address, bit) (8 * (address) + (bit))
#define CELL(a, point)                                                                             \
    {                                                                                              \
        BIT(a, 0), BIT(a, 4), BIT(a, 6), BIT(a, 3), BIT(a, 2), BIT(a, 1), BIT(a, 5), point         \
    }
#define DIGIT(address) CELL(address, BIT(address, 7))

static const struct kbdpanel_glass glass = {
    KBDPANEL_CELLS,
    {DIGIT(1), DIGIT(2), DIGIT(3), DIGIT(4), DIGIT(5), DIGIT(6), DIGIT(7), DIGIT(8), DIGIT(9),
     CELL(10, KBDPANEL_NOT_WIRED)},
};

const struct kbdp_indicator kbdp_picture_indicators[KBDP_INDICATORS] = {
    {0, 0x08},  {0, 0x04},  {10, 0x80},            /* These are G, W and 元. */
    {0, 0x80},  {0, 0x40},  {0, 0x20},  {0, 0x10}, /* These are the signal bars. */
    {11, 0x01}, {11, 0x02}, {11, 0x04}, {11, 0x08}, {11, 0x10},
    {11, 0x20}, {11, 0x40}, {11, 0x80}, {0, 0x01},
};

_Static_assert(KBDPANEL_ICON_YUAN + 1 == KBDP_FIRST_BAR &&
                   KBDPANEL_ICON_PLUS == KBDP_FIRST_BAR + KBDP_BARS &&
                   KBDPANEL_ICON_USB + 1 == KBDP_INDICATORS,
               "the bars fill the gap among the icons");

static void set_bits(uint8_t *byte, unsigned mask, bool set)
{
    *byte = (uint8_t)(set ? *byte | mask : *byte & ~mask);
}

static void set_indicator(struct kbdpanel_display *display, int indicator, bool lit)
{
    set_bits(&display->ram[kbdp_picture_indicators[indicator].address],
             kbdp_picture_indicators[indicator].mask, lit);
}

int kbdpanel_display_set_icon(struct kbdpanel_display *display, enum kbdpanel_icon icon, bool lit)
{
    if (!display || (unsigned)icon >= KBDP_INDICATORS ||
        (unsigned)icon - KBDP_FIRST_BAR < KBDP_BARS)
        return KBDPANEL_ERR_ARGUMENT;
    set_indicator(display, (int)icon, lit);
    return 0;
}

int kbdpanel_display_set_text(struct kbdpanel_display *display, const char *text,
                              enum kbdpanel_align align)
{
    if (!display)
        return KBDPANEL_ERR_ARGUMENT;
    int err = kbdpanel_glass_set_text(&glass, display->ram, sizeof(display->ram), text, align);
    if (err)
        return err;
    set_indicator(display, KBDPANEL_ICON_YUAN, false);
    set_bits(&display->flags, KBDP_LAMP_TEST, false);
    set_bits(&display->flags, KBDP_LEFT, align == KBDPANEL_ALIGN_LEFT);
    return 0;
}

int kbdpanel_display_set_amount(struct kbdpanel_display *display, int64_t fen)
{
    char text[KBDPANEL_AMOUNT_TEXT_SIZE];

    kbdpanel_amount_format(fen, text, sizeof(text));
    int err = kbdpanel_display_set_text(display, text, KBDPANEL_ALIGN_RIGHT);
    return err ? err : kbdpanel_display_set_icon(display, KBDPANEL_ICON_YUAN, true);
}

int kbdpanel_display_set_segments(struct kbdpanel_display *display, int cell, uint8_t segments)
{
    if (!display)
        return KBDPANEL_ERR_ARGUMENT;
    if (cell < 0 || cell >= KBDPANEL_CELLS)
        return KBDPANEL_ERR_RANGE;
    struct kbdpanel_display next = *display;
    if (!kbdp_glass_draw(&glass, next.ram, (size_t)cell, segments))
        return KBDPANEL_ERR_NO_FIT;
    set_bits(&next.flags, KBDP_LAMP_TEST, false);
    *display = next;
    return 0;
}

int kbdpanel_display_set_signal(struct kbdpanel_display *display, int bars)
{
    if (!display)
        return KBDPANEL_ERR_ARGUMENT;
    if (bars < 0 || bars > KBDP_BARS)
        return KBDPANEL_ERR_RANGE;
    for (int bar = 0; bar < KBDP_BARS; bar++)
        set_indicator(display, KBDP_FIRST_BAR + bar, bar < bars);
    return 0;
}

int kbdpanel_display_set_all(struct kbdpanel_display *display, bool lit)
{
    if (!display)
        return KBDPANEL_ERR_ARGUMENT;
    memset(display->ram, lit ? 0xFF : 0, sizeof(display->ram));
    set_bits(&display->flags, KBDP_LAMP_TEST | KBDP_SPARE_BITS, lit);
    set_bits(&display->flags, KBDP_LEFT, false);
    return 0;
}

int kbdpanel_display_set_power(struct kbdpanel_display *display, bool on)
{
    if (!display)
        return KBDPANEL_ERR_ARGUMENT;
    set_bits(&display->flags, KBDP_OFF, !on);
    return 0;
}

int kbdpanel_display_set_contrast(struct kbdpanel_display *display, int level)
{
    if (!display)
        return KBDPANEL_ERR_ARGUMENT;
    if (level < 0 || level > KBDP_CHIP_LEVEL_MAX)
        return KBDPANEL_ERR_RANGE;
    display->dimming = (uint8_t)(KBDP_CHIP_LEVEL_MAX - level);
    return 0;
}

void kbdp_display_hide(struct kbdpanel_display *display, const struct kbdpanel_display *mask)
{
    for (size_t i = 0; i < sizeof(display->ram); i++)
        set_bits(&display->ram[i], mask->ram[i], false);
    set_bits(&display->flags, mask->flags & KBDP_SPARE_BITS, false);
}
