/** @file
 * Effects: blinking, scrolling and short messages. They move only while your program calls
 * kbdpanel_poll(). Each function returns the same codes as kbdpanel_show(), or #KBDPANEL_ERR_RANGE
 * for a time below 1 ms.
 */
#ifndef KBDPANEL_EFFECT_H
#define KBDPANEL_EFFECT_H

#include <kbdpanel/panel.h>

#ifdef __cplusplus
extern "C" {
#endif

#define KBDPANEL_SCROLL_MAX 80 /**< The longest scrolling text, in cells. */

/** Blinks the segments and icons that are lit in `mask`. They are shown for `phase_ms`, and then
 * dark for `phase_ms`. The blinking continues after kbdpanel_show(), and does not affect a
 * message. Pass a null mask to stop it. */
KBDPANEL_API int kbdpanel_blink(struct kbdpanel *panel, const struct kbdpanel_display *mask,
                                int phase_ms);

/** Scrolls text across the display, by one cell every `step_ms`. It repeats until the next
 * kbdpanel_show(). The signal bars and the icons G and W stay as they are. Text that fits on the
 * display does not move. Bad text gives the same errors as in kbdpanel_display_set_text(). */
KBDPANEL_API int kbdpanel_scroll(struct kbdpanel *panel, const char *text, int step_ms);

/** Shows `message` in place of the picture for `duration_ms`. If you call kbdpanel_show() in that
 * time, the new picture appears when the message ends. Pass a null message to end it at once. Do
 * that at the next key press, or the cashier will not see what is being typed. */
KBDPANEL_API int kbdpanel_show_message(struct kbdpanel *panel,
                                       const struct kbdpanel_display *message, int duration_ms);

#ifdef __cplusplus
}
#endif

#endif
