/* The `keys` setting: the user's changes to a model's keys. */
#ifndef KBDP_KEYMAP_H
#define KBDP_KEYMAP_H

#include "keypad/keypad.h"

/* Zeroed, it changes nothing. */
struct kbdp_keymap {
    uint8_t changed[32]; /* a set of codes */
    int8_t keys[256];    /* by code */
};

/* Replaces a keymap with "0D:pay,1E:refund". Returns null, or what is wrong. */
const char *kbdp_keymap_scan(const char **text, void *keymap);

int kbdp_keymap_key(const struct kbdp_keymap *keymap, const struct kbdp_keypad *keypad,
                    uint8_t code);

#endif
