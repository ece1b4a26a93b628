/* Escaped strings, as C, Python, JSON and strace write them. */
#ifndef CLI_QUOTED_H
#define CLI_QUOTED_H

#include "capture/row.h"
#include "capture/source.h"

/* Tells a string of bytes from hex in quotes. `form` is that of the bytes so far. */
bool quoted_starts(const char *text, enum form form);

/* Returns the place after the string, or null if it is malformed. */
const char *quoted_read(struct source *source, const char *text, struct row *row);

#endif
