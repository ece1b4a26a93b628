/** @file
 * Text on seven-segment displays. Both display.h and glass.h use these definitions.
 *
 * The font has the digits, the space, `- _ = [ ]`, and every letter except K, M, V, W, X and Z. If
 * seven segments can draw a letter in only one way, its upper and lower case look the same. A
 * decimal point shares a cell with the character before it.
 */
#ifndef KBDPANEL_TEXT_H
#define KBDPANEL_TEXT_H

#include <kbdpanel/error.h>

#ifdef __cplusplus
extern "C" {
#endif

/** Where to put text that is shorter than the display. */
enum kbdpanel_align {
    KBDPANEL_ALIGN_RIGHT, /**< Against the right edge. */
    KBDPANEL_ALIGN_LEFT   /**< Against the left edge. */
};

/** The segments of one cell. These values do not depend on how the display is wired. */
enum kbdpanel_segment {
    KBDPANEL_SEG_A = 0x01,    /**< Top. */
    KBDPANEL_SEG_B = 0x02,    /**< Upper right. */
    KBDPANEL_SEG_C = 0x04,    /**< Lower right. */
    KBDPANEL_SEG_D = 0x08,    /**< Bottom. */
    KBDPANEL_SEG_E = 0x10,    /**< Lower left. */
    KBDPANEL_SEG_F = 0x20,    /**< Upper left. */
    KBDPANEL_SEG_G = 0x40,    /**< Middle. */
    KBDPANEL_SEG_POINT = 0x80 /**< The decimal point after the digit. */
};

/** Finds the character that caused #KBDPANEL_ERR_NO_GLYPH. Returns the first Unicode code point in
 * `text` that the font does not have. Returns 0 if it reaches the end of the text, or invalid
 * UTF-8, before it finds one. */
KBDPANEL_API uint32_t kbdpanel_missing_glyph(const char *text);

#ifdef __cplusplus
}
#endif

#endif
