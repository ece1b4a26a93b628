#include "panel/loop.h"
#include "till/till.h"

enum {
    STALE_MS = 2000
};

_Static_assert(sizeof(struct kbdpanel_till) + _Alignof(struct kbdpanel_till) <=
                   KBDPANEL_TILL_STORAGE_SIZE,
               "the storage size is a promise to built programs");

static void draw(struct kbdpanel_till *till)
{
    struct kbdpanel_display picture = kbdp_sale_draw(&till->sale);

    kbdp_effects_show(&till->panel->effects, &picture);
    kbdp_redraw(till->panel);
}

/* Tells the panel when the till has work that no byte will announce. */
static void set_alarm(struct kbdpanel_till *till)
{
    uint64_t dismiss_at = kbdp_sale_fades(&till->sale) ? till->receipt.dismiss_at : KBDP_NEVER;

    till->panel->tenant = (struct kbdp_tenant){
        .present = true,
        .holds_events = till->sale.state == KBDP_CONFIRMING,
        .wake_at = till->sale.news_count ? 0 : dismiss_at,
    };
}

static bool is_torn(const struct kbdpanel_till *till)
{
    return !kbdpanel_entry_is_empty(&till->sale.entry);
}

static bool is_retyping(struct kbdpanel_till *till, const struct kbdpanel_event *event)
{
    bool typed = event->type == KBDPANEL_EVENT_INPUT_LOST ||
                 (event->type == KBDPANEL_EVENT_KEY_DOWN && event->key != KBDPANEL_KEY_CANCEL);

    return typed && till->sale.state == KBDP_FINISHED && till->sale.outcome == KBDPANEL_PAID &&
           kbdp_receipt_guard(&till->receipt, is_torn(till), till->panel->now);
}

/* Gives the sale the panel's next event. Returns false if there is none. */
static bool take_event(struct kbdpanel_till *till)
{
    struct kbdpanel_event event;

    if (!kbdp_next_event(till->panel, &event))
        return false;
    bool unnamed = event.type == KBDPANEL_EVENT_KEY_DOWN && event.key == KBDPANEL_KEY_UNKNOWN;
    if (is_retyping(till, &event))
        kbdp_sale_refuse(&till->sale, &event);
    else
        kbdp_sale_take(&till->sale, &event,
                       unnamed && kbdp_keypad_is_foreign(till->panel->keypad, event.code));
    return true;
}

/* Only a full refresh that is sent from now on can confirm the total. */
static void ask_for_confirmation(struct kbdpanel_till *till)
{
    till->serial = kbdp_upkeep_insist(&till->panel->upkeep);
    till->defeats = till->panel->upkeep.defeats;
    till->absences = till->panel->freshness.absences;
}

/* Returns why the total can no longer be shown in time, or 0. */
static int why_unconfirmed(const struct kbdpanel_till *till)
{
    const struct kbdpanel *panel = till->panel;

    if (panel->misfit)
        return KBDPANEL_ERR_NO_FIT;
    if (panel->freshness.absences != till->absences)
        return KBDPANEL_ERR_STALE;
    if (panel->link.state != KBDP_OPEN || panel->upkeep.defeats != till->defeats)
        return panel->upkeep.error;
    return 0;
}

static void confirm(struct kbdpanel_till *till)
{
    struct kbdpanel *panel = till->panel;
    int reason = why_unconfirmed(till);

    if (reason) {
        kbdp_sale_drop(&till->sale, reason);
        kbdp_fence(panel); /* the keys behind Pay were typed at that same dead glass */
    } else if (kbdp_upkeep_has_confirmed(&panel->upkeep, till->serial)) {
        kbdp_sale_hand_over(&till->sale);
        if (till->sale.kind == KBDPANEL_TILL_PAY)
            kbdp_say(panel, KBDPANEL_PHRASE_PAYING);
    }
}

static void fade(struct kbdpanel_till *till)
{
    const struct kbdpanel *panel = till->panel;
    enum kbdp_glass_state glass = KBDP_GLASS_RIGHT;

    if (panel->upkeep.streak || panel->link.presence == KBDP_OFFLINE)
        glass = KBDP_GLASS_FAILING;
    else if (panel->freshness.fence)
        glass = KBDP_GLASS_IN_DOUBT;
    if (kbdp_receipt_step(&till->receipt, glass, is_torn(till), panel->now))
        kbdp_sale_dismiss(&till->sale);
}

static void fit_entry(struct kbdpanel_till *till)
{
    kbdpanel_entry_set_cells(&till->sale.entry, till->panel->keypad->face->cells);
}

static int collect(void *context)
{
    struct kbdpanel_till *till = context;
    struct kbdp_sale *sale = &till->sale;
    int before = sale->state;

    fit_entry(till);
    if (sale->state == KBDP_CONFIRMING && !sale->news_count)
        confirm(till);
    else if (sale->state == KBDP_OFFERED && till->panel->misfit)
        kbdp_sale_drop(sale, KBDPANEL_ERR_NO_FIT);
    else if (kbdp_sale_fades(sale))
        fade(till);

    bool changed = sale->state != before;
    while (sale->state != KBDP_CONFIRMING && !sale->news_count && take_event(till))
        changed = true;
    if (changed) {
        draw(till);
        if (sale->state == KBDP_CONFIRMING)
            ask_for_confirmation(till);
        kbdp_nudge(till->panel);
    }
    int news = kbdp_sale_next(sale, &till->value);
    set_alarm(till);
    return news;
}

