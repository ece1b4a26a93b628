/* What the drivers put into the chips: mode, RAM, level, power and PWM. */
#include "rig.h"

static struct rig rig;

static unsigned mode_count(enum kbdpanel_model kind)
{
    return kind == KBDPANEL_TM1721 ? 64 : 2;
}

static unsigned nth_mode(enum kbdpanel_model kind, unsigned n)
{
    static const unsigned unit[] = {
        [KBDPANEL_TM1721] = 1,
        [KBDPANEL_TM1649] = KBDPANEL_TM1649_TOUCH_PARALLEL,
        [KBDPANEL_NT5285] = KBDPANEL_NT5285_12X6,
        [KBDPANEL_TM1650] = KBDPANEL_TM1650_7_SEGMENTS,
    };

    return n * unit[kind];
}

/* Says whether a RAM bit's pin has another job, in the mode that the chip itself is in. */
static bool is_taken(const struct model *model, unsigned bit)
{
    static const unsigned taken[] = {0, 1, 2, 4};
    /* TM1721: SEG20 up are PWM, SEG24 up switches and SEG28 up keys, each taken from the top. */
    const unsigned fields[] = {model->mode >> 4, model->mode & 3, model->mode >> 2 & 3};
    unsigned seg = bit / 4;

    switch (model->kind) {
    case KBDPANEL_TM1721:
        return seg >= 20 && seg % 4 >= 4 - taken[fields[(seg - 20) / 4]];
    case KBDPANEL_TM1649:
        return false;
    case KBDPANEL_NT5285:
        /* One pin is either SG12 or GR7. */
        return model->mode == 0x02 ? bit / 16 == 6 : bit % 16 == 11;
    default:
        return model->mode && bit % 8 == 7;
    }
}

static void start_sets_the_mode_clears_the_ram_and_switches_on(void **state)
{
    enum kbdpanel_model kind = chip_of(state);

    for (unsigned n = 0; n < mode_count(kind); n++) {
        const unsigned modes[] = {[KBDPANEL_TM1721] = n,
                                  [KBDPANEL_TM1649] = 0,
                                  [KBDPANEL_NT5285] = n ? 0x02 : 0x03,
                                  [KBDPANEL_TM1650] = n ? 0x08 : 0x00};

        rig_start(&rig, kind, nth_mode(kind, n));
        assert_int_equal(rig.model.mode, modes[kind]);
        assert_memory_equal(rig.model.ram, (uint8_t[16]){0}, 16);
        assert_true(rig.model.on && !rig.model.all_on && !rig.model.standby);
        assert_int_equal(rig.model.level, 7);
    }
}

static void light_each_bit(enum kbdpanel_model kind, unsigned mode, bool fixed)
{
    rig_start(&rig, kind, mode);
    assert_ok(kbdpanel_chip_set_fixed_address(&rig.chip, fixed));
    for (unsigned bit = 0; bit < 8 * model_ram_size(kind); bit++) {
        uint8_t expected[16] = {0}, byte = (uint8_t)(1U << bit % 8);
        unsigned calls = rig.model.calls;
        int result = kbdpanel_chip_write(&rig.chip, bit / 8, &byte, 1);

        if (!is_taken(&rig.model, bit)) {
            assert_ok(result);
            expected[bit / 8] = byte;
        } else {
            assert_int_equal(result, KBDPANEL_ERR_UNSUPPORTED);
            assert_int_equal(rig.model.calls, calls);
        }
        assert_memory_equal(rig.model.ram, expected, 16);
        assert_ok(kbdpanel_chip_write(&rig.chip, bit / 8, &(uint8_t){0}, 1));
    }
}

static void each_ram_bit_lights_alone_unless_its_pin_has_another_job(void **state)
{
    enum kbdpanel_model kind = chip_of(state);

    for (unsigned n = 0; n < mode_count(kind); n++) {
        light_each_bit(kind, nth_mode(kind, n), true);
        if (kind != KBDPANEL_TM1650)
            light_each_bit(kind, nth_mode(kind, n), false);
    }
}

