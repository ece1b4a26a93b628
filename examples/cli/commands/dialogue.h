/* The lines that a program writes to `till --control`. */
#ifndef CLI_DIALOGUE_H
#define CLI_DIALOGUE_H

#include "common.h"

struct dialogue {
    struct kbdpanel_till *till;
    bool pending; /* the program has been told of a sale, and has not ended it */
    bool offered;
};

/* Obeys a line. Returns null, or why it has changed nothing. */
const char *dialogue_obey(struct dialogue *dialogue, const char *line);

#endif
