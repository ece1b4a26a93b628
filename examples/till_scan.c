/* `till_scan PORT ORDER AMOUNT` shows an amount until the customer has paid it by scanning a QR
 * code, or until the order is closed. If it is killed, or ends with EXIT_UNKNOWN, run it again
 * with the same arguments. doc/payments.md explains it. */
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>

#include <kbdpanel/kbdpanel.h>

#include "order.h"

enum {
    EXIT_PAID,
    EXIT_ERROR, /* Nothing was sent to the service. */
    EXIT_USAGE,
    EXIT_UNKNOWN,
    EXIT_CLOSED,
    EXIT_DECLINED
};

static volatile sig_atomic_t stopping;

static void stop(int number)
{
    stopping = number;
}

/* Nobody wants the order any more, or the display cannot show it. */
static bool ends_order(int got)
{
    return stopping || got < 0 || got == KBDPANEL_TILL_CANCEL || got == KBDPANEL_TILL_OFFLINE ||
           got == KBDPANEL_TILL_SHOW_FAILED;
}

/* The sale is held, and not offered, so that no key can end it while the order can be paid. */
static int collect(struct kbdpanel_till *till, struct order *order)
{
    int64_t value;
    int got = kbdpanel_till_hold(till, KBDPANEL_TILL_PAY, order->fen);

    if (got < 0)
        return got;
    /* Closing the till leaves the result only on a keypad that has come online. */
    while (got != KBDPANEL_TILL_ONLINE && !ends_order(got))
        got = kbdpanel_till_next(till, -1, &value);

    int64_t now = payments_now();
    for (order_start(order, now); !order_is_due(order, now); now = payments_now()) {
        if (ends_order(got))
            order_give_up(order, now);
        order_advance(order, now);
        got = kbdpanel_till_next(till, ORDER_STEP_MS, &value);
        if (got < 0) /* The port has gone for good, so that call did not wait. */
            poll(NULL, 0, ORDER_STEP_MS);
    }
    kbdpanel_till_finish(till, order->result);
    return 0;
}

static bool is_order_number(const char *text)
{
    size_t length = 0;

    while (text[length] >= '!' && text[length] <= '~')
        length++;
    return length > 0 && length <= ORDER_NUMBER_MAX && !text[length];
}

int main(int argc, char **argv)
{
    struct kbdpanel_till *till = NULL;
    struct order order = {.is_qr = true, .is_new = true};

    if (argc != 4 || !is_order_number(argv[2])) {
        fputs("usage: till_scan PORT ORDER AMOUNT\n"
              "ORDER is one word of at most 32 ASCII characters, which no other order has.\n",
              stderr);
        return EXIT_USAGE;
    }
    if (!payments_init())
        return EXIT_ERROR;
    memcpy(order.number, argv[2], strlen(argv[2]) + 1);
    signal(SIGINT, stop);
    signal(SIGTERM, stop);
    int err = kbdpanel_amount_parse(argv[3], &order.fen);
    if (!err)
        err = kbdpanel_till_open(&till, argv[1], "labels=1");
    if (!err)
        err = collect(till, &order);
    kbdpanel_till_close(till); /* The result stays on the display. */

    if (err) {
        fprintf(stderr, "till_scan: %s\n", kbdpanel_strerror(err));
        return EXIT_ERROR;
    }
    if (order.result == KBDPANEL_UNKNOWN) {
        fprintf(stderr, "till_scan: order %s has no result yet; run this again\n", order.number);
        return EXIT_UNKNOWN;
    }
    if (order.result == KBDPANEL_PAID)
        return EXIT_PAID;
    return order.result == KBDPANEL_CANCELLED ? EXIT_CLOSED : EXIT_DECLINED;
}
