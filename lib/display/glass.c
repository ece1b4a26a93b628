#include <kbdpanel/amount.h>

#include "display/display.h"

enum {
    POINT = 7
};

int kbdpanel_glass_init(struct kbdpanel_glass *glass, enum kbdpanel_wiring wiring, int cells)
{
    /* A segment's RAM bit is cell * per_cell + segment * per_segment. */
    static const struct {
        uint8_t cells, per_cell, per_segment;
    } wirings[] = {
        [KBDPANEL_WIRING_COMMON_CATHODE] = {8, 16, 1},
        [KBDPANEL_WIRING_COMMON_ANODE] = {15, 1, 16},
        [KBDPANEL_WIRING_TM1650] = {4, 8, 1},
    };

    if (!glass || (unsigned)wiring >= KBDP_COUNT(wirings))
        return KBDPANEL_ERR_ARGUMENT;
    if (cells < 1 || cells > wirings[wiring].cells)
        return KBDPANEL_ERR_RANGE;

    memset(glass->bit, KBDPANEL_NOT_WIRED, sizeof(glass->bit));
    glass->cells = (uint8_t)cells;
    for (int cell = 0; cell < cells; cell++)
        for (int segment = 0; segment < 8; segment++)
            glass->bit[cell][segment] =
                (uint8_t)(cell * wirings[wiring].per_cell + segment * wirings[wiring].per_segment);
    return 0;
}

bool kbdp_glass_draw(const struct kbdpanel_glass *glass, uint8_t *ram, size_t cell,
                     uint8_t segments)
{
    bool whole = true;

    for (unsigned segment = 0; segment < 8; segment++) {
        unsigned bit = glass->bit[cell][segment];
        unsigned lit = (unsigned)segments >> segment & 1;

        if (bit != KBDPANEL_NOT_WIRED)
            ram[bit / 8] = (uint8_t)((ram[bit / 8] & ~(1U << bit % 8)) | lit << bit % 8);
        else if (lit)
            whole = false;
    }
    return whole;
}

static bool lies_within(const struct kbdpanel_glass *glass, size_t ram_size)
{
    if (glass->cells < 1 || glass->cells > KBDPANEL_GLASS_CELLS_MAX)
        return false;
    for (size_t i = 0; i < (size_t)8 * glass->cells; i++) {
        unsigned bit = glass->bit[i / 8][i % 8];

        if (bit != KBDPANEL_NOT_WIRED && bit / 8 >= ram_size)
            return false;
    }
    return true;
}

int kbdpanel_glass_set_text(const struct kbdpanel_glass *glass, uint8_t *ram, size_t ram_size,
                            const char *text, enum kbdpanel_align align)
{
    uint8_t cells[KBDPANEL_GLASS_CELLS_MAX];
    uint8_t next[KBDPANEL_CHIP_RAM_MAX];

    if (!glass || !ram || (unsigned)align > KBDPANEL_ALIGN_LEFT)
        return KBDPANEL_ERR_ARGUMENT;
    ram_size = KBDP_MIN(ram_size, sizeof(next));
    if (!lies_within(glass, ram_size))
        return KBDPANEL_ERR_RANGE;
    int count = kbdp_font_render(text, cells, glass->cells);
    if (count < 0)
        return count;

    int first = align == KBDPANEL_ALIGN_LEFT ? 0 : glass->cells - count;
    if (first && count && cells[count - 1] & KBDPANEL_SEG_POINT &&
        glass->bit[glass->cells - 1][POINT] == KBDPANEL_NOT_WIRED)
        first--;

    memcpy(next, ram, ram_size);
    for (int cell = 0; cell < glass->cells; cell++) {
        bool inside = cell >= first && cell < first + count;

        if (!kbdp_glass_draw(glass, next, (size_t)cell, inside ? cells[cell - first] : 0))
            return KBDPANEL_ERR_NO_FIT;
    }
    memcpy(ram, next, ram_size);
    return 0;
}

int kbdpanel_glass_set_amount(const struct kbdpanel_glass *glass, uint8_t *ram, size_t ram_size,
                              int64_t fen)
{
    char text[KBDPANEL_AMOUNT_TEXT_SIZE];

    kbdpanel_amount_format(fen, text, sizeof(text));
    return kbdpanel_glass_set_text(glass, ram, ram_size, text, KBDPANEL_ALIGN_RIGHT);
}
