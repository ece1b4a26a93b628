/* Writes a VCD file for each chip into the current folder, for test_sigrok.py. */
#include "rig.h"

static void a_session_is_recorded(void **state)
{
    static const struct {
        const char *file;
        unsigned mode, line, inputs;
        uint32_t keys;
    } sessions[] = {
        [KBDPANEL_TM1721] = {"tm1721.vcd",
                             KBDPANEL_TM1721_PWM_4 | KBDPANEL_TM1721_KEYS_4 |
                                 KBDPANEL_TM1721_SWITCHES_4,
                             5, 0x0E, 0xE00000},
        [KBDPANEL_TM1649] = {"tm1649.vcd", KBDPANEL_MODE_DEFAULT, 7, 0x01, 0x80},
        [KBDPANEL_NT5285] = {"nt5285.vcd", KBDPANEL_NT5285_12X6, 2, 0x02, 0x80},
        [KBDPANEL_TM1650] = {"tm1650.vcd", KBDPANEL_MODE_DEFAULT, 1, 0x10, 0x800},
    };
    enum kbdpanel_model kind = chip_of(state);
    FILE *vcd = fopen(sessions[kind].file, "w");
    struct rig rig;

    assert_non_null(vcd);
    rig_wire(&rig, kind);
    model_record(&rig.model, vcd);
    model_pins.delay(&rig.model, 100);

    assert_ok(kbdpanel_chip_start(&rig.chip, kind, sessions[kind].mode, &rig.bus));
    assert_ok(kbdpanel_chip_write(&rig.chip, 1, (uint8_t[]){0x06, 0x5B}, 2));
    assert_ok(kbdpanel_chip_set_fixed_address(&rig.chip, true));
    assert_ok(kbdpanel_chip_write(&rig.chip, 2, (uint8_t[]){0x4F, 0x01}, 2));
    assert_ok(kbdpanel_chip_set_level(&rig.chip, 3));
    model_hold(&rig.model, sessions[kind].line, sessions[kind].inputs);
    assert_keys(&rig.chip, sessions[kind].keys);
    if (kind == KBDPANEL_TM1721) {
        rig.model.switches = 0x03;
        assert_ok(kbdpanel_chip_read_switches(&rig.chip, &(uint8_t){0}));
        assert_ok(kbdpanel_chip_set_pwm(&rig.chip, 2, 0x2A));
        assert_ok(kbdpanel_chip_set_power(&rig.chip, KBDPANEL_POWER_ALL_ON));
    } else if (kind == KBDPANEL_TM1650) {
        assert_ok(kbdpanel_chip_set_power(&rig.chip, KBDPANEL_POWER_STANDBY));
    }
    assert_ok(kbdpanel_chip_set_power(&rig.chip, KBDPANEL_POWER_OFF));

    /* A decoder sees the last edge only if samples follow it. */
    model_pins.delay(&rig.model, 100);
    model_pins.delay(&rig.model, 100);
    assert_int_equal(fclose(vcd), 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {ON_ALL_CHIPS(a_session_is_recorded)};

    return cmocka_run_group_tests(tests, NULL, NULL);
}
