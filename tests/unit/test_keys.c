#include "support/rig.h"

#define DOWN_5 "00 A3 0000 0104"
#define UP_5 "00 A3 0000 0004"

static void report(const char *body)
{
    rig_inject(framed(body));
    rig_run(0);
}

TEST(all_22_keys_have_the_vendors_codes_and_our_names)
{
    static const char *const names[] = {
        "0",      "1",     "2",        "3",      "4",      "5",     "6",      "7",
        "8",      "9",     "dot",      "plus",   "minus",  "times", "divide", "backspace",
        "cancel", "enter", "settings", "replay", "refund", "pay"};
    struct bytes codes = hex("0F 08 07 06 05 04 03 02 01 10 0E 17 16 15 14 13 09 0D 0C 0A 18 0B");
    char expected[32];

    rig_start_online(NULL, NULL);
    for (int key = 0; key < KBDPANEL_KEY_COUNT; key++) {
        assert_ok(kbdpanel_sim_press(rig.sim, key));
        rig_run(100);
        snprintf(expected, sizeof(expected), "+%s -%s", names[key], names[key]);
        assert_log(rig.log, expected);
        assert_int_equal(rig.log.last.code, codes.at[key]);
        assert_int_equal(kbdpanel_key_from_name(names[key]), key);
    }
    assert_int_equal(kbdpanel_key_from_name("payment"), KBDPANEL_KEY_UNKNOWN);
    assert_int_equal(kbdpanel_key_from_name(NULL), KBDPANEL_KEY_UNKNOWN);
    assert_string_equal(kbdpanel_key_name(KBDPANEL_KEY_COUNT), "unknown");
}

TEST(an_unlisted_key_comes_with_its_raw_bytes)
{
    rig_start_online(NULL, NULL);
    report("00 A3 0000 01F1");
    report("00 A3 0000 7FF1");
    assert_log(rig.log, "+unknown -unknown");
    assert_int_equal(rig.log.last.code, 0xF1);
    assert_int_equal(rig.log.last.state, 0x7F);
}

TEST(each_firmware_variant_gives_the_same_keys)
{
    static const char *const cases[][2] = {
        {"key-cmd=16", NULL}, {"key-down=00", "key-down=00"}, {"ack=0", NULL}, {"split=1", NULL}};

    for (size_t i = 0; i < COUNT(cases); i++) {
        rig_start_online(cases[i][0], cases[i][1]);
        for (int press = 0; press < 300; press++) { /* under every sequence number */
            assert_ok(kbdpanel_sim_press(rig.sim, KBDPANEL_KEY_6));
            rig_run(500);
            assert_log(rig.log, "+6 -6");
        }
    }
}

TEST(a_key_between_request_and_reply_is_delivered_once_and_only_by_poll)
{
    rig_start_online(NULL, NULL);
    rig.answer = framed("01 A3 0000 0104");
    assert_ok(kbdpanel_echo(rig.panel, NULL, 0));
    assert_log(rig.log, "");
    rig_run(100);
    assert_log(rig.log, "+5");
}

static void answer_key(void *context, struct kbdpanel *panel, const struct kbdpanel_event *event)
{
    char version[KBDPANEL_FIRMWARE_TEXT_SIZE];

    log_event(context, panel, event);
    if (event->type != KBDPANEL_EVENT_KEY_DOWN)
        return;
    rig_show(kbdpanel_key_name(event->key));
    assert_ok(kbdpanel_firmware_version(panel, version, sizeof(version)));
    assert_string_equal(version, "KBD_V1.02");
    if (event->key == KBDPANEL_KEY_9)
        kbdpanel_close(panel);
}

TEST(a_callback_may_show_ask_and_close)
{
    rig_start_online("baud=9600", NULL);
    kbdpanel_on_event(rig.panel, answer_key, &rig.log);
    assert_ok(kbdpanel_sim_press(rig.sim, KBDPANEL_KEY_1));
    assert_ok(kbdpanel_sim_press(rig.sim, KBDPANEL_KEY_2));
    rig_run(500);
    assert_log(rig.log, "+1 -1 +2 -2");
    assert_string_equal(rig_glass(), "2");

    assert_ok(kbdpanel_sim_press(rig.sim, KBDPANEL_KEY_9));
    assert_int_equal(kbdpanel_poll(rig.panel, -1), KBDPANEL_ERR_CLOSED);
    rig.panel = NULL;
    assert_log(rig.log, "+9");
    assert_int_equal(rig.closes, 1);
}

TEST(a_missing_report_is_announced_in_its_place)
{
    rig_start_online(NULL, NULL);
    report(UP_5);
    assert_log(rig.log, "lost -5");
    report(DOWN_5);
    report("02 A3 0000 0104"); /* its up went missing */
    assert_log(rig.log, "+5 lost -5 +5");
}

