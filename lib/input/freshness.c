#include "input/freshness.h"

enum {
    RESTS_IN_LIMIT = 8
};

bool kbdp_freshness_is_late(const struct kbdp_freshness *freshness, uint64_t now, uint32_t limit)
{
    return limit && now > freshness->due_at + limit;
}

bool kbdp_freshness_poll(struct kbdp_freshness *freshness, uint64_t now, uint32_t limit,
                         bool keys_wait)
{
    uint64_t delay = now - kbdp_earlier(now, freshness->due_at) + keys_wait * freshness->backlog;
    bool late = limit && delay > limit;
    /* The keys that this poll finds may have waited through its whole delay. So the delay is
     * carried over to the next poll, except for the length of one permitted sleep. */
    uint64_t excused = keys_wait ? 0 : limit / RESTS_IN_LIMIT;

    freshness->backlog = late ? 0 : delay - kbdp_earlier(delay, excused);
    freshness->polled_at = freshness->due_at = now;
    return late;
}

uint64_t kbdp_freshness_rest(struct kbdp_freshness *freshness, uint32_t limit)
{
    if (!limit)
        return KBDP_NEVER;
    freshness->due_at = freshness->polled_at + (limit + RESTS_IN_LIMIT - 1) / RESTS_IN_LIMIT;
    return freshness->due_at;
}

void kbdp_freshness_fence(struct kbdp_freshness *freshness)
{
    freshness->fence = KBDP_FENCE_RAISED;
}

void kbdp_freshness_sent(struct kbdp_freshness *freshness)
{
    if (freshness->fence == KBDP_FENCE_RAISED)
        freshness->fence = KBDP_FENCE_SENT;
}

void kbdp_freshness_confirmed(struct kbdp_freshness *freshness)
{
    if (freshness->fence == KBDP_FENCE_SENT)
        freshness->fence = KBDP_NO_FENCE;
}
