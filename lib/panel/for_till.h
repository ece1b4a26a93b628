/* All that a till may ask of its panel. The panel is opaque here, so that it reads no part. */
#ifndef KBDP_FOR_TILL_H
#define KBDP_FOR_TILL_H

#include "panel/loop.h"

/* Takes the keys and the glass, or returns KBDPANEL_ERR_BUSY; and gives them back. */
int kbdp_panel_attach_till(struct kbdpanel *panel);
void kbdp_panel_detach_till(struct kbdpanel *panel);

uint64_t kbdp_panel_now(const struct kbdpanel *panel);

/* Reads what has come, and sends nothing. */
void kbdp_panel_listen(struct kbdpanel *panel);

/* Gives the next event. A key's `error` is its verdict: 0 if it
 * was pressed at a live glass, or else KBDPANEL_ERR_STALE or KBDPANEL_ERR_WRONG_KEYPAD. */
bool kbdp_panel_next_event(struct kbdpanel *panel, struct kbdpanel_event *event);

/* What keys mean has changed: none is live until the glass has confirmed its next picture. */
void kbdp_panel_fence(struct kbdpanel *panel);
bool kbdp_panel_is_live(const struct kbdpanel *panel);

bool kbdp_panel_has_labels(const struct kbdpanel *panel);
int kbdp_panel_cells(const struct kbdpanel *panel);
bool kbdp_panel_fits(const struct kbdpanel *panel, const struct kbdpanel_display *picture);

struct kbdp_till_output {
    struct kbdpanel_display picture;
    int phrase;       /* said once, and only for as long as it is wished */
    bool watch;       /* money hangs on it, so it is sent again and again */
    bool confirm;     /* the first such wish starts a confirmation, and events wait */
    uint64_t wake_at; /* for work that no byte will announce */
};

/* Starts sending whatever that needs. */
void kbdp_panel_set_output(struct kbdpanel *panel, const struct kbdp_till_output *output);

/* Returns 0 once a full refresh has confirmed the picture, KBDPANEL_ERR_BUSY until then, or the
 * reason why the total must not be charged. */
int kbdp_panel_confirmation(const struct kbdpanel *panel);

/* As kbdpanel_till_get_version(). The answer comes as KBDPANEL_EVENT_REPLY. */
int kbdp_panel_version(struct kbdpanel *panel, char *text, size_t capacity);

#endif
