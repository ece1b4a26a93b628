/* Key press to display, and Pay to hand-over, in real time, for two tills on paced ptys. */
#include "bench.h"
#include "support/letters.h"

enum {
    KEYS = 300,
    PACE_US = 200000,
    HOLD_US = 80000,
    REPORT_BYTES = 11,
    SALE_BYTES = REPORT_BYTES + 54 + 10 /* Pay, the refresh, and its reply */
};

#define BYTE_MS (10 / 9.6)

struct lane {
    struct peer peer;
    struct kbdpanel_till *till;
    pthread_t thread;
    struct kbdpanel_sim_view view;
    uint64_t pressed_at;
    bool edits; /* that key is not Pay */
    size_t request_size, count, sales;
    double took_ms[KEYS], over_wire[KEYS], sale_ms[KEYS];
};

static void *run_till(void *context)
{
    struct lane *lane = context;
    int64_t fen;
    int news;

    while ((news = kbdpanel_till_next(lane->till, -1, &fen)) != KBDPANEL_TILL_SETTINGS) {
        if (news != KBDPANEL_TILL_PAY)
            continue;
        uint64_t now = microseconds_now();
        peer_lock(&lane->peer);
        lane->sale_ms[lane->sales++] = (double)(now - lane->pressed_at) / 1000;
        peer_unlock(&lane->peer);
        kbdpanel_till_finish(lane->till, KBDPANEL_RECORDED);
    }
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
    if (!lane->edits || !strcmp(before.text, lane->view.text))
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
        lane->edits = key != KBDPANEL_KEY_PAY;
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
        assert_ok(kbdpanel_till_open(&lane->till, lane->peer.port,
                                     lane == lanes ? NULL : "full-refresh=1"));
        assert_ok(kbdpanel_flush(kbdpanel_till_get_panel(lane->till)));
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
        peer_lock(&lane->peer);
        lane->edits = false;
        peer_unlock(&lane->peer);
        peer_press(&lane->peer, KBDPANEL_KEY_SETTINGS);
        pthread_join(lane->thread, NULL);
        kbdpanel_till_close(lane->till);
        peer_stop(&lane->peer);
        assert_int_equal(lane->count + lane->sales, KEYS);
    }

    double ours = percentile(lanes[0].took_ms, lanes[0].count, 50);
    double full = percentile(lanes[1].took_ms, lanes[1].count, 50);
    double over_wire = percentile(lanes[0].over_wire, lanes[0].count, 50);
    row("Key press to display, beside full refreshes", "at least 1.6× faster", full / ours >= 1.6,
        "%.2f× faster: median %.1f ms (p99 %.1f) against %.1f ms (p99 %.1f)", full / ours, ours,
        percentile(lanes[0].took_ms, lanes[0].count, 99), full,
        percentile(lanes[1].took_ms, lanes[1].count, 99));
    row("The same, beside the wire time of its bytes", "at most 1.05×", over_wire <= 1.05,
        "%.3f× (p99 %.2f×)", over_wire, percentile(lanes[0].over_wire, lanes[0].count, 99));

    double sale = percentile(lanes[0].sale_ms, lanes[0].sales, 50);
    row("Pay to hand-over, beside the wire time of the report, the refresh and its reply",
        "at most 1.05×", sale <= 1.05 * SALE_BYTES * BYTE_MS, "%.3f×: median %.1f ms (p99 %.1f)",
        sale / (SALE_BYTES * BYTE_MS), sale, percentile(lanes[0].sale_ms, lanes[0].sales, 99));
}
