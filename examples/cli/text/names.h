/* The command's words for icons and phrases. Each returns null for a number that has none. */
#ifndef CLI_NAMES_H
#define CLI_NAMES_H

#include "common.h"

const char *icon_name(int icon);
const char *phrase_name(int phrase);

#endif
