#include "till/untaken.h"

enum mark {
    NONE,
    SAME, /* The pending amount was typed again. That marks the result, unless Cancel follows. */
    OWED, /* Each result is marked until the cashier has seen one. */
    MARKS
};

/* The mark after each event, for each mark before it. */
/* clang-format off */
static const uint8_t next_mark[][MARKS] = {
    /*                          NONE  SAME  OWED */
    [KBDP_AMOUNT_NOT_TAKEN]  = {OWED, OWED, OWED},
    [KBDP_SAME_AMOUNT_TYPED] = {SAME, SAME, OWED},
    [KBDP_CANCEL_LOCKED_OUT] = {NONE, NONE, OWED},
    [KBDP_RESULT_SHOWN]      = {NONE, OWED, OWED},
    [KBDP_CASHIER_MOVED_ON]  = {NONE, NONE, NONE},
};
/* clang-format on */

void kbdp_untaken_note(struct kbdp_sale *sale, enum kbdp_mark_event event)
{
    sale->mark = next_mark[event][sale->mark];
}

bool kbdp_untaken_marks_result(const struct kbdp_sale *sale)
{
    return sale->mark == OWED;
}

bool kbdp_untaken_is_begun(const struct kbdp_sale *sale)
{
    return !kbdpanel_entry_is_empty(&sale->entry);
}

/* The program hears of it once the display shows it. Until then Cancel may still take it back. */
void kbdp_untaken_void(struct kbdp_sale *sale, int cause)
{
    bool at_result = sale->state == KBDPANEL_STATE_FINISHED;
    bool is_new = kbdpanel_entry_error(&sale->entry) != cause;

    if (is_new && (at_result || sale->state == KBDPANEL_STATE_TYPING))
        kbdp_news_add(&sale->news, KBDPANEL_TILL_VOID, cause);
    if (at_result)
        kbdp_untaken_note(sale, KBDP_AMOUNT_NOT_TAKEN);
    kbdp_entry_void(&sale->entry);
}

/* Cancel cannot take back a different amount: the cashier believes that its sale is under way. */
void kbdp_untaken_refuse(struct kbdp_sale *sale)
{
    int64_t fen = 0;

    kbdpanel_entry_sum(&sale->entry, &fen);
    bool same = sale->state == KBDPANEL_STATE_PENDING && fen == sale->fen;
    kbdp_untaken_note(sale, same ? KBDP_SAME_AMOUNT_TYPED : KBDP_AMOUNT_NOT_TAKEN);
    kbdp_news_add(&sale->news, KBDPANEL_TILL_VOID, KBDPANEL_ERR_NOT_TAKEN);
}
