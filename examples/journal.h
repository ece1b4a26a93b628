/* The orders that a till must not forget, in a text file that doc/payments.md describes. */
#ifndef JOURNAL_H
#define JOURNAL_H

#include "order.h"

enum {
    JOURNAL_ORDERS = 32
};

struct journal {
    const char *path;
    struct order orders[JOURNAL_ORDERS]; /* A place with 0 fen is free. */
};

/* Locks the journal until the program ends, and reads it if it exists. Both calls return false,
 * and say why, if they fail. Never save a journal that failed to open. */
bool journal_open(struct journal *journal, const char *path);

/* The orders are on the disk when this returns. A crash leaves the old file or the new, whole. */
bool journal_save(const struct journal *journal);

#endif
