/* Text as programs write it: UTF-8, UTF-16, and the few characters of GBK that matter here. */
#ifndef CLI_ENCODING_H
#define CLI_ENCODING_H

#include "common.h"

enum encoding {
    EIGHT_BIT, /* UTF-8 or GBK, character by character */
    UTF16_LE,
    UTF16_BE
};

enum {
    CODE_BOM = 0xFEFF,
    CODE_UNKNOWN = 0xFFFD
};

enum encoding encoding_guess(const uint8_t *start, size_t size);

/* Decodes one character, and returns its size. Returns 0 if more bytes must come first; once
 * the input has `ended`, only if there are none. */
size_t encoding_next(enum encoding encoding, const uint8_t *bytes, size_t size, bool ended,
                     uint32_t *code);

/* Writes up to four bytes and no terminator, and returns how many. */
size_t encoding_put_utf8(uint32_t code, char *utf8);

#endif
