/* What the chip models share: the wires, the clock and the verdict. */
#include <inttypes.h>

#include "rig.h"

bool model_require(struct model *model, bool kept, const char *rule)
{
    if (!kept && !model->breach) {
        model->breach = rule;
        if (!model->lenient)
            fail_msg("breach at %" PRIu64 " ns: %s", model->now, rule);
    }
    return kept;
}

void model_require_gap(struct model *model, uint64_t since, uint64_t least, const char *rule)
{
    model_require(model, model->now - since >= least, rule);
}

void model_check_clock(struct model *model, bool rising, uint64_t width, uint64_t period)
{
    uint64_t rose = model->rose[KBDPANEL_PIN_CLK];

    if (!rising) {
        model_require_gap(model, rose, width, "CLK high");
        return;
    }
    model_require_gap(model, model->fell[KBDPANEL_PIN_CLK], width, "CLK low");
    model_require_gap(model, rose, period, "CLK period");
    if (model->now - rose < model->shortest_period)
        model->shortest_period = model->now - rose;
}

size_t model_ram_size(enum kbdpanel_model kind)
{
    return kind == KBDPANEL_TM1650 ? 4 : kind == KBDPANEL_NT5285 ? 14 : 16;
}

/* No byte comes out as 0, so one that is left uncleared always shows. */
void model_scramble(struct model *model)
{
    model->written = 0;
    for (size_t i = 0; i < model_ram_size(model->kind); i++) {
        model->seed = model->seed * 1664525 + 1013904223;
        model->ram[i] = (uint8_t)(1 + (model->seed >> 16) % 255);
    }
}

void model_switch(struct model *model, bool on)
{
    unsigned all = (1U << model_ram_size(model->kind)) - 1;

    model_require(model, !on || model->written == all, "on before RAM is cleared");
    model->on = on;
}

void model_power_up(struct model *model, enum kbdpanel_model kind)
{
    *model = (struct model){
        .kind = kind,
        .wires = kind == KBDPANEL_TM1650   ? KBDPANEL_BUS_TWO_WIRE
                 : kind == KBDPANEL_NT5285 ? KBDPANEL_BUS_FOUR_WIRE
                                           : KBDPANEL_BUS_THREE_WIRE,
        .mode = kind == KBDPANEL_NT5285 ? 0x03 : 0x00,
        .level = kind == KBDPANEL_TM1721 || kind == KBDPANEL_TM1650 ? 7 : 0,
        .data_command = 0x40,
        .key_code = 0x2E,
        .now = 100000000, /* Long after the edges that never were. */
        .shortest_period = UINT64_MAX,
        .seed = 1,
    };
    memset(model->host, true, sizeof model->host);
    model_scramble(model);
}

void model_cut_power(struct model *model)
{
    struct model before = *model;

    model_power_up(model, before.kind);
    model->wires = before.wires;
    model->parallel_touch = before.parallel_touch;
    model->now = before.now;
    model->reset_ends = before.now + 60000000;
    memcpy(model->host, before.host, sizeof model->host);
}

void model_hold(struct model *model, unsigned line, unsigned inputs)
{
    model->down[line] = (uint8_t)inputs;
    if (model->kind == KBDPANEL_TM1650)
        tm1650_scan(model);
}

static int output_pin(const struct model *model)
{
    return model->wires == KBDPANEL_BUS_FOUR_WIRE ? KBDPANEL_PIN_DOUT : KBDPANEL_PIN_DIO;
}

static bool wire_level(const struct model *model, int pin)
{
    return model->host[pin] && !(pin == output_pin(model) && model->pulling);
}

static const char *const wire_names[] = {"STB", "CLK", "DIO", "DOUT"};

void model_record(struct model *model, FILE *vcd)
{
    model->vcd = vcd;
    fputs("$timescale 1 us $end\n", vcd);
    for (int pin = 0; pin <= KBDPANEL_PIN_DOUT; pin++)
        fprintf(vcd, "$var wire 1 %c %s $end\n", 'a' + pin, wire_names[pin]);
    fputs("$enddefinitions $end\n", vcd);
}

static void delay(void *context, uint32_t microseconds)
{
    struct model *model = context;

    if (model->vcd && microseconds) {
        fprintf(model->vcd, "#%" PRIu64 "\n", model->now / 1000);
        for (int pin = 0; pin <= KBDPANEL_PIN_DOUT; pin++)
            fprintf(model->vcd, "%d%c\n", wire_level(model, pin), 'a' + pin);
    }
    model->now += (uint64_t)microseconds * 1000;
}

static bool is_input(const struct model *model, int pin)
{
    if (pin == KBDPANEL_PIN_STB)
        return model->kind != KBDPANEL_TM1650;
    if (pin == KBDPANEL_PIN_BIN2)
        return model->kind == KBDPANEL_TM1649 && !model->parallel_touch;
    return pin == KBDPANEL_PIN_CLK || pin == KBDPANEL_PIN_DIO;
}

static int set(void *context, int pin, bool high)
{
    struct model *model = context;

    if (++model->calls == model->fail_at)
        return -1;
    if (!model_require(model, is_input(model, pin), "no such input") || model->host[pin] == high)
        return 0;
    model->host[pin] = high;
    if (model->absent)
        return 0;
    if (pin == KBDPANEL_PIN_BIN2)
        touch_edge(model, high);
    else if (model->kind == KBDPANEL_TM1650)
        tm1650_edge(model, pin, high);
    else
        strobe_edge(model, pin, high);
    (high ? model->rose : model->fell)[pin] = model->now;
    if (pin == KBDPANEL_PIN_DIO)
        model->data_moved = model->now;
    return 0;
}

static int get(void *context, int pin)
{
    struct model *model = context;

    if (++model->calls == model->fail_at)
        return -1;
    if (model->stuck_low >> pin & 1)
        return 0;
    if (model->absent)
        return model->host[pin];
    if (model->kind == KBDPANEL_TM1649 && pin >= KBDPANEL_PIN_BIN0)
        return touch_level(model, pin);
    model_require(model, pin == output_pin(model), "no such output");
    model_require_gap(model, model->fell[KBDPANEL_PIN_CLK],
                      model->kind == KBDPANEL_TM1650 ? 40 : 300, "output delay");
    return wire_level(model, pin);
}

const struct kbdpanel_pins model_pins = {set, get, delay};
