/* Hex as people and serial terminals write it, a character at a time. */
#ifndef CLI_HEX_H
#define CLI_HEX_H

#include "common.h"

struct hex_reader {
    int digits; /* in this group */
    bool prefixed;
    uint8_t value;
};
enum {
    HEX_NOTHING = -1,
    HEX_BAD = -2
};
int hex_take(struct hex_reader *reader, int c); /* a byte, or one of those; end with a space */

#endif
