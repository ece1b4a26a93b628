/* The library wired to a chip model. */
#ifndef RIG_H
#define RIG_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#include <cmocka.h>

#include "model.h"

#define COUNT(array) (sizeof(array) / sizeof(array)[0])
#define assert_ok(call) assert_int_equal(call, KBDPANEL_OK)

/* Lists a test once for each chip; it asks chip_of() which. */
#define ON_CHIP(test, chip)                                                                        \
    {                                                                                              \
#test " (" #chip ")", test, NULL, NULL, &(enum kbdpanel_model){KBDPANEL_##chip },          \
    }
#define ON_STROBE_CHIPS(test) ON_CHIP(test, TM1721), ON_CHIP(test, TM1649), ON_CHIP(test, NT5285)
#define ON_ALL_CHIPS(test) ON_STROBE_CHIPS(test), ON_CHIP(test, TM1650)

struct rig {
    struct model model;
    struct kbdpanel_bus bus;
    struct kbdpanel_chip chip;
};

enum kbdpanel_model chip_of(void **state);

/* A mode in which the chip has all of its keys. */
unsigned keyed_mode(enum kbdpanel_model kind);

/* Powers a model up on the wires that its datasheet gives it. */
void rig_wire(struct rig *rig, enum kbdpanel_model kind);

/* The same, and starts the chip. */
void rig_start(struct rig *rig, enum kbdpanel_model kind, unsigned mode);

/* Expects kbdpanel_chip_read_keys() to give exactly these. */
void assert_keys(struct kbdpanel_chip *chip, uint32_t expected);

#endif
