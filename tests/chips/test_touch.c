/* The TM1649's touch keys. */
#include "rig.h"

static struct rig rig;

static void assert_touch(uint8_t touched)
{
    uint8_t keys = (uint8_t)~touched;

    rig.model.touched = touched;
    assert_ok(kbdpanel_chip_read_touch(&rig.chip, &keys));
    assert_int_equal(keys, touched);
}

static void assert_touch_fails(int error)
{
    uint8_t keys = 0xA5;

    assert_int_equal(kbdpanel_chip_read_touch(&rig.chip, &keys), error);
    assert_int_equal(keys, 0xA5);
}

static void every_set_of_keys_is_read_serially_at_any_bus_clock(void **state)
{
    static const uint32_t rates[] = {0, 1000, 500000};

    (void)state;
    rig_start(&rig, KBDPANEL_TM1649, KBDPANEL_MODE_DEFAULT);
    for (size_t i = 0; i < COUNT(rates); i++) {
        rig.bus.clock_hz = rates[i];
        for (unsigned touched = 0; touched < 256; touched++)
            assert_touch((uint8_t)touched);
    }
}

static void the_serial_words_match_the_table(void **state)
{
    static const struct {
        uint16_t word;
        uint8_t keys;
    } rows[] = {{0xA800, 0xFF}, {0xA701, 0xFE}, {0xA681, 0x7E}, {0xA598, 0x67}, {0xA487, 0x78},
                {0xA3C7, 0x38}, {0xA27B, 0x84}, {0xA1FE, 0x01}, {0xA17F, 0x80}, {0xA0FF, 0x00}};

    (void)state;
    rig_start(&rig, KBDPANEL_TM1649, KBDPANEL_MODE_DEFAULT);
    for (size_t i = 0; i < COUNT(rows); i++) {
        assert_touch(rows[i].keys);
        assert_int_equal(rig.model.touch_word, rows[i].word);
    }
}

static void the_parallel_codes_match_the_table(void **state)
{
    /* BIN3 to BIN0 for no key, then Key1 to Key8. */
    static const char codes[][5] = {"1111", "0111", "0110", "0101", "0100",
                                    "0011", "0010", "0001", "0000"};

    (void)state;
    rig_start(&rig, KBDPANEL_TM1649, KBDPANEL_TM1649_TOUCH_PARALLEL);
    for (unsigned key = 0; key < COUNT(codes); key++) {
        assert_touch((uint8_t)(1U << key >> 1));
        for (int i = 0; i < 4; i++)
            assert_int_equal(model_pins.get(&rig.model, KBDPANEL_PIN_BIN3 - i),
                             codes[key][i] - '0');
    }
}

/* From each key or none to each other, before any read of a line, and perhaps back again. */
static void a_touch_that_changes_during_a_parallel_read_is_no_third_key(void **state)
{
    (void)state;
    rig_start(&rig, KBDPANEL_TM1649, KBDPANEL_TM1649_TOUCH_PARALLEL);
    for (unsigned pair = 0; pair < 9 * 9; pair++) {
        uint8_t from = (uint8_t)(1U << pair / 9 >> 1), to = (uint8_t)(1U << pair % 9 >> 1);

        for (unsigned change = 0; change < 16; change++) {
            for (unsigned back = change + 1; back < 32; back++) {
                uint8_t keys = 0xA5;

                rig.model.touched = from;
                rig.model.other_touch = to;
                rig.model.touch_swaps = 1U << change | 1U << back;
                assert_ok(kbdpanel_chip_read_touch(&rig.chip, &keys));
                assert_int_equal(keys, keys == from ? from : to);
            }
        }
    }
}

static void parallel_lines_that_never_settle_are_a_bad_reply(void **state)
{
    (void)state;
    rig_start(&rig, KBDPANEL_TM1649, KBDPANEL_TM1649_TOUCH_PARALLEL);
    rig.model.other_touch = 0x80;
    rig.model.touch_swaps = 0x11111111;
    assert_touch_fails(KBDPANEL_ERR_REPLY);
}

/* The same fault would turn Key1 into another key. */
static void a_parallel_code_that_the_table_lacks_is_a_bad_reply(void **state)
{
    (void)state;
    rig_start(&rig, KBDPANEL_TM1649, KBDPANEL_TM1649_TOUCH_PARALLEL);
    for (unsigned lines = 1; lines < 8; lines++) {
        rig.model.stuck_low = lines << KBDPANEL_PIN_BIN0;
        assert_touch_fails(KBDPANEL_ERR_REPLY);
    }
}

static void no_chip_is_a_bad_serial_word_but_no_parallel_touch(void **state)
{
    (void)state;
    rig_start(&rig, KBDPANEL_TM1649, KBDPANEL_MODE_DEFAULT);
    rig.model.absent = true;
    assert_touch_fails(KBDPANEL_ERR_REPLY);
    rig_start(&rig, KBDPANEL_TM1649, KBDPANEL_TM1649_TOUCH_PARALLEL);
    rig.model.absent = true;
    assert_touch(0);
}

/* The model objects if the second read comes within 6 ms. */
static void any_flipped_bit_is_a_bad_reply_and_the_next_read_works(void **state)
{
    (void)state;
    rig_start(&rig, KBDPANEL_TM1649, KBDPANEL_MODE_DEFAULT);
    for (unsigned bit = 0; bit < 16; bit++) {
        rig.model.touch_damage = (uint16_t)(1U << bit);
        assert_touch_fails(KBDPANEL_ERR_REPLY);
        assert_touch(0x29);
    }
}

static void a_serial_line_stuck_low_is_not_eight_touches(void **state)
{
    (void)state;
    rig_start(&rig, KBDPANEL_TM1649, KBDPANEL_MODE_DEFAULT);
    rig.model.stuck_low = 1U << KBDPANEL_PIN_BIN3;
    assert_touch_fails(KBDPANEL_ERR_REPLY);
}

static void any_failing_callback_is_an_io_error_and_the_next_read_works(void **state)
{
    static const unsigned modes[] = {KBDPANEL_MODE_DEFAULT, KBDPANEL_TM1649_TOUCH_PARALLEL};

    (void)state;
    for (size_t i = 0; i < COUNT(modes); i++) {
        rig_start(&rig, KBDPANEL_TM1649, modes[i]);
        rig.model.calls = 0;
        assert_touch(0x04);
        for (unsigned call = rig.model.calls; call; call--) {
            rig.model.fail_at = rig.model.calls + call;
            assert_touch_fails(KBDPANEL_ERR_IO);
            assert_touch(0x04);
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_set_of_keys_is_read_serially_at_any_bus_clock),
        cmocka_unit_test(the_serial_words_match_the_table),
        cmocka_unit_test(the_parallel_codes_match_the_table),
        cmocka_unit_test(a_touch_that_changes_during_a_parallel_read_is_no_third_key),
        cmocka_unit_test(parallel_lines_that_never_settle_are_a_bad_reply),
        cmocka_unit_test(a_parallel_code_that_the_table_lacks_is_a_bad_reply),
        cmocka_unit_test(no_chip_is_a_bad_serial_word_but_no_parallel_touch),
        cmocka_unit_test(any_flipped_bit_is_a_bad_reply_and_the_next_read_works),
        cmocka_unit_test(a_serial_line_stuck_low_is_not_eight_touches),
        cmocka_unit_test(any_failing_callback_is_an_io_error_and_the_next_read_works),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
