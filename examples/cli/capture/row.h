/* The bytes of one line, held back until all of the line has proved readable. */
#ifndef CLI_ROW_H
#define CLI_ROW_H

#include "capture/io.h"

enum form {
    NO_FORM,
    HEX_FORM,
    DECIMAL_FORM,
    STRING_FORM
};

struct row {
    const struct capture_io *io;
    enum direction direction;
    enum form form;
    bool enclosed;       /* in quotes or brackets */
    bool doubtful;       /* its numbers may be in another base */
    bool spelled;        /* a text column bears its bytes out */
    const char *address; /* its digits in the line, or null */
    size_t width;        /* of the address, or else of the first word */
    bool colon;          /* follows the address */
    size_t group;        /* bytes in the first word */
    size_t size;
    uint8_t *bytes; /* room for ROW_MAX */
};

enum {
    ROW_MAX = 4096
};

void row_add(struct row *row, int byte); /* a full row is sent on first */
void row_send(const struct row *row);
bool row_starts_frame(const struct row *row);

#endif
