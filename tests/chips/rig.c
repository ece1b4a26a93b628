#include "rig.h"

enum kbdpanel_model chip_of(void **state)
{
    return *(enum kbdpanel_model *)*state;
}

unsigned keyed_mode(enum kbdpanel_model kind)
{
    return kind == KBDPANEL_TM1721 ? KBDPANEL_TM1721_KEYS_4 : KBDPANEL_MODE_DEFAULT;
}

void rig_wire(struct rig *rig, enum kbdpanel_model kind)
{
    memset(rig, 0xA5, sizeof *rig);
    model_power_up(&rig->model, kind);
    assert_ok(kbdpanel_bus_init_pins(&rig->bus, rig->model.wires, &model_pins, &rig->model));
}

void rig_start(struct rig *rig, enum kbdpanel_model kind, unsigned mode)
{
    rig_wire(rig, kind);
    rig->model.parallel_touch = mode == KBDPANEL_TM1649_TOUCH_PARALLEL;
    assert_ok(kbdpanel_chip_start(&rig->chip, kind, mode, &rig->bus));
}

void assert_keys(struct kbdpanel_chip *chip, uint32_t expected)
{
    uint32_t keys = ~expected;

    assert_ok(kbdpanel_chip_read_keys(chip, &keys));
    assert_int_equal(keys, expected);
}
