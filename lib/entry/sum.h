/* The arithmetic of amount entry, on keys that read "operand (operator operand)* operator?". */
#ifndef KBDP_SUM_H
#define KBDP_SUM_H

#include <kbdpanel/entry.h>

#include "base/base.h"

#define KBDP_AMOUNT_MAX INT64_C(9999999999)

struct kbdp_operand {
    uint64_t digits; /* as one number, without the point */
    uint32_t scale;  /* 1, 10 or 100: what to divide it by */
    size_t size;     /* in keys */
    bool has_point;
};

static inline bool kbdp_is_operator(int key)
{
    return key >= KBDPANEL_KEY_PLUS && key <= KBDPANEL_KEY_DIVIDE;
}

/* Reads the operand at the start of `keys`. */
struct kbdp_operand kbdp_operand_read(const uint8_t *keys, size_t size);

/* Returns 0, KBDPANEL_ERR_DIVIDE_BY_ZERO, or KBDPANEL_ERR_OVERFLOW for a term beyond the glass. */
int kbdp_sum(const uint8_t *keys, size_t size, int64_t *fen);

#endif
