/* The pin bus: its wirings, its settings and its faults. */
#include "rig.h"

static struct rig rig;

static int start(void)
{
    return kbdpanel_chip_start(&rig.chip, rig.model.kind, keyed_mode(rig.model.kind), &rig.bus);
}

static int write_ram(void)
{
    return kbdpanel_chip_write(&rig.chip, 1, (uint8_t[]){0x05, 0xB6}, 2);
}

static int read_keys(void)
{
    uint32_t keys = 0xDEAD;
    int result = kbdpanel_chip_read_keys(&rig.chip, &keys);

    assert_int_equal(keys, result ? 0xDEAD : 0);
    return result;
}

static int switch_on(void)
{
    return kbdpanel_chip_set_power(&rig.chip, KBDPANEL_POWER_ON);
}

static int refresh(void)
{
    return kbdpanel_chip_refresh(&rig.chip);
}

static void assert_works(void)
{
    assert_ok(write_ram());
    assert_memory_equal(rig.model.ram, ((uint8_t[16]){0x00, 0x05, 0xB6}), 16);
    model_hold(&rig.model, 0, 1);
    assert_keys(&rig.chip, 1);
    model_hold(&rig.model, 0, 0);
}

static void three_and_four_wires_both_work(void **state)
{
    for (int four = 0; four < 2; four++) {
        rig_wire(&rig, chip_of(state));
        rig.model.wires = four ? KBDPANEL_BUS_FOUR_WIRE : KBDPANEL_BUS_THREE_WIRE;
        assert_ok(kbdpanel_bus_init_pins(&rig.bus, rig.model.wires, &model_pins, &rig.model));
        assert_int_equal(rig.model.calls, 0);
        assert_ok(start());
        assert_works();
    }
}

static void the_pins_may_begin_at_any_levels(void **state)
{
    for (unsigned levels = 0; levels < 8; levels++) {
        rig_wire(&rig, chip_of(state));
        for (int pin = KBDPANEL_PIN_STB; pin <= KBDPANEL_PIN_DIO; pin++)
            rig.model.host[pin] = levels >> pin & 1;
        assert_ok(start());
        assert_works();
    }
}

static void the_clock_is_near_its_setting_and_never_above(void **state)
{
    static const struct {
        uint32_t setting, hz;
    } cases[] = {{0, 40000},       {1, 1},           {9600, 9600},     {100000, 100000},
                 {499999, 499999}, {500000, 500000}, {500001, 500000}, {UINT32_MAX, 500000}};

    for (size_t i = 0; i < COUNT(cases); i++) {
        uint64_t period = (UINT64_C(999999999) + cases[i].hz) / cases[i].hz;

        rig_wire(&rig, chip_of(state));
        rig.bus.clock_hz = cases[i].setting;
        assert_ok(start());
        assert_works();
        /* Each half may be rounded up to a whole microsecond. */
        assert_in_range(rig.model.shortest_period, period, period + 2000);
    }
}

static void the_read_wait_follows_its_setting(void **state)
{
    static const struct {
        uint8_t setting;
        uint64_t wait;
    } cases[] = {{0, 10000}, {1, 2000}, {2, 2000}, {50, 50000}, {255, 255000}};

    rig_start(&rig, chip_of(state), keyed_mode(chip_of(state)));
    rig.bus.clock_hz = 500000;
    for (size_t i = 0; i < COUNT(cases); i++) {
        rig.bus.read_wait_us = cases[i].setting;
        assert_works();
        assert_in_range(rig.model.read_wait, cases[i].wait, cases[i].wait + 2000);
    }
}

static void an_ack_that_ends_at_the_rising_edge_is_seen(void **state)
{
    rig_wire(&rig, chip_of(state));
    rig.model.early_ack = true;
    assert_ok(start());
    assert_works();
}

