/** @file
 * How a display chip is reached. See also kbdpanel_bus_init_keypad() and kbdpanel_bus_open_i2c().
 */
#ifndef KBDPANEL_BUS_H
#define KBDPANEL_BUS_H

#include <kbdpanel/error.h>

#ifdef __cplusplus
extern "C" {
#endif

/** The wires of a bus. */
enum kbdpanel_bus_type {
    KBDPANEL_BUS_THREE_WIRE, /**< STB, CLK, DIO. */
    KBDPANEL_BUS_FOUR_WIRE,  /**< STB, CLK, DIO (the chip's DIN), DOUT. */
    KBDPANEL_BUS_TWO_WIRE    /**< CLK, DIO (the chip's DAT): the TM1650. */
};

/** A line to the chip. */
enum kbdpanel_pin {
    KBDPANEL_PIN_STB,  /**< Strobe. */
    KBDPANEL_PIN_CLK,  /**< Clock. */
    KBDPANEL_PIN_DIO,  /**< Data. Open drain: high means let go, so that the chip can answer. */
    KBDPANEL_PIN_DOUT, /**< Data from the chip on four wires; only read. */
    KBDPANEL_PIN_BIN0, /**< TM1649 parallel touch; only read. */
    KBDPANEL_PIN_BIN1, /**< TM1649 parallel touch; only read. */
    KBDPANEL_PIN_BIN2, /**< TM1649: read for parallel touch, set as the clock of serial touch. */
    KBDPANEL_PIN_BIN3  /**< TM1649 parallel touch, or serial touch data; only read. */
};

/** The caller's GPIO. A negative result from `set` or `get` stops the clock at once and becomes
 * #KBDPANEL_ERR_IO, as does a two-wire data line that is stuck low. */
struct kbdpanel_pins {
    int (*set)(void *context, int pin, bool high);       /**< Sets a #kbdpanel_pin; returns 0. */
    int (*get)(void *context, int pin);                  /**< Returns its level, 0 or 1. */
    void (*delay)(void *context, uint32_t microseconds); /**< Waits at least that long. */
};

/** One exchange, from STB low to high or from START to STOP: a write, then perhaps a read. */
struct kbdpanel_transfer {
    const uint8_t *write; /**< The command byte and its data. */
    size_t write_size;    /**< At least 1. */
    uint8_t *read;        /**< Receives the answer. */
    size_t read_size;     /**< 0 for none. */
};

/** A bus. For an SPI or I2C peripheral of your own, zero one and set `type`, `run`, `context`. */
struct kbdpanel_bus {
    int type; /**< A #kbdpanel_bus_type. */
    /** Runs transfers in order. Returns 0 or a #kbdpanel_error. */
    int (*run)(const struct kbdpanel_bus *bus, const struct kbdpanel_transfer *transfers,
               size_t count);
    void *context; /**< For `run` and the pin callbacks. */
    /** Setting: the top clock rate on pins. 0 means 40000; above 500000 gives 500000. */
    uint32_t clock_hz;
    /** Setting: the wait between a read command and its data. 0 means 10; 1 gives 2. */
    uint8_t read_wait_us;
    /** @privatesection */
    struct kbdpanel_pins pins;
    int descriptor;
    uint32_t reserved[4];
};

/** Makes a bus of the caller's pins, without touching them yet. `pins` is copied.
 * Returns 0 or #KBDPANEL_ERR_ARGUMENT. */
KBDPANEL_API int kbdpanel_bus_init_pins(struct kbdpanel_bus *bus, enum kbdpanel_bus_type type,
                                        const struct kbdpanel_pins *pins, void *context);

#ifdef __cplusplus
}
#endif

#endif
