#include "till/sale.h"

/* Takes out the news of one type, or with KBDPANEL_TILL_NOTHING the oldest. */
static void forget(struct kbdp_sale *sale, int type)
{
    uint8_t kept = 0;

    for (uint8_t i = 0; i < sale->news_count; i++)
        if (type ? sale->news[i].type != type : i > 0)
            sale->news[kept++] = sale->news[i];
    sale->news_count = kept;
}

/* News piles up only from keys that waited for a blocking charge, and then the latest counts. */
static void tell(struct kbdp_sale *sale, int type, int value)
{
    if (sale->news_count == KBDP_COUNT(sale->news))
        forget(sale, KBDPANEL_TILL_NOTHING);
    sale->news[sale->news_count++] = (struct kbdp_news){(int16_t)type, (int16_t)value};
}

int kbdp_sale_next(struct kbdp_sale *sale, int64_t *value)
{
    struct kbdp_news news = sale->news_count ? sale->news[0] : (struct kbdp_news){0};

    forget(sale, KBDPANEL_TILL_NOTHING);
    *value = news.type == KBDPANEL_TILL_PAY || news.type == KBDPANEL_TILL_REFUND ? sale->fen
                                                                                 : news.value;
    return news.type;
}

/* What the program hears in every state. */
static void pass_on(struct kbdp_sale *sale, const struct kbdpanel_event *event)
{
    static const uint8_t news[] = {
        [KBDPANEL_EVENT_INPUT_LOST] = KBDPANEL_TILL_INPUT_LOST,
        [KBDPANEL_EVENT_ONLINE] = KBDPANEL_TILL_ONLINE,
        [KBDPANEL_EVENT_OFFLINE] = KBDPANEL_TILL_OFFLINE,
        [KBDPANEL_EVENT_SHOW_FAILED] = KBDPANEL_TILL_SHOW_FAILED,
    };

    if (event->type != KBDPANEL_EVENT_KEY_DOWN) {
        if ((size_t)event->type < KBDP_COUNT(news) && news[event->type])
            tell(sale, news[event->type], event->error);
    } else if (event->key == KBDPANEL_KEY_REPLAY) {
        tell(sale, KBDPANEL_TILL_REPLAY, 0);
    } else if (event->key == KBDPANEL_KEY_SETTINGS) {
        tell(sale, KBDPANEL_TILL_SETTINGS, 0);
    } else if (event->key == KBDPANEL_KEY_UNKNOWN) {
        tell(sale, KBDPANEL_TILL_KEY, event->code);
    }
}

static void accept(struct kbdp_sale *sale, int key)
{
    sale->state = KBDP_CONFIRMING;
    sale->kind = key == KBDPANEL_KEY_PAY ? KBDPANEL_TILL_PAY : KBDPANEL_TILL_REFUND;
    if (key == KBDPANEL_KEY_PAY || sale->allows_refunds)
        return;
    sale->state = KBDP_FINISHED;
    sale->outcome = KBDPANEL_FAILED;
    tell(sale, KBDPANEL_TILL_DROPPED, KBDPANEL_ERR_NO_REFUNDS);
}

static void take_typing(struct kbdp_sale *sale, const struct kbdpanel_event *event, bool foreign)
{
    int before = kbdpanel_entry_error(&sale->entry);
    int action = kbdpanel_entry_feed(&sale->entry, event, &sale->fen);
    int error = kbdpanel_entry_error(&sale->entry);

    if (event->type == KBDPANEL_EVENT_KEY_DOWN)
        sale->state = KBDP_TYPING;
    if (action == KBDPANEL_ACTION_PAY || action == KBDPANEL_ACTION_REFUND) {
        accept(sale, event->key);
    } else if (foreign) {
        kbdp_entry_void(&sale->entry);
        tell(sale, KBDPANEL_TILL_VOID, KBDPANEL_ERR_WRONG_KEYPAD);
    } else if (error && error != before) {
        tell(sale, KBDPANEL_TILL_VOID, error);
    }
}

/* Keys edit nothing, but the lock must not end in the middle of an amount unnoticed. */
static void take_locked(struct kbdp_sale *sale, const struct kbdpanel_event *event, bool foreign)
{
    int key = event->type == KBDPANEL_EVENT_KEY_DOWN ? event->key : KBDPANEL_KEY_UNKNOWN;
    bool lost =
        event->type == KBDPANEL_EVENT_INPUT_LOST && event->error != KBDPANEL_ERR_DISCONNECTED;

    if (lost || foreign || (key >= KBDPANEL_KEY_0 && key <= KBDPANEL_KEY_DIVIDE))
        kbdp_entry_void(&sale->entry);
    if (key != KBDPANEL_KEY_CANCEL && key != KBDPANEL_KEY_PAY && key != KBDPANEL_KEY_REFUND)
        return;
    kbdp_entry_clear(&sale->entry);
    if (key == KBDPANEL_KEY_CANCEL)
        tell(sale, KBDPANEL_TILL_CANCEL, 0);
    if (sale->state == KBDP_OFFERED && key == KBDPANEL_KEY_CANCEL)
        sale->state = KBDP_TYPING;
    else if (sale->state == KBDP_OFFERED)
        accept(sale, key);
}

