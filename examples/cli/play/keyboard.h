/* The keypad on a terminal, and the computer's keys that press it. */
#ifndef CLI_KEYBOARD_H
#define CLI_KEYBOARD_H

#include "common.h"

void draw_keypad(const struct kbdpanel_sim_view *view, const char *port, int pressed);
enum {
    KEYBOARD_QUIT = -2
};
int keyboard_key(const char *typed, size_t size, size_t *at); /* a key, -1, or KEYBOARD_QUIT */

#endif
