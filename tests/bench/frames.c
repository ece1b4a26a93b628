/* Counts of bytes and frames, on the fake clock. They are exact. */
#include "bench.h"
#include "support/rig.h"

static size_t bytes_to_show(const char *text)
{
    uint64_t before = kbdpanel_count(rig.panel, KBDPANEL_COUNT_BYTES_SENT);

    show_text(rig.panel, text);
    return (size_t)(kbdpanel_count(rig.panel, KBDPANEL_COUNT_BYTES_SENT) - before);
}

static void spans(void)
{
    rig_start("baud=9600", NULL);
    size_t full = bytes_to_show("0000000000");
    size_t none = bytes_to_show("0000000000");
    size_t one = bytes_to_show("0000000001");
    size_t ten = bytes_to_show("1111111112");

    row("Request for a changed span of n bytes", "24 + n; nothing if unchanged",
        !none && one == 25 && ten == 34,
        "%zu for n = 1, %zu for n = 10, %zu if unchanged; the vendor's is %zu", one, ten, none,
        full);
}

static void burst(void)
{
    char text[8];

    rig_start("baud=9600", NULL);
    for (int i = 1; i <= 1000; i++) {
        snprintf(text, sizeof(text), "%d", i);
        rig_show(text);
    }
    unsigned waits = rig.waits;
    assert_ok(kbdpanel_flush(rig.panel));
    row("1,000 `show` calls in a burst", "at most 2, the last picture, no wait",
        rig.sent <= 2 && !waits && !strcmp(rig_glass(), text), "%u frames, ending on %s; %u waits",
        rig.sent, rig_glass(), waits);
}

static void show_key(void *sent_before, struct kbdpanel *panel, const struct kbdpanel_event *event)
{
    (void)panel;
    if (event->type != KBDPANEL_EVENT_KEY_DOWN)
        return;
    *(unsigned *)sent_before = rig.sent;
    rig_show("7");
}

static void key_while_scrolling(void)
{
    unsigned most = 0;
    uint32_t slowest = 0;

    for (uint32_t phase = 0; phase < 2000; phase += 7) {
        unsigned sent_before = 0;

        rig_start("baud=9600", NULL);
        kbdpanel_on_event(rig.panel, show_key, &sent_before);
        assert_ok(kbdpanel_scroll(rig.panel, "PLEASE PAY 128.50", 30));
        rig_run(500 + phase);
        uint32_t start = rig_now();
        assert_ok(kbdpanel_sim_press(rig.sim, KBDPANEL_KEY_7));
        while (strcmp(rig_glass(), "7") != 0)
            rig_run(1);
        most = rig.sent - sent_before > most ? rig.sent - sent_before : most;
        slowest = rig_now() - start > slowest ? rig_now() - start : slowest;
    }
    row("A key typed while text scrolls", "behind at most the frame in flight", most == 1,
        "in frame %u after the one in flight; %u ms at worst", most, (unsigned)slowest);
}

void bench_frames(void)
{
    spans();
    burst();
    key_while_scrolling();
    rig_stop(NULL);
}