void kbdp_sale_take(struct kbdp_sale *sale, const struct kbdpanel_event *event, bool foreign)
{
    pass_on(sale, event);
    if (sale->state == KBDP_TYPING || sale->state == KBDP_FINISHED)
        take_typing(sale, event, foreign);
    else
        take_locked(sale, event, foreign);
}

void kbdp_sale_refuse(struct kbdp_sale *sale, const struct kbdpanel_event *event)
{
    pass_on(sale, event);
    if (kbdpanel_entry_is_empty(&sale->entry))
        tell(sale, KBDPANEL_TILL_VOID, KBDPANEL_ERR_INPUT_LOST);
    kbdp_entry_void(&sale->entry);
}

void kbdp_sale_hand_over(struct kbdp_sale *sale)
{
    sale->state = KBDP_PENDING;
    tell(sale, sale->kind, 0);
}

void kbdp_sale_drop(struct kbdp_sale *sale, int reason)
{
    sale->state = KBDP_TYPING;
    kbdp_entry_void(&sale->entry);
    tell(sale, KBDPANEL_TILL_DROPPED, reason);
}

static void unlock(struct kbdp_sale *sale, enum kbdp_sale_state state)
{
    sale->state = (uint8_t)state;
    if (!kbdpanel_entry_is_empty(&sale->entry))
        tell(sale, KBDPANEL_TILL_VOID, KBDPANEL_ERR_INPUT_LOST);
}

void kbdp_sale_finish(struct kbdp_sale *sale, enum kbdpanel_outcome outcome)
{
    sale->outcome = (uint8_t)outcome;
    forget(sale, KBDPANEL_TILL_CANCEL); /* a wish that came too late */
    unlock(sale, KBDP_FINISHED);
}

bool kbdp_sale_fades(const struct kbdp_sale *sale)
{
    return sale->state == KBDP_FINISHED &&
           (sale->outcome == KBDPANEL_PAID || sale->outcome == KBDPANEL_RECORDED);
}

void kbdp_sale_dismiss(struct kbdp_sale *sale)
{
    sale->state = KBDP_TYPING;
}

static bool is_under_way(const struct kbdp_sale *sale)
{
    return sale->state == KBDP_CONFIRMING || sale->state == KBDP_PENDING;
}

int kbdp_sale_offer(struct kbdp_sale *sale, int64_t fen)
{
    int err = is_under_way(sale) ? KBDPANEL_ERR_SALE_PENDING : kbdp_entry_check(&sale->entry, fen);

    if (err)
        return err == KBDPANEL_ERR_OVERFLOW ? KBDPANEL_ERR_NO_FIT : err;
    if (!kbdpanel_entry_is_empty(&sale->entry))
        kbdp_entry_void(&sale->entry);
    /* The end of an earlier offer must not pass for this one's. */
    forget(sale, KBDPANEL_TILL_CANCEL);
    forget(sale, KBDPANEL_TILL_DROPPED);
    sale->state = KBDP_OFFERED;
    sale->fen = fen;
    return 0;
}

int kbdp_sale_withdraw(struct kbdp_sale *sale)
{
    if (sale->state != KBDP_OFFERED)
        return is_under_way(sale) ? KBDPANEL_ERR_SALE_PENDING : KBDPANEL_ERR_NO_OFFER;
    unlock(sale, KBDP_TYPING);
    return 0;
}

static void draw_entry(const struct kbdpanel_entry *entry, struct kbdpanel_display *picture)
{
    int key = kbdp_entry_operator(entry);

    kbdpanel_entry_draw(entry, picture);
    if (key == KBDPANEL_KEY_ENTER)
        kbdpanel_display_set_icon(picture, KBDPANEL_ICON_EQUALS, true);
    else if (key != KBDPANEL_KEY_UNKNOWN) /* the keys and the signs are in one order */
        kbdpanel_display_set_icon(
            picture, (enum kbdpanel_icon)(KBDPANEL_ICON_PLUS + key - KBDPANEL_KEY_PLUS), true);
}

static void draw_outcome(const struct kbdp_sale *sale, struct kbdpanel_display *picture)
{
    bool paid = sale->outcome == KBDPANEL_PAID;
    const char *word = sale->outcome == KBDPANEL_FAILED ? "FAIL" : "CAnCEL";

    if (paid)
        word = sale->kind == KBDPANEL_TILL_PAY ? "PAId" : "rEFUndEd";
    kbdpanel_display_set_text(picture, word, KBDPANEL_ALIGN_RIGHT);
    kbdpanel_display_set_icon(picture, paid ? KBDPANEL_ICON_TICK : KBDPANEL_ICON_CROSS, true);
}

struct kbdpanel_display kbdp_sale_draw(const struct kbdp_sale *sale)
{
    struct kbdpanel_display picture = sale->marks;

    if (sale->state == KBDP_TYPING)
        draw_entry(&sale->entry, &picture);
    else if (sale->state == KBDP_FINISHED && sale->outcome != KBDPANEL_RECORDED)
        draw_outcome(sale, &picture);
    else
        kbdpanel_display_set_amount(&picture, sale->fen);
    return picture;
}
