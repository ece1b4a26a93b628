/* Text and amounts on a glass, as they arrive in each chip. */
#include <kbdpanel/glass.h>

#include "rig.h"

static struct rig rig;

/* Draws `text`, or `fen` if it is null, and expects the chip to hold `expected`. */
static void assert_shown(enum kbdpanel_model kind, const struct kbdpanel_glass *glass,
                         const char *text, int64_t fen, const uint8_t expected[16])
{
    uint8_t ram[16] = {0};
    size_t size = model_ram_size(kind);

    assert_ok(text ? kbdpanel_glass_set_text(glass, ram, size, text, KBDPANEL_ALIGN_LEFT)
                   : kbdpanel_glass_set_amount(glass, ram, size, fen));
    rig_start(&rig, kind, KBDPANEL_MODE_DEFAULT);
    assert_ok(kbdpanel_chip_write(&rig.chip, 0, ram, size));
    assert_memory_equal(rig.model.ram, expected, 16);
}

static struct kbdpanel_glass ready(enum kbdpanel_wiring wiring, int cells)
{
    struct kbdpanel_glass glass;

    assert_ok(kbdpanel_glass_init(&glass, wiring, cells));
    return glass;
}

static void the_tm1650_wiring_gives_the_bytes_of_its_datasheet(void **state)
{
    static const struct {
        const char *text;
        int64_t fen;
        uint8_t ram[16];
    } cases[] = {
        {"1234", 0, {0x06, 0x5B, 0x4F, 0x66}},  {"1.2.3.4.", 0, {0x86, 0xDB, 0xCF, 0xE6}},
        {"5678", 0, {0x6D, 0x7D, 0x27, 0x7F}}, /* The font's 7 has segment F; the sheet's is 07. */
        {"90Ab", 0, {0x6F, 0x3F, 0x77, 0x7C}},  {"CdEF", 0, {0x39, 0x5E, 0x79, 0x71}},
        {NULL, 5, {0x00, 0xBF, 0x3F, 0x6D}},    {NULL, 9999, {0x6F, 0xEF, 0x6F, 0x6F}},
        {NULL, -120, {0x40, 0x86, 0x5B, 0x3F}},
    };
    struct kbdpanel_glass glass = ready(KBDPANEL_WIRING_TM1650, 4);

    for (size_t i = 0; i < COUNT(cases); i++)
        assert_shown(chip_of(state), &glass, cases[i].text, cases[i].fen, cases[i].ram);
}

static void a_common_cathode_digit_is_the_first_byte_of_its_grid(void **state)
{
    struct kbdpanel_glass glass = ready(KBDPANEL_WIRING_COMMON_CATHODE, 7);

    assert_shown(chip_of(state), &glass, "0", 0, (uint8_t[16]){0x3F});
    assert_shown(chip_of(state), &glass, NULL, 12850,
                 (uint8_t[16]){[4] = 0x06, [6] = 0x5B, [8] = 0xFF, [10] = 0x6D, [12] = 0x3F});
}

static void a_common_anode_digit_is_one_bit_of_every_grid(void **state)
{
    struct kbdpanel_glass glass = ready(KBDPANEL_WIRING_COMMON_ANODE, 15);

    assert_shown(chip_of(state), &glass, "0", 0, (uint8_t[16]){1, 0, 1, 0, 1, 0, 1, 0, 1, 0, 1});
    /* 1.01 is on SEG13 to SEG15: bits 4 to 6 of the odd bytes. */
    assert_shown(
        chip_of(state), &glass, NULL, 101,
        (uint8_t[16]){0, 0x20, 0, 0x70, 0, 0x70, 0, 0x20, 0, 0x20, 0, 0x20, 0, 0, 0, 0x10});
}

/* Three digits in no order, the last without a point. Of byte 1 it uses only what all chips have.
 */
static const struct kbdpanel_glass own_glass = {
    3,
    {{23, 22, 21, 20, 19, 18, 17, 16},
     {4, 5, 6, 7, 0, 1, 2, 3},
     {8, 9, 10, 24, 25, 26, KBDPANEL_NOT_WIRED, KBDPANEL_NOT_WIRED}},
};

static void a_glass_of_the_callers_own_is_followed(void **state)
{
    assert_shown(chip_of(state), &own_glass, "24.", 0, (uint8_t[16]){0x6E, 0x00, 0xDA, 0x00});
    assert_shown(chip_of(state), &own_glass, NULL, 130, (uint8_t[16]){0xF4, 0x07, 0x61, 0x07});
}

static void drawing_replaces_the_digits_and_spares_other_bits(void **state)
{
    uint8_t ram[5] = {0xFF, 0xFF, 0xFF, 0xFF, 0xFF};

    (void)state;
    assert_ok(kbdpanel_glass_set_text(&own_glass, ram, 5, "1", KBDPANEL_ALIGN_RIGHT));
    assert_memory_equal(ram, ((uint8_t[]){0x00, 0xFE, 0x00, 0xF8, 0xFF}), 5);
    assert_ok(kbdpanel_glass_set_text(&own_glass, ram, 5, "", KBDPANEL_ALIGN_RIGHT));
    assert_memory_equal(ram, ((uint8_t[]){0x00, 0xF8, 0x00, 0xF8, 0xFF}), 5);
}

