/*
 * An amount that the till did not take, and the mark that it puts on a result.
 *
 * The cashier may type while the till cannot take an amount: during a sale, a pause or an offer, or
 * before the display has caught up. A plain PAId would then look like the answer to that amount. So
 * the result is marked: "LASt PAId" takes turns with the total of the sale that it belongs to.
 *
 * The sale's entry holds the digits of such an amount. The events below are all that can change the
 * mark, and the table in untaken.c says how.
 */
#ifndef KBDP_UNTAKEN_H
#define KBDP_UNTAKEN_H

#include "till/sale.h"

enum kbdp_mark_event {
    /*
     * The cashier may be waiting for the answer to an amount that was not charged. That is so when:
     * - the till refused an amount that had its Pay, or it dropped a total or an offer;
     * - a key report was damaged or lost; a silent line counts only outside the typing state;
     * - a live Pay comes, with nothing typed, at any result except UnSUrE;
     * - with labels, Cancel comes in the first half second of a paid or unknown result;
     * - a hold replaces the result of another amount that was not paid.
     */
    KBDP_AMOUNT_UNANSWERED,
    /* A result shows while an amount that the till is not taking has not had its Pay yet. */
    KBDP_UNFINISHED_AT_RESULT,
    /* The cashier typed the amount of the pending sale again, and pressed Pay. */
    KBDP_SAME_AMOUNT_TYPED,
    /* Cancel was pressed while a sale was pending, or the key was not live. */
    KBDP_CANCEL_LOCKED_OUT,
    /* A sale got its result. */
    KBDP_RESULT_SHOWN,
    /* A result other than UnSUrE left the display before it had stood for three seconds. */
    KBDP_RESULT_REPLACED,
    /* A marked result has stood for three seconds and is being replaced. Or the cashier has gone on
     * at a live display: with Cancel, with a key that dismisses a result, or with a new amount. */
    KBDP_CASHIER_MOVED_ON
};

void kbdp_untaken_note(struct kbdp_sale *sale, enum kbdp_mark_event event);

/* Says whether the result is marked. Between results, it says whether a mark is waiting. */
bool kbdp_untaken_marks_result(const struct kbdp_sale *sale);

/* Says whether the entry holds any part of an amount, or an error. */
bool kbdp_untaken_is_begun(const struct kbdp_sale *sale);

/* Says whether the entry holds exactly the amount of the offer or the sale. */
bool kbdp_untaken_is_same_amount(const struct kbdp_sale *sale);

/* Makes the entry void, because a part of the amount is missing or came at the wrong time. */
void kbdp_untaken_void(struct kbdp_sale *sale, int cause);

/* Refuses the amount in the entry, which has had its Pay. */
void kbdp_untaken_refuse(struct kbdp_sale *sale);

/* Notes that a result is being replaced. `seen` says that it has shown any mark for long enough. */
void kbdp_untaken_leave_result(struct kbdp_sale *sale, bool seen);

/* Empties the entry for a new state. An amount without its Pay stays there as a void one, so that
 * the rest of its digits cannot be sold. */
void kbdp_untaken_carry_over(struct kbdp_sale *sale);

#endif
