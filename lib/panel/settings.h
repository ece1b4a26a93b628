/* A panel's settings. <kbdpanel/panel.h> explains them. */
#ifndef KBDP_PANEL_SETTINGS_H
#define KBDP_PANEL_SETTINGS_H

#include "base/settings.h"
#include "input/events.h"
#include "input/receiver.h"
#include "keypad/keymap.h"
#include "panel/upkeep.h"

/* Values of `keypad` beyond the models. */
enum {
    KBDP_KEYPAD_AUTO = KBDP_KEYPAD_COUNT,
    KBDP_KEYPAD_UNSAID /* standard for a panel, auto for a till */
};

struct kbdp_settings {
    uint32_t baud, margin, retries;
    uint32_t reconnect, await_port, handshake;
    uint32_t keypad, speak_keys, stale, labels;
    struct kbdp_upkeep_settings upkeep;
    struct kbdp_receiver_settings receiver;
    struct kbdp_events_settings events;
    struct kbdp_keymap keymap;
};

/* The defaults, then `first`, then `second`. */
int kbdp_settings_resolve(struct kbdp_settings *settings, const char *first, const char *second,
                          struct kbdp_bad_setting *bad);

/* Changes the settings of an open panel, all or none. */
int kbdp_settings_change(struct kbdp_settings *settings, const char *text);

#endif
