#include <kbdpanel/till.h>

#include "order.h"

enum {
    ASK_EVERY_MS = 4000,
    ANSWER_WITHIN_MS = 10000,
    PAY_WITHIN_MS = 40000,     /* Then the order is ended. */
    END_WITHIN_MS = 15000,     /* If that takes longer, the cashier is shown UnSUrE. */
    REVERSE_AFTER_MS = 15000,  /* The service wants no reversal sooner after the charge. */
    ARRIVES_WITHIN_MS = 120000 /* A charge that has not reached the service by now never will. */
};

void order_start(struct order *order, int64_t now)
{
    order->result = KBDPANEL_UNKNOWN;
    order->started_at = order->ask_at = now;
    order->end_at = now + PAY_WITHIN_MS;
}

static const char *next_request(const struct order *order, int64_t now)
{
    if (order->is_new)
        return order->is_qr ? "open" : "charge";
    if (order->reversing)
        return "reverse";
    /* Closing never refunds, so unlike a reversal it needs no query first. */
    return order->is_qr && now >= order->end_at ? "close" : "query";
}

static int result_of(const struct order *order, enum answer answer)
{
    switch (answer) {
    case ANSWER_PAID: /* A reversal that is still on its way would refund it. */
        return order->reversing ? KBDPANEL_UNKNOWN : KBDPANEL_PAID;
    case ANSWER_DECLINED:
        return KBDPANEL_FAILED;
    case ANSWER_CLOSED:
        return KBDPANEL_CANCELLED;
    case ANSWER_MISSING: /* The charge may still be on its way. */
        return order->reversing && order->asked_at >= order->started_at + ARRIVES_WITHIN_MS
                   ? KBDPANEL_FAILED
                   : KBDPANEL_UNKNOWN;
    default:
        return KBDPANEL_UNKNOWN;
    }
}

bool order_advance(struct order *order, int64_t now)
{
    if (!order->request.under_way) {
        if (order->result != KBDPANEL_UNKNOWN || now < order->ask_at)
            return false;
        payments_ask(&order->request, next_request(order, now), order->number, order->fen);
        order->asked_at = now;
        order->ask_at = now + ASK_EVERY_MS;
    }
    enum answer answer =
        payments_answer(&order->request, now >= order->asked_at + ANSWER_WITHIN_MS);
    order->result = result_of(order, answer);
    /* A lost "open" is sent again. A charge never is, for the customer may have left. */
    order->is_new = order->is_qr && answer == ANSWER_MISSING;

    /* A reversal refunds, so it follows only a fresh answer that the order is not paid. */
    bool unpaid = answer == ANSWER_WAITING || answer == ANSWER_MISSING;
    if (order->is_qr || order->reversing || !unpaid || order->asked_at < order->end_at)
        return false;
    order->reversing = true;
    order->ask_at = now;
    return true;
}

void order_give_up(struct order *order, int64_t now)
{
    int64_t earliest = order->started_at + (order->is_qr ? 0 : REVERSE_AFTER_MS);
    int64_t end_at = now > earliest ? now : earliest;

    if (end_at >= order->end_at)
        return;
    order->end_at = end_at;
    if (end_at < order->ask_at)
        order->ask_at = end_at;
}

bool order_is_due(const struct order *order, int64_t now)
{
    return order->result != KBDPANEL_UNKNOWN || now >= order->end_at + END_WITHIN_MS;
}
