#ifndef FUZZ_H
#define FUZZ_H

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <kbdpanel/kbdpanel.h>

#define INPUT_MAX 8192

#define CHECK(property) ((property) ? (void)0 : (fputs("broken: " #property "\n", stderr), abort()))

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* On the heap and no longer than it must be, so that reading past it shows. */
static inline char *as_text(const uint8_t *data, size_t size)
{
    char *text = strndup((const char *)data, size);

    CHECK(text);
    return text;
}

#endif
