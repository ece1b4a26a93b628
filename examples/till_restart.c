/* `till_restart PORT JOURNAL` charges customers' barcodes. It may be killed at any moment, and
 * still charges each customer once. doc/payments.md explains it. */
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/random.h>
#include <time.h>

#include <kbdpanel/kbdpanel.h>

#include "journal.h"

enum {
    EXIT_ERROR = 1,
    EXIT_USAGE,
    EXIT_UNKNOWN /* The journal has an order that is not final. */
};

static struct kbdpanel_till *till;
static struct journal journal;
static struct order *current; /* The order that is on the display, or null. */
static int shown;             /* The result that it was last finished with. */
static volatile sig_atomic_t stopping;

static void stop(int number)
{
    stopping = number;
}

static _Noreturn void quit(int status)
{
    kbdpanel_till_close(till); /* A sale that is still pending becomes UnSUrE. */
    exit(status);
}

static int check(int got)
{
    if (got >= 0)
        return got;
    fprintf(stderr, "till_restart: %s\n", kbdpanel_strerror(got));
    quit(EXIT_ERROR);
}

static void save(void)
{
    if (!journal_save(&journal))
        quit(EXIT_ERROR);
}

/* The time and 64 random bits. Unlike a counter, they cannot repeat on a till whose disk was
 * copied from another till, or restored from a backup. */
static bool make_number(struct order *order)
{
    unsigned long long bits;

    return !getentropy(&bits, sizeof(bits)) &&
           snprintf(order->number, sizeof(order->number), "%lld-%016llx", (long long)time(NULL),
                    bits) <= ORDER_NUMBER_MAX;
}

static void start_sale(int64_t fen, int64_t now)
{
    struct order order = {.fen = fen, .is_new = true};
    int place = 0;

    while (place < JOURNAL_ORDERS && journal.orders[place].fen)
        place++;
    if (current || place == JOURNAL_ORDERS || !make_number(&order)) {
        fputs("till_restart: no new order can be made now, so nothing was charged\n", stderr);
        kbdpanel_till_finish(till, KBDPANEL_FAILED);
        return;
    }
    order_start(&order, now);
    journal.orders[place] = order;
    current = &journal.orders[place];
    save(); /* The order is on the disk before its charge is sent. */
}

static void forget(struct order *order)
{
    order->fen = 0;
    save();
}

static void advance(struct order *order, int64_t now)
{
    if (order_advance(order, now))
        save();
    if (!current && !order->reversing) { /* It was on the display when the last run ended. */
        check(kbdpanel_till_hold(till, KBDPANEL_TILL_PAY, order->fen));
        current = order;
    }
    if (order != current && order->reversing && order->result != KBDPANEL_UNKNOWN) {
        fprintf(stderr, "till_restart: order %s has ended, and is not paid\n", order->number);
        forget(order);
    }
}

static void show_result(void)
{
    if (kbdpanel_till_get_state(till) != KBDPANEL_STATE_PENDING)
        check(kbdpanel_till_hold(till, KBDPANEL_TILL_PAY, current->fen));
    shown = current->result;
    kbdpanel_till_finish(till, shown);
    if (shown == KBDPANEL_UNKNOWN)
        fprintf(stderr, "till_restart: order %s has no result yet\n", current->number);
}

static void update_display(int64_t now)
{
    int state = kbdpanel_till_get_state(till);

    if (state == KBDPANEL_STATE_PENDING) {
        if (order_is_due(current, now))
            show_result();
    } else if (state == KBDPANEL_STATE_FINISHED) {
        if (shown != current->result) /* The result has come after UnSUrE. */
            show_result();
    } else if (shown != KBDPANEL_UNKNOWN) { /* Only now has the cashier surely seen the result. */
        forget(current);
        current = NULL;
    } else if (current->reversing) { /* It will cost the customer nothing, so the shop goes on. */
        current = NULL;
    } else { /* It may be paid, and the next sale may be the same one again. UnSUrE comes back. */
        show_result();
    }
}

int main(int argc, char **argv)
{
    if (argc != 3) {
        fputs("usage: till_restart PORT JOURNAL\n", stderr);
        return EXIT_USAGE;
    }
    if (!payments_init() || !journal_open(&journal, argv[2]))
        return EXIT_ERROR;
    signal(SIGINT, stop);
    signal(SIGTERM, stop);
    check(kbdpanel_till_open(&till, argv[1], "labels=1"));
    kbdpanel_till_report_text(till, 1); /* An event then comes when a result leaves the display. */

    int64_t now = payments_now(), fen = 0;
    for (int i = 0; i < JOURNAL_ORDERS; i++)
        order_start(&journal.orders[i], now);
    for (;;) {
        bool all_final = true;

        for (struct order *order = journal.orders; order < journal.orders + JOURNAL_ORDERS; order++)
            if (order->fen) {
                advance(order, now);
                all_final &= order->result != KBDPANEL_UNKNOWN;
            }
        if (current)
            update_display(now);
        if (stopping && kbdpanel_till_get_state(till) != KBDPANEL_STATE_PENDING)
            quit(all_final ? EXIT_SUCCESS : EXIT_UNKNOWN);

        int got = check(kbdpanel_till_next(till, all_final ? 250 : ORDER_STEP_MS, &fen));
        now = payments_now();
        if (got == KBDPANEL_TILL_PAY)
            start_sale(fen, now);
        if (current && (got == KBDPANEL_TILL_CANCEL || stopping))
            order_give_up(current, now);
    }
}
