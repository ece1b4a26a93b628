#include "support/rig.h"

static struct kbdpanel_sim_view shown(const struct kbdpanel_display *display)
{
    if (!rig.panel)
        rig_start(NULL, "refresh=0");
    assert_ok(kbdpanel_show(rig.panel, display));
    assert_ok(kbdpanel_flush(rig.panel));
    return rig_view();
}

static void assert_ram(const struct kbdpanel_display *display, const char *expected)
{
    struct kbdpanel_sim_view view = shown(display);

    assert_bytes(view.ram, 12, hex(expected));
}

TEST(the_first_picture_is_the_vendors_script)
{
    struct kbdpanel_display display = picture("0123456789");

    rig_start_online(NULL, NULL);
    assert_ok(kbdpanel_echo(rig.panel, NULL, 0));
    shown(&display);
    assert_bytes(rig.last_sent.at, rig.last_sent.size,
                 hex("02 0031 02 1C 8F 2D" VENDOR_SCRIPT "03 BC"));
}

TEST(text_lands_on_the_documented_bits)
{
    static const struct {
        const char *text;
        enum kbdpanel_align align;
        const char *ram;
    } cases[] = {
        {"-ErPALH", KBDPANEL_ALIGN_RIGHT, "00 000000 202F2437770E76 00"},
        {"12", KBDPANEL_ALIGN_LEFT, "00 503D 0000000000000000 00"},
        {"12.", KBDPANEL_ALIGN_RIGHT, "00 00000000000000 50BD00 00"},
        {".5", KBDPANEL_ALIGN_RIGHT, "00 0000000000000000 806B 00"},
        {"1..2", KBDPANEL_ALIGN_RIGHT, "00 00000000000000 D0803D 00"},
        {"1.2.3.4.5.6.7.8.9.0", KBDPANEL_ALIGN_RIGHT, "00 D0BDF9F2EBEFD3FFFB5F 00"},
        {"", KBDPANEL_ALIGN_RIGHT, "00 00000000000000000000 00"},
    };

    for (size_t i = 0; i < COUNT(cases); i++) {
        struct kbdpanel_display display = {0};

        assert_ok(kbdpanel_display_set_amount(&display, 8888888888));
        assert_ok(kbdpanel_display_set_text(&display, cases[i].text, cases[i].align));
        assert_ram(&display, cases[i].ram);
    }
}

TEST(every_glyph_reads_back)
{
    static const char *const cases[][2] = {
        {"ABCDEFGHIJ", "AbCdEFGHIJ"}, {"LNOPQRSTUY", "Ln0Pqr5tUy"}, {"abcdefghij", "AbcdEFGhiJ"},
        {"lnopqrstuy", "LnoPqr5tuy"}, {"[- _=]", "C- _=]"},
    };

    for (size_t i = 0; i < COUNT(cases); i++) {
        struct kbdpanel_display display = picture(cases[i][0]);
        struct kbdpanel_sim_view view = shown(&display);

        assert_string_equal(view.text, cases[i][1]);
    }
}

TEST(amounts_show_two_decimals_and_the_yuan)
{
    static const struct {
        int64_t fen;
        const char *text;
    } cases[] = {{0, "0.00"},
                 {5, "0.05"},
                 {-7, "-0.07"},
                 {9999999999, "99999999.99"},
                 {-999999999, "-9999999.99"}};

    for (size_t i = 0; i < COUNT(cases); i++) {
        struct kbdpanel_display display = {0};

        assert_ok(kbdpanel_display_set_amount(&display, cases[i].fen));
        assert_true(shown(&display).yuan);
        assert_string_equal(rig_glass(), cases[i].text);
    }
}

