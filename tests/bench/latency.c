/* Key press to glass, in real time, for two tills side by side on paced ptys. */
#include "bench.h"
#include "support/typing.h"

enum {
    KEYS = 300,
    PACE_US = 200000,
    HOLD_US = 80000,
    REPORT_BYTES = 11
};

#define BYTE_MS (10 / 9.6)

struct lane {
    struct peer peer;
    struct kbdpanel *panel;
    struct kbdpanel_entry entry;
    pthread_t thread;
    struct kbdpanel_sim_view view;
    uint64_t pressed_at;
    size_t request_size, count;
    double took_ms[KEYS], over_wire[KEYS];
};

static void on_event(void *context, struct kbdpanel *panel, const struct kbdpanel_event *event)
{
    struct lane *lane = context;
    struct kbdpanel_display display = {0};
    int64_t fen;

    if (kbdpanel_entry_feed(&lane->entry, event, &fen) == KBDPANEL_ACTION_SETTINGS) {
        kbdpanel_close(panel);
        return;
    }
    kbdpanel_entry_draw(&lane->entry, &display);
    kbdpanel_show(panel, &display);
}

static void *run_till(void *context)
{
    struct lane *lane = context;

    while (kbdpanel_poll(lane->panel, -1) >= 0)
        ;
    return NULL;
}

/* The keypad sends its reply just after running the script. */
static void watch_glass(void *context, int type, const uint8_t *bytes, size_t size)
{
    struct lane *lane = context;
    struct kbdpanel_sim_view before = lane->view;

    (void)bytes;
    if (type == KBDPANEL_TRACE_RECEIVED)
        lane->request_size = size;
    kbdpanel_sim_look(lane->peer.sim, &lane->view);
    if (!lane->pressed_at || !strcmp(before.text, lane->view.text))
        return;
    double took_ms = (double)(microseconds_now() - lane->pressed_at) / 1000;
    lane->took_ms[lane->count] = took_ms;
    lane->over_wire[lane->count++] =
        took_ms / ((double)(REPORT_BYTES + lane->request_size) * BYTE_MS);
}

static void set_key(struct lane *lanes, int key, bool down)
{
    for (struct lane *lane = lanes; lane < lanes + 2; lane++) {
        assert_ok(kbdpanel_sim_set_key(peer_lock(&lane->peer), key, down));
        if (down)
            lane->pressed_at = lane->peer.time;
        peer_unlock(&lane->peer);
    }
}

/* Prices of one to three digits, with none, one or two decimals; each is paid. */
static void write_sales(char *letters)
{
    uint32_t seed = 9600;

    for (char *end = letters; end < letters + KEYS;) {
        end += sprintf(end, "%u",
                       1 + next_random(&seed, (uint32_t[]){9, 99, 999}[next_random(&seed, 3)]));
        int decimals = (int)next_random(&seed, 3);
        end += sprintf(end, "%.*sP", decimals ? decimals + 1 : 0,
                       (const char *[]){".50", ".85"}[seed % 2]);
    }
}

void bench_latency(void)
{
    static struct lane lanes[2];
    char letters[KEYS + 16];

    write_sales(letters);
    for (struct lane *lane = lanes; lane < lanes + 2; lane++) {
        peer_start(&lane->peer, false, "baud=9600");
        kbdpanel_sim_on_trace(peer_lock(&lane->peer), watch_glass, lane);
        peer_unlock(&lane->peer);
        assert_ok(
            kbdpanel_open(&lane->panel, lane->peer.port, lane == lanes ? NULL : "full-refresh=1"));
        kbdpanel_on_event(lane->panel, on_event, lane);
        show_text(lane->panel, "0");
        assert_ok(pthread_create(&lane->thread, NULL, run_till, lane));
    }
    for (size_t i = 0; i < KEYS; i++) {
        usleep(PACE_US - HOLD_US);
        set_key(lanes, key_of_letter(letters[i]), true);
        usleep(HOLD_US);
        set_key(lanes, key_of_letter(letters[i]), false);
    }
    usleep(PACE_US);
    for (struct lane *lane = lanes; lane < lanes + 2; lane++) {
        peer_press(&lane->peer, KBDPANEL_KEY_SETTINGS);
        pthread_join(lane->thread, NULL);
        peer_stop(&lane->peer);
        assert_int_equal(lane->count, KEYS);
    }

    double ours = percentile(lanes[0].took_ms, KEYS, 50);
    double full = percentile(lanes[1].took_ms, KEYS, 50);
    double over_wire = percentile(lanes[0].over_wire, KEYS, 50);
    row("Key press to glass, beside full refreshes", "at least 1.6× faster", full / ours >= 1.6,
        "%.2f× faster: median %.1f ms (p99 %.1f) against %.1f ms (p99 %.1f)", full / ours, ours,
        percentile(lanes[0].took_ms, KEYS, 99), full, percentile(lanes[1].took_ms, KEYS, 99));
    row("The same, beside the wire time of its bytes", "at most 1.05×", over_wire <= 1.05,
        "%.3f× (p99 %.2f×)", over_wire, percentile(lanes[0].over_wire, KEYS, 99));
}
