/* Standard input as lines of UTF-8, without blocking the caller's loop. */
#ifndef CLI_LINES_H
#define CLI_LINES_H

#include "text/encoding.h"

struct lines {
    uint8_t bytes[512]; /* not yet decoded */
    char text[1024];
    size_t waiting, size;
    unsigned long number;
    enum encoding encoding;
    bool guessed, after_cr, spoilt, ended;
};

/* Reads once. A line ends at LF, CR or both. `line` is null if it is too long or holds a NUL. */
void lines_read(struct lines *lines, void (*take)(void *context, char *line), void *context);

#endif
