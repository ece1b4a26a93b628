/* Transfers on the caller's pins. Half a clock is at least 1 us, which meets every datasheet. */
#include "chip/chip.h"

enum {
    DEFAULT_HZ = 40000,
    TOUCH_HALF_US = 20
};

/* One run of the bus. The first error sticks, and the lines still end up idle. */
struct lines {
    const struct kbdpanel_bus *bus;
    uint32_t half_us;
    int err;
};

static int check(struct lines *lines, int result)
{
    if (result < 0)
        lines->err = KBDPANEL_ERR_IO;
    return result;
}

static void set(struct lines *lines, int pin, bool high)
{
    check(lines, lines->bus->pins.set(lines->bus->context, pin, high));
}

static unsigned get(struct lines *lines, int pin)
{
    return check(lines, lines->bus->pins.get(lines->bus->context, pin)) > 0;
}

static void set_and_wait(struct lines *lines, int pin, bool high)
{
    set(lines, pin, high);
    lines->bus->pins.delay(lines->bus->context, lines->half_us);
}

static void clock_low(struct lines *lines, bool data)
{
    set(lines, KBDPANEL_PIN_CLK, false);
    set_and_wait(lines, KBDPANEL_PIN_DIO, data);
}

static void clock_bit(struct lines *lines, bool data)
{
    clock_low(lines, data);
    set_and_wait(lines, KBDPANEL_PIN_CLK, true);
}

static unsigned bit_mask(const struct lines *lines, unsigned index)
{
    return lines->bus->type == KBDPANEL_BUS_TWO_WIRE ? 0x80U >> index : 1U << index;
}

static void write_byte(struct lines *lines, uint8_t byte)
{
    for (unsigned i = 0; i < 8; i++)
        clock_bit(lines, byte & bit_mask(lines, i));
}

static uint8_t read_byte(struct lines *lines)
{
    int pin = lines->bus->type == KBDPANEL_BUS_FOUR_WIRE ? KBDPANEL_PIN_DOUT : KBDPANEL_PIN_DIO;
    unsigned byte = 0;

    for (unsigned i = 0; i < 8; i++) {
        clock_bit(lines, true);
        byte |= get(lines, pin) * bit_mask(lines, i);
    }
    return (uint8_t)byte;
}

static void strobe_transfer(struct lines *lines, const struct kbdpanel_transfer *transfer)
{
    set_and_wait(lines, KBDPANEL_PIN_STB, false);
    for (size_t i = 0; i < transfer->write_size && !lines->err; i++)
        write_byte(lines, transfer->write[i]);
    set(lines, KBDPANEL_PIN_DIO, true);
    if (transfer->read_size)
        lines->bus->pins.delay(lines->bus->context, kbdp_read_wait_us(lines->bus));
    for (size_t i = 0; i < transfer->read_size && !lines->err; i++)
        transfer->read[i] = read_byte(lines);
    set_and_wait(lines, KBDPANEL_PIN_STB, true);
}

static void two_wire_transfer(struct lines *lines, const struct kbdpanel_transfer *transfer)
{
    /* A line that is already low would pass for an ACK of everything. */
    if (!get(lines, KBDPANEL_PIN_DIO))
        lines->err = KBDPANEL_ERR_IO;
    set_and_wait(lines, KBDPANEL_PIN_DIO, false);
    for (size_t i = 0; i < transfer->write_size && !lines->err; i++) {
        write_byte(lines, transfer->write[i]);
        /* The sheet lets the chip end its ACK as the clock rises, so look before that. */
        clock_low(lines, true);
        if (get(lines, KBDPANEL_PIN_DIO) && !lines->err)
            lines->err = KBDPANEL_ERR_NO_ACK;
        set_and_wait(lines, KBDPANEL_PIN_CLK, true);
    }
    for (size_t i = 0; i < transfer->read_size && !lines->err; i++) {
        transfer->read[i] = read_byte(lines);
        clock_bit(lines, i + 1 == transfer->read_size);
    }
    clock_bit(lines, false);
    set_and_wait(lines, KBDPANEL_PIN_DIO, true);
}

static int run(const struct kbdpanel_bus *bus, const struct kbdpanel_transfer *transfers,
               size_t count)
{
    struct lines lines = {bus, 1 + (500000 - 1) / (bus->clock_hz ? bus->clock_hz : DEFAULT_HZ), 0};
    bool two_wire = bus->type == KBDPANEL_BUS_TWO_WIRE;

    if (!two_wire)
        set_and_wait(&lines, KBDPANEL_PIN_STB, true);
    set_and_wait(&lines, KBDPANEL_PIN_CLK, true);
    set_and_wait(&lines, KBDPANEL_PIN_DIO, true);
    for (size_t i = 0; i < count && !lines.err; i++)
        (two_wire ? two_wire_transfer : strobe_transfer)(&lines, &transfers[i]);
    return lines.err;
}

int kbdp_pins_read_touch(const struct kbdpanel_bus *bus, bool parallel, uint16_t *word)
{
    struct lines lines = {bus, TOUCH_HALF_US, 0};
    unsigned bits = 0;

    if (parallel) {
        for (int i = 0; i < 4; i++)
            bits |= get(&lines, KBDPANEL_PIN_BIN0 + i) << i;
    } else {
        set_and_wait(&lines, KBDPANEL_PIN_BIN2, true);
        for (int i = 0; i < 16; i++) {
            set_and_wait(&lines, KBDPANEL_PIN_BIN2, false);
            set_and_wait(&lines, KBDPANEL_PIN_BIN2, true);
            bits |= get(&lines, KBDPANEL_PIN_BIN3) << i;
        }
    }
    *word = (uint16_t)bits;
    return lines.err;
}

int kbdpanel_bus_init_pins(struct kbdpanel_bus *bus, enum kbdpanel_bus_type type,
                           const struct kbdpanel_pins *pins, void *context)
{
    if (!bus || !pins || !pins->set || !pins->get || !pins->delay ||
        (unsigned)type > KBDPANEL_BUS_TWO_WIRE)
        return KBDPANEL_ERR_ARGUMENT;
    *bus = (struct kbdpanel_bus){.type = (int)type, .run = run, .context = context, .pins = *pins};
    return 0;
}
