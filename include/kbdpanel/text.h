/** @file
 * Text on seven segments: what the keypad's glass and every other glass share.
 *
 * The font has the digits, space, `- _ = [ ]`, and every letter but K, M, V, W, X and Z. A letter
 * with one possible shape has it in both cases. A point joins the character before it.
 */
#ifndef KBDPANEL_TEXT_H
#define KBDPANEL_TEXT_H

#include <kbdpanel/error.h>

#ifdef __cplusplus
extern "C" {
#endif

/** Where text that is shorter than the glass goes. */
enum kbdpanel_align {
    KBDPANEL_ALIGN_RIGHT, /**< Against the right edge. */
    KBDPANEL_ALIGN_LEFT   /**< Against the left edge. */
};

/** The segments of one cell, whatever the wiring. */
enum kbdpanel_segment {
    KBDPANEL_SEG_A = 0x01,    /**< Top. */
    KBDPANEL_SEG_B = 0x02,    /**< Upper right. */
    KBDPANEL_SEG_C = 0x04,    /**< Lower right. */
    KBDPANEL_SEG_D = 0x08,    /**< Bottom. */
    KBDPANEL_SEG_E = 0x10,    /**< Lower left. */
    KBDPANEL_SEG_F = 0x20,    /**< Upper left. */
    KBDPANEL_SEG_G = 0x40,    /**< Middle. */
    KBDPANEL_SEG_POINT = 0x80 /**< The point after the digit. */
};

/** Names the cause of #KBDPANEL_ERR_NO_GLYPH: returns the first code point in `text` that the
 * font lacks, or 0 if there is none before the text ends or stops being UTF-8. */
KBDPANEL_API uint32_t kbdpanel_missing_glyph(const char *text);

#ifdef __cplusplus
}
#endif

#endif
