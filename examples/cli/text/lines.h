/* Standard input, without blocking the caller's loop. */
#ifndef CLI_LINES_H
#define CLI_LINES_H

#include "common.h"

struct lines {
    char text[1024];
    size_t size;
    unsigned long number;
    bool spoilt, ended;
};
/* Reads once. `line` is null for one that is too long or holds a NUL. */
void lines_read(struct lines *lines, void (*take)(void *context, char *line), void *context);

#endif