TEST(what_cannot_be_shown_leaves_the_picture_alone)
{
    static const struct {
        const char *text;
        int error;
        uint32_t missing;
    } cases[] = {
        {"12345678901", KBDPANEL_ERR_NO_FIT, 0},
        {"1234567890.", KBDPANEL_ERR_NO_FIT, 0},
        {"12K", KBDPANEL_ERR_NO_GLYPH, 'K'},
        {"1\t2", KBDPANEL_ERR_NO_GLYPH, '\t'},
        {"12元", KBDPANEL_ERR_NO_GLYPH, 0x5143},
        {"¥1", KBDPANEL_ERR_NO_GLYPH, 0xA5},
        {"\xF0\x9F\x92\xB0", KBDPANEL_ERR_NO_GLYPH, 0x1F4B0},
        {"\xD4\xAA\xD4", KBDPANEL_ERR_NO_GLYPH, 0x52A},
        {"1\xFF", KBDPANEL_ERR_UTF8, 0},
        {"\x80", KBDPANEL_ERR_UTF8, 0},
        {"\xE5\x85", KBDPANEL_ERR_UTF8, 0},
        {"\xC0\xB1", KBDPANEL_ERR_UTF8, 0},
        {"\xED\xA0\x80", KBDPANEL_ERR_UTF8, 0},
        {"\xF4\x90\x80\x80", KBDPANEL_ERR_UTF8, 0},
        {NULL, KBDPANEL_ERR_ARGUMENT, 0},
    };
    static const int64_t amounts[] = {10000000000, -1000000000, INT64_MIN, INT64_MAX};
    const struct kbdpanel_display before = picture("42");
    struct kbdpanel_display display = before;

    for (size_t i = 0; i < COUNT(cases); i++) {
        assert_int_equal(kbdpanel_display_set_text(&display, cases[i].text, KBDPANEL_ALIGN_RIGHT),
                         cases[i].error);
        assert_int_equal(kbdpanel_missing_glyph(cases[i].text), cases[i].missing);
    }
    for (size_t i = 0; i < COUNT(amounts); i++)
        assert_int_equal(kbdpanel_display_set_amount(&display, amounts[i]), KBDPANEL_ERR_NO_FIT);
    assert_int_equal(kbdpanel_display_set_text(&display, "1", 2), KBDPANEL_ERR_ARGUMENT);
    assert_int_equal(kbdpanel_display_set_signal(&display, 5), KBDPANEL_ERR_RANGE);
    assert_int_equal(kbdpanel_display_set_signal(&display, -1), KBDPANEL_ERR_RANGE);
    assert_int_equal(kbdpanel_display_set_contrast(&display, 8), KBDPANEL_ERR_RANGE);
    assert_int_equal(kbdpanel_display_set_contrast(&display, -1), KBDPANEL_ERR_RANGE);
    assert_int_equal(kbdpanel_display_set_icon(&display, 3, true), KBDPANEL_ERR_ARGUMENT);
    assert_int_equal(kbdpanel_display_set_segments(&display, 10, 1), KBDPANEL_ERR_RANGE);
    assert_int_equal(kbdpanel_display_set_segments(&display, -1, 1), KBDPANEL_ERR_RANGE);
    assert_int_equal(kbdpanel_display_set_segments(&display, 9, 0x81), KBDPANEL_ERR_NO_FIT);
    assert_memory_equal(&display, &before, sizeof(before));
}

TEST(a_null_picture_is_an_error)
{
    const int results[] = {
        kbdpanel_display_set_text(NULL, "", 0),    kbdpanel_display_set_amount(NULL, 0),
        kbdpanel_display_set_segments(NULL, 0, 0), kbdpanel_display_set_signal(NULL, 0),
        kbdpanel_display_set_icon(NULL, 0, true),  kbdpanel_display_set_all(NULL, true),
        kbdpanel_display_set_power(NULL, true),    kbdpanel_display_set_contrast(NULL, 0),
    };

    for (size_t i = 0; i < COUNT(results); i++)
        assert_int_equal(results[i], KBDPANEL_ERR_ARGUMENT);
}

TEST(bars_icons_and_raw_segments_land_on_the_documented_bits)
{
    static const uint8_t bars[] = {0x00, 0x80, 0xC0, 0xE0, 0xF0};
    struct kbdpanel_display display = {0};

    for (int i = 4; i >= 0; i--) {
        assert_ok(kbdpanel_display_set_signal(&display, i));
        assert_int_equal(shown(&display).ram[0], bars[i]);
        assert_int_equal(rig_view().signal, i);
    }
    for (int segment = 0; segment < 8; segment++)
        assert_ok(kbdpanel_display_set_segments(&display, segment, (uint8_t)(1 << segment)));
    assert_ok(kbdpanel_display_set_icon(&display, KBDPANEL_ICON_G, true));
    assert_ram(&display, "08 0110400804022080 0000 00");
    for (int segment = 0; segment < 8; segment++)
        assert_int_equal(rig_view().cells[segment], 1 << segment);

    assert_ok(kbdpanel_display_set_all(&display, false));
    assert_ok(kbdpanel_display_set_icon(&display, KBDPANEL_ICON_W, true));
    assert_ok(kbdpanel_display_set_icon(&display, KBDPANEL_ICON_YUAN, true));
    assert_ram(&display, "04 000000000000000000 80 00");
    assert_ok(kbdpanel_display_set_all(&display, true));
    assert_ram(&display, "FF FFFFFFFFFFFFFFFFFFFF FF");
}

TEST(power_and_contrast_reach_the_chip)
{
    struct kbdpanel_display display = picture("1");

    for (int level = 7; level >= 0; level--) {
        assert_ok(kbdpanel_display_set_contrast(&display, level));
        assert_int_equal(shown(&display).level, level);
    }
    assert_ok(kbdpanel_display_set_power(&display, false));
    assert_false(shown(&display).on);
    assert_ok(kbdpanel_display_set_power(&display, true));
    shown(&display);
    assert_string_equal(rig_glass(), "1");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        RIG_TEST(the_first_picture_is_the_vendors_script),
        RIG_TEST(text_lands_on_the_documented_bits),
        RIG_TEST(every_glyph_reads_back),
        RIG_TEST(amounts_show_two_decimals_and_the_yuan),
        RIG_TEST(what_cannot_be_shown_leaves_the_picture_alone),
        RIG_TEST(a_null_picture_is_an_error),
        RIG_TEST(bars_icons_and_raw_segments_land_on_the_documented_bits),
        RIG_TEST(power_and_contrast_reach_the_chip),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
