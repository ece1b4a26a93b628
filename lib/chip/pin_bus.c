/* Transfers on the caller's pins. Half a clock is at least 1 us, which meets every datasheet. */
#include "chip/chip.h"

enum {
    DEFAULT_HZ = 40000,
    TOUCH_HALF_US = 20,
    TOUCH_PASSES = 6
};

/*
 * One run of the bus. After a failed callback the lines stay as they are: one more clock could
 * turn a command into another, such as test mode. The next run starts by freeing them.
 */
struct lines {
    const struct kbdpanel_bus *bus;
    uint32_t half_us;
    int err;
};

static void set(struct lines *lines, int pin, bool high)
{
    if (!lines->err && lines->bus->pins.set(lines->bus->context, pin, high) < 0)
        lines->err = KBDPANEL_ERR_IO;
}

static unsigned get(struct lines *lines, int pin)
{
    int level = lines->err ? 0 : lines->bus->pins.get(lines->bus->context, pin);

    if (level < 0)
        lines->err = KBDPANEL_ERR_IO;
    return level > 0;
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

static int strobe_transfer(struct lines *lines, const struct kbdpanel_transfer *transfer)
{
    set_and_wait(lines, KBDPANEL_PIN_STB, false);
    for (size_t i = 0; i < transfer->write_size; i++)
        write_byte(lines, transfer->write[i]);
    set(lines, KBDPANEL_PIN_DIO, true);
    if (transfer->read_size)
        lines->bus->pins.delay(lines->bus->context, kbdp_read_wait_us(lines->bus));
    for (size_t i = 0; i < transfer->read_size; i++)
        transfer->read[i] = read_byte(lines);
    set_and_wait(lines, KBDPANEL_PIN_STB, true);
    return lines->err;
}

static int two_wire_transfer(struct lines *lines, const struct kbdpanel_transfer *transfer)
{
    bool acked = true;

    /* A chip that was cut off in mid-byte lets go of the line within nine clocks. */
    for (int i = 0; i < 9 && !get(lines, KBDPANEL_PIN_DIO); i++)
        clock_bit(lines, true);
    /* A line that is stuck low would pass for an ACK of everything. */
    if (!get(lines, KBDPANEL_PIN_DIO))
        return KBDPANEL_ERR_IO;

    set_and_wait(lines, KBDPANEL_PIN_DIO, false);
    for (size_t i = 0; i < transfer->write_size && acked; i++) {
        write_byte(lines, transfer->write[i]);
        /* The sheet lets the chip end its ACK as the clock rises, so look before that. */
        clock_low(lines, true);
        acked = !get(lines, KBDPANEL_PIN_DIO);
        set_and_wait(lines, KBDPANEL_PIN_CLK, true);
    }
    for (size_t i = 0; i < transfer->read_size && acked; i++) {
        transfer->read[i] = read_byte(lines);
        clock_bit(lines, i + 1 == transfer->read_size);
    }
    clock_bit(lines, false);
    set_and_wait(lines, KBDPANEL_PIN_DIO, true);
    return acked ? lines->err : KBDPANEL_ERR_NO_ACK;
}

static int run(const struct kbdpanel_bus *bus, const struct kbdpanel_transfer *transfers,
               size_t count)
{
    if (!bus)
        return KBDPANEL_ERR_ARGUMENT;
    struct lines lines = {bus, 1 + (500000 - 1) / (bus->clock_hz ? bus->clock_hz : DEFAULT_HZ), 0};
    bool two_wire = bus->type == KBDPANEL_BUS_TWO_WIRE;
    int err = 0;

    if (!two_wire)
        set_and_wait(&lines, KBDPANEL_PIN_STB, true);
    set_and_wait(&lines, KBDPANEL_PIN_CLK, true);
    set_and_wait(&lines, KBDPANEL_PIN_DIO, true);
    for (size_t i = 0; i < count && !err; i++)
        err = (two_wire ? two_wire_transfer : strobe_transfer)(&lines, &transfers[i]);
    return err;
}

static unsigned read_serial_touch(struct lines *lines)
{
    unsigned word = 0;

    set_and_wait(lines, KBDPANEL_PIN_BIN2, true);
    for (int i = 0; i < 16; i++) {
        set_and_wait(lines, KBDPANEL_PIN_BIN2, false);
        set_and_wait(lines, KBDPANEL_PIN_BIN2, true);
        word |= get(lines, KBDPANEL_PIN_BIN3) << i;
    }
    if (lines->err) /* the chip recovers only while its clock is idle */
        lines->bus->pins.set(lines->bus->context, KBDPANEL_PIN_BIN2, true);
    return word;
}

/* A change between two pins spells a third key, so two passes in a row must agree. */
static unsigned read_parallel_touch(struct lines *lines)
{
    unsigned before = 0;

    for (int pass = 0; pass < TOUCH_PASSES; pass++) {
        unsigned code = 0;

        for (int i = 0; i < 4; i++)
            code |= get(lines, KBDPANEL_PIN_BIN0 + i) << i;
        if (lines->err || (pass && code == before))
            return code;
        before = code;
        lines->bus->pins.delay(lines->bus->context, lines->half_us);
    }
    lines->err = KBDPANEL_ERR_REPLY;
    return 0;
}

int kbdp_pins_read_touch(const struct kbdpanel_bus *bus, bool parallel, uint16_t *word)
{
    struct lines lines = {bus, TOUCH_HALF_US, 0};

    *word = (uint16_t)(parallel ? read_parallel_touch(&lines) : read_serial_touch(&lines));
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
