/*
 * An amount that the till did not take, and the mark that it puts on a result.
 *
 * The cashier may type while the till cannot take an amount: during a sale, a pause or an offer, or
 * before the display has caught up. A plain PAId would then look like the answer to that amount. So
 * the result is marked: "LASt PAId" takes turns with the total of the sale that it belongs to.
 *
 * The digits of such an amount are kept in the sale's entry. The table in untaken.c has all the
 * rules of the mark.
 */
#ifndef KBDP_UNTAKEN_H
#define KBDP_UNTAKEN_H

#include "till/sale.h"

/* What can happen to the mark. */
enum kbdp_mark_event {
    /* The cashier may be waiting for the answer to an amount that the till did not take. */
    KBDP_AMOUNT_NOT_TAKEN,
    /* The cashier typed the amount of the pending sale again, and pressed Pay. */
    KBDP_SAME_AMOUNT_TYPED,
    /* Cancel was pressed while a sale was pending, or before the display had caught up. */
    KBDP_CANCEL_LOCKED_OUT,
    /* The pending sale got its result. */
    KBDP_RESULT_SHOWN,
    /* The cashier has seen the marked result, or has started afresh at a live display. */
    KBDP_CASHIER_MOVED_ON
};

void kbdp_untaken_note(struct kbdp_sale *sale, enum kbdp_mark_event event);
bool kbdp_untaken_marks_result(const struct kbdp_sale *sale);

/* Says whether the entry holds any part of an amount, or an error. */
bool kbdp_untaken_is_begun(const struct kbdp_sale *sale);

/* Makes the entry void, because a part of the amount is missing or came at the wrong time. */
void kbdp_untaken_void(struct kbdp_sale *sale, int cause);

/* Refuses the amount in the entry, which has had its Pay. */
void kbdp_untaken_refuse(struct kbdp_sale *sale);

#endif