static void any_span_lands_in_both_address_modes_and_spares_the_rest(void **state)
{
    enum kbdpanel_model kind = chip_of(state);
    size_t ram_size = model_ram_size(kind);
    uint8_t expected[16] = {0}, next = 0;

    rig_start(&rig, kind, KBDPANEL_MODE_DEFAULT);
    for (int fixed = 1; fixed >= (kind == KBDPANEL_TM1650); fixed--) {
        unsigned calls = rig.model.calls;

        assert_ok(kbdpanel_chip_set_fixed_address(&rig.chip, fixed));
        assert_int_equal(rig.model.calls, calls);
        for (size_t first = 0; first < ram_size; first++) {
            for (size_t end = first + 1; end <= ram_size; end++) {
                for (size_t i = first; i < end; i++)
                    expected[i] = (next += 37) & (i % 2 ? 0x07 : 0xFF);
                assert_ok(kbdpanel_chip_write(&rig.chip, first, expected + first, end - first));
                assert_memory_equal(rig.model.ram, expected, 16);
                if (kind != KBDPANEL_TM1650)
                    assert_int_equal(rig.model.data_command, fixed ? 0x44 : 0x40);
            }
        }
    }
}

static void each_level_is_set_whether_on_or_off_and_keeps_the_mode(void **state)
{
    enum kbdpanel_model kind = chip_of(state);
    uint8_t mode;

    rig_start(&rig, kind, nth_mode(kind, 1));
    mode = rig.model.mode;
    for (int on = 0; on < 2; on++) {
        assert_ok(kbdpanel_chip_set_power(&rig.chip, on ? KBDPANEL_POWER_ON : KBDPANEL_POWER_OFF));
        for (int level = 0; level < 8; level++) {
            assert_ok(kbdpanel_chip_set_level(&rig.chip, level));
            assert_int_equal(rig.model.level, level);
            assert_int_equal(rig.model.on, on);
            assert_int_equal(rig.model.mode, mode);
        }
    }
}

static void each_power_state_keeps_the_ram_and_the_level(void **state)
{
    static const uint8_t ram[16] = {0x5B, 0x06, 0x4F, 0x07};
    static const struct {
        enum kbdpanel_model kind;
        enum kbdpanel_power power;
    } cases[] = {
        {KBDPANEL_TM1721, KBDPANEL_POWER_OFF}, {KBDPANEL_TM1721, KBDPANEL_POWER_ALL_ON},
        {KBDPANEL_TM1649, KBDPANEL_POWER_OFF}, {KBDPANEL_NT5285, KBDPANEL_POWER_OFF},
        {KBDPANEL_TM1650, KBDPANEL_POWER_OFF}, {KBDPANEL_TM1650, KBDPANEL_POWER_STANDBY},
    };

    (void)state;
    for (size_t i = 0; i < COUNT(cases); i++) {
        rig_start(&rig, cases[i].kind, KBDPANEL_MODE_DEFAULT);
        assert_ok(kbdpanel_chip_write(&rig.chip, 0, ram, 4));
        assert_ok(kbdpanel_chip_set_level(&rig.chip, 2));
        for (int back = 0; back < 2; back++) {
            enum kbdpanel_power power = back ? KBDPANEL_POWER_ON : cases[i].power;

            assert_ok(kbdpanel_chip_set_power(&rig.chip, power));
            assert_int_equal(rig.model.on, power != KBDPANEL_POWER_OFF);
            assert_int_equal(rig.model.all_on, power == KBDPANEL_POWER_ALL_ON);
            assert_int_equal(rig.model.standby, power == KBDPANEL_POWER_STANDBY);
            assert_int_equal(rig.model.level, 2);
        }
        assert_memory_equal(rig.model.ram, ram, 16);
    }
}

static void each_pwm_output_takes_each_level_apart_from_the_ram(void **state)
{
    uint8_t expected[4] = {0};

    rig_start(&rig, chip_of(state), KBDPANEL_TM1721_PWM_4);
    for (int channel = 0; channel < 4; channel++) {
        assert_ok(kbdpanel_chip_set_fixed_address(&rig.chip, channel % 2));
        for (int level = 0; level < 64; level++) {
            expected[channel] = (uint8_t)level;
            assert_ok(kbdpanel_chip_set_pwm(&rig.chip, channel, level));
            assert_memory_equal(rig.model.pwm, expected, 4);
        }
    }
    assert_ok(kbdpanel_chip_write(&rig.chip, 1, &(uint8_t){0x15}, 1));
    assert_memory_equal(rig.model.ram, ((uint8_t[16]){0, 0x15}), 16);
    assert_memory_equal(rig.model.pwm, expected, 4);
}

