/* Captures: raw bytes, or hex as serial terminals save it. Constant memory, whatever the size. */
#ifndef CLI_CAPTURE_H
#define CLI_CAPTURE_H

#include "common.h"

enum direction {
    EITHER,
    TO_KEYPAD,
    FROM_KEYPAD
};
enum capture_format {
    GUESS,
    RAW,
    HEX
};

struct capture_io {
    void *context;
    long (*read)(void *context, void *bytes, size_t capacity); /* 0 at the end, -1 on failure */
    void (*byte)(void *context, enum direction direction, uint8_t byte);
    /* `title` is a line before all data that does not start as hex. */
    void (*unreadable)(void *context, unsigned long line, bool title);
};

/* Returns false if a read failed. */
bool capture_read(const struct capture_io *io, enum capture_format format);

#endif
