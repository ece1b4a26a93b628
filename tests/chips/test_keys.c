/* Keys and switches. */
#include "rig.h"

static struct rig rig;

static const struct {
    unsigned lines, inputs;
} matrix[] = {
    [KBDPANEL_TM1721] = {6, 4},
    [KBDPANEL_TM1649] = {8, 1},
    [KBDPANEL_NT5285] = {10, 3},
    [KBDPANEL_TM1650] = {4, 7},
};

static void assert_scan(const uint8_t *expected, size_t size)
{
    uint8_t bytes[6] = {0};

    assert_ok(kbdpanel_chip_read_scan(&rig.chip, bytes, size));
    assert_memory_equal(bytes, expected, size);
    assert_int_equal(bytes[size], 0);
}

static void each_key_has_its_own_bit_until_it_is_released(void **state)
{
    enum kbdpanel_model kind = chip_of(state);

    rig_start(&rig, kind, keyed_mode(kind));
    for (unsigned key = 0; key < matrix[kind].lines * matrix[kind].inputs; key++) {
        model_hold(&rig.model, key / matrix[kind].inputs, 1U << key % matrix[kind].inputs);
        assert_keys(&rig.chip, 1U << key);
        model_hold(&rig.model, key / matrix[kind].inputs, 0);
        assert_keys(&rig.chip, 0);
    }
}

static void each_chord_on_one_scan_line_is_read_whole(void **state)
{
    enum kbdpanel_model kind = chip_of(state);

    rig_start(&rig, kind, keyed_mode(kind));
    for (unsigned line = 0; line < matrix[kind].lines; line++) {
        for (unsigned chord = 1U << matrix[kind].inputs; chord--;) {
            model_hold(&rig.model, line, chord);
            assert_keys(&rig.chip, chord << line * matrix[kind].inputs);
        }
    }
}

static void a_scan_gives_the_first_bytes_unmasked(void **state)
{
    /* The first input on the second and fifth lines. The models send 1 for undefined bits. */
    static const uint8_t bytes[][5] = {
        [KBDPANEL_TM1721] = {0x10, 0x00, 0x01},
        [KBDPANEL_TM1649] = {0xF7, 0x77, 0x7F, 0x77},
        [KBDPANEL_NT5285] = {0xC8, 0xC0, 0xC1, 0xC0, 0xC0},
    };
    enum kbdpanel_model kind = chip_of(state);

    rig_start(&rig, kind, keyed_mode(kind));
    model_hold(&rig.model, 1, 1);
    model_hold(&rig.model, 4, 1);
    for (size_t size = 1; size <= matrix[kind].lines / 2; size++)
        assert_scan(bytes[kind], size);
}

static void a_write_lands_after_a_read(void **state)
{
    rig_start(&rig, chip_of(state), keyed_mode(chip_of(state)));
    assert_keys(&rig.chip, 0);
    assert_ok(kbdpanel_chip_write(&rig.chip, 2, &(uint8_t){0x6D}, 1));
    assert_int_equal(rig.model.ram[2], 0x6D);
}

static void key1_to_key3_on_ks5_are_the_top_bits_of_the_third_byte(void **state)
{
    rig_start(&rig, chip_of(state), KBDPANEL_TM1721_KEYS_4);
    model_hold(&rig.model, 5, 0xE);
    assert_scan((uint8_t[]){0x00, 0x00, 0xE0}, 3);
    assert_keys(&rig.chip, 0xE00000);
}

static void a_mode_reads_only_its_own_keys_and_switches(void **state)
{
    static const struct {
        unsigned mode;
        uint8_t keys, switches;
    } cases[] = {
        {KBDPANEL_TM1721_KEYS_1 | KBDPANEL_TM1721_SWITCHES_2, 0x8, 0xC},
        {KBDPANEL_TM1721_KEYS_2 | KBDPANEL_TM1721_SWITCHES_4, 0xC, 0xF},
        {KBDPANEL_TM1721_KEYS_4 | KBDPANEL_TM1721_SWITCHES_1, 0xF, 0x8},
    };

    for (size_t i = 0; i < COUNT(cases); i++) {
        rig_start(&rig, chip_of(state), cases[i].mode);
        for (uint8_t closed = 0; closed < 16; closed++) {
            uint8_t switches = 0xFF;

            rig.model.switches = closed;
            model_hold(&rig.model, 0, closed);
            assert_ok(kbdpanel_chip_read_switches(&rig.chip, &switches));
            assert_int_equal(switches, closed & cases[i].switches);
            assert_keys(&rig.chip, closed & cases[i].keys);
        }
    }
}

