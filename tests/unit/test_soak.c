/*
 * Keystrokes and updates on a fake clock, with every fault on: `test_soak [KEYSTROKES [SEED]]`.
 * The simulator's trace is the truth that the panel's events and trace are held against.
 */
#include "support/faults.h"

enum {
    HEAL_MS = 3000,
    RING = 1024,
    NO_REUSE = 12
};

static unsigned long keystrokes = 20000;
static uint32_t seed = 1;

static struct kbdpanel_sim *sim;
static struct kbdpanel *panel;
static struct kbdpanel_transport cable;

static struct frames from_host, from_keypad;
static struct {
    unsigned long requests, replies, reports;
} slips;

static struct press {
    int key;
    bool doubled;   /* the same key comes next, so either may be the one that is missing */
    bool traceless; /* its down never reached the cable, nor did the up before or after */
} presses[RING];
static unsigned long pressed, settled, delivered, missing, traceless, invented, unreported,
    offlines;
static bool warned;

static struct {
    char wanted[KBDPANEL_AMOUNT_TEXT_SIZE];
    uint32_t faults, fault_at, right_at, looked_at, slowest, longest;
} glass;

static void trace(void *own, int type, const uint8_t *bytes, size_t size)
{
    struct frames *frames = own;

    if (type == KBDPANEL_TRACE_SENT) {
        note_sent(frames, bytes, size);
    } else if (type == KBDPANEL_TRACE_RECEIVED && size > 1) {
        if (frames == &from_keypad)
            slips.requests += !was_sent(&from_host, bytes, size);
        else
            *(size == 11 ? &slips.reports : &slips.replies) += !was_sent(&from_keypad, bytes, size);
    }
}

static void settle_up_to(unsigned long end)
{
    for (; settled < end; settled++) {
        missing++;
        traceless += presses[settled % RING].traceless;
        unreported +=
            !warned && !presses[settled % RING].traceless &&
            !(presses[(settled - 1) % RING].doubled && presses[(settled - 1) % RING].traceless);
    }
}

static void on_event(void *context, struct kbdpanel *source, const struct kbdpanel_event *event)
{
    unsigned long match = settled;

    (void)source;
    (void)context;
    warned |= event->type == KBDPANEL_EVENT_INPUT_LOST;
    offlines += event->type == KBDPANEL_EVENT_OFFLINE;
    if (event->type != KBDPANEL_EVENT_KEY_DOWN)
        return;
    while (match < pressed && presses[match % RING].key != event->key)
        match++;
    if (match == pressed) {
        invented++;
        return;
    }
    settle_up_to(match);
    settled++;
    delivered++;
    warned = warned && presses[match % RING].doubled;
}

static void look(void)
{
    struct kbdpanel_sim_view view;
    uint32_t now = cable.now(sim);

    if (now - glass.looked_at < 10)
        return;
    glass.looked_at = now;
    kbdpanel_sim_look(sim, &view);
    if (view.faults != glass.faults)
        glass.fault_at = now;
    glass.faults = view.faults;

    uint32_t since = glass.fault_at > glass.right_at ? glass.fault_at : glass.right_at;
    if (now - since > glass.slowest)
        glass.slowest = now - since;
    if (now - glass.right_at > glass.longest)
        glass.longest = now - glass.right_at;
    if (!strcmp(view.text, glass.wanted) && view.yuan && !view.bars && !view.g && !view.w &&
        view.level == 7)
        glass.right_at = now;
}

static void wait_and_look(void *context, int timeout_ms)
{
    cable.wait(context, timeout_ms < 10 ? timeout_ms : 10);
    look();
}

static void run(uint32_t milliseconds)
{
    uint32_t end = cable.now(sim) + milliseconds;

    while (cable.now(sim) < end)
        assert_true(kbdpanel_poll(panel, (int)(end - cable.now(sim))) >= 0);
}

/* A key returns only at once or after a while, so that events can be matched with presses. */
static int choose_key(void)
{
    if (presses[(pressed - 1) % RING].doubled)
        return presses[(pressed - 1) % RING].key;
    for (;;) {
        int key = (int)next_random(&seed, KBDPANEL_KEY_COUNT);
        size_t back = 1;

        while (back <= NO_REUSE && presses[(pressed - back) % RING].key != key)
            back++;
        if (back > NO_REUSE)
            return key;
    }
}

static void keystroke(void)
{
    static bool up_vanished[KBDPANEL_KEY_COUNT];
    struct kbdpanel_display display = {0};
    struct press *press = &presses[pressed % RING];
    int64_t fen = next_random(&seed, 1U << (4 + next_random(&seed, 20)));

    press->key = choose_key();
    press->doubled = !presses[(pressed - 1) % RING].doubled && !next_random(&seed, 5);
    pressed++;
    bool down_vanished = !set_key(sim, press->key, true);
    press->traceless = down_vanished && up_vanished[press->key];
    assert_ok(kbdpanel_display_set_amount(&display, fen));
    assert_ok(kbdpanel_show(panel, &display));
    snprintf(glass.wanted, sizeof(glass.wanted), "%d.%02d", (int)(fen / 100), (int)(fen % 100));
    run(40 + next_random(&seed, 60));
    up_vanished[press->key] = !set_key(sim, press->key, false);
    press->traceless |= down_vanished && up_vanished[press->key];
    run(next_random(&seed, 50) ? 60 + next_random(&seed, 140) : 4000);
}

TEST(the_glass_heals_and_no_key_is_invented_or_quietly_lost)
{
    static uint8_t storage[KBDPANEL_STORAGE_SIZE];
    char settings[256];

    snprintf(settings, sizeof(settings), FAULTS "&seed=%u", (unsigned)seed);
    assert_ok(kbdpanel_sim_new(&sim, settings));
    kbdpanel_sim_get_transport(sim, &cable);
    struct kbdpanel_transport transport = cable;
    transport.wait = wait_and_look;
    assert_ok(kbdpanel_init(&panel, storage, sizeof(storage), &transport, NULL));
    kbdpanel_on_event(panel, on_event, NULL);
    kbdpanel_on_trace(panel, trace, &from_host);
    kbdpanel_sim_on_trace(sim, trace, &from_keypad);

    while (pressed < keystrokes)
        keystroke();
    run(HEAL_MS);
    settle_up_to(pressed);
    kbdpanel_close(panel);
    kbdpanel_sim_free(sim);

    printf("%lu keystrokes and updates, %zu frames, %u faults, %lu times offline\n", pressed,
           from_host.count + from_keypad.count, (unsigned)glass.faults, offlines);
    printf("presses: %lu delivered, %lu missing, of which %lu unreported and %lu without a trace; "
           "%lu invented\n",
           delivered, missing, unreported, traceless, invented);
    printf("glass: right at most %u ms after a fault; wrong for at most %u ms through several\n",
           (unsigned)glass.slowest, (unsigned)glass.longest);
    printf("corrupt frames past the LRC: %lu requests, %lu replies, %lu key reports\n",
           slips.requests, slips.replies, slips.reports);
    assert_true(missing > 0 && glass.faults > pressed / 20);
    assert_in_range(glass.slowest, 1000, HEAL_MS);
    /* Only a report that the LRC let through excuses either. */
    assert_true(invented <= slips.reports && unreported <= slips.reports);
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_glass_heals_and_no_key_is_invented_or_quietly_lost)};

    if (argc > 1)
        keystrokes = strtoul(argv[1], NULL, 10);
    if (argc > 2)
        seed = (uint32_t)strtoul(argv[2], NULL, 10);
    return cmocka_run_group_tests(tests, NULL, NULL);
}