static void a_mode_has_only_its_own_pwm_outputs(void **state)
{
    static const struct {
        unsigned mode;
        int first;
    } cases[] = {{KBDPANEL_TM1721_KEYS_4, 4},
                 {KBDPANEL_TM1721_PWM_1, 3},
                 {KBDPANEL_TM1721_PWM_2 | KBDPANEL_TM1721_SWITCHES_4, 2}};

    for (size_t i = 0; i < COUNT(cases); i++) {
        rig_start(&rig, chip_of(state), cases[i].mode);
        for (int channel = 0; channel < 4; channel++) {
            bool exists = channel >= cases[i].first;

            assert_int_equal(kbdpanel_chip_set_pwm(&rig.chip, channel, 9),
                             exists ? KBDPANEL_OK : KBDPANEL_ERR_UNSUPPORTED);
            assert_int_equal(rig.model.pwm[channel], exists ? 9 : 0);
        }
    }
}

static void switching_on_writes_the_ram_before_it_lights(void **state)
{
    static const enum kbdpanel_power powers[] = {KBDPANEL_POWER_ON, KBDPANEL_POWER_STANDBY};
    static const uint8_t ram[4] = {0x06, 0x5B, 0x4F, 0x66};

    rig_start(&rig, chip_of(state), KBDPANEL_MODE_DEFAULT);
    assert_ok(kbdpanel_chip_write(&rig.chip, 0, ram, 4));
    for (size_t i = 0; i < COUNT(powers); i++) {
        assert_ok(kbdpanel_chip_set_power(&rig.chip, KBDPANEL_POWER_OFF));
        assert_int_equal(rig.model.written, 0); /* So the model objects to the other order. */
        assert_ok(kbdpanel_chip_set_power(&rig.chip, powers[i]));
        assert_memory_equal(rig.model.ram, ram, 4);
    }
}

static void start_asleep(void)
{
    rig_start(&rig, KBDPANEL_TM1650, KBDPANEL_MODE_DEFAULT);
    assert_ok(kbdpanel_chip_set_power(&rig.chip, KBDPANEL_POWER_STANDBY));
}

/* The host may never see the key, so a level wakes the chip even if there was none. */
static void a_level_never_leaves_the_chip_asleep(void **state)
{
    (void)state;
    for (unsigned key = 0; key < 2; key++) {
        start_asleep();
        model_hold(&rig.model, 0, key);
        model_hold(&rig.model, 0, 0);
        assert_int_equal(rig.model.standby, !key);
        assert_ok(kbdpanel_chip_set_level(&rig.chip, 3));
        assert_int_equal(rig.model.level, 3);
        assert_ok(kbdpanel_chip_refresh(&rig.chip));
        assert_true(rig.model.on && !rig.model.standby);
    }
}

static void a_refresh_keeps_standby_until_a_key_has_been_read(void **state)
{
    (void)state;
    for (unsigned i = 0; i < 4; i++) {
        unsigned key = i % 2;

        start_asleep();
        model_hold(&rig.model, 0, key);
        if (i / 2)
            assert_ok(kbdpanel_chip_read_scan(&rig.chip, &(uint8_t){0}, 1));
        else
            assert_keys(&rig.chip, key);
        model_hold(&rig.model, 0, 0);
        assert_ok(kbdpanel_chip_refresh(&rig.chip));
        assert_int_equal(rig.model.standby, !key);
    }
}

static void assert_refresh_restores(void)
{
    struct model before = rig.model;

    model_cut_power(&rig.model);
    model_pins.delay(&rig.model, 60000);
    assert_ok(kbdpanel_chip_refresh(&rig.chip));
    assert_int_equal(rig.model.mode, before.mode);
    assert_int_equal(rig.model.level, before.level);
    assert_int_equal(rig.model.on, before.on);
    assert_int_equal(rig.model.all_on, before.all_on);
    assert_int_equal(rig.model.standby, before.standby);
    assert_memory_equal(rig.model.ram, before.ram, 16);
    assert_memory_equal(rig.model.pwm, before.pwm, 4);
}

