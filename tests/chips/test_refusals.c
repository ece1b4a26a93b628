/* Calls that must fail, and leave everything as it was. */
#include <limits.h>

#include <kbdpanel/port.h>

#include "rig.h"

enum {
    EVERYTHING = KBDPANEL_TM1721_PWM_4 | KBDPANEL_TM1721_KEYS_4 | KBDPANEL_TM1721_SWITCHES_4
};

static const uint8_t zeros[32];

/* All that a call could touch. The model counts callbacks, so bus traffic changes it too. */
static struct {
    struct rig rig;
    uint8_t bytes[8];
    uint32_t keys;
} world, before;

static struct kbdpanel_chip *const chip = &world.rig.chip;
static struct kbdpanel_bus *const bus = &world.rig.bus;

#define assert_refused(call, error)                                                                \
    do {                                                                                           \
        memset(world.bytes, 0xA5, sizeof world.bytes);                                             \
        world.keys = 0xDEAD;                                                                       \
        memcpy(&before, &world, sizeof world);                                                     \
        assert_int_equal(call, KBDPANEL_ERR_##error);                                              \
        assert_memory_equal(&world, &before, sizeof world);                                        \
    } while (0)

static void numbers_beyond_the_chip_are_out_of_range(void **state)
{
    static const size_t scan_sizes[] = {
        [KBDPANEL_TM1721] = 3, [KBDPANEL_TM1649] = 4, [KBDPANEL_NT5285] = 5, [KBDPANEL_TM1650] = 1};
    static const int levels[] = {INT_MIN, -1, 8, 256, INT_MAX};
    enum kbdpanel_model kind = chip_of(state);
    size_t size = model_ram_size(kind);
    const size_t spans[][2] = {{size, 1},     {size - 1, 2}, {0, size + 1}, {SIZE_MAX, 2},
                               {2, SIZE_MAX}, {256, 1},      {0, 0}};

    rig_start(&world.rig, kind, keyed_mode(kind));
    for (size_t i = 0; i < COUNT(spans); i++)
        assert_refused(kbdpanel_chip_write(chip, spans[i][0], zeros, spans[i][1]), RANGE);
    for (size_t i = 0; i < COUNT(levels); i++)
        assert_refused(kbdpanel_chip_set_level(chip, levels[i]), RANGE);
    assert_refused(kbdpanel_chip_read_scan(chip, world.bytes, 0), RANGE);
    assert_refused(kbdpanel_chip_read_scan(chip, world.bytes, scan_sizes[kind] + 1), RANGE);
}

static void pwm_beyond_the_chip_is_out_of_range(void **state)
{
    static const int cases[][2] = {{-1, 0}, {4, 0}, {256, 0}, {0, -1}, {3, 64}, {3, 256}};

    rig_start(&world.rig, chip_of(state), EVERYTHING);
    for (size_t i = 0; i < COUNT(cases); i++)
        assert_refused(kbdpanel_chip_set_pwm(chip, cases[i][0], cases[i][1]), RANGE);
}

static void what_a_chip_lacks_by_default_is_unsupported(void **state)
{
    enum kbdpanel_model kind = chip_of(state);

    rig_start(&world.rig, kind, KBDPANEL_MODE_DEFAULT);
    assert_refused(kbdpanel_chip_set_pwm(chip, 3, 1), UNSUPPORTED);
    assert_refused(kbdpanel_chip_read_switches(chip, world.bytes), UNSUPPORTED);
    if (kind != KBDPANEL_TM1649)
        assert_refused(kbdpanel_chip_read_touch(chip, world.bytes), UNSUPPORTED);
    if (kind != KBDPANEL_TM1650)
        assert_refused(kbdpanel_chip_set_power(chip, KBDPANEL_POWER_STANDBY), UNSUPPORTED);
    else
        assert_refused(kbdpanel_chip_set_fixed_address(chip, false), UNSUPPORTED);
    if (kind != KBDPANEL_TM1721) {
        assert_refused(kbdpanel_chip_set_power(chip, KBDPANEL_POWER_ALL_ON), UNSUPPORTED);
    } else {
        assert_refused(kbdpanel_chip_read_keys(chip, &world.keys), UNSUPPORTED);
        assert_refused(kbdpanel_chip_read_scan(chip, world.bytes, 1), UNSUPPORTED);
    }
}

static void one_bit_that_is_no_segment_stops_the_whole_write(void **state)
{
    rig_start(&world.rig, chip_of(state), KBDPANEL_TM1721_KEYS_1);
    assert_refused(kbdpanel_chip_write(chip, 14, (uint8_t[]){0xFF, 0x10}, 2), UNSUPPORTED);
}

static void the_mode_or_bus_of_another_chip_is_unsupported(void **state)
{
    static const unsigned own[] = {[KBDPANEL_TM1721] = EVERYTHING,
                                   [KBDPANEL_TM1649] = KBDPANEL_TM1649_TOUCH_PARALLEL,
                                   [KBDPANEL_NT5285] = KBDPANEL_NT5285_12X6,
                                   [KBDPANEL_TM1650] = KBDPANEL_TM1650_7_SEGMENTS};
    enum kbdpanel_model kind = chip_of(state);

    rig_wire(&world.rig, kind);
    for (unsigned mode = 1; mode; mode <<= 1)
        if (!(mode & own[kind]))
            assert_refused(kbdpanel_chip_start(chip, kind, mode, bus), UNSUPPORTED);
    for (enum kbdpanel_model other = KBDPANEL_TM1721; other <= KBDPANEL_TM1650; other++)
        if ((other == KBDPANEL_TM1650) != (kind == KBDPANEL_TM1650))
            assert_refused(kbdpanel_chip_start(chip, other, 0, bus), UNSUPPORTED);
}

static void null_pointers_and_unknown_constants_are_bad_arguments(void **state)
{
    (void)state;
    rig_start(&world.rig, KBDPANEL_TM1649, KBDPANEL_MODE_DEFAULT);
    assert_refused(kbdpanel_chip_read_touch(chip, NULL), ARGUMENT);
    rig_start(&world.rig, KBDPANEL_TM1721, EVERYTHING);
    assert_refused(kbdpanel_chip_start(NULL, KBDPANEL_TM1721, 0, bus), ARGUMENT);
    assert_refused(kbdpanel_chip_start(chip, KBDPANEL_TM1721, 0, NULL), ARGUMENT);
    assert_refused(kbdpanel_chip_start(chip, KBDPANEL_TM1721, 0, &(struct kbdpanel_bus){0}),
                   ARGUMENT);
    assert_refused(bus->run(NULL, &(struct kbdpanel_transfer){zeros, 1, NULL, 0}, 1), ARGUMENT);
    assert_refused(kbdpanel_bus_open_i2c(NULL, ""), ARGUMENT);
    kbdpanel_bus_close(NULL);
    assert_refused(kbdpanel_chip_write(chip, 0, NULL, 1), ARGUMENT);
    assert_refused(kbdpanel_chip_read_keys(chip, NULL), ARGUMENT);
    assert_refused(kbdpanel_chip_read_scan(chip, NULL, 1), ARGUMENT);
    assert_refused(kbdpanel_chip_read_switches(chip, NULL), ARGUMENT);
    for (int unknown = -1; unknown <= 4; unknown += 5) {
        assert_refused(kbdpanel_chip_start(chip, (enum kbdpanel_model)unknown, 0, bus), ARGUMENT);
        assert_refused(kbdpanel_chip_set_power(chip, (enum kbdpanel_power)unknown), ARGUMENT);
    }
}

static void a_null_or_unstarted_chip_or_a_wiped_bus_is_a_bad_argument(void **state)
{
    struct kbdpanel_chip *chips[] = {NULL, &(struct kbdpanel_chip){0}, chip};

    (void)state;
    rig_start(&world.rig, KBDPANEL_TM1721, EVERYTHING);
    memset(bus, 0, sizeof *bus);
    for (size_t i = 0; i < COUNT(chips); i++) {
        assert_refused(kbdpanel_chip_refresh(chips[i]), ARGUMENT);
        assert_refused(kbdpanel_chip_write(chips[i], 0, zeros, 1), ARGUMENT);
        assert_refused(kbdpanel_chip_set_fixed_address(chips[i], true), ARGUMENT);
        assert_refused(kbdpanel_chip_set_level(chips[i], 1), ARGUMENT);
        assert_refused(kbdpanel_chip_set_power(chips[i], KBDPANEL_POWER_ON), ARGUMENT);
        assert_refused(kbdpanel_chip_set_pwm(chips[i], 3, 1), ARGUMENT);
        assert_refused(kbdpanel_chip_read_keys(chips[i], &world.keys), ARGUMENT);
        assert_refused(kbdpanel_chip_read_scan(chips[i], world.bytes, 1), ARGUMENT);
        assert_refused(kbdpanel_chip_read_switches(chips[i], world.bytes), ARGUMENT);
        assert_refused(kbdpanel_chip_read_touch(chips[i], world.bytes), ARGUMENT);
    }
}

static void a_pin_bus_needs_a_known_type_and_all_its_callbacks(void **state)
{
    const struct kbdpanel_pins lacking[] = {{NULL, model_pins.get, model_pins.delay},
                                            {model_pins.set, NULL, model_pins.delay},
                                            {model_pins.set, model_pins.get, NULL}};

    (void)state;
    for (size_t i = 0; i < COUNT(lacking); i++)
        assert_refused(kbdpanel_bus_init_pins(bus, KBDPANEL_BUS_TWO_WIRE, &lacking[i], NULL),
                       ARGUMENT);
    assert_refused(kbdpanel_bus_init_pins(bus, KBDPANEL_BUS_TWO_WIRE, NULL, NULL), ARGUMENT);
    assert_refused(kbdpanel_bus_init_pins(NULL, KBDPANEL_BUS_TWO_WIRE, &model_pins, NULL),
                   ARGUMENT);
    assert_refused(kbdpanel_bus_init_pins(bus, (enum kbdpanel_bus_type)3, &model_pins, NULL),
                   ARGUMENT);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        ON_ALL_CHIPS(numbers_beyond_the_chip_are_out_of_range),
        ON_CHIP(pwm_beyond_the_chip_is_out_of_range, TM1721),
        ON_ALL_CHIPS(what_a_chip_lacks_by_default_is_unsupported),
        ON_CHIP(one_bit_that_is_no_segment_stops_the_whole_write, TM1721),
        ON_ALL_CHIPS(the_mode_or_bus_of_another_chip_is_unsupported),
        cmocka_unit_test(null_pointers_and_unknown_constants_are_bad_arguments),
        cmocka_unit_test(a_null_or_unstarted_chip_or_a_wiped_bus_is_a_bad_argument),
        cmocka_unit_test(a_pin_bus_needs_a_known_type_and_all_its_callbacks),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