int kbdpanel_till_next(struct kbdpanel_till *till, int timeout_ms, int64_t *value)
{
    if (!till || !value)
        return KBDPANEL_ERR_ARGUMENT;
    kbdp_enter(till->panel);
    int news = kbdp_poll(till->panel, timeout_ms, collect, till);
    if (news >= 0)
        *value = till->value;
    kbdp_leave(till->panel);
    return news;
}

/* Ends a call of the program's, which has changed the sale unless it failed. */
static int publish(struct kbdpanel_till *till, int err)
{
    if (!err) {
        draw(till);
        set_alarm(till);
        kbdp_nudge(till->panel);
    }
    kbdp_leave(till->panel);
    return err;
}

/*
 * A program that blocks in its charge has left keys unread. They meet the lock now, as they would
 * have had it kept asking. And the cashier cannot know of the end until the glass shows it.
 */
static void end_lock(struct kbdpanel_till *till)
{
    kbdp_attend(till->panel);
    kbdp_pump(till->panel);
    while (take_event(till))
        ;
    kbdp_fence(till->panel);
}

int kbdpanel_till_finish(struct kbdpanel_till *till, int outcome)
{
    if (!till || outcome < KBDPANEL_PAID || outcome > KBDPANEL_RECORDED)
        return KBDPANEL_ERR_ARGUMENT;
    kbdp_enter(till->panel);
    if (till->sale.state != KBDP_PENDING)
        return publish(till, KBDPANEL_ERR_NO_SALE);
    if (outcome != KBDPANEL_RECORDED)
        end_lock(till);
    kbdp_sale_finish(&till->sale, (enum kbdpanel_outcome)outcome);
    kbdp_receipt_start(&till->receipt);
    draw(till);
    if (outcome == KBDPANEL_FAILED)
        kbdp_say(till->panel, KBDPANEL_PHRASE_FAILED);
    else if (outcome == KBDPANEL_PAID && till->sale.kind == KBDPANEL_TILL_PAY)
        kbdp_say(till->panel, KBDPANEL_PHRASE_PAID);
    return publish(till, 0);
}

int kbdpanel_till_offer(struct kbdpanel_till *till, int64_t fen)
{
    if (!till)
        return KBDPANEL_ERR_ARGUMENT;
    kbdp_enter(till->panel);
    fit_entry(till);
    int err = kbdp_sale_offer(&till->sale, fen);
    if (!err) {
        kbdp_attend(till->panel);
        kbdp_fence(till->panel); /* a Pay that is on its way was not meant for this */
    }
    return publish(till, err);
}

int kbdpanel_till_withdraw(struct kbdpanel_till *till)
{
    if (!till)
        return KBDPANEL_ERR_ARGUMENT;
    kbdp_enter(till->panel);
    return publish(till, kbdp_sale_withdraw(&till->sale));
}

int kbdpanel_till_allow_refunds(struct kbdpanel_till *till, int allowed)
{
    if (!till)
        return KBDPANEL_ERR_ARGUMENT;
    kbdp_enter(till->panel);
    till->sale.allows_refunds = allowed;
    return publish(till, 0);
}

int kbdpanel_till_set_limit(struct kbdpanel_till *till, int64_t fen)
{
    if (!till)
        return KBDPANEL_ERR_ARGUMENT;
    if (fen < 0)
        return KBDPANEL_ERR_RANGE;
    kbdp_enter(till->panel);
    kbdp_entry_set_limit(&till->sale.entry, fen);
    return publish(till, 0);
}

int kbdpanel_till_set_signal(struct kbdpanel_till *till, int bars)
{
    if (!till)
        return KBDPANEL_ERR_ARGUMENT;
    kbdp_enter(till->panel);
    return publish(till, kbdpanel_display_set_signal(&till->sale.marks, bars));
}

int kbdpanel_till_set_icon(struct kbdpanel_till *till, int icon, int lit)
{
    if (!till || (icon != KBDPANEL_ICON_G && icon != KBDPANEL_ICON_W &&
                  icon != KBDPANEL_ICON_BLUETOOTH && icon != KBDPANEL_ICON_USB))
        return KBDPANEL_ERR_ARGUMENT;
    kbdp_enter(till->panel);
    return publish(till,
                   kbdpanel_display_set_icon(&till->sale.marks, (enum kbdpanel_icon)icon, lit));
}

struct kbdpanel *kbdpanel_till_get_panel(struct kbdpanel_till *till)
{
    return till ? till->panel : NULL;
}

int kbdpanel_till_init(struct kbdpanel_till **till, void *storage, size_t storage_size,
                       struct kbdpanel *panel)
{
    if (!till || !storage || !panel)
        return KBDPANEL_ERR_ARGUMENT;
    if (storage_size < KBDPANEL_TILL_STORAGE_SIZE)
        return KBDPANEL_ERR_NO_MEMORY;
    kbdp_enter(panel);
    if (panel->tenant.present || panel->polls) {
        kbdp_leave(panel);
        return KBDPANEL_ERR_BUSY;
    }
    *till = kbdp_align(storage, _Alignof(struct kbdpanel_till));
    **till = (struct kbdpanel_till){.panel = panel};
    kbdp_let(panel, STALE_MS);
    return publish(*till, 0);
}

void kbdpanel_till_close(struct kbdpanel_till *till)
{
    if (!till)
        return;
    struct kbdpanel *panel = till->panel;

    kbdp_enter(panel);
    if (till->sale.state != KBDP_FINISHED) {
        kbdp_effects_show(&panel->effects, &(struct kbdpanel_display){0});
        kbdp_redraw(panel);
    }
    panel->tenant = (struct kbdp_tenant){0};
    kbdp_nudge(panel);
    kbdp_leave(panel);
    if (till->release)
        till->release(till);
}
