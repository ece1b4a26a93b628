/* The effects give the wanted picture for any moment. They start from the base picture. Scrolling
 * text replaces its cells, blinking then hides a part of it, and a message covers everything. */
#ifndef KBDP_EFFECTS_H
#define KBDP_EFFECTS_H

#include "display/display.h"

#define KBDP_SCROLL_MAX 80

struct kbdp_effects {
    struct kbdpanel_display base, message, blink_mask;
    /* Each of these is 0 while its effect is off. */
    uint32_t blink_ms, scroll_ms;
    uint64_t blink_from, scroll_from, message_until;
    /* The text to scroll fits in a picture, and `base` holds it. It then scrolls only on a model
     * that has too few cells for it. */
    bool scroll_is_base;
    uint8_t scroll_size;
    uint8_t scroll[KBDP_SCROLL_MAX];
};

/* These do the work of kbdpanel_show() and the calls in <kbdpanel/effect.h>. The caller has checked
 * the times. */
void kbdp_effects_show(struct kbdp_effects *effects, const struct kbdpanel_display *picture);
void kbdp_effects_blink(struct kbdp_effects *effects, const struct kbdpanel_display *mask,
                        uint32_t phase_ms, uint64_t now);
int kbdp_effects_scroll(struct kbdp_effects *effects, const char *text, uint32_t step_ms,
                        uint64_t now);
void kbdp_effects_message(struct kbdp_effects *effects, const struct kbdpanel_display *message,
                          uint32_t duration_ms, uint64_t now);

/* Draws the picture of this moment. Returns the time at which it will change. */
uint64_t kbdp_effects_draw(const struct kbdp_effects *effects, const struct kbdp_keypad *keypad,
                           uint64_t now, struct kbdpanel_display *picture);

#endif
