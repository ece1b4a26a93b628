/*
 * One sale at a time: events, time and the program's calls in; a state and news out. It keeps the
 * four promises of doc/trust.md by looking at which keys came, and not at how soon.
 */
#ifndef KBDP_SALE_H
#define KBDP_SALE_H

#include "entry/entry.h"
#include "till/news.h"

/* Zeroed, it waits for the first key. */
struct kbdp_sale {
    /* Outside typing, it only tells whether an amount has been begun that the till has not taken.
     * Then it is void, unless it was all typed over the total that shows. */
    struct kbdpanel_entry entry;
    int64_t fen;
    int32_t number;
    uint8_t state;   /* an enum kbdpanel_till_state */
    uint8_t kind;    /* KBDPANEL_TILL_PAY or KBDPANEL_TILL_REFUND */
    uint8_t origin;  /* an enum kbdpanel_origin */
    uint8_t outcome; /* once finished */
    bool allows_refunds;
    bool has_labels;
    bool paused;           /* it rests in the pause, and not in typing */
    uint8_t mark;          /* see untaken.c */
    bool had_pay;          /* what the entry holds is refused, but no longer under way */
    bool gap;              /* the next key may be the tail of an amount whose start is gone */
    bool told_stale;       /* and no live key has come since */
    uint8_t seconds_shown; /* seconds for which the end has been on a live glass; it wraps early */
    uint64_t next_second_at; /* when the next of them is over */
    uint64_t quiet_at;       /* when no amount can be under way any more; 0 from then on */
    struct kbdp_news news;
};

/* Takes an event as kbdp_panel_next_event() gives it. None may come while a total is confirmed. */
void kbdp_sale_take(struct kbdp_sale *sale, const struct kbdpanel_event *event);

/* Lets time pass, once all that has come is taken. `live` says that the glass shows this state. */
void kbdp_sale_tick(struct kbdp_sale *sale, uint64_t now, bool live);
uint64_t kbdp_sale_deadline(const struct kbdp_sale *sale);

/* Money hangs on the picture: if it were hidden or garbled, the sale might be typed again. */
bool kbdp_sale_needs_watching(const struct kbdp_sale *sale);

/* The glass has shown the total. Returns false while the program must hear something else first. */
bool kbdp_sale_hand_over(struct kbdp_sale *sale);

/* The total or the offer cannot be shown, for that reason. */
void kbdp_sale_drop(struct kbdp_sale *sale, int reason);

/* These are as their namesakes in <kbdpanel/till.h>. Only a pending sale may be finished. */
void kbdp_sale_finish(struct kbdp_sale *sale, enum kbdpanel_outcome outcome);
int kbdp_sale_offer(struct kbdp_sale *sale, int64_t fen);
int kbdp_sale_withdraw(struct kbdp_sale *sale);
int kbdp_sale_hold(struct kbdp_sale *sale, int kind, int64_t fen);
void kbdp_sale_pause(struct kbdp_sale *sale);
int kbdp_sale_resume(struct kbdp_sale *sale);
int kbdp_sale_clear(struct kbdp_sale *sale);

#endif