TEST(an_up_long_after_damage_may_end_a_press_that_was_never_seen)
{
    rig_start_online(NULL, NULL);
    report(DOWN_5);
    rig_inject(hex("02 0006 00 A3 0000 0004 03 FF"));
    rig_run(1500);
    assert_log(rig.log, "+5 lost");
    report(UP_5);
    assert_log(rig.log, "lost -5");
}

TEST(keys_may_overlap)
{
    rig_start_online(NULL, NULL);
    for (int i = 0; i < 6; i++)
        assert_ok(kbdpanel_sim_set_key(rig.sim, "\1\2\3\2\3\1"[i], i < 3));
    rig_run(0);
    assert_log(rig.log, "+1 +2 +3 -2 -3 -1");
}

TEST(a_repeated_report_is_no_second_key)
{
    rig_start_online("repeat=1", NULL);
    assert_ok(kbdpanel_sim_press(rig.sim, KBDPANEL_KEY_0));
    rig_run(100);
    assert_log(rig.log, "+0 lost lost -0 lost");
}

TEST(a_full_queue_keeps_256_events_and_says_so)
{
    rig_start_online(NULL, NULL);
    for (int i = 0; i < 200; i++) {
        assert_ok(kbdpanel_sim_press(rig.sim, i % 10));
        assert_ok(kbdpanel_echo(rig.panel, NULL, 0));
    }
    rig_sim("unplugged=1");
    assert_int_equal(kbdpanel_echo(rig.panel, NULL, 0), KBDPANEL_ERR_DISCONNECTED);
    rig_run(0);

    const char *at = rig.log.text;
    for (int i = 0; i < 319; i++, at += 3)
        assert_memory_equal(at, ((char[]){i % 2 ? '-' : '+', (char)('0' + i / 2 % 10)}), 2);
    assert_string_equal(at, "lost -9 offline");
}

TEST(long_press_and_repeat_are_off_until_asked_for)
{
    static const char *const cases[][2] = {
        {NULL, "+5 -5"},
        {"long-press=800", "+5 long:5 -5"},
        {"long-press=800&repeat=150", "+5 long:5 repeat:5 -5"},
        {"repeat=200", "+5 repeat:5 repeat:5 repeat:5 -5"},
    };

    for (size_t i = 0; i < COUNT(cases); i++) {
        rig_start_online(NULL, cases[i][0]);
        report(DOWN_5);
        rig_run(1000);
        report(UP_5);
        rig_run(1000);
        assert_log(rig.log, cases[i][1]);
    }
}

TEST(a_key_stops_repeating_when_its_release_may_be_lost)
{
    rig_start_online(NULL, "repeat=100");
    report(DOWN_5);
    rig_inject(hex("02 0006 00 A3 0000 0004 03 FF"));
    rig_run(1500);
    assert_log(rig.log, "+5 lost");
}

TEST(a_key_whose_release_vanishes_does_not_repeat_for_ever)
{
    rig_start_online(NULL, "repeat=100");
    report(DOWN_5);
    rig_run(60000);
    assert_int_equal(strlen(rig.log.text), strlen("+5") + 100 * strlen(" repeat:5"));
}

TEST(wake_ends_one_poll)
{
    rig_start(NULL, "refresh=0");
    assert_int_equal(kbdpanel_timeout(rig.panel), -1);
    uint32_t start = rig_now();
    kbdpanel_wake(rig.panel);
    assert_int_equal(kbdpanel_timeout(rig.panel), 0);
    assert_int_equal(kbdpanel_poll(rig.panel, -1), 0);
    assert_int_equal(kbdpanel_poll(rig.panel, 70), 0);
    assert_int_equal(rig_now() - start, 70);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        RIG_TEST(all_22_keys_have_the_vendors_codes_and_our_names),
        RIG_TEST(an_unlisted_key_comes_with_its_raw_bytes),
        RIG_TEST(each_firmware_variant_gives_the_same_keys),
        RIG_TEST(a_key_between_request_and_reply_is_delivered_once_and_only_by_poll),
        RIG_TEST(a_callback_may_show_ask_and_close),
        RIG_TEST(a_missing_report_is_announced_in_its_place),
        RIG_TEST(an_up_long_after_damage_may_end_a_press_that_was_never_seen),
        RIG_TEST(keys_may_overlap),
        RIG_TEST(a_repeated_report_is_no_second_key),
        RIG_TEST(a_full_queue_keeps_256_events_and_says_so),
        RIG_TEST(long_press_and_repeat_are_off_until_asked_for),
        RIG_TEST(a_key_stops_repeating_when_its_release_may_be_lost),
        RIG_TEST(a_key_whose_release_vanishes_does_not_repeat_for_ever),
        RIG_TEST(wake_ends_one_poll),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
