/* What every file of the kbdpanel command needs. The command uses only the public API. */
#ifndef CLI_COMMON_H
#define CLI_COMMON_H

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <kbdpanel/kbdpanel.h>

#define COUNT(array) (sizeof(array) / sizeof((array)[0]))

enum {
    EXIT_DEVICE = 1,
    EXIT_INPUT = 2
};

#endif
