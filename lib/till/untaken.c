#include "till/untaken.h"

enum mark {
    NONE,
    SAME, /* The pending amount was typed again. That marks its result, unless Cancel follows. */
    ONCE, /* One result is marked, whether or not the cashier has time to see it. */
    OWED, /* Every result is marked until the cashier moves on. */
    MARKS,
    NEVER = OWED /* This event cannot happen with this mark, because SAME needs a pending sale. */
};

/* Each row is an event, and each column is the mark before it. The cell is the mark after it. */
/* clang-format off */
static const uint8_t next_mark[][MARKS] = {
    /*                             NONE  SAME   ONCE  OWED */
    [KBDP_AMOUNT_UNANSWERED]    = {OWED, OWED,  OWED, OWED},
    [KBDP_UNFINISHED_AT_RESULT] = {ONCE, NEVER, ONCE, OWED},
    [KBDP_SAME_AMOUNT_TYPED]    = {SAME, SAME,  OWED, OWED},
    [KBDP_CANCEL_LOCKED_OUT]    = {NONE, NONE,  ONCE, OWED},
    [KBDP_RESULT_SHOWN]         = {NONE, OWED,  ONCE, OWED},
    [KBDP_RESULT_REPLACED]      = {NONE, NEVER, NONE, OWED},
    [KBDP_CASHIER_MOVED_ON]     = {NONE, NEVER, NONE, NONE},
};
/* clang-format on */

void kbdp_untaken_note(struct kbdp_sale *sale, enum kbdp_mark_event event)
{
    sale->mark = next_mark[event][sale->mark];
}

bool kbdp_untaken_marks_result(const struct kbdp_sale *sale)
{
    return sale->mark == ONCE || sale->mark == OWED;
}

bool kbdp_untaken_is_begun(const struct kbdp_sale *sale)
{
    return !kbdpanel_entry_is_empty(&sale->entry);
}

bool kbdp_untaken_is_same_amount(const struct kbdp_sale *sale)
{
    int64_t fen;

    return !kbdpanel_entry_sum(&sale->entry, &fen) && fen == sale->fen;
}

/* The program gets an event only in the states whose picture shows the void entry. In the others,
 * Cancel may still take the amount back, or Pay may make it a whole one. */
void kbdp_untaken_void(struct kbdp_sale *sale, int cause)
{
    bool at_result = sale->state == KBDPANEL_STATE_FINISHED;
    bool is_new = kbdpanel_entry_error(&sale->entry) != cause;

    if (is_new && (at_result || sale->state == KBDPANEL_STATE_TYPING))
        kbdp_news_add(&sale->news, KBDPANEL_TILL_VOID, cause);
    if (at_result)
        kbdp_untaken_note(sale, KBDP_UNFINISHED_AT_RESULT);
    kbdp_entry_void(&sale->entry);
}

/* Cancel cannot take back a different amount: the cashier believes that its sale is under way. */
void kbdp_untaken_refuse(struct kbdp_sale *sale)
{
    bool same = sale->state == KBDPANEL_STATE_PENDING && kbdp_untaken_is_same_amount(sale);

    kbdp_untaken_note(sale, same ? KBDP_SAME_AMOUNT_TYPED : KBDP_AMOUNT_UNANSWERED);
    kbdp_news_add(&sale->news, KBDPANEL_TILL_VOID, KBDPANEL_ERR_NOT_TAKEN);
}

static bool is_unfinished(const struct kbdp_sale *sale)
{
    return kbdp_untaken_is_begun(sale) && sale->progress != KBDP_PAY_PRESSED;
}

void kbdp_untaken_leave_result(struct kbdp_sale *sale, bool seen)
{
    kbdp_untaken_note(sale, seen ? KBDP_CASHIER_MOVED_ON : KBDP_RESULT_REPLACED);
    if (seen)
        kbdp_entry_clear(&sale->entry);
    else if (is_unfinished(sale))
        sale->progress = KBDP_LEFT_BEHIND;
}

void kbdp_untaken_carry_over(struct kbdp_sale *sale)
{
    bool stays = is_unfinished(sale);

    kbdp_entry_clear(&sale->entry);
    if (!stays)
        return;
    if (sale->state == KBDPANEL_STATE_FINISHED && sale->progress == KBDP_LEFT_BEHIND)
        kbdp_entry_void(&sale->entry); /* It does not mark a second result. */
    else
        kbdp_untaken_void(sale, KBDPANEL_ERR_INPUT_LOST);
}