/* Uses all that the chip has in its mode; what it lacks is refused. */
static void fill_the_chip(enum kbdpanel_power power, bool fixed, unsigned seed)
{
    kbdpanel_chip_set_fixed_address(&rig.chip, fixed);
    kbdpanel_chip_set_level(&rig.chip, (int)(seed % 8));
    kbdpanel_chip_set_power(&rig.chip, power);
    for (unsigned at = 0; at < 16; at++)
        kbdpanel_chip_write(&rig.chip, at, &(uint8_t){(uint8_t)((at * 37 + 1) & 0x77)}, 1);
    for (unsigned channel = 0; channel < 4; channel++)
        kbdpanel_chip_set_pwm(&rig.chip, (int)channel, (int)((seed + 5 * channel) % 64));
}

static void a_refresh_restores_everything_after_a_power_cut(void **state)
{
    enum kbdpanel_model kind = chip_of(state);

    for (unsigned n = 0; n < mode_count(kind); n++) {
        for (unsigned i = 0; i < 8; i++) {
            rig_start(&rig, kind, nth_mode(kind, n));
            fill_the_chip((enum kbdpanel_power)(i / 2), i % 2, 8 * n + i);
            assert_int_equal(rig.model.ram[1], 38);
            assert_refresh_restores();
        }
    }
}

static void a_refresh_in_the_reset_time_fails_and_a_later_one_works(void **state)
{
    rig_start(&rig, chip_of(state), KBDPANEL_MODE_DEFAULT);
    assert_ok(kbdpanel_chip_write(&rig.chip, 3, &(uint8_t){0x6D}, 1));
    model_cut_power(&rig.model);
    model_pins.delay(&rig.model, 59000);
    assert_int_equal(kbdpanel_chip_refresh(&rig.chip), KBDPANEL_ERR_NO_ACK);
    model_pins.delay(&rig.model, 1000);
    assert_ok(kbdpanel_chip_refresh(&rig.chip));
    assert_memory_equal(rig.model.ram, ((uint8_t[]){0, 0, 0, 0x6D}), 4);
}

/* The 7s are what an earlier run of the program left. */
static void a_refresh_sends_only_the_pwm_levels_that_were_set(void **state)
{
    rig_start(&rig, chip_of(state), KBDPANEL_TM1721_PWM_4);
    assert_ok(kbdpanel_chip_set_pwm(&rig.chip, 0, 0));
    assert_ok(kbdpanel_chip_set_pwm(&rig.chip, 1, 63));
    rig.model.fail_at = rig.model.calls + 1;
    assert_int_equal(kbdpanel_chip_set_pwm(&rig.chip, 2, 9), KBDPANEL_ERR_IO);
    memset(rig.model.pwm, 7, 4);
    assert_ok(kbdpanel_chip_refresh(&rig.chip));
    assert_memory_equal(rig.model.pwm, ((uint8_t[]){0, 63, 7, 7}), 4);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        ON_ALL_CHIPS(start_sets_the_mode_clears_the_ram_and_switches_on),
        ON_ALL_CHIPS(each_ram_bit_lights_alone_unless_its_pin_has_another_job),
        ON_ALL_CHIPS(any_span_lands_in_both_address_modes_and_spares_the_rest),
        ON_ALL_CHIPS(each_level_is_set_whether_on_or_off_and_keeps_the_mode),
        cmocka_unit_test(each_power_state_keeps_the_ram_and_the_level),
        ON_CHIP(each_pwm_output_takes_each_level_apart_from_the_ram, TM1721),
        ON_CHIP(a_mode_has_only_its_own_pwm_outputs, TM1721),
        ON_CHIP(switching_on_writes_the_ram_before_it_lights, TM1650),
        cmocka_unit_test(a_level_never_leaves_the_chip_asleep),
        cmocka_unit_test(a_refresh_keeps_standby_until_a_key_has_been_read),
        ON_ALL_CHIPS(a_refresh_restores_everything_after_a_power_cut),
        ON_CHIP(a_refresh_in_the_reset_time_fails_and_a_later_one_works, TM1650),
        ON_CHIP(a_refresh_sends_only_the_pwm_levels_that_were_set, TM1721),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
