/* The TM1721, TM1649 and NT5285: one serial interface, and three sets of registers. */
#include "model.h"

enum {
    DATA_RAM,
    DATA_PWM,
    DATA_KEYS,
    DATA_SWITCHES
};

/* Which of four TM1721 pins two mode bits take from the segments. */
static unsigned taken_pins(unsigned field)
{
    static const uint8_t pins[] = {0x0, 0x8, 0xC, 0xF};

    return pins[field & 3];
}

static size_t readable_bytes(const struct model *model)
{
    if ((model->data_command & 3) == DATA_SWITCHES)
        return 1;
    return model->kind == KBDPANEL_TM1721 ? 3 : model->kind == KBDPANEL_TM1649 ? 4 : 5;
}

/* Undefined bits read 1, so that a driver must mask them. */
static unsigned read_byte(const struct model *model, size_t index)
{
    unsigned first = model->down[2 * index], second = model->down[2 * index + 1];

    if ((model->data_command & 3) == DATA_SWITCHES)
        return model->switches & taken_pins(model->mode);
    if (model->kind == KBDPANEL_TM1721)
        return (first | second << 4) & 0x11 * taken_pins(model->mode >> 2);
    if (model->kind == KBDPANEL_TM1649)
        return first << 3 | second << 7 | 0x77;
    return first | second << 3 | 0xC0;
}

static void set_mode(struct model *model, uint8_t byte)
{
    if (model->kind == KBDPANEL_TM1721) {
        model_require(model, !model->mode_set || byte == model->mode, "mode changed in use");
    } else {
        model_require(model, model->kind == KBDPANEL_NT5285 && (byte | 1) == 3, "no such command");
        model->on = model->on && byte == model->mode;
    }
    model->mode = byte;
    model->mode_set = true;
}

static void take_command(struct model *model, uint8_t byte)
{
    bool lcd = model->kind == KBDPANEL_TM1721;

    model->command = byte;
    switch (byte >> 6) {
    case 0:
        set_mode(model, byte);
        break;
    case 1:
        model_require(model, !(byte & 0x08), "test mode");
        model_require(model, !(byte & (lcd ? 0x30 : 0x31)), "no such command");
        model->data_command = byte;
        model->reading = byte & 2;
        break;
    case 2:
        model_require(model, !(byte & (lcd ? 0x20 : 0x30)), "no such command");
        model_switch(model, byte & (lcd ? 0x10 : 0x08));
        model->all_on = lcd && (byte & 0x08);
        model->level = byte & 7;
        break;
    default:
        model->address = byte & 0x3F;
    }
}

static void take_data(struct model *model, uint8_t byte)
{
    bool pwm = (model->data_command & 3) == DATA_PWM, fixed = model->data_command & 4;
    unsigned address = model->address++;

    if (!model_require(model, model->command >= 0xC0, "data without an address") ||
        !model_require(model, !(model->data_command & 2), "write in read mode") ||
        !model_require(model, !fixed || model->bits == 16, "second byte at a fixed address") ||
        !model_require(model, address < (pwm ? 4 : model_ram_size(model->kind)), "no such address"))
        return;
    if (pwm) {
        model->pwm[address] = byte & 0x3F;
    } else {
        model->ram[address] = byte;
        model->written |= 1U << address;
    }
}

static void clock_in(struct model *model)
{
    model_require_gap(model, model->data_moved, 100, "setup");
    model->shift = (uint8_t)(model->shift >> 1 | model->host[KBDPANEL_PIN_DIO] << 7);
    if (++model->bits == 8)
        take_command(model, model->shift);
    else if (model->bits % 8 == 0)
        take_data(model, model->shift);
}

static void clock_out(struct model *model, bool rising)
{
    unsigned bit = model->bits - 8;
    bool exists = bit / 8 < readable_bytes(model);

    if (rising) {
        model_require(model, exists, "read too long");
        model_require(model,
                      model->wires == KBDPANEL_BUS_FOUR_WIRE || model->host[KBDPANEL_PIN_DIO],
                      "DIO held during a read");
        model->bits++;
        return;
    }
    if (bit == 0) {
        model->read_wait = model->now - model->rose[KBDPANEL_PIN_CLK];
        /* The NT5285 asks for only 1 us, but the library promises 2 on every chip. */
        model_require(model, model->read_wait >= 2000, "read wait");
    }
    model->pulling = exists && !(read_byte(model, bit / 8) >> bit % 8 & 1);
}

void strobe_edge(struct model *model, int pin, bool rising)
{
    if (pin == KBDPANEL_PIN_STB) {
        if (!rising)
            model_require_gap(model, model->rose[pin], 1000, "STB high");
        else if (model->in_frame)
            model_require_gap(model, model->rose[KBDPANEL_PIN_CLK], 1000, "CLK to STB");
        model->in_frame = !rising;
        model->reading = model->pulling = false;
        model->bits = 0;
    } else if (model->in_frame && pin == KBDPANEL_PIN_DIO) {
        if (model->bits)
            model_require_gap(model, model->rose[KBDPANEL_PIN_CLK], 100, "hold");
    } else if (model->in_frame) {
        model_check_clock(model, rising, 400, 1000);
        if (model->reading)
            clock_out(model, rising);
        else if (rising)
            clock_in(model);
    }
}
