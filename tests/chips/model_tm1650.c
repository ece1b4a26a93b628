/* The TM1650. A frame is START, a command, one byte either way, and STOP; a byte is nine clocks. */
#include "model.h"

/* The code of the key that wins among those held, or 0. */
static unsigned winning_code(const struct model *model)
{
    for (unsigned dig = 0; dig < 4; dig++)
        if ((model->down[dig] & 3) == 3)
            return 0x7C | dig;
    for (unsigned ki = 0; ki < 7; ki++)
        for (unsigned dig = 0; dig < 4; dig++)
            if (model->down[dig] >> ki & 1)
                return 0x44 | ki << 3 | dig;
    return 0;
}

void tm1650_scan(struct model *model)
{
    unsigned code = winning_code(model);

    if (model->on && (model->down[0] | model->down[1] | model->down[2] | model->down[3]) & 0x0F)
        model->standby = false;
    if (model->on && !model->standby)
        model->key_code = (uint8_t)(code ? code : model->key_code & 0x3FU);
}

static void set_parameters(struct model *model, uint8_t byte)
{
    model_require(model, !(byte & 0x82), "no such command");
    /* The chip wants initialising again after it has been off, so its RAM is taken as lost. */
    if (model->on && !(byte & 0x01))
        model_scramble(model);
    model_switch(model, byte & 0x01);
    model->standby = byte & 0x04;
    model->mode = byte & 0x08;
    model->level = (uint8_t)(((byte >> 4) + 7) % 8);
}

static void take_byte(struct model *model, uint8_t byte)
{
    if (++model->bytes == model->deaf_at || model->now < model->reset_ends) {
        model->in_frame = false;
        return;
    }
    model->pulling = true;
    if (model->bits == 8) {
        model->command = byte;
        model->reading = (byte & 0xF9) == 0x49;
        model_require(model, model->reading || byte == 0x48 || (byte & 0xF9) == 0x68,
                      "no such command");
    } else if (model->command == 0x48) {
        set_parameters(model, byte);
    } else {
        model->ram[model->command >> 1 & 3] = byte;
        model->written |= 1U << (model->command >> 1 & 3);
    }
}

static bool sending(const struct model *model)
{
    return model->reading && model->bits >= 9 && model->bits < 17;
}

static void clock_rose(struct model *model)
{
    bool data = model->host[KBDPANEL_PIN_DIO];

    model_require_gap(model, model->data_moved, 30, "setup");
    model_require(model, data || !sending(model), "DIO held during a read");
    model->shift = (uint8_t)(model->shift << 1 | data);
    if (model->early_ack && !sending(model))
        model->pulling = false;
    model->bits++;
}

static void clock_fell(struct model *model)
{
    if (model->bits == 0)
        model_require_gap(model, model->data_moved, 100, "START hold");
    model_require(model, model->bits <= 18, "third byte");
    model->pulling = sending(model) && !(model->key_code >> (16 - model->bits) & 1);
    if (model->bits == 8 || (model->bits == 17 && !model->reading))
        take_byte(model, model->shift);
}

static void start_or_stop(struct model *model, bool stop)
{
    uint64_t clock = model->rose[KBDPANEL_PIN_CLK];

    if (model->in_frame)
        model_require_gap(model, clock, 10, "hold");
    if (!stop) {
        model_require_gap(model, clock, 100, "START setup");
        model_require_gap(model, model->data_moved, 100, "STOP hold");
    } else if (model->in_frame) {
        model_require_gap(model, clock, 100, "STOP setup");
    }
    model->in_frame = !stop;
    model->reading = false;
    model->bits = 0;
}

void tm1650_edge(struct model *model, int pin, bool rising)
{
    if (pin == KBDPANEL_PIN_DIO) {
        /* While the chip holds the line down, the host cannot move it. */
        if (model->host[KBDPANEL_PIN_CLK] && !model->pulling)
            start_or_stop(model, rising);
    } else if (model->in_frame) {
        model_check_clock(model, rising, 100, 250);
        (rising ? clock_rose : clock_fell)(model);
    }
}
