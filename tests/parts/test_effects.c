#include "display/effects.h"
#include "support/check.h"

static void assert_draws(const struct kbdp_effects *effects, int keypad, uint64_t now,
                         const char *text, uint64_t change_at)
{
    struct kbdpanel_display expected = picture(text);
    struct kbdpanel_display drawn;

    assert_true(kbdp_effects_draw(effects, &kbdp_keypads[keypad], now, &drawn) == change_at);
    assert_memory_equal(drawn.ram, expected.ram, sizeof(drawn.ram));
}

TEST(the_picture_is_a_function_of_the_time)
{
    struct kbdpanel_display base = picture("12");
    struct kbdpanel_display mask = picture("8");
    struct kbdpanel_display message = picture("Err");
    struct kbdp_effects effects = {0};

    kbdp_effects_show(&effects, &base);
    assert_draws(&effects, 0, 0, "12", KBDP_NEVER);
    kbdp_effects_blink(&effects, &mask, 500, 1000);
    kbdp_effects_message(&effects, &message, 700, 1000);
    assert_draws(&effects, 0, 2000, "12", 2500);
    assert_draws(&effects, 0, 1699, "Err", 1700);
    assert_draws(&effects, 0, 1700, "1 ", 2000);
}

TEST(text_scrolls_only_where_it_does_not_fit)
{
    struct kbdp_effects effects = {0};

    assert_int_equal(kbdp_effects_scroll(&effects, "K", 100, 0), KBDPANEL_ERR_NO_GLYPH);
    assert_ok(kbdp_effects_scroll(&effects, "123456789", 100, 0));
    assert_draws(&effects, KBDPANEL_KEYPAD_STANDARD, 250, "123456789 ", KBDP_NEVER);
    assert_draws(&effects, KBDPANEL_KEYPAD_JK138, 250, "3456789 ", 300);
    assert_draws(&effects, KBDPANEL_KEYPAD_JK138, 1200, "12345678", 1300);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_picture_is_a_function_of_the_time),
        cmocka_unit_test(text_scrolls_only_where_it_does_not_fit),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
