/* What a keypad costs while nobody uses it. */
#include <poll.h>

#include "bench.h"
#include "support/heap.h"

int __poll(struct pollfd *fds, nfds_t nfds, int timeout);

static _Thread_local long sleeps;

/* The library sleeps only here. Context switches would count the tty's own locks as well. */
int poll(struct pollfd *fds, nfds_t nfds, int timeout)
{
    sleeps++;
    return __poll(fds, nfds, timeout);
}

static long wakeups_in(struct kbdpanel *panel, int milliseconds)
{
    sleeps = 0;
    assert_int_equal(kbdpanel_poll(panel, milliseconds), 0);
    assert_true(sleeps > 0);
    return sleeps - 1; /* the last is our own timeout */
}

void bench_idle_and_memory(void)
{
    struct kbdpanel *panel;
    struct peer peer;

    peer_start(&peer, false, NULL);
    size_t before = heap.bytes;
    assert_ok(kbdpanel_open(&panel, peer.port, NULL));
    size_t bytes = heap.bytes - before;
    unsigned long calls = heap.calls;
    show_text(panel, "0");
    kbdpanel_poll(panel, 0);

    long wakeups = wakeups_in(panel, 10500);
    long beats = (long)kbdpanel_count(panel, KBDPANEL_COUNT_FRAMES_SENT) - 1;
    assert_ok(kbdpanel_configure(panel, "refresh=0"));
    long without = wakeups_in(panel, 3000);
    calls = heap.calls - calls;
    kbdpanel_close(panel);
    peer_stop(&peer);

    row("Idle", "no wake-up but the heartbeat", wakeups <= 2 * beats && !without,
        "%ld wake-ups for %ld refreshes (to send, and for the reply); %ld with `refresh=0`",
        wakeups, beats, without);
    row("Memory", "at most 8 KiB; no allocation", bytes <= 8192 && !calls,
        "%zu bytes a keypad; %lu allocations while connected", bytes, calls);
}
