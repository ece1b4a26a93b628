/** @file
 * One interface for four display chips: the TM1721, TM1649, NT5285 and TM1650. Only one thread at
 * a time may use a chip.
 *
 * Each function returns 0 or an error. These three errors are found before anything is sent:
 * - #KBDPANEL_ERR_RANGE: a number is outside the chip's range.
 * - #KBDPANEL_ERR_UNSUPPORTED: the chip, its mode or its bus does not have the feature.
 * - #KBDPANEL_ERR_ARGUMENT: the chip is null, or was filled with zeros and never started.
 *
 * All other errors come from the bus, and you may try the call again.
 *
 * If no chip is connected, a read of the keys, the switches or serial touch gets only 1 bits, and
 * returns #KBDPANEL_ERR_REPLY. Writes and parallel touch cannot detect a missing chip, so they
 * succeed. The TM1650 is different: if it is missing, both writes and reads return
 * #KBDPANEL_ERR_NO_ACK.
 *
 * A TM1650 needs up to 60 ms to reset after it gets power. The library does not wait for that, so
 * wait yourself before you call kbdpanel_chip_start() or kbdpanel_chip_refresh().
 */
#ifndef KBDPANEL_CHIP_H
#define KBDPANEL_CHIP_H

#include <kbdpanel/bus.h>

