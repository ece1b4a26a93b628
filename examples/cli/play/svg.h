/* The glass as a picture. */
#ifndef CLI_SVG_H
#define CLI_SVG_H

#include "common.h"

bool save_svg(const struct kbdpanel_sim_view *view, const char *path);

#endif
