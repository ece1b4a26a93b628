#ifndef KBDP_DISPLAY_H
#define KBDP_DISPLAY_H

#include <kbdpanel/display.h>
#include <kbdpanel/glass.h>
#include <kbdpanel/script.h>

#include "keypad/keypad.h"

/* A picture's flags. */
enum {
    KBDP_OFF = 1,
    KBDP_LEFT = 2,      /* its text is left-aligned */
    KBDP_LAMP_TEST = 4, /* its cells hold no digits, so a smaller glass may leave some out */
    KBDP_SPARE_BITS = 8 /* the bits that light nothing are set */
};

/* Where a picture keeps each mark. */
extern const struct kbdp_indicator kbdp_picture_indicators[KBDP_INDICATORS];

/* A picture as one model's chip holds it. */
struct kbdp_image {
    uint8_t ram[12];
    uint8_t off, dimming;
};

/* Puts out whatever is lit in `mask`. */
void kbdp_display_hide(struct kbdpanel_display *display, const struct kbdpanel_display *mask);

/* Both return false if the model has too few cells. */
bool kbdp_display_fits(const struct kbdpanel_display *picture, const struct kbdp_keypad *keypad);
bool kbdp_display_image(const struct kbdpanel_display *picture, const struct kbdp_keypad *keypad,
                        struct kbdp_image *image);

/* Turns text into one sum of segments for each cell. Returns how many, or an error. */
int kbdp_font_render(const char *text, uint8_t *cells, size_t capacity);

/* Sets one cell's bits. Returns false if the glass lacks one of the lit segments. */
bool kbdp_glass_draw(const struct kbdpanel_glass *glass, uint8_t *ram, size_t cell,
                     uint8_t segments);

/*
 * Writes the script that turns `from` into a different `to`, and says whether that is a full
 * refresh. With no `from`, it is.
 */
bool kbdp_display_plan(const struct kbdp_keypad *keypad, const struct kbdp_image *from,
                       const struct kbdp_image *to, struct kbdpanel_script *script);

#endif