static void a_final_point_moves_text_left_only_if_the_last_digit_lacks_one(void **state)
{
    struct kbdpanel_glass glass = ready(KBDPANEL_WIRING_TM1650, 4);
    uint8_t ram[4] = {0};

    (void)state;
    assert_ok(kbdpanel_glass_set_text(&own_glass, ram, 4, "1.", KBDPANEL_ALIGN_RIGHT));
    assert_memory_equal(ram, ((uint8_t[]){0x68, 0x00, 0x00, 0x00}), 4);
    assert_ok(kbdpanel_glass_set_text(&glass, ram, 4, "1.", KBDPANEL_ALIGN_RIGHT));
    assert_memory_equal(ram, ((uint8_t[]){0x00, 0x00, 0x00, 0x86}), 4);
}

static void a_ready_wiring_has_a_limited_number_of_digits(void **state)
{
    static const struct {
        enum kbdpanel_wiring wiring;
        int most;
    } cases[] = {{KBDPANEL_WIRING_COMMON_CATHODE, 8},
                 {KBDPANEL_WIRING_COMMON_ANODE, 15},
                 {KBDPANEL_WIRING_TM1650, 4}};
    struct kbdpanel_glass glass = own_glass;

    (void)state;
    for (size_t i = 0; i < COUNT(cases); i++) {
        const int wrong[] = {-1, 0, cases[i].most + 1, 257};

        assert_int_equal(ready(cases[i].wiring, cases[i].most).cells, cases[i].most);
        for (size_t j = 0; j < COUNT(wrong); j++)
            assert_int_equal(kbdpanel_glass_init(&glass, cases[i].wiring, wrong[j]),
                             KBDPANEL_ERR_RANGE);
    }
    assert_int_equal(kbdpanel_glass_init(&glass, (enum kbdpanel_wiring)3, 1),
                     KBDPANEL_ERR_ARGUMENT);
    assert_int_equal(kbdpanel_glass_init(NULL, KBDPANEL_WIRING_TM1650, 1), KBDPANEL_ERR_ARGUMENT);
    assert_memory_equal(&glass, &own_glass, sizeof glass);
}

static void what_cannot_be_drawn_leaves_the_ram_alone(void **state)
{
    static const struct kbdpanel_glass empty = {0}, huge = {.cells = KBDPANEL_GLASS_CELLS_MAX + 1};
    static const struct {
        const struct kbdpanel_glass *glass;
        size_t size;
        const char *text;
        int64_t fen;
        int text_error, amount_error;
    } cases[] = {
        {&own_glass, 4, "1234", 1000, KBDPANEL_ERR_NO_FIT, KBDPANEL_ERR_NO_FIT},
        {&own_glass, 4, "123.", -1, KBDPANEL_ERR_NO_FIT, KBDPANEL_ERR_NO_FIT},
        {&own_glass, 4, "1X", INT64_MAX, KBDPANEL_ERR_NO_GLYPH, KBDPANEL_ERR_NO_FIT},
        {&own_glass, 4, "1\xFF", INT64_MIN, KBDPANEL_ERR_UTF8, KBDPANEL_ERR_NO_FIT},
        {&own_glass, 4, NULL, 1000, KBDPANEL_ERR_ARGUMENT, KBDPANEL_ERR_NO_FIT},
        {&own_glass, 3, "1", 1, KBDPANEL_ERR_RANGE, KBDPANEL_ERR_RANGE},
        {&empty, 4, "1", 1, KBDPANEL_ERR_RANGE, KBDPANEL_ERR_RANGE},
        {&huge, 4, "1", 1, KBDPANEL_ERR_RANGE, KBDPANEL_ERR_RANGE},
        {NULL, 4, "1", 1, KBDPANEL_ERR_ARGUMENT, KBDPANEL_ERR_ARGUMENT},
    };
    uint8_t ram[4] = {1, 2, 3, 4};

    (void)state;
    for (size_t i = 0; i < COUNT(cases); i++) {
        assert_int_equal(kbdpanel_glass_set_text(cases[i].glass, ram, cases[i].size, cases[i].text,
                                                 KBDPANEL_ALIGN_RIGHT),
                         cases[i].text_error);
        assert_int_equal(
            kbdpanel_glass_set_amount(cases[i].glass, ram, cases[i].size, cases[i].fen),
            cases[i].amount_error);
    }
    assert_int_equal(kbdpanel_glass_set_text(&own_glass, ram, 4, "1", (enum kbdpanel_align)2),
                     KBDPANEL_ERR_ARGUMENT);
    assert_int_equal(kbdpanel_glass_set_text(&own_glass, NULL, 4, "1", KBDPANEL_ALIGN_LEFT),
                     KBDPANEL_ERR_ARGUMENT);
    assert_int_equal(kbdpanel_glass_set_amount(&own_glass, NULL, 4, 1), KBDPANEL_ERR_ARGUMENT);
    assert_memory_equal(ram, ((uint8_t[]){1, 2, 3, 4}), 4);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        ON_CHIP(the_tm1650_wiring_gives_the_bytes_of_its_datasheet, TM1650),
        ON_CHIP(a_common_cathode_digit_is_the_first_byte_of_its_grid, TM1649),
        ON_CHIP(a_common_cathode_digit_is_the_first_byte_of_its_grid, NT5285),
        ON_CHIP(a_common_anode_digit_is_one_bit_of_every_grid, TM1649),
        ON_ALL_CHIPS(a_glass_of_the_callers_own_is_followed),
        cmocka_unit_test(drawing_replaces_the_digits_and_spares_other_bits),
        cmocka_unit_test(a_final_point_moves_text_left_only_if_the_last_digit_lacks_one),
        cmocka_unit_test(a_ready_wiring_has_a_limited_number_of_digits),
        cmocka_unit_test(what_cannot_be_drawn_leaves_the_ram_alone),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
