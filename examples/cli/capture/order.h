/* Some rows do not say how they are meant: groups of bytes may be swapped, and digits may be octal
 * or decimal. Good frames are the proof. */
#ifndef CLI_ORDER_H
#define CLI_ORDER_H

#include "capture/row.h"

struct order {
    struct reading {
        struct kbdpanel_decoder decoder;
        uint64_t frames;
    } written, swapped;
    unsigned long doubted; /* the first line that needs the proof, or 0 */
};

void order_start(struct order *order);

/* Each returns null, or a fault. That of order_end() belongs to the line `doubted`. */
const char *order_check(struct order *order, const struct row *row, unsigned long line,
                        bool indented);
const char *order_end(struct order *order);

#endif
