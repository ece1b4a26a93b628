/* Takes an order at the payment service to a final state, in steps that never wait. */
#ifndef ORDER_H
#define ORDER_H

#include "payments.h"

enum {
    ORDER_NUMBER_MAX = 32, /* characters */
    ORDER_STEP_MS = 20     /* Call order_advance() about this often. */
};

struct order {
    /* The program fills these in, and then calls order_start(). */
    char number[ORDER_NUMBER_MAX + 1];
    int64_t fen;
    bool is_qr;     /* The customer scans the shop's QR code. Otherwise the shop scans a barcode. */
    bool is_new;    /* Its "charge" or "open" is still to be sent. */
    bool reversing; /* A reversal may have been sent, so the order can never end as paid. */

    int result; /* A kbdpanel_outcome, which is KBDPANEL_UNKNOWN until the order is final. */
    int64_t started_at, end_at, asked_at, ask_at;
    struct request request;
};

void order_start(struct order *order, int64_t now);

/* Takes the next step. Returns true if that has set `reversing`: write the order to the disk
 * before the next call, which sends the reversal. */
bool order_advance(struct order *order, int64_t now);

/* Ends the order as soon as the service allows. It may still turn out to be paid. */
void order_give_up(struct order *order, int64_t now);

/* Says that it is time to show `result`: it is final, or the cashier has waited long enough. */
bool order_is_due(const struct order *order, int64_t now);

#endif
