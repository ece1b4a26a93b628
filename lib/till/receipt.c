#include "till/receipt.h"

enum {
    SHOW_MS = 3000,
    REACTION_MS = 500, /* nobody sees PAId and begins the next sale sooner */
    PAUSE_MS = 1500    /* between two keys of one amount, even with a lost one between them */
};

void kbdp_receipt_start(struct kbdp_receipt *receipt)
{
    *receipt = (struct kbdp_receipt){.dismiss_at = KBDP_NEVER};
}

bool kbdp_receipt_step(struct kbdp_receipt *receipt, enum kbdp_glass_state glass, bool torn,
                       uint64_t now)
{
    if (glass != KBDP_GLASS_RIGHT) {
        receipt->late |= glass == KBDP_GLASS_FAILING && !receipt->shown;
        receipt->dismiss_at = KBDP_NEVER;
        return false;
    }
    if (!receipt->shown)
        receipt->guard_until = now + (torn ? PAUSE_MS : REACTION_MS);
    receipt->shown = true;
    receipt->dismiss_at = kbdp_earlier(receipt->dismiss_at, now + SHOW_MS);
    return now >= receipt->dismiss_at;
}

bool kbdp_receipt_guard(struct kbdp_receipt *receipt, bool torn, uint64_t now)
{
    if (!(torn || receipt->late) || now >= receipt->guard_until)
        return false;
    receipt->guard_until = now + PAUSE_MS;
    receipt->dismiss_at = now + SHOW_MS;
    return true;
}
