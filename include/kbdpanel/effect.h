/** @file
 * Pictures that change with time, driven by kbdpanel_poll(). Each call returns as
 * kbdpanel_show() does, or #KBDPANEL_ERR_RANGE for a time below 1 ms.
 */
#ifndef KBDPANEL_EFFECT_H
#define KBDPANEL_EFFECT_H

#include <kbdpanel/panel.h>

#ifdef __cplusplus
extern "C" {
#endif

#define KBDPANEL_SCROLL_MAX 80 /**< Cells in the longest scrolling text. */

/** Blinks whatever is lit in `mask`, cells and icons alike: `phase_ms` shown, `phase_ms` dark.
 * It outlasts kbdpanel_show() and leaves a message alone. A null mask stops it. */
KBDPANEL_API int kbdpanel_blink(struct kbdpanel *panel, const struct kbdpanel_display *mask,
                                int phase_ms);

/** Scrolls text through the cells, one every `step_ms`, round and round until kbdpanel_show().
 * The bars, G and W stay. Text that fits stands still. Text is refused as in
 * kbdpanel_display_set_text(). */
KBDPANEL_API int kbdpanel_scroll(struct kbdpanel *panel, const char *text, int step_ms);

/** Covers the glass with `message` for `duration_ms`. Meanwhile kbdpanel_show() changes the
 * picture beneath, which then returns. A null message ends it now: do that at the next key,
 * or the cashier types blind. */
KBDPANEL_API int kbdpanel_show_message(struct kbdpanel *panel,
                                       const struct kbdpanel_display *message, int duration_ms);

#ifdef __cplusplus
}
#endif

#endif
