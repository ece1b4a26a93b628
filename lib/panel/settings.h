/* A panel's settings. <kbdpanel/panel.h> explains them. */
#ifndef KBDP_PANEL_SETTINGS_H
#define KBDP_PANEL_SETTINGS_H

#include "input/events.h"
#include "input/receiver.h"
#include "panel/upkeep.h"

struct kbdp_settings {
    uint32_t baud, margin, retries;
    uint32_t reconnect, await_port, handshake;
    struct kbdp_upkeep_settings upkeep;
    struct kbdp_receiver_settings receiver;
    struct kbdp_events_settings events;
};

/* The defaults, then `first`, then `second`. */
int kbdp_settings_resolve(struct kbdp_settings *settings, const char *first, const char *second);

/* Changes the settings of an open panel, all or none. */
int kbdp_settings_change(struct kbdp_settings *settings, const char *text);

#endif
