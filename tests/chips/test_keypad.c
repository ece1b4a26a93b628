/* The strobe chips behind the simulated keypad's scripts. */
#include <kbdpanel/panel.h>
#include <kbdpanel/sim.h>

#include "rig.h"

static struct kbdpanel_sim *sim;
static struct kbdpanel *panel;
static struct kbdpanel_bus bus;
static struct kbdpanel_chip chip;
static unsigned frames;

static void count_frame(void *context, int type, const uint8_t *bytes, size_t size)
{
    (void)context;
    (void)bytes;
    assert_in_range(size, 1, 128);
    frames += type == KBDPANEL_TRACE_SENT;
}

static int unplug(void **state)
{
    (void)state;
    kbdpanel_close(panel);
    kbdpanel_sim_free(sim);
    panel = NULL;
    sim = NULL;
    return 0;
}

/* Replaces the keypad with a new one, and starts its chip. */
static void start(enum kbdpanel_model kind, unsigned mode, const char *settings)
{
    static const char *const chips[] = {[KBDPANEL_TM1721] = "chip=tm1721",
                                        [KBDPANEL_TM1649] = "chip=tm1649",
                                        [KBDPANEL_NT5285] = "chip=nt5285"};
    static uint8_t storage[KBDPANEL_STORAGE_SIZE];
    struct kbdpanel_transport transport;

    unplug(NULL);
    assert_ok(kbdpanel_sim_new(&sim, chips[kind]));
    assert_ok(kbdpanel_sim_configure(sim, settings));
    kbdpanel_sim_get_transport(sim, &transport);
    assert_ok(kbdpanel_init(&panel, storage, sizeof storage, &transport, NULL));
    kbdpanel_on_trace(panel, count_frame, NULL);
    assert_ok(kbdpanel_bus_init_keypad(&bus, panel));
    frames = 0;
    assert_ok(kbdpanel_chip_start(&chip, kind, mode, &bus));
}

static const struct kbdpanel_sim_view *look(void)
{
    static struct kbdpanel_sim_view view;

    assert_ok(kbdpanel_sim_look(sim, &view));
    return &view;
}

static void all_the_steps_of_a_start_share_one_frame(void **state)
{
    enum kbdpanel_model kind = chip_of(state);

    start(kind, keyed_mode(kind), NULL);
    assert_int_equal(frames, 1);
    assert_memory_equal(look()->ram, (uint8_t[16]){0}, model_ram_size(kind));
    assert_true(look()->on);
    assert_int_equal(look()->level, 7);
    if (kind != KBDPANEL_TM1649)
        assert_int_equal(look()->mode, kind == KBDPANEL_TM1721 ? 0x0C : 0x03);
}

/* With scan=1, a frame that does not select writing again is lost. */
static void all_of_the_ram_lands_even_when_split_over_frames(void **state)
{
    static const uint8_t ram[16] = {0x81, 1, 0x42, 2, 0x24, 3, 0x18, 4,
                                    0x02, 5, 0x03, 6, 0x8F, 7, 0xFF, 1};
    size_t size = model_ram_size(chip_of(state));

    for (int i = 0; i < 4; i++) {
        bool fixed = i % 2;

        start(chip_of(state), KBDPANEL_MODE_DEFAULT, i / 2 ? "scan=1" : "scan=0");
        assert_ok(kbdpanel_chip_set_fixed_address(&chip, fixed));
        frames = 0;
        assert_ok(kbdpanel_chip_write(&chip, 0, ram, size));
        assert_memory_equal(look()->ram, ram, size);
        assert_int_equal(frames, fixed ? 2 : 1);
    }
}

static void each_level_is_set_whether_on_or_off(void **state)
{
    start(chip_of(state), KBDPANEL_MODE_DEFAULT, NULL);
    for (int on = 0; on < 2; on++) {
        assert_ok(kbdpanel_chip_set_power(&chip, on ? KBDPANEL_POWER_ON : KBDPANEL_POWER_OFF));
        for (int level = 0; level < 8; level++) {
            assert_ok(kbdpanel_chip_set_level(&chip, level));
            assert_int_equal(look()->level, level);
            assert_int_equal(look()->on, on);
        }
    }
}