static void the_codes_for_press_and_release_match_both_tables(void **state)
{
    static const struct {
        unsigned inputs;
        uint8_t down[4], up[4]; /* DIG1 to DIG4. */
    } rows[] = {
        {0x01, {0x44, 0x45, 0x46, 0x47}, {0x04, 0x05, 0x06, 0x07}},
        {0x02, {0x4C, 0x4D, 0x4E, 0x4F}, {0x0C, 0x0D, 0x0E, 0x0F}},
        {0x04, {0x54, 0x55, 0x56, 0x57}, {0x14, 0x15, 0x16, 0x17}},
        {0x08, {0x5C, 0x5D, 0x5E, 0x5F}, {0x1C, 0x1D, 0x1E, 0x1F}},
        {0x10, {0x64, 0x65, 0x66, 0x67}, {0x24, 0x25, 0x26, 0x27}},
        {0x20, {0x6C, 0x6D, 0x6E, 0x6F}, {0x2C, 0x2D, 0x2E, 0x2F}},
        {0x40, {0x74, 0x75, 0x76, 0x77}, {0x34, 0x35, 0x36, 0x37}},
        {0x03, {0x7C, 0x7D, 0x7E, 0x7F}, {0x3C, 0x3D, 0x3E, 0x3F}},
    };

    rig_start(&rig, chip_of(state), KBDPANEL_MODE_DEFAULT);
    assert_scan(&(uint8_t){0x2E}, 1);
    for (size_t i = 0; i < COUNT(rows); i++) {
        for (unsigned dig = 0; dig < 4; dig++) {
            model_hold(&rig.model, dig, rows[i].inputs);
            assert_scan(&rows[i].down[dig], 1);
            assert_keys(&rig.chip, rows[i].inputs << 7 * dig);
            model_hold(&rig.model, dig, 0);
            assert_scan(&rows[i].up[dig], 1);
            assert_keys(&rig.chip, 0);
        }
    }
}

/* A press has bit 7 clear and bit 2 set. A release may be anything below 40. */
static void a_byte_that_is_no_key_code_is_a_bad_reply(void **state)
{
    rig_start(&rig, chip_of(state), KBDPANEL_MODE_DEFAULT);
    for (unsigned code = 0; code < 256; code++) {
        uint32_t keys = 0xDEAD;

        rig.model.key_code = (uint8_t)code;
        if (code != 0xFF)
            assert_scan(&rig.model.key_code, 1);
        if (code < 0x40) {
            assert_keys(&rig.chip, 0);
        } else if ((code & 0x84) != 0x04) {
            assert_int_equal(kbdpanel_chip_read_keys(&rig.chip, &keys), KBDPANEL_ERR_REPLY);
            assert_int_equal(keys, 0xDEAD);
        }
    }
}

static void assert_key_reads_fail(int error)
{
    size_t most = rig.model.kind == KBDPANEL_TM1650 ? 1 : matrix[rig.model.kind].lines / 2;
    uint32_t keys = 0xDEAD;
    uint8_t bytes[5] = {0};

    assert_int_equal(kbdpanel_chip_read_keys(&rig.chip, &keys), error);
    for (size_t size = 1; size <= most; size++)
        assert_int_equal(kbdpanel_chip_read_scan(&rig.chip, bytes, size), error);
    assert_int_equal(keys, 0xDEAD);
    assert_memory_equal(bytes, (uint8_t[5]){0}, 5);
}

