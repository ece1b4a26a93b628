#include "support/rig.h"

static void show_now(const char *text)
{
    rig_show(text);
    assert_ok(kbdpanel_flush(rig.panel));
    assert_string_equal(rig_glass(), text);
}

TEST(a_changed_span_costs_24_bytes_and_its_own)
{
    rig_start_online("scan=1", NULL);
    show_now("12");
    show_now("13");
    assert_bytes(rig.last_sent.at, rig.last_sent.size,
                 framed("02 1C 8F10 290140 270101 2A0164 2902CA79 270101"));

    for (size_t n = 1; n <= 10; n++) {
        char text[] = "0000000000";

        show_now(text);
        text[0] = text[n - 1] = '1';
        show_now(text);
        assert_int_equal(rig.last_sent.size, 24 + n);
    }
}

TEST(an_unchanged_picture_costs_nothing)
{
    rig_start("baud=9600", NULL);
    rig_show("12");
    rig_show("13");
    rig_show("12");
    assert_false(kbdpanel_is_flushed(rig.panel));
    assert_ok(kbdpanel_flush(rig.panel));
    show_now("12");
    assert_true(kbdpanel_is_flushed(rig.panel));
    assert_int_equal(rig.sent, 1);
}

TEST(a_burst_of_pictures_is_two_frames_and_no_wait)
{
    static const char *const speeds[] = {"baud=9600", "baud=0"};
    char text[8];

    for (size_t speed = 0; speed < COUNT(speeds); speed++) {
        rig_start(speeds[speed], NULL);
        for (int i = 1; i <= 1000; i++) {
            snprintf(text, sizeof(text), "%d", i);
            rig_show(text);
        }
        assert_int_equal(rig.waits, 0);
        assert_ok(kbdpanel_flush(rig.panel));
        assert_string_equal(rig_glass(), "1000");
        assert_int_equal(rig.sent, 2);
    }
}

TEST(pictures_move_on_in_a_program_that_never_polls)
{
    rig_start(NULL, NULL);
    rig_show("1");
    kbdpanel_sim_advance(rig.sim, 100000);
    rig_show("2");
    assert_string_equal(rig_glass(), "2");
}

TEST(flush_does_not_vouch_for_a_picture_whose_refresh_is_overdue)
{
    rig_start("baud=9600", NULL);
    show_now("1");
    kbdpanel_sim_restart(rig.sim);
    kbdpanel_sim_advance(rig.sim, 60000000);
    show_now("1");
}

TEST(opening_heartbeats_and_closing_leave_the_glass_alone)
{
    rig_start(NULL, NULL);
    struct kbdpanel_sim_view before = rig_view();
    assert_ok(kbdpanel_flush(rig.panel));
    assert_ok(kbdpanel_blink(rig.panel, NULL, 0));
    rig_run(1999);
    assert_int_equal(rig.sent, 0);
    assert_false(kbdpanel_is_online(rig.panel));
    rig_run(2100);
    assert_true(kbdpanel_is_online(rig.panel));
    kbdpanel_close(rig.panel);
    rig.panel = NULL;
    assert_int_equal(rig.sent, 2);
    assert_int_equal(rig.last_sent.at[4], KBDPANEL_CMD_ECHO);
    assert_memory_equal(rig_view().ram, before.ram, sizeof(before.ram));
    assert_false(rig_view().on);
}

TEST(an_idle_panel_wakes_only_for_its_refresh)
{
    rig_start(NULL, NULL);
    show_now("1");
    rig_run(0);
    rig.waits = 0;
    rig_run(20001);
    assert_int_equal(rig.full_refreshes, 11);
    assert_int_equal(rig.waits, 2 * 10 + 1); /* to send, and for the reply */
}

TEST(a_restart_heals_within_the_period_whatever_else_flows)
{
    static const uint32_t paces_ms[] = {1, 30, 200, 700, 5000};
    char text[8];

    for (size_t pace = 0; pace < COUNT(paces_ms); pace++) {
        rig_start("baud=9600", NULL);
        show_now("0");
        kbdpanel_sim_restart(rig.sim);
        assert_false(rig_view().on);
        for (uint32_t i = 0; i < 10000 / paces_ms[pace]; i++) {
            snprintf(text, sizeof(text), "%u", (unsigned)i % 1000);
            rig_show(text);
            rig_run(paces_ms[pace]);
        }
        assert_ok(kbdpanel_flush(rig.panel));
        assert_string_equal(rig_glass(), text);
        assert_true(rig.full_refreshes >= 5);
        assert_in_range(rig.longest_without_full, 1500, 2000);
    }
}