static const char *const read_forms[] = {"read-form=bare", "read-form=nested", "read-form=flat"};

static void keys_are_read_in_every_form_of_reply(void **state)
{
    /* The first two bytes look like the heads of replies. */
    static const uint8_t scan[] = {0x28, 0x8F, 0x01, 0x80, 0x24};
    static const struct {
        size_t size;
        uint32_t keys;
    } chips[] = {[KBDPANEL_TM1721] = {3, 0x018F28},
                 [KBDPANEL_TM1649] = {4, 0x8D},
                 [KBDPANEL_NT5285] = {5, 04400011750}};
    enum kbdpanel_model kind = chip_of(state);

    for (size_t i = 0; i < COUNT(read_forms); i++) {
        start(kind, keyed_mode(kind), read_forms[i]);
        assert_ok(kbdpanel_sim_set_inputs(sim, scan, sizeof scan, 0));
        assert_keys(&chip, chips[kind].keys);
        for (size_t size = 1; size <= chips[kind].size; size++) {
            uint8_t bytes[5] = {0};

            assert_ok(kbdpanel_chip_read_scan(&chip, bytes, size));
            assert_memory_equal(bytes, scan, size);
        }
    }
}

static void switches_are_read_in_every_form_of_reply(void **state)
{
    for (size_t i = 0; i < COUNT(read_forms); i++) {
        uint8_t switches = 0;

        start(chip_of(state), KBDPANEL_TM1721_SWITCHES_4, read_forms[i]);
        assert_ok(kbdpanel_sim_set_inputs(sim, &(uint8_t){0xFF}, 1, 0x03));
        assert_ok(kbdpanel_chip_read_switches(&chip, &switches));
        assert_int_equal(switches, 0x03);
    }
}

static void pwm_lands_apart_from_the_ram(void **state)
{
    static const uint8_t levels[] = {1, 63, 0, 32};

    start(chip_of(state), KBDPANEL_TM1721_PWM_4, "scan=1");
    for (int channel = 0; channel < 4; channel++)
        assert_ok(kbdpanel_chip_set_pwm(&chip, channel, levels[channel]));
    assert_memory_equal(look()->pwm, levels, 4);
    assert_memory_equal(look()->ram, (uint8_t[16]){0}, 16);
}

static void a_refresh_restores_the_chip_even_when_split_over_frames(void **state)
{
    static const uint8_t ram[16] = {1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 0, 0, 13, 14, 15, 16};
    struct kbdpanel_chip kept;

    start(chip_of(state), KBDPANEL_TM1721_PWM_4, NULL);
    assert_ok(kbdpanel_chip_set_fixed_address(&chip, true));
    assert_ok(kbdpanel_chip_write(&chip, 0, ram, 16));
    assert_ok(kbdpanel_chip_set_level(&chip, 2));
    assert_ok(kbdpanel_chip_set_pwm(&chip, 1, 40));
    kept = chip;
    start(chip_of(state), KBDPANEL_TM1721_PWM_4, "scan=1");
    assert_ok(kbdpanel_chip_refresh(&kept));
    assert_memory_equal(look()->ram, ram, 16);
    assert_memory_equal(look()->pwm, ((uint8_t[]){0, 40, 0, 0}), 4);
    assert_int_equal(look()->level, 2);
}

