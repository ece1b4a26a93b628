/* All that differs between the models of keypad, as data. */
#ifndef KBDP_KEYPAD_H
#define KBDP_KEYPAD_H

#include <kbdpanel/keypad.h>

#include "base/base.h"

#define KBDP_KEYPAD_COUNT (KBDPANEL_KEYPAD_OK186D + 1)

/* The marks beside the digits: each enum kbdpanel_icon, and the bars in the gap among those. */
enum {
    KBDP_FIRST_BAR = 3,
    KBDP_BARS = 4,
    KBDP_INDICATORS = 16
};

struct kbdp_indicator {
    uint8_t address, mask; /* a mask of 0 for one that the glass lacks */
};

/* A glass. Its cells end at RAM 0A. */
struct kbdp_face {
    uint8_t cells;
    bool spare_bits; /* a lamp test also sets the bits that light nothing */
    struct kbdp_indicator indicators[KBDP_INDICATORS];
};

struct kbdp_keypad {
    const char *name;
    const char *version; /* how a version starts that names this model alone, or null */
    const struct kbdp_face *face;
    bool fixed_script; /* it gets one script, whole, every time */
    bool voice;
    uint8_t codes[KBDPANEL_KEY_COUNT]; /* by enum kbdpanel_key; 0 for one that it lacks */
    uint8_t foreign_from, foreign_end; /* codes that show it to be another model */
};

extern const struct kbdp_keypad kbdp_keypads[KBDP_KEYPAD_COUNT];

/* The model that a version names. A layout is never guessed: any other version is standard. */
const struct kbdp_keypad *kbdp_keypad_of_version(const uint8_t *version, size_t size);

int kbdp_keypad_key(const struct kbdp_keypad *keypad, uint8_t code);
bool kbdp_keypad_is_foreign(const struct kbdp_keypad *keypad, int code);

#endif
