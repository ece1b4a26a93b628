/* The bytes of a capture, or its lines in any of the encodings. */
#ifndef CLI_SOURCE_H
#define CLI_SOURCE_H

#include "capture/io.h"
#include "text/encoding.h"

/* In a line, characters beyond ASCII come as one of these. */
enum {
    CHAR_SEND = 0x80,
    CHAR_RECEIVE,
    CHAR_OTHER
};

struct source {
    const struct capture_io *io;
    uint8_t bytes[4096];
    size_t at, size;
    bool ended, failed, binary, after_cr;
    enum encoding encoding;

    char line[4096]; /* or a window on it */
    size_t length;
    unsigned long number;
    bool more, slid; /* the line goes on after the window; it began before it */
};

void source_open(struct source *source, const struct capture_io *io, enum capture_format format);
int source_byte(struct source *source);  /* or EOF */
bool source_line(struct source *source); /* false at the end */

/* Moves the window if `at` is near its end, and returns the same place in the line. */
const char *source_slide(struct source *source, const char *at);

#endif
