/* Captures: raw bytes, or text as terminals, dump tools and loggers write it. A line is read right
 * or reported. Constant memory, whatever the size. */
#ifndef CLI_CAPTURE_H
#define CLI_CAPTURE_H

#include "capture/io.h"

/* Returns false if a read failed. */
bool capture_read(const struct capture_io *io, enum capture_format format);

#endif
