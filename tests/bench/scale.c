/* Many keypads in one epoll loop. They type in turn, so that every keystroke costs a wake-up. */
#include <sys/epoll.h>
#include <sys/resource.h>

#include "bench.h"

enum {
    MOST = 250,
    SIZES = 3,
    KEYSTROKES = 5000,
    ROUNDS = 11
};

static struct keypad {
    struct kbdpanel *panel;
    int master, slave;
    int64_t shown;
} keypads[MOST];

static int in_use, keystrokes;

static void on_event(void *context, struct kbdpanel *panel, const struct kbdpanel_event *event)
{
    struct keypad *keypad = context;
    struct kbdpanel_display display = {0};

    if (event->type != KBDPANEL_EVENT_KEY_DOWN)
        return;
    kbdpanel_display_set_amount(&display, ++keypad->shown % 1000);
    kbdpanel_show(panel, &display);
    keystrokes++;
}

static void *type(void *context)
{
    struct bytes press = hex("02 0006 00 A3 0000 0104 03 A3  02 0006 00 A3 0000 0004 03 A2");

    for (int i = 0; i < KEYSTROKES; i++) {
        assert_int_equal(write(keypads[i % in_use].master, press.at, press.size), press.size);
        answer_request(keypads[i % in_use].master);
        usleep(50); /* so that the reply and the next key are two wake-ups at every size */
    }
    return context;
}

static double cpu_us_per_keystroke(int count)
{
    int loop = epoll_create1(0);
    struct kbdpanel_watch watch;
    struct epoll_event ready;
    pthread_t typist;

    for (struct keypad *keypad = keypads; keypad < keypads + count; keypad++) {
        kbdpanel_get_watch(keypad->panel, &watch);
        for (int i = 0; i < watch.count; i++)
            assert_ok(epoll_ctl(loop, EPOLL_CTL_ADD, (int)watch.handles[i],
                                &(struct epoll_event){EPOLLIN, {keypad->panel}}));
    }
    in_use = count;
    keystrokes = 0;
    assert_ok(pthread_create(&typist, NULL, type, NULL));
    double start = thread_cpu_us();
    while (epoll_wait(loop, &ready, 1, keystrokes < KEYSTROKES ? -1 : 20) > 0) {
        kbdpanel_poll(ready.data.ptr, 0);
        kbdpanel_get_watch(ready.data.ptr, &watch);
    }
    double cpu_us = thread_cpu_us() - start;
    pthread_join(typist, NULL);
    close(loop);
    return cpu_us / KEYSTROKES;
}

void bench_scale(void)
{
    static const int sizes[SIZES] = {1, 25, MOST};
    double costs[SIZES][ROUNDS];
    double medians[SIZES];
    struct rlimit limit;
    char name[64];

    assert_ok(getrlimit(RLIMIT_NOFILE, &limit));
    assert_ok(setrlimit(RLIMIT_NOFILE, &(struct rlimit){2048, limit.rlim_max}));
    for (struct keypad *keypad = keypads; keypad < keypads + MOST; keypad++) {
        keypad->master = open_raw_pty(name, sizeof(name), &keypad->slave);
        assert_ok(kbdpanel_open(&keypad->panel, name, "refresh=0"));
        kbdpanel_on_event(keypad->panel, on_event, keypad);
    }
    for (int round = 0; round < ROUNDS; round++)
        for (int size = 0; size < SIZES; size++)
            costs[size][round] = cpu_us_per_keystroke(sizes[size]);
    for (int size = 0; size < SIZES; size++)
        medians[size] = percentile(costs[size], ROUNDS, 50);

    double sorted[] = {medians[0], medians[1], medians[2]};
    double spread = percentile(sorted, SIZES, 100) / percentile(sorted, SIZES, 1);
    row("1, 25 and 250 keypads on one thread", "within 1.5×", spread <= 1.5,
        "%.2f×: %.1f, %.1f and %.1f µs a keystroke; descriptors up to %d", spread, medians[0],
        medians[1], medians[2], keypads[MOST - 1].master);
    for (struct keypad *keypad = keypads; keypad < keypads + MOST; keypad++)
        kbdpanel_close(keypad->panel);
}
