/** @file
 * The keypad models. The setting `keypad` chooses a model, and kbdpanel_get_keypad() returns the
 * one that is in use. key.h lists the keys that each model does not have.
 */
#ifndef KBDPANEL_KEYPAD_H
#define KBDPANEL_KEYPAD_H

#include <kbdpanel/key.h>

#ifdef __cplusplus
extern "C" {
#endif

/** A model. Each comment starts with its name in the setting `keypad`. Later releases may add more
 * models. */
enum kbdpanel_keypad {
    KBDPANEL_KEYPAD_STANDARD, /**< `standard`: ten cells, signal bars, and icons G, W and yuan. */
    KBDPANEL_KEYPAD_JK138,    /**< `jk138`: eight cells, signal bars, and icons G and W. */
    KBDPANEL_KEYPAD_JK138_B,  /**< `jk138-b`: like `jk138`, with another key layout. */
    KBDPANEL_KEYPAD_OK179K,   /**< `ok179k`: the display of `jk138`, with another key layout. */
    KBDPANEL_KEYPAD_JK165,    /**< `jk165`: eight cells, all icons except yuan, and a voice. */
    KBDPANEL_KEYPAD_OK186D    /**< `ok186d`: like `jk165`, with another key layout. */
};

/** The phrases that a keypad with a voice can say. The values are the protocol's codes. */
enum kbdpanel_phrase {
    KBDPANEL_PHRASE_FAILED = 2,   /**< The payment has failed. */
    KBDPANEL_PHRASE_ERROR = 3,    /**< There is an error. */
    KBDPANEL_PHRASE_PAID = 4,     /**< The payment has succeeded. */
    KBDPANEL_PHRASE_PAYING = 6,   /**< A payment is in progress. */
    KBDPANEL_PHRASE_CONNECTED = 7 /**< The keypad is connected. */
};

/** Returns a model's name, or null if there is no such model. The string is static. */
KBDPANEL_API const char *kbdpanel_keypad_name(int keypad);

/** Returns the number of digits on a model's display, or #KBDPANEL_ERR_ARGUMENT. */
KBDPANEL_API int kbdpanel_keypad_cells(int keypad);

/** Returns the #kbdpanel_key that has this code on a model, or #KBDPANEL_KEY_UNKNOWN. */
KBDPANEL_API int kbdpanel_keypad_key(int keypad, uint8_t code);

#ifdef __cplusplus
}
#endif

#endif
