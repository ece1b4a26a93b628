/* The wanted picture as a function of the time: base, then scroll, then blink, then message. */
#ifndef KBDP_EFFECTS_H
#define KBDP_EFFECTS_H

#include "display/display.h"

#define KBDP_SCROLL_MAX 80

struct kbdp_effects {
    struct kbdpanel_display base, message, blink_mask;
    uint32_t blink_ms, scroll_ms; /* 0 when off */
    uint64_t blink_from, scroll_from, message_until;
    bool scroll_is_base; /* that text fits a picture, and is the base */
    uint8_t scroll_size;
    uint8_t scroll[KBDP_SCROLL_MAX];
};

/* These are as their namesakes in <kbdpanel/effect.h>, with good times. */
void kbdp_effects_show(struct kbdp_effects *effects, const struct kbdpanel_display *picture);
void kbdp_effects_blink(struct kbdp_effects *effects, const struct kbdpanel_display *mask,
                        uint32_t phase_ms, uint64_t now);
int kbdp_effects_scroll(struct kbdp_effects *effects, const char *text, uint32_t step_ms,
                        uint64_t now);
void kbdp_effects_message(struct kbdp_effects *effects, const struct kbdpanel_display *message,
                          uint32_t duration_ms, uint64_t now);

/* Draws the picture of this moment. Returns when it will change. */
uint64_t kbdp_effects_draw(const struct kbdp_effects *effects, const struct kbdp_keypad *keypad,
                           uint64_t now, struct kbdpanel_display *picture);

#endif
