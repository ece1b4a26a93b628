/* What a piece of a line looks like. */
#ifndef CLI_SIGNS_H
#define CLI_SIGNS_H

#include "common.h"

#define DIGITS "0123456789"
#define HEX_DIGITS DIGITS "abcdefABCDEF"
#define SPACES " \t"

/* These return a length at the start of `text`, or 0. */
size_t match(const char *text, const char *pattern); /* 9 is any digit; letters are any case */
size_t match_time(const char *text);                 /* or a date */
size_t match_word(const char *text);                 /* letters and digits */

bool is_pair(const char *text);   /* a word of two hex digits */
bool is_escape(const char *text); /* a byte spelled with a backslash */
bool is_tail(const char *text);   /* nothing but what may follow the bytes of a line */
bool holds_bytes(const char *text, const char *end);

#endif
