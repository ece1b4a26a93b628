/* The command line. */
#ifndef CLI_OPTIONS_H
#define CLI_OPTIONS_H

#include "common.h"

struct options {
    const char *command, *operand; /* or null */
    const char *port, *format, *link, *settings, *firmware, *svg;
    bool help, version, trace, json, yuan, control, learn, draw;
    int signal, count, tcp, key_down; /* count and tcp are -1 if not given */
    int keypad;
    unsigned icons; /* bit n for the icon n */
    int64_t limit;
    unsigned given;
};

/* Returns 0, or an exit status after complaining. */
int options_read(struct options *options, char **args);

/* Returns an option that was given, and is neither common nor in "[--a] [--b VALUE]". */
const char *options_beyond(const struct options *options, const char *allowed);

#endif
