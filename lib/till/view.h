/* What a sale looks and sounds like: its text, the signs beside it, and a phrase. */
#ifndef KBDP_VIEW_H
#define KBDP_VIEW_H

#include "till/sale.h"

/* Zeroed, it has no text, bars or icons. */
struct kbdp_view {
    struct kbdpanel_display indicators; /* the program's bars and icons */
    char pause[KBDPANEL_TILL_TEXT_SIZE];
    char text[KBDPANEL_TILL_TEXT_SIZE]; /* as last drawn */
};

/* Draws the sale for a glass of so many cells. Returns true if the text has changed. */
bool kbdp_view_draw(struct kbdp_view *view, const struct kbdp_sale *sale, int cells,
                    struct kbdpanel_display *picture);

/* Returns an enum kbdpanel_phrase, or 0. */
int kbdp_view_phrase(const struct kbdp_sale *sale);

#endif