TEST(no_keystroke_waits_behind_a_refresh_at_five_a_second)
{
    char text[8];

    rig_start("baud=9600", NULL);
    show_now("0");
    for (int i = 1; i < 100; i++) {
        rig_run(200);
        assert_true(kbdpanel_timeout(rig.panel) > 100);
        snprintf(text, sizeof(text), "%d", i);
        unsigned before = rig.sent;
        rig_show(text);
        assert_int_equal(rig.sent, before + 1);
        assert_true(rig.last_sent.size < 30);
    }
    assert_true(rig.full_refreshes >= 10);
}

TEST(the_next_update_is_full_after_anything_unconfirmed)
{
    static const char *const faults[][2] = {{"lose=1", "lose=0"}, {"status=1", "status=0"}};

    for (size_t i = 0; i < COUNT(faults); i++) {
        rig_start(NULL, NULL);
        show_now("1");
        rig_sim(faults[i][0]);
        rig_show("2");
        rig_sim(faults[i][1]);
        show_now("3");
        assert_int_equal(rig.sent, 3);
        assert_int_equal(rig.last_sent.size, 54);
    }
    assert_ok(kbdpanel_run_script(rig.panel, hex("290180 270101").at, 6, 0, NULL));
    assert_false(rig_view().on);
    show_now("3");
}

TEST(settings_make_every_update_full_or_change_the_period)
{
    rig_start(NULL, "full-refresh=1&refresh=0");
    show_now("1");
    show_now("2");
    rig_run(60000);
    assert_int_equal(rig.full_refreshes, 2);
    assert_ok(kbdpanel_configure(rig.panel, "refresh=500"));
    rig_run(1001);
    assert_int_equal(rig.full_refreshes, 5);
}

TEST(a_refused_picture_is_reported_once_and_tried_on_without_haste)
{
    rig_start_online("status=1", NULL);
    rig_run(5000); /* a refused heartbeat is still a sign of life */
    assert_log(rig.log, "");
    rig_show("1");
    assert_int_equal(kbdpanel_flush(rig.panel), KBDPANEL_ERR_STATUS);
    rig.sent = 0;
    rig_run(10000);
    assert_log(rig.log, "show-failed");
    assert_in_range(rig.sent, 10, 15);
    rig_sim("status=0");
    rig_run(1001);
    assert_string_equal(rig_glass(), "1");
}

TEST(requests_and_pictures_take_turns)
{
    rig_start("baud=9600", NULL);
    assert_ok(kbdpanel_scroll(rig.panel, "0123456789 0123456789", 1));
    assert_ok(kbdpanel_echo(rig.panel, NULL, 0));
    assert_int_equal(rig.sent, 3);
    assert_ok(kbdpanel_flush(rig.panel));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        RIG_TEST(a_changed_span_costs_24_bytes_and_its_own),
        RIG_TEST(an_unchanged_picture_costs_nothing),
        RIG_TEST(a_burst_of_pictures_is_two_frames_and_no_wait),
        RIG_TEST(pictures_move_on_in_a_program_that_never_polls),
        RIG_TEST(flush_does_not_vouch_for_a_picture_whose_refresh_is_overdue),
        RIG_TEST(opening_heartbeats_and_closing_leave_the_glass_alone),
        RIG_TEST(an_idle_panel_wakes_only_for_its_refresh),
        RIG_TEST(a_restart_heals_within_the_period_whatever_else_flows),
        RIG_TEST(no_keystroke_waits_behind_a_refresh_at_five_a_second),
        RIG_TEST(the_next_update_is_full_after_anything_unconfirmed),
        RIG_TEST(settings_make_every_update_full_or_change_the_period),
        RIG_TEST(a_refused_picture_is_reported_once_and_tried_on_without_haste),
        RIG_TEST(requests_and_pictures_take_turns),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
