#include "input/events.h"
#include "support/log.h"

static struct kbdp_events_settings settings;
static struct kbdp_events events;
static struct log told;

static void start(uint32_t long_press, uint32_t repeat)
{
    settings = (struct kbdp_events_settings){0x01, long_press, repeat};
    memset(&events, 0, sizeof(events));
    kbdp_events_init(&events, &settings);
}

/* "+5" and "-5" are reports, "=" makes the next a copy, and "~" makes all so far stale. */
static void add(const char *script)
{
    for (const char *at = script; *at; at++) {
        if (*at == '~')
            kbdp_events_make_stale(&events);
        else if (*at == '+' || *at == '-')
            kbdp_events_add_key(&events,
                                (struct kbdp_report){0, *at == '+', (uint8_t)(at[1] - '0')},
                                at > script && at[-1] == '=', false);
    }
}

static void drain(uint64_t now)
{
    struct kbdpanel_event event;

    while (kbdp_events_next(&events, now, false, &event)) {
        event.key = event.code;
        log_event(&told, NULL, &event);
    }
}

TEST(what_is_told_stays_consistent_whatever_was_lost)
{
    static const char *const cases[][2] = {
        {"+1 +2 -1 -2", "+1 +2 -1 -2"},        {"-1", "lost -1"},
        {"+1 +1 -1", "+1 lost -1 +1 -1"},      {"+1 =+1", "+1 lost"},
        {"+1 -1 +2 -2 ~ +3 -3", "lost +3 -3"},
    };

    for (size_t i = 0; i < COUNT(cases); i++) {
        start(0, 0);
        add(cases[i][0]);
        assert_int_equal(kbdp_events_deadline(&events), 0);
        drain(0);
        assert_log(told, cases[i][1]);
        assert_true(kbdp_events_deadline(&events) == KBDP_NEVER);
    }
}

TEST(a_stale_release_is_no_loss_and_a_stale_press_releases_the_rest)
{
    start(0, 0);
    add("+1 +2");
    drain(0);
    add("-1 +3 ~");
    drain(0);
    assert_log(told, "+1 +2 -1 lost -2");
}

TEST(a_full_queue_says_so_and_keeps_the_presence)
{
    start(0, 0);
    for (int i = 0; i < KBDP_QUEUE_SIZE; i++)
        add("+1 -1");
    kbdp_events_add(&events, KBDPANEL_EVENT_OFFLINE, KBDPANEL_ERR_TIMEOUT);
    drain(0);
    assert_string_equal(strstr(told.text, "+1 lost"), "+1 lost -1 offline");
    told.text[0] = '\0';
}

TEST(a_held_key_gives_a_long_press_and_then_repeats)
{
    start(300, 100);
    add("+1");
    for (uint64_t now = 0; now <= 500; now = kbdp_events_deadline(&events))
        drain(now);
    assert_log(told, "+1 long:1 repeat:1 repeat:1");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(what_is_told_stays_consistent_whatever_was_lost),
        cmocka_unit_test(a_stale_release_is_no_loss_and_a_stale_press_releases_the_rest),
        cmocka_unit_test(a_full_queue_says_so_and_keeps_the_presence),
        cmocka_unit_test(a_held_key_gives_a_long_press_and_then_repeats),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
