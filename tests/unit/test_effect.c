#include "support/rig.h"

static void assert_glass_after(uint32_t milliseconds, const char *text)
{
    rig_run(milliseconds);
    assert_string_equal(rig_glass(), text);
}

TEST(blinking_hides_the_masked_cells_and_icons_by_turns)
{
    struct kbdpanel_display display = {0};
    struct kbdpanel_display mask = picture("88");

    rig_start(NULL, NULL);
    assert_ok(kbdpanel_display_set_amount(&display, 1250));
    assert_ok(kbdpanel_display_set_icon(&mask, KBDPANEL_ICON_YUAN, true));
    assert_ok(kbdpanel_show(rig.panel, &display));
    assert_ok(kbdpanel_blink(rig.panel, &mask, 300));
    assert_glass_after(299, "12.50");
    assert_glass_after(2, "12.");
    assert_false(rig_view().yuan);
    assert_glass_after(300, "12.50");
    assert_true(rig_view().yuan);
    rig_show("345");
    assert_glass_after(300, "3");
    assert_ok(kbdpanel_blink(rig.panel, NULL, 0));
    assert_glass_after(1, "345");
    assert_glass_after(600, "345");
}

TEST(long_text_scrolls_round_until_the_next_picture)
{
    struct kbdpanel_display display = {0};

    rig_start(NULL, NULL);
    assert_ok(kbdpanel_display_set_signal(&display, 2));
    assert_ok(kbdpanel_display_set_amount(&display, 1));
    assert_ok(kbdpanel_show(rig.panel, &display));
    assert_ok(kbdpanel_scroll(rig.panel, "0123456789.AbC", 100));
    assert_glass_after(1, "0123456789");
    assert_glass_after(100, "123456789.A");
    assert_int_equal(rig_view().signal, 2);
    assert_false(rig_view().yuan);
    assert_glass_after(900, "AbC   0123");
    assert_glass_after(600, "0123456789");
    rig_show("5");
    assert_glass_after(500, "5");
    assert_ok(kbdpanel_scroll(rig.panel, "HELLo", 100));
    assert_glass_after(500, "HELLo");
}

TEST(a_picture_during_scrolling_waits_for_one_frame_at_most)
{
    for (uint32_t phase = 0; phase < 130; phase++) {
        rig_start("baud=9600", NULL);
        assert_ok(kbdpanel_scroll(rig.panel, "PLEASE PAY 128.50", 30));
        rig_run(500 + phase);
        unsigned before = rig.sent;
        rig_show("7");
        assert_ok(kbdpanel_flush(rig.panel));
        assert_string_equal(rig_glass(), "7");
        assert_int_equal(rig.sent, before + 1);
    }
}

TEST(a_message_gives_way_to_the_newest_picture_beneath)
{
    struct kbdpanel_display message = picture("PAId");

    rig_start(NULL, NULL);
    rig_show("1");
    assert_ok(kbdpanel_show_message(rig.panel, &message, 1000));
    rig_show("2");
    assert_glass_after(999, "PAId");
    assert_glass_after(2, "2");
    assert_ok(kbdpanel_show_message(rig.panel, &message, 1000));
    assert_glass_after(10, "PAId");
    assert_ok(kbdpanel_show_message(rig.panel, NULL, 0));
    assert_glass_after(1, "2");
}

TEST(a_refused_effect_changes_nothing)
{
    struct kbdpanel_display display = {0};
    char text[KBDPANEL_SCROLL_MAX + 2] = "";

    rig_start(NULL, NULL);
    rig_show("1");
    memset(text, '8', KBDPANEL_SCROLL_MAX + 1);
    assert_int_equal(kbdpanel_scroll(rig.panel, text, 100), KBDPANEL_ERR_NO_FIT);
    assert_int_equal(kbdpanel_scroll(rig.panel, "WELCOME", 100), KBDPANEL_ERR_NO_GLYPH);
    assert_int_equal(kbdpanel_scroll(rig.panel, "1", 0), KBDPANEL_ERR_RANGE);
    assert_int_equal(kbdpanel_blink(rig.panel, &display, 0), KBDPANEL_ERR_RANGE);
    assert_int_equal(kbdpanel_show_message(rig.panel, &display, -1), KBDPANEL_ERR_RANGE);
    const int results[] = {
        kbdpanel_show(rig.panel, NULL),       kbdpanel_show(NULL, &display),
        kbdpanel_scroll(NULL, "1", 1),        kbdpanel_blink(NULL, NULL, 1),
        kbdpanel_show_message(NULL, NULL, 1),
    };
    for (size_t i = 0; i < COUNT(results); i++)
        assert_int_equal(results[i], KBDPANEL_ERR_ARGUMENT);
    assert_glass_after(1000, "1");
    assert_int_equal(rig.sent, 1);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        RIG_TEST(blinking_hides_the_masked_cells_and_icons_by_turns),
        RIG_TEST(long_text_scrolls_round_until_the_next_picture),
        RIG_TEST(a_picture_during_scrolling_waits_for_one_frame_at_most),
        RIG_TEST(a_message_gives_way_to_the_newest_picture_beneath),
        RIG_TEST(a_refused_effect_changes_nothing),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
