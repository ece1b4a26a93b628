/*
 * Decides whether a key was pressed at a display that was up to date.
 *
 * The display is "live" while it follows the keys and shows the program's present state. A key that
 * was pressed at any other time is "stale": the cashier could not see what it would do. That
 * happens, for example, when the program is late for its poll.
 *
 * Stale keys may still be on their way when the panel notices the problem. So the panel raises a
 * "fence": every key that arrives while the fence stands is stale. The fence is lowered when the
 * keypad confirms a picture or a heartbeat that was sent after the fence was raised. Bytes on the
 * line keep their order, so every key that follows that reply is new.
 */
#ifndef KBDP_FRESHNESS_H
#define KBDP_FRESHNESS_H

#include "base/base.h"

enum kbdp_fence {
    KBDP_NO_FENCE,
    KBDP_FENCE_RAISED,
    /* The fence still stands, and the panel has sent a request that can lower it. */
    KBDP_FENCE_SENT
};

struct kbdp_freshness {
    /* These are the time of the last poll, and the time at which the next one is due. */
    uint64_t polled_at, due_at;
    /* This is the sum of the delays of the polls since keys began to wait in the queue. */
    uint64_t backlog;
    uint8_t fence;
};

/* Says whether a poll is overdue by more than `limit` ms. With a limit of 0, no poll is late. */
bool kbdp_freshness_is_late(const struct kbdp_freshness *freshness, uint64_t now, uint32_t limit);

/* Notes a poll, and returns true if it was late. While keys wait in the queue, the delays of the
 * polls are added up, and their sum is compared with `limit`. */
bool kbdp_freshness_poll(struct kbdp_freshness *freshness, uint64_t now, uint32_t limit,
                         bool keys_wait);

/* Returns the time until which the program may sleep. The sleep is kept short, because otherwise a
 * frozen program could not be told from a sleeping one. */
uint64_t kbdp_freshness_rest(struct kbdp_freshness *freshness, uint32_t limit);

/* These are the three steps of a fence. The panel raises it, sends a picture or a heartbeat, and
 * gets the keypad's confirmation. */
void kbdp_freshness_fence(struct kbdp_freshness *freshness);
void kbdp_freshness_sent(struct kbdp_freshness *freshness);
void kbdp_freshness_confirmed(struct kbdp_freshness *freshness);

#endif