static void the_keypads_errors_reach_the_caller(void **state)
{
    static const struct {
        const char *fault;
        int error;
    } cases[] = {{"mute=1", KBDPANEL_ERR_TIMEOUT},
                 {"status=1", KBDPANEL_ERR_STATUS},
                 {"unplugged=1", KBDPANEL_ERR_DISCONNECTED}};

    for (size_t i = 0; i < COUNT(cases); i++) {
        uint8_t switches = 0xA5;

        start(chip_of(state), KBDPANEL_TM1721_SWITCHES_4, NULL);
        assert_ok(kbdpanel_sim_configure(sim, cases[i].fault));
        assert_ok(kbdpanel_chip_set_fixed_address(&chip, true));
        assert_int_equal(kbdpanel_chip_write(&chip, 0, (uint8_t[16]){0}, 16), cases[i].error);
        assert_int_equal(kbdpanel_chip_set_level(&chip, 3), cases[i].error);
        assert_int_equal(kbdpanel_chip_read_switches(&chip, &switches), cases[i].error);
        assert_int_equal(switches, 0xA5);
    }
}

static void what_scripts_cannot_carry_is_refused_without_a_frame(void **state)
{
    uint8_t touched = 0xA5;

    start(chip_of(state), KBDPANEL_MODE_DEFAULT, NULL);
    frames = 0;
    assert_int_equal(kbdpanel_chip_read_touch(&chip, &touched), KBDPANEL_ERR_UNSUPPORTED);
    assert_int_equal(kbdpanel_chip_start(&chip, KBDPANEL_TM1650, 0, &bus),
                     KBDPANEL_ERR_UNSUPPORTED);
    assert_int_equal(kbdpanel_bus_init_keypad(NULL, panel), KBDPANEL_ERR_ARGUMENT);
    assert_int_equal(kbdpanel_bus_init_keypad(&bus, NULL), KBDPANEL_ERR_ARGUMENT);
    assert_int_equal(bus.run(NULL, &(struct kbdpanel_transfer){&touched, 1, NULL, 0}, 1),
                     KBDPANEL_ERR_ARGUMENT);
    assert_int_equal(frames, 0);
    assert_int_equal(touched, 0xA5);
    assert_ok(kbdpanel_chip_set_level(&chip, 1));
    assert_int_equal(look()->level, 1);
}

static void a_transfer_that_no_frame_can_hold_is_too_long(void **state)
{
    static const uint8_t bytes[200] = {0xC0};
    const struct kbdpanel_transfer transfer = {.write = bytes, .write_size = sizeof bytes};

    start(chip_of(state), KBDPANEL_MODE_DEFAULT, NULL);
    frames = 0;
    assert_int_equal(bus.run(&bus, &transfer, 1), KBDPANEL_ERR_TOO_LONG);
    assert_int_equal(frames, 0);
}

static void an_echo_in_place_of_the_keys_is_a_bad_reply(void **state)
{
    uint32_t keys = 0xDEAD;

    start(chip_of(state), KBDPANEL_TM1721_KEYS_4, NULL);
    assert_ok(kbdpanel_configure(panel, "script-cmd=16&echo-cmd=1C"));
    assert_int_equal(kbdpanel_chip_read_keys(&chip, &keys), KBDPANEL_ERR_REPLY);
    assert_int_equal(keys, 0xDEAD);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        ON_STROBE_CHIPS(all_the_steps_of_a_start_share_one_frame),
        ON_STROBE_CHIPS(all_of_the_ram_lands_even_when_split_over_frames),
        ON_STROBE_CHIPS(each_level_is_set_whether_on_or_off),
        ON_STROBE_CHIPS(keys_are_read_in_every_form_of_reply),
        ON_CHIP(switches_are_read_in_every_form_of_reply, TM1721),
        ON_CHIP(pwm_lands_apart_from_the_ram, TM1721),
        ON_CHIP(a_refresh_restores_the_chip_even_when_split_over_frames, TM1721),
        ON_CHIP(the_keypads_errors_reach_the_caller, TM1721),
        ON_CHIP(what_scripts_cannot_carry_is_refused_without_a_frame, TM1649),
        ON_CHIP(a_transfer_that_no_frame_can_hold_is_too_long, TM1721),
        ON_CHIP(an_echo_in_place_of_the_keys_is_a_bad_reply, TM1721),
    };

    return cmocka_run_group_tests(tests, NULL, unplug);
}
