#ifndef KBDP_DISPLAY_H
#define KBDP_DISPLAY_H

#include <kbdpanel/display.h>
#include <kbdpanel/glass.h>
#include <kbdpanel/script.h>

#include "base/base.h"

/* Turns text into one sum of segments for each cell. Returns how many, or an error. */
int kbdp_font_render(const char *text, uint8_t *cells, size_t capacity);

/* Sets one cell's bits. Returns false if the glass lacks one of the lit segments. */
bool kbdp_glass_draw(const struct kbdpanel_glass *glass, uint8_t *ram, size_t cell,
                     uint8_t segments);

bool kbdp_display_equal(const struct kbdpanel_display *a, const struct kbdpanel_display *b);

/*
 * Writes the script that turns `from` into a different `to`, and says whether that is a full
 * refresh. With no `from`, it is.
 */
bool kbdp_display_plan(const struct kbdpanel_display *from, const struct kbdpanel_display *to,
                       struct kbdpanel_script *script);

#endif
