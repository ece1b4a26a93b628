/* One thread waits for news while another ends the sales, offers, and sets the bars. */
#include <semaphore.h>
#include <stdatomic.h>

#include "support/hosted.h"

enum {
    SALES = 200
};

static struct kbdpanel_till *till;
static sem_t pending;
static atomic_int failures, stop;

static void press(int key)
{
    failures += kbdpanel_sim_press(kbdpanel_get_sim(kbdpanel_till_get_panel(till)), key) != 0;
}

static void await_glass(void)
{
    failures += kbdpanel_flush(kbdpanel_till_get_panel(till)) != 0;
}

/* Sale n is of n fen if offered, and else of its last digit in yuan. */
static void *run_shop(void *context)
{
    for (int sale = 1; sale <= SALES; sale++) {
        failures += kbdpanel_till_set_signal(till, sale % 5) != 0;
        if (sale % 2 == 0)
            failures += kbdpanel_till_offer(till, sale) != 0;
        await_glass();
        if (sale % 2)
            press(sale % 10);
        press(KBDPANEL_KEY_PAY);
        sem_wait(&pending);
        press(KBDPANEL_KEY_9); /* typed again, and not sold */
        press(KBDPANEL_KEY_PAY);
        failures += kbdpanel_till_withdraw(till) != KBDPANEL_ERR_SALE_PENDING;
        failures += kbdpanel_till_finish(till, sale % 3 ? KBDPANEL_PAID : KBDPANEL_FAILED) != 0;
    }
    stop = 1;
    kbdpanel_wake(kbdpanel_till_get_panel(till));
    return context;
}

TEST(sales_are_finished_and_offered_from_another_thread)
{
    pthread_t shop;
    int sales = 0;
    int64_t fen;

    /* No timeout and no refresh, and next sleeps for minutes: a lost wake-up hangs. */
    assert_ok(kbdpanel_till_open(&till, "sim:", "margin=600000&refresh=0&stale=3600000"));
    assert_ok(sem_init(&pending, 0, 0));
    assert_ok(pthread_create(&shop, NULL, run_shop, NULL));
    while (!stop) {
        int news = kbdpanel_till_next(till, -1, &fen);

        assert_true(news >= 0 && (fen >= 0 || fen == KBDPANEL_ERR_NOT_TAKEN));
        if (news != KBDPANEL_TILL_PAY)
            continue;
        sales++;
        assert_int_equal(fen, sales % 2 ? sales % 10 * 100 : sales);
        sem_post(&pending);
    }
    pthread_join(shop, NULL);
    kbdpanel_till_close(till);
    assert_int_equal(sales, SALES);
    assert_int_equal(failures, 0);
}

TEST(a_till_that_opened_its_port_leaves_a_blank_glass_and_nothing_open)
{
    struct peer peer;
    int64_t fen;

    peer_start(&peer, false, NULL);
    int descriptors = count_descriptors();
    assert_int_equal(kbdpanel_till_open(&till, peer.port, "keypad=x"), KBDPANEL_ERR_SETTING_VALUE);
    assert_ok(kbdpanel_till_open(&till, peer.port, "margin=600000&stale=3600000"));
    await_glass();
    peer_press(&peer, KBDPANEL_KEY_5);
    peer_press(&peer, KBDPANEL_KEY_PAY);
    while (kbdpanel_till_next(till, -1, &fen) != KBDPANEL_TILL_PAY)
        ;
    assert_peer_shows(&peer, "5.00");
    kbdpanel_till_close(till);
    assert_peer_shows(&peer, "");
    assert_int_equal(count_descriptors(), descriptors);
    peer_stop(&peer);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(sales_are_finished_and_offered_from_another_thread),
        cmocka_unit_test(a_till_that_opened_its_port_leaves_a_blank_glass_and_nothing_open),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
