/* What stands before the bytes of a line: times, brackets, a direction, ornaments. */
#ifndef CLI_PREFIX_H
#define CLI_PREFIX_H

#include "capture/row.h"

struct prefix {
    unsigned directions; /* TO_KEYPAD, FROM_KEYPAD, both or neither */
    bool timed;
    bool foreign; /* it has characters beyond ASCII */
};

/* Returns the first place that is no such thing. `form` is that of the bytes so far. */
const char *prefix_skip(struct prefix *prefix, const char *text, enum form form);

#endif
