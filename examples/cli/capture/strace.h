/* strace's lines. The keypad is on the first descriptor that carries the start of a frame. */
#ifndef CLI_STRACE_H
#define CLI_STRACE_H

#include "capture/row.h"
#include "capture/source.h"

struct strace {
    bool seen, has_port;
    unsigned long port;
    uint64_t passed_over; /* a bit for each descriptor whose data was left out */
};

bool strace_owns(const struct strace *strace, const char *line);

/* Leaves in the row what passed to or from the keypad, if anything. Returns null, or a fault. */
const char *strace_read(struct strace *strace, struct source *source, struct row *row);

#endif
