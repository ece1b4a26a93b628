/* The glass in words, in JSON, and in segments on a terminal. */
#ifndef CLI_SCREEN_H
#define CLI_SCREEN_H

#include "common.h"

const char *glass_words(const struct kbdpanel_sim_view *view);
const char *glass_json(const struct kbdpanel_sim_view *view);
void draw_glass(const struct kbdpanel_sim_view *view);

#endif
