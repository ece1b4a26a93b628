/** @file
 * The display model. A *picture* is everything that the keypad's display shows at one moment. A
 * *cell* is the place of one seven-segment digit. These functions only change a picture in memory.
 * Call kbdpanel_show() to send it to the keypad.
 *
 * A picture has ten cells. A keypad with eight cells shows the last eight, or the first eight if
 * the text is left-aligned. It refuses a picture that lights the other two. Signal bars and icons
 * that a keypad does not have are left out, without an error.
 */
#ifndef KBDPANEL_DISPLAY_H
#define KBDPANEL_DISPLAY_H

#include <kbdpanel/text.h>

#ifdef __cplusplus
extern "C" {
#endif

/** The number of cells in a picture. The last cell has no decimal point. */
#define KBDPANEL_CELLS 10

/** A picture. Initialise it with `{0}`, which is blank, switched on and at full contrast. You may
 * copy it by assignment. */
struct kbdpanel_display {
    /** @privatesection */
    uint8_t ram[12];
    uint8_t flags;
    uint8_t dimming;
};

/** The icons beside the digits. */
enum kbdpanel_icon {
    KBDPANEL_ICON_G,    /**< The letter G, or the sign for a mobile network. */
    KBDPANEL_ICON_W,    /**< The letter W, or the sign for Wi-Fi. */
    KBDPANEL_ICON_YUAN, /**< The Chinese character for yuan. */

    /** The plus sign. Only `jk165` and `ok186d` have this icon and those below it. */
    KBDPANEL_ICON_PLUS = 7,
    KBDPANEL_ICON_MINUS,     /**< The minus sign. */
    KBDPANEL_ICON_TIMES,     /**< The multiplication sign. */
    KBDPANEL_ICON_DIVIDE,    /**< The division sign. */
    KBDPANEL_ICON_EQUALS,    /**< The equals sign. */
    KBDPANEL_ICON_TICK,      /**< A tick (check mark). */
    KBDPANEL_ICON_CROSS,     /**< A cross. */
    KBDPANEL_ICON_BLUETOOTH, /**< Bluetooth. */
    KBDPANEL_ICON_USB        /**< USB. */
};

/** Replaces all ten cells with UTF-8 text, and turns the yuan icon off. The last cell has no
 * decimal point, so right-aligned text that ends in a point moves one cell to the left. Returns 0,
 * #KBDPANEL_ERR_NO_FIT, #KBDPANEL_ERR_NO_GLYPH or #KBDPANEL_ERR_UTF8. */
KBDPANEL_API int kbdpanel_display_set_text(struct kbdpanel_display *display, const char *text,
                                           enum kbdpanel_align align);

/** Replaces all ten cells with an amount, right-aligned and with two decimals, and turns the yuan
 * icon on. Returns 0, or #KBDPANEL_ERR_NO_FIT if the amount is outside -999999999 to 9999999999
 * fen. */
KBDPANEL_API int kbdpanel_display_set_amount(struct kbdpanel_display *display, int64_t fen);

/** Sets the segments of one cell. Cell 0 is the leftmost, and `segments` is a sum of
 * #kbdpanel_segment values. Returns 0, #KBDPANEL_ERR_RANGE, or #KBDPANEL_ERR_NO_FIT for a decimal
 * point in the last cell. */
KBDPANEL_API int kbdpanel_display_set_segments(struct kbdpanel_display *display, int cell,
                                               uint8_t segments);

/** Lights 0 to 4 signal bars. Returns 0 or #KBDPANEL_ERR_RANGE. */
KBDPANEL_API int kbdpanel_display_set_signal(struct kbdpanel_display *display, int bars);

/** Turns an icon on or off. Returns 0 or #KBDPANEL_ERR_ARGUMENT. */
KBDPANEL_API int kbdpanel_display_set_icon(struct kbdpanel_display *display,
                                           enum kbdpanel_icon icon, bool lit);

/** Turns all segments and icons on or off. Returns 0 or #KBDPANEL_ERR_ARGUMENT. */
KBDPANEL_API int kbdpanel_display_set_all(struct kbdpanel_display *display, bool lit);

/** Switches the whole display on or off. The picture keeps its contents while it is off. Returns 0
 * or #KBDPANEL_ERR_ARGUMENT. */
KBDPANEL_API int kbdpanel_display_set_power(struct kbdpanel_display *display, bool on);

/** Sets the contrast, from 0 (faintest) to 7. It has an effect only on the `standard` keypad.
 * Returns 0 or #KBDPANEL_ERR_RANGE. */
KBDPANEL_API int kbdpanel_display_set_contrast(struct kbdpanel_display *display, int level);

#ifdef __cplusplus
}
#endif

#endif
