/* The keypad's own glass. */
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

int kbdpanel_display_set_icon(struct kbdpanel_display *display, enum kbdpanel_icon icon, bool lit)
{
    static const uint8_t bits[] = {
        [KBDPANEL_ICON_G] = BIT(0, 3),
        [KBDPANEL_ICON_W] = BIT(0, 2),
        [KBDPANEL_ICON_YUAN] = BIT(10, 7),
    };

    if (!display || (unsigned)icon >= KBDP_COUNT(bits))
        return KBDPANEL_ERR_ARGUMENT;
    uint8_t *byte = &display->ram[bits[icon] / 8];
    unsigned mask = 1U << bits[icon] % 8;
    *byte = (uint8_t)(lit ? *byte | mask : *byte & ~mask);
    return 0;
}

int kbdpanel_display_set_text(struct kbdpanel_display *display, const char *text,
                              enum kbdpanel_align align)
{
    if (!display)
        return KBDPANEL_ERR_ARGUMENT;
    int err = kbdpanel_glass_set_text(&glass, display->ram, sizeof(display->ram), text, align);
    return err ? err : kbdpanel_display_set_icon(display, KBDPANEL_ICON_YUAN, false);
}

int kbdpanel_display_set_amount(struct kbdpanel_display *display, int64_t fen)
{
    if (!display)
        return KBDPANEL_ERR_ARGUMENT;
    int err = kbdpanel_glass_set_amount(&glass, display->ram, sizeof(display->ram), fen);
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
    *display = next;
    return 0;
}

int kbdpanel_display_set_signal(struct kbdpanel_display *display, int bars)
{
    if (!display)
        return KBDPANEL_ERR_ARGUMENT;
    if (bars < 0 || bars > 4)
        return KBDPANEL_ERR_RANGE;
    display->ram[0] = (uint8_t)((display->ram[0] & 0x0F) | (0xF00 >> bars & 0xF0));
    return 0;
}

int kbdpanel_display_set_all(struct kbdpanel_display *display, bool lit)
{
    if (!display)
        return KBDPANEL_ERR_ARGUMENT;
    memset(display->ram, lit ? 0xFF : 0, sizeof(display->ram));
    return 0;
}

int kbdpanel_display_set_power(struct kbdpanel_display *display, bool on)
{
    if (!display)
        return KBDPANEL_ERR_ARGUMENT;
    display->off = !on;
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

bool kbdp_display_equal(const struct kbdpanel_display *a, const struct kbdpanel_display *b)
{
    return !memcmp(a, b, sizeof(*a));
}
