/** @file
 * Text and amounts on any seven-segment display that is wired to one of the chips in chip.h. In
 * these names, *glass* means the display itself, apart from its chip. The functions draw into your
 * copy of the chip's RAM. For the keypad's own display, use display.h instead.
 */
#ifndef KBDPANEL_GLASS_H
#define KBDPANEL_GLASS_H

#include <kbdpanel/chip.h>
#include <kbdpanel/text.h>

#ifdef __cplusplus
extern "C" {
#endif

#define KBDPANEL_GLASS_CELLS_MAX 16 /**< The most digits that a display can have. */
#define KBDPANEL_NOT_WIRED 0xFF     /**< Marks a segment that the display does not have. */

/** Says which bit of the chip's RAM lights which segment. Fill it in yourself, or start with
 * kbdpanel_glass_init(). */
struct kbdpanel_glass {
    uint8_t cells; /**< The number of digits. */
    /** The first index is the digit, from the left. The second is the segment: A to G, and then the
     * decimal point. Each value is 8 * address + bit, or #KBDPANEL_NOT_WIRED. */
    uint8_t bit[KBDPANEL_GLASS_CELLS_MAX][8];
};

/** The wirings that the chips' datasheets show. */
enum kbdpanel_wiring {
    /** For the TM1649 and NT5285, with up to 8 digits. Each digit has its own GRID pin. SEG1 to
     * SEG8 drive the segments A to G and the point. */
    KBDPANEL_WIRING_COMMON_CATHODE,
    /** For the TM1649, with up to 15 digits. Each digit has its own SEG pin. GRID1 to GRID8 drive
     * the segments A to G and the point. */
    KBDPANEL_WIRING_COMMON_ANODE,
    /** For the TM1650, with up to 4 common-cathode digits on DIG1 to DIG4. */
    KBDPANEL_WIRING_TM1650
};

/** Fills in `glass` for `cells` digits with one of those wirings. Returns 0 or
 * #KBDPANEL_ERR_RANGE. */
KBDPANEL_API int kbdpanel_glass_init(struct kbdpanel_glass *glass, enum kbdpanel_wiring wiring,
                                     int cells);

/** Draws text into `ram`, which you then pass to kbdpanel_chip_write(). It changes only the bits
 * that `glass` lists. If the last digit has no decimal point, right-aligned text that ends in a
 * point moves one cell to the left.
 *
 * Returns 0, #KBDPANEL_ERR_NO_GLYPH, #KBDPANEL_ERR_UTF8, or #KBDPANEL_ERR_NO_FIT if the text is
 * too long or needs a segment that is not wired. Returns #KBDPANEL_ERR_RANGE if `glass` has no
 * cells, too many cells, or a bit that is outside `ram_size` bytes. */
KBDPANEL_API int kbdpanel_glass_set_text(const struct kbdpanel_glass *glass, uint8_t *ram,
                                         size_t ram_size, const char *text,
                                         enum kbdpanel_align align);

/** Draws an amount, right-aligned and with two decimals. It returns the same codes as
 * kbdpanel_glass_set_text(). */
KBDPANEL_API int kbdpanel_glass_set_amount(const struct kbdpanel_glass *glass, uint8_t *ram,
                                           size_t ram_size, int64_t fen);

#ifdef __cplusplus
}
#endif

#endif