/* Fails each step of each call in turn. `count` counts the steps. */
static void fail_each_step(enum kbdpanel_model kind, const unsigned *count, unsigned *fail_at,
                           int error)
{
    static int (*const calls[])(void) = {start, write_ram, read_keys, switch_on, refresh};

    for (size_t i = 0; i < COUNT(calls); i++) {
        for (unsigned step = 1;; step++) {
            int result;

            rig_start(&rig, kind, keyed_mode(kind));
            if (calls[i] == switch_on)
                assert_ok(kbdpanel_chip_set_power(&rig.chip, KBDPANEL_POWER_OFF));
            *fail_at = *count + step;
            result = calls[i]();
            if (*count < *fail_at) {
                assert_true(step > 1 && result == KBDPANEL_OK);
                break;
            }
            assert_int_equal(result, error);
            assert_ok(calls[i]());
            assert_works();
        }
    }
}

static void any_missing_ack_is_reported_and_a_second_try_works(void **state)
{
    fail_each_step(chip_of(state), &rig.model.bytes, &rig.model.deaf_at, KBDPANEL_ERR_NO_ACK);
}

static void any_failing_callback_is_an_io_error_and_a_second_try_works(void **state)
{
    fail_each_step(chip_of(state), &rig.model.calls, &rig.model.fail_at, KBDPANEL_ERR_IO);
}

/* Nothing in a strobe chip's answer tells a dead line from idle keys. */
static void a_data_line_stuck_low_presses_no_key(void **state)
{
    rig_start(&rig, chip_of(state), keyed_mode(chip_of(state)));
    rig.model.stuck_low = 1U << KBDPANEL_PIN_DIO | 1U << KBDPANEL_PIN_DOUT;
    model_hold(&rig.model, 0, 1);
    assert_keys(&rig.chip, 0);
}

static void a_data_line_stuck_low_is_not_taken_for_an_ack(void **state)
{
    rig_start(&rig, chip_of(state), KBDPANEL_MODE_DEFAULT);
    rig.model.stuck_low = 1U << KBDPANEL_PIN_DIO;
    assert_int_equal(write_ram(), KBDPANEL_ERR_IO);
    assert_int_equal(read_keys(), KBDPANEL_ERR_IO);
    rig.model.stuck_low = 0;
    assert_works();
}

static int run_on_pins(const struct kbdpanel_bus *bus, const struct kbdpanel_transfer *transfers,
                       size_t count)
{
    const struct kbdpanel_bus *pins = bus->context;

    return pins->run(pins, transfers, count);
}

static void a_bus_of_the_callers_own_carries_everything_but_touch(void **state)
{
    struct kbdpanel_bus own = {.run = run_on_pins, .context = &rig.bus};

    rig_wire(&rig, chip_of(state));
    own.type = rig.bus.type;
    assert_ok(kbdpanel_chip_start(&rig.chip, chip_of(state), keyed_mode(chip_of(state)), &own));
    assert_works();
    assert_int_equal(kbdpanel_chip_read_touch(&rig.chip, &(uint8_t){0}), KBDPANEL_ERR_UNSUPPORTED);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        ON_STROBE_CHIPS(three_and_four_wires_both_work),
        ON_ALL_CHIPS(the_pins_may_begin_at_any_levels),
        ON_ALL_CHIPS(the_clock_is_near_its_setting_and_never_above),
        ON_STROBE_CHIPS(the_read_wait_follows_its_setting),
        ON_CHIP(an_ack_that_ends_at_the_rising_edge_is_seen, TM1650),
        ON_CHIP(any_missing_ack_is_reported_and_a_second_try_works, TM1650),
        ON_ALL_CHIPS(any_failing_callback_is_an_io_error_and_a_second_try_works),
        ON_STROBE_CHIPS(a_data_line_stuck_low_presses_no_key),
        ON_CHIP(a_data_line_stuck_low_is_not_taken_for_an_ack, TM1650),
        ON_ALL_CHIPS(a_bus_of_the_callers_own_carries_everything_but_touch),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
