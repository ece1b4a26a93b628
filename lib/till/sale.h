/* One sale at a time: events and the program's word in; a picture and news out. */
#ifndef KBDP_SALE_H
#define KBDP_SALE_H

#include <kbdpanel/till.h>

#include "base/base.h"
#include "entry/entry.h"

enum kbdp_sale_state {
    KBDP_TYPING,
    KBDP_OFFERED,
    KBDP_CONFIRMING, /* takes no events: they wait their turn */
    KBDP_PENDING,
    KBDP_FINISHED
};

struct kbdp_news {
    int16_t type; /* an enum kbdpanel_till_news */
    int16_t value;
};

/* Zeroed, it waits for the first key. */
struct kbdp_sale {
    /* While an offer or a sale locks it, it is void if an amount has been begun, and else empty. */
    struct kbdpanel_entry entry;
    int64_t fen;
    uint8_t state;
    uint8_t kind;    /* KBDPANEL_TILL_PAY or KBDPANEL_TILL_REFUND */
    uint8_t outcome; /* once finished */
    bool allows_refunds;
    uint8_t news_count;
    struct kbdp_news news[16];     /* oldest first */
    struct kbdpanel_display marks; /* the program's bars and icons */
};

/* `foreign` says that the key's code is another model's. */
void kbdp_sale_take(struct kbdp_sale *sale, const struct kbdpanel_event *event, bool foreign);

/* Takes a press, or a loss, as the rest of an amount: it voids the entry, and leaves the end on the
 * glass. */
void kbdp_sale_refuse(struct kbdp_sale *sale, const struct kbdpanel_event *event);

/* The glass has shown the total; or it has not, for that reason. */
void kbdp_sale_hand_over(struct kbdp_sale *sale);
void kbdp_sale_drop(struct kbdp_sale *sale, int reason);

void kbdp_sale_finish(struct kbdp_sale *sale, enum kbdpanel_outcome outcome);

/* Says whether the glass shows a good end, which needs no key to dismiss it. */
bool kbdp_sale_fades(const struct kbdp_sale *sale);
void kbdp_sale_dismiss(struct kbdp_sale *sale);

/* These are as their namesakes in <kbdpanel/till.h>. */
int kbdp_sale_offer(struct kbdp_sale *sale, int64_t fen);
int kbdp_sale_withdraw(struct kbdp_sale *sale);
int kbdp_sale_next(struct kbdp_sale *sale, int64_t *value);

struct kbdpanel_display kbdp_sale_draw(const struct kbdp_sale *sale);

#endif
