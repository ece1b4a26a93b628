#include <poll.h>
#include <stdatomic.h>

#include "support/hosted.h"

enum {
    WORKERS = 4,
    ROUNDS = 300
};

/* No timeouts and no refreshes: a lost wake-up hangs, instead of healing unseen. */
#define PATIENT "margin=600000&refresh=0"

static struct kbdpanel *panel;
static atomic_int failures, keys, stop;

static void count_key(void *context, struct kbdpanel *source, const struct kbdpanel_event *event)
{
    char version[KBDPANEL_FIRMWARE_TEXT_SIZE];

    (void)context;
    failures += event->error != 0;
    if (event->type != KBDPANEL_EVENT_KEY_DOWN)
        return;
    failures += event->key != keys % KBDPANEL_KEY_COUNT;
    failures += kbdpanel_firmware_version(source, version, sizeof(version)) != 0;
    keys++;
}

static void *poll_blocking(void *context)
{
    while (!stop)
        failures += kbdpanel_poll(panel, -1) < 0;
    return context;
}

static void *poll_as_event_loop(void *context)
{
    struct kbdpanel_watch watch;
    struct pollfd fds[2];

    while (!stop && !kbdpanel_get_watch(panel, &watch)) {
        for (int i = 0; i < watch.count; i++)
            fds[i] = (struct pollfd){(int)watch.handles[i], POLLIN, 0};
        poll(fds, (nfds_t)watch.count, watch.timeout_ms);
        failures += kbdpanel_poll(panel, 0) < 0;
    }
    return context;
}

static void *work(void *context)
{
    uint8_t payload[3] = {*(uint8_t *)context};
    char version[KBDPANEL_FIRMWARE_TEXT_SIZE];
    struct kbdpanel_display display = {0};

    for (int round = 0; round < ROUNDS; round++) {
        payload[1] = (uint8_t)round;
        kbdpanel_display_set_amount(&display, payload[0] * 1000 + round);
        failures += kbdpanel_show(panel, &display) != 0;
        failures += kbdpanel_echo(panel, payload, sizeof(payload)) != 0;
        failures += kbdpanel_firmware_version(panel, version, sizeof(version)) ||
                    strcmp(version, "KBD_V1.02") != 0;
        failures += round % 10 == 0 && kbdpanel_flush(panel);
    }
    return NULL;
}

/* With no peer, the panel is on "sim:". */
static void crowd(struct peer *peer, void *(*poller)(void *))
{
    static uint8_t ids[WORKERS] = {0, 1, 2, 3};
    pthread_t threads[WORKERS + 1];

    failures = keys = stop = 0;
    assert_ok(kbdpanel_open(&panel, peer ? peer->port : "sim:", PATIENT));
    kbdpanel_on_event(panel, count_key, NULL);
    assert_ok(pthread_create(&threads[WORKERS], NULL, poller, NULL));
    for (int i = 0; i < WORKERS; i++)
        assert_ok(pthread_create(&threads[i], NULL, work, &ids[i]));
    for (int i = 0; i < ROUNDS; i++) {
        if (peer)
            peer_press(peer, i % KBDPANEL_KEY_COUNT);
        else
            assert_ok(kbdpanel_sim_press(kbdpanel_get_sim(panel), i % KBDPANEL_KEY_COUNT));
        while (keys <= i)
            usleep(100);
    }
    for (int i = 0; i < WORKERS; i++)
        pthread_join(threads[i], NULL);

    /* The poller alone must finish what show() starts. */
    struct kbdpanel_display last[] = {picture("1"), picture("End")};
    assert_ok(kbdpanel_show_message(panel, &last[0], 5));
    assert_ok(kbdpanel_show(panel, &last[1]));
    for (struct kbdpanel_sim_view view = {0}; strcmp(view.text, "End") != 0; usleep(1000)) {
        if (peer)
            view = peer_look(peer);
        else
            kbdpanel_sim_look(kbdpanel_get_sim(panel), &view);
    }
    stop = 1;
    kbdpanel_wake(panel);
    pthread_join(threads[WORKERS], NULL);
    assert_int_equal(failures, 0);
    assert_int_equal(keys, ROUNDS);
    kbdpanel_close(panel);
}

TEST(one_thread_polls_while_four_show_and_ask)
{
    void *(*pollers[])(void *) = {poll_blocking, poll_as_event_loop};
    struct peer peer;

    for (size_t i = 0; i < COUNT(pollers); i++) {
        peer_start(&peer, false, NULL);
        crowd(&peer, pollers[i]);
        peer_stop(&peer);
        crowd(NULL, pollers[i]);
    }
}

TEST(an_event_loop_goes_quiet_when_the_work_is_done)
{
    static struct log events;
    struct kbdpanel_watch watch;

    panel = open_logged("sim:", PATIENT, &events);
    assert_ok(kbdpanel_get_watch(panel, &watch));
    struct pollfd wake = {(int)watch.handles[0], POLLIN, 0};
    assert_int_equal(poll(&wake, 1, 0), 0);
    assert_ok(kbdpanel_sim_press(kbdpanel_get_sim(panel), KBDPANEL_KEY_1));
    assert_int_equal(poll(&wake, 1, 0), 1);
    assert_int_equal(kbdpanel_poll(panel, 0), 3);
    assert_ok(kbdpanel_get_watch(panel, &watch));
    assert_int_equal(poll(&wake, 1, 0), 0);
    assert_int_equal(watch.timeout_ms, -1);
    kbdpanel_close(panel);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(one_thread_polls_while_four_show_and_ask),
        cmocka_unit_test(an_event_loop_goes_quiet_when_the_work_is_done),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
