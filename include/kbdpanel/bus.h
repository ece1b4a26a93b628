/** @file
 * A bus is the connection to a display chip. Make one from your own GPIO pins with
 * kbdpanel_bus_init_pins(), from a keypad with kbdpanel_bus_init_keypad(), or from a Linux I2C
 * device with kbdpanel_bus_open_i2c().
 */
#ifndef KBDPANEL_BUS_H
#define KBDPANEL_BUS_H

#include <kbdpanel/error.h>

#ifdef __cplusplus
extern "C" {
#endif

/** The types of bus, by their wires. */
enum kbdpanel_bus_type {
    KBDPANEL_BUS_THREE_WIRE, /**< STB, CLK and DIO. */
    KBDPANEL_BUS_FOUR_WIRE,  /**< STB, CLK, DIO (to the chip's DIN) and DOUT. */
    KBDPANEL_BUS_TWO_WIRE    /**< CLK and DIO (to the chip's DAT). The TM1650 uses this. */
};

/** A pin that is connected to the chip. */
enum kbdpanel_pin {
    KBDPANEL_PIN_STB, /**< Strobe. */
    KBDPANEL_PIN_CLK, /**< Clock. */
    /** Data. It is open drain: to set it high, release it, so the chip can answer. */
    KBDPANEL_PIN_DIO,
    KBDPANEL_PIN_DOUT, /**< Data from the chip on a four-wire bus. It is an input. */
    KBDPANEL_PIN_BIN0, /**< TM1649: an input for parallel touch. */
    KBDPANEL_PIN_BIN1, /**< TM1649: an input for parallel touch. */
    /** TM1649: an input for parallel touch, or the clock output for serial touch. */
    KBDPANEL_PIN_BIN2,
    /** TM1649: an input for parallel touch, or the data input for serial touch. */
    KBDPANEL_PIN_BIN3
};

/** Your GPIO functions. If `set` or `get` returns a negative number, the library stops the clock at
 * once, and the call returns #KBDPANEL_ERR_IO. It returns the same error if the data line of a
 * two-wire bus is stuck low. */
struct kbdpanel_pins {
    /** Sets a #kbdpanel_pin, and returns 0. */
    int (*set)(void *context, int pin, bool high);
    int (*get)(void *context, int pin);                  /**< Returns a pin's level, 0 or 1. */
    void (*delay)(void *context, uint32_t microseconds); /**< Waits at least that long. */
};

/** One exchange with the chip: a write, which may be followed by a read. It lasts from STB low to
 * STB high, or on two wires from START to STOP. */
struct kbdpanel_transfer {
    const uint8_t *write; /**< The command byte and its data. */
    size_t write_size;    /**< The number of bytes to write, at least 1. */
    uint8_t *read;        /**< Receives the answer. */
    size_t read_size;     /**< The number of bytes to read, which may be 0. */
};

/** A bus. To use an SPI or I2C peripheral of your own, fill this structure with zeros, and then set
 * `type`, `run` and `context`. */
struct kbdpanel_bus {
    int type; /**< A #kbdpanel_bus_type. */
    /** Runs the transfers in order. Returns 0 or a #kbdpanel_error. */
    int (*run)(const struct kbdpanel_bus *bus, const struct kbdpanel_transfer *transfers,
               size_t count);
    void *context; /**< Your own pointer, for `run` and the pin callbacks. */
    /** You may set this to the highest clock rate for a bus of pins. 0 means 40000, and any value
     * above 500000 means 500000. */
    uint32_t clock_hz;
    /** You may set this to the wait between a read command and its data, in microseconds. 0 means
     * 10, and 1 means 2. */
    uint8_t read_wait_us;
    /** @privatesection */
    struct kbdpanel_pins pins;
    int descriptor;
    uint32_t reserved[4];
};

/** Makes a bus from your GPIO functions. It copies `pins`, and does not call them yet. Returns 0 or
 * #KBDPANEL_ERR_ARGUMENT. */
KBDPANEL_API int kbdpanel_bus_init_pins(struct kbdpanel_bus *bus, enum kbdpanel_bus_type type,
                                        const struct kbdpanel_pins *pins, void *context);

#ifdef __cplusplus
}
#endif

#endif
