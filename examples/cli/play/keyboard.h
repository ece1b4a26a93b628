/* The keypad on a terminal, and the computer's keys that press it. */
#ifndef CLI_KEYBOARD_H
#define CLI_KEYBOARD_H

#include "common.h"

/* Draws the glass, and the keys that the model has. `pressed` is from keyboard_key(), or null. */
void draw_keypad(struct kbdpanel_sim *sim, const char *port, const char *pressed);

/* Takes what was typed at `*at`. Returns the cap of the key that it presses, or null. */
const char *keyboard_key(const char *typed, size_t size, size_t *at, bool *quit);

#endif
