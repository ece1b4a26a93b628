/* Where a capture comes from, and where its bytes go. */
#ifndef CLI_IO_H
#define CLI_IO_H

#include "common.h"

enum direction {
    EITHER,
    TO_KEYPAD,
    FROM_KEYPAD,
    /* A sniffer keeps its two ends apart, but cannot know at which the keypad is. */
    RIGHTWARD,
    LEFTWARD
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
    /* `cause` is null for a title, which holds no bytes. */
    void (*unreadable)(void *context, unsigned long line, const char *cause);
};

#endif
