/*
 * How long a good end stays on the glass, counted from when the glass has it.
 *
 * A cashier who has seen no end to a sale types it again, eyes on the keys. If the next of those
 * keys wiped out PAId, the customer would pay twice. So where there is a sign of that, PAId is
 * guarded until the typing pauses. It must not be for longer, or it would answer the next sale.
 */
#ifndef KBDP_RECEIPT_H
#define KBDP_RECEIPT_H

#include "base/base.h"

struct kbdp_receipt {
    uint64_t dismiss_at, guard_until;
    bool shown;
    bool late; /* the line failed before that, and may have hidden an amount */
};

enum kbdp_glass_state {
    KBDP_GLASS_RIGHT,
    KBDP_GLASS_IN_DOUBT,
    KBDP_GLASS_FAILING
};

void kbdp_receipt_start(struct kbdp_receipt *receipt);

/* Returns true when its time is up. `torn` says that an amount has been begun, and is void. */
bool kbdp_receipt_step(struct kbdp_receipt *receipt, enum kbdp_glass_state glass, bool torn,
                       uint64_t now);

/* Takes a key or a loss. Returns true if it is the rest of an amount that was typed again. */
bool kbdp_receipt_guard(struct kbdp_receipt *receipt, bool torn, uint64_t now);

#endif
