/* The bytes of a capture, or its characters in any of the encodings. */
#ifndef CLI_SOURCE_H
#define CLI_SOURCE_H

#include "capture/capture.h"

struct source {
    const struct capture_io *io;
    uint8_t bytes[4096];
    size_t at, size;
    bool ended, failed;
    enum {
        BINARY,
        EIGHT_BIT,
        UTF16_LE,
        UTF16_BE
    } encoding;
};

/* Characters beyond ASCII come as one of these. */
enum {
    CHAR_SEND = 0x80,
    CHAR_RECEIVE,
    CHAR_OTHER
};

void source_open(struct source *source, const struct capture_io *io, enum capture_format format);
int source_byte(struct source *source); /* or EOF */
int source_char(struct source *source);

#endif
