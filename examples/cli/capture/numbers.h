/* Bytes as numbers: hex with perhaps a text column, or signed or unsigned decimal. */
#ifndef CLI_NUMBERS_H
#define CLI_NUMBERS_H

#include "capture/row.h"
#include "capture/source.h"

/* Reads to the end of the line, or returns false. `form` is that of the bytes so far. */
bool numbers_read(struct source *source, const char *text, enum form form, struct row *row);

#endif
