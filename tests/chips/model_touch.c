/* The TM1649's touch keys. The order of the serial bits is assumed: bit 0 first. */
#include "model.h"

static uint16_t serial_word(uint8_t touched)
{
    unsigned count = 0;

    for (unsigned key = 0; key < 8; key++)
        count += touched >> key & 1;
    return (uint16_t)(0xA000 | count << 8 | (touched ^ 0xFFU));
}

/* 20 us low and 20 us high are also the limit of 25 kbit/s. */
void touch_edge(struct model *model, bool rising)
{
    uint64_t rose = model->rose[KBDPANEL_PIN_BIN2];

    if (rising) {
        model_require_gap(model, model->fell[KBDPANEL_PIN_BIN2], 20000, "touch clock low");
        return;
    }
    model_require_gap(model, rose, 20000, "touch clock high");
    /* The pause after an error is taken to be what makes the chip start a word afresh. */
    if (model->touch_bits == 16 || model->now - rose >= 6000000)
        model->touch_bits = 0;
    if (model->touch_bits++ == 0) {
        if (model->touch_was_bad)
            model_require_gap(model, rose, 6000000, "pause after a bad word");
        model->touch_word = serial_word(model->touched) ^ model->touch_damage;
        model->touch_was_bad = model->touch_damage;
        model->touch_damage = 0;
    }
}

static void move_finger(struct model *model)
{
    uint8_t touched = model->touched;

    if (model->touch_swaps & 1) {
        model->touched = model->other_touch;
        model->other_touch = touched;
    }
    model->touch_swaps >>= 1;
}

bool touch_level(struct model *model, int pin)
{
    move_finger(model);
    if (model->parallel_touch) {
        unsigned code = 0xF;

        for (unsigned key = 0; key < 8; key++)
            if (model->touched >> key & 1)
                code = 7 - key;
        return code >> (pin - KBDPANEL_PIN_BIN0) & 1;
    }
    model_require(model, pin == KBDPANEL_PIN_BIN3, "no such output");
    model_require(model, model->host[KBDPANEL_PIN_BIN2], "touch read while the clock is low");
    return !model->touch_bits || model->touch_word >> (model->touch_bits - 1) & 1;
}