static void no_chip_is_an_error_and_not_every_key(void **state)
{
    enum kbdpanel_model kind = chip_of(state);

    rig_start(&rig, kind, keyed_mode(kind));
    rig.model.absent = true;
    assert_key_reads_fail(kind == KBDPANEL_TM1650 ? KBDPANEL_ERR_NO_ACK : KBDPANEL_ERR_REPLY);
    rig.model.absent = false;
    assert_keys(&rig.chip, 0);
}

/* As a bus of the caller's own would give, if it did not look for the ACK. */
static void all_ones_after_an_ack_is_a_bad_reply(void **state)
{
    rig_start(&rig, chip_of(state), KBDPANEL_MODE_DEFAULT);
    rig.model.key_code = 0xFF;
    assert_key_reads_fail(KBDPANEL_ERR_REPLY);
}

static void no_chip_is_a_bad_reply_however_few_pins_are_inputs(void **state)
{
    for (unsigned pins = 1; pins < 4; pins++) {
        uint8_t switches = 0xA5;

        rig_start(&rig, chip_of(state),
                  pins * (KBDPANEL_TM1721_KEYS_1 | KBDPANEL_TM1721_SWITCHES_1));
        rig.model.absent = true;
        assert_key_reads_fail(KBDPANEL_ERR_REPLY);
        assert_int_equal(kbdpanel_chip_read_switches(&rig.chip, &switches), KBDPANEL_ERR_REPLY);
        assert_int_equal(switches, 0xA5);
    }
}

static void a_short_scan_of_all_ones_is_true_if_a_later_key_is_up(void **state)
{
    enum kbdpanel_model kind = chip_of(state);

    rig_start(&rig, kind, keyed_mode(kind));
    for (unsigned line = 0; line < matrix[kind].lines - 1; line++)
        model_hold(&rig.model, line, (1U << matrix[kind].inputs) - 1);
    for (size_t size = 1; size < matrix[kind].lines / 2; size++)
        assert_scan((uint8_t[]){0xFF, 0xFF, 0xFF, 0xFF}, size);
    assert_keys(&rig.chip, (1U << (matrix[kind].lines - 1) * matrix[kind].inputs) - 1);
}

static void only_a_key_on_ki1_to_ki4_ends_standby(void **state)
{
    for (unsigned ki = 0; ki < 7; ki++) {
        rig_start(&rig, chip_of(state), KBDPANEL_MODE_DEFAULT);
        assert_ok(kbdpanel_chip_set_power(&rig.chip, KBDPANEL_POWER_STANDBY));
        model_hold(&rig.model, 0, 1U << ki);
        assert_keys(&rig.chip, ki < 4 ? 1U << ki : 0);
        assert_int_equal(rig.model.standby, ki >= 4);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        ON_ALL_CHIPS(each_key_has_its_own_bit_until_it_is_released),
        ON_CHIP(each_chord_on_one_scan_line_is_read_whole, TM1721),
        ON_CHIP(each_chord_on_one_scan_line_is_read_whole, NT5285),
        ON_STROBE_CHIPS(a_scan_gives_the_first_bytes_unmasked),
        ON_ALL_CHIPS(a_write_lands_after_a_read),
        ON_CHIP(key1_to_key3_on_ks5_are_the_top_bits_of_the_third_byte, TM1721),
        ON_CHIP(a_mode_reads_only_its_own_keys_and_switches, TM1721),
        ON_CHIP(the_codes_for_press_and_release_match_both_tables, TM1650),
        ON_CHIP(a_byte_that_is_no_key_code_is_a_bad_reply, TM1650),
        ON_ALL_CHIPS(no_chip_is_an_error_and_not_every_key),
        ON_CHIP(all_ones_after_an_ack_is_a_bad_reply, TM1650),
        ON_CHIP(no_chip_is_a_bad_reply_however_few_pins_are_inputs, TM1721),
        ON_STROBE_CHIPS(a_short_scan_of_all_ones_is_true_if_a_later_key_is_up),
        ON_CHIP(only_a_key_on_ki1_to_ki4_ends_standby, TM1650),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