#ifdef __cplusplus
extern "C" {
#endif

#define KBDPANEL_CHIP_RAM_MAX 16 /**< Bytes in the largest display RAM. */

/** The types of chip. A size such as 32x4 counts segment lines and common lines. */
enum kbdpanel_model {
    KBDPANEL_TM1721, /**< LCD, 32x4; 16 bytes of RAM. */
    KBDPANEL_TM1649, /**< LED, 15x8; 16 bytes. */
    KBDPANEL_NT5285, /**< LED, 11x7 or 12x6; 14 bytes. */
    KBDPANEL_TM1650  /**< LED, 8x4 or 7x4; 4 bytes. */
};

/** A chip's mode. For the TM1721 you may add up to three values together: one PWM value, one KEYS
 * value and one SWITCHES value. Each comment names the pins that then stop being segments. */
enum kbdpanel_mode {
    /** On the TM1721, every pin is a segment. The TM1649 uses serial touch, the NT5285 is 11x7, and
     * the TM1650 has 8 segments. */
    KBDPANEL_MODE_DEFAULT = 0,
    KBDPANEL_TM1721_SWITCHES_1 = 0x01,      /**< SW3. */
    KBDPANEL_TM1721_SWITCHES_2 = 0x02,      /**< SW2 and SW3. */
    KBDPANEL_TM1721_SWITCHES_4 = 0x03,      /**< SW0 to SW3. */
    KBDPANEL_TM1721_KEYS_1 = 0x04,          /**< KEY3. */
    KBDPANEL_TM1721_KEYS_2 = 0x08,          /**< KEY2 and KEY3. */
    KBDPANEL_TM1721_KEYS_4 = 0x0C,          /**< KEY0 to KEY3. The keypad uses this mode. */
    KBDPANEL_TM1721_PWM_1 = 0x10,           /**< PWM3. */
    KBDPANEL_TM1721_PWM_2 = 0x20,           /**< PWM2 and PWM3. */
    KBDPANEL_TM1721_PWM_4 = 0x30,           /**< PWM0 to PWM3. */
    KBDPANEL_TM1649_TOUCH_PARALLEL = 0x100, /**< Parallel touch. The OMS pin must be grounded. */
    KBDPANEL_NT5285_12X6 = 0x200,           /**< 12 segments, 6 grids. */
    KBDPANEL_TM1650_7_SEGMENTS = 0x400      /**< The decimal point's pin signals a key press. */
};

/** The power states of the display. */
enum kbdpanel_power {
    KBDPANEL_POWER_OFF,    /**< The display is dark. A TM1650 also stops scanning its keys. */
    KBDPANEL_POWER_ON,     /**< The display shows the RAM. This also wakes a TM1650. */
    KBDPANEL_POWER_ALL_ON, /**< TM1721 only: all segments are lit, whatever the RAM holds. */
    KBDPANEL_POWER_STANDBY /**< TM1650 only: it sleeps. A key on KI1 to KI4 also wakes it. */
};

/** A started chip. Its fields are private. */
struct kbdpanel_chip {
    /** @privatesection */
    const struct kbdpanel_bus *bus;
    uint16_t mode : 12, model : 3, fixed_address : 1;
    uint8_t power, level;
    uint8_t ram[KBDPANEL_CHIP_RAM_MAX];
    uint8_t pwm[4];
};

/** Starts a chip: sets its mode, clears all of its RAM, and switches it on at level 7. `mode` is a
 * sum of this chip's #kbdpanel_mode values, and no other call changes it. `bus` must stay valid
 * for as long as you use the chip. */
KBDPANEL_API int kbdpanel_chip_start(struct kbdpanel_chip *chip, enum kbdpanel_model model,
                                     unsigned mode, const struct kbdpanel_bus *bus);

/** Sends the mode, the RAM, the level, the power state and the PWM levels again, as they were last
 * set. A chip that loses power forgets them all and does not report it. So call this after a power
 * loss, or at regular times.
 *
 * If a key has woken a TM1650 from standby, this puts it back in standby, unless your program has
 * since read the keys and found one down. */
KBDPANEL_API int kbdpanel_chip_refresh(struct kbdpanel_chip *chip);

/** Writes one or more bytes of display RAM. Addresses start at 0 on every chip. Returns
 * #KBDPANEL_ERR_UNSUPPORTED if the data lights a segment whose pin has another use in this mode. */
KBDPANEL_API int kbdpanel_chip_write(struct kbdpanel_chip *chip, size_t address,
                                     const uint8_t *data, size_t size);

/** With true, later writes send an address with each byte, and do not let the chip count the
 * address up. This call itself sends nothing. The TM1650 always works in this way, so it refuses
 * false. */
KBDPANEL_API int kbdpanel_chip_set_fixed_address(struct kbdpanel_chip *chip, bool fixed);

/** Sets the contrast or brightness. On every chip, 0 is the faintest and 7 is the strongest. This
 * also wakes a TM1650 from standby, because one command sets both, and the library cannot know
 * whether a key has already woken it. */
KBDPANEL_API int kbdpanel_chip_set_level(struct kbdpanel_chip *chip, int level);

/** Sets the power state of the display. The RAM and the level are kept. A TM1650 may forget its RAM
 * while it is off, so the library writes the RAM again before it switches one on. */
KBDPANEL_API int kbdpanel_chip_set_power(struct kbdpanel_chip *chip, enum kbdpanel_power power);

/** Reads which keys are down, and sets one bit of `*keys` for each. The pins in this table are
 * numbered as in the datasheets: from 0 on the TM1721, and from 1 on the others.
 *
 * | Chip | A key's bit number |
 * |---|---|
 * | TM1721 | `4*KS + KEY` |
 * | TM1649 | `KS-1` |
 * | NT5285 | `3*(KS-1) + K-1` |
 * | TM1650 | `7*(DIG-1) + KI-1` |
 *
 * Returns #KBDPANEL_ERR_REPLY if the answer has only 1 bits, or if a TM1650 sends an invalid code.
 *
 * A TM1650 scans its keys every 20 to 80 ms, and reports a key when two scans agree. So a key may
 * appear up to 160 ms after it is pressed or the chip is switched on, and a shorter press may be
 * missed. */
KBDPANEL_API int kbdpanel_chip_read_keys(struct kbdpanel_chip *chip, uint32_t *keys);

/** Reads the first `size` key bytes, exactly as the chip sends them. The TM1721 has 3 such bytes,
 * the TM1649 has 4, the NT5285 has 5 and the TM1650 has 1. If you ask for fewer and they have only
 * 1 bits, the library reads again, in full, to see whether keys are down or the chip is missing. */
KBDPANEL_API int kbdpanel_chip_read_scan(struct kbdpanel_chip *chip, uint8_t *bytes, size_t size);

/** TM1721 only: sets PWM output 0 to 3 to a level from 0 (always low) to 63 (always high). */
KBDPANEL_API int kbdpanel_chip_set_pwm(struct kbdpanel_chip *chip, int channel, int level);

/** TM1721 only: reads SW0 to SW3 into bits 0 to 3. A pin that is a segment reads as 0. */
KBDPANEL_API int kbdpanel_chip_read_switches(struct kbdpanel_chip *chip, uint8_t *switches);

/** TM1649 on a bus of pins only: reads touch keys 1 to 8 into bits 0 to 7. A bit is set if its key
 * is touched.
 *
 * With serial touch, an answer that fails its checks gives #KBDPANEL_ERR_REPLY, after a wait of 6
 * ms that the chip needs to recover. With parallel touch, lines that keep changing or that form no
 * valid code give the same error, without the wait. */
KBDPANEL_API int kbdpanel_chip_read_touch(struct kbdpanel_chip *chip, uint8_t *keys);

#ifdef __cplusplus
}
#endif

#endif
