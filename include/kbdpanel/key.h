/** @file
 * The keys and their names.
 *
 * Only the `standard` keypad has all 22 keys. Do not let your program depend on a key that its
 * keypad does not have.
 *
 * | Model | Keys that it does not have |
 * |---|---|
 * | `jk138`, `jk138-b` | Replay |
 * | `ok179k` | Replay, Refund, Backspace |
 * | `jk165`, `ok186d` | Replay, Refund, Settings |
 */
#ifndef KBDPANEL_KEY_H
#define KBDPANEL_KEY_H

#include <kbdpanel/error.h>

#ifdef __cplusplus
extern "C" {
#endif

/** A key. Each comment gives the key's name, and the Chinese word on the key in pinyin. The value
 * of a digit key is its digit. */
enum kbdpanel_key {
    KBDPANEL_KEY_UNKNOWN = -1, /**< A key that is not in this list, or no key at all. */
    KBDPANEL_KEY_0,            /**< `0` */
    KBDPANEL_KEY_1,            /**< `1` */
    KBDPANEL_KEY_2,            /**< `2` */
    KBDPANEL_KEY_3,            /**< `3` */
    KBDPANEL_KEY_4,            /**< `4` */
    KBDPANEL_KEY_5,            /**< `5` */
    KBDPANEL_KEY_6,            /**< `6` */
    KBDPANEL_KEY_7,            /**< `7` */
    KBDPANEL_KEY_8,            /**< `8` */
    KBDPANEL_KEY_9,            /**< `9` */
    KBDPANEL_KEY_DOT,          /**< `dot` */
    KBDPANEL_KEY_PLUS,         /**< `plus` */
    KBDPANEL_KEY_MINUS,        /**< `minus` */
    KBDPANEL_KEY_TIMES,        /**< `times` */
    KBDPANEL_KEY_DIVIDE,       /**< `divide` */
    KBDPANEL_KEY_BACKSPACE,    /**< `backspace`, tuige */
    KBDPANEL_KEY_CANCEL,       /**< `cancel`, quxiao */
    KBDPANEL_KEY_ENTER,        /**< `enter`, queding */
    KBDPANEL_KEY_SETTINGS,     /**< `settings`, shezhi */
    KBDPANEL_KEY_REPLAY,       /**< `replay`, chongbo. Only `standard` has it. */
    /** `refund`, tuikuan. Only `standard`, `jk138` and `jk138-b` have it. */
    KBDPANEL_KEY_REFUND,
    KBDPANEL_KEY_PAY /**< `pay`, shoukuan */
};

#define KBDPANEL_KEY_COUNT 22 /**< The number of keys. Their values are 0 to 21. */

/** Returns a key's name, as listed above, or "unknown". The string is static. */
KBDPANEL_API const char *kbdpanel_key_name(int key);

/** Returns the key that has this name, or #KBDPANEL_KEY_UNKNOWN. */
KBDPANEL_API int kbdpanel_key_from_name(const char *name);

/** Returns the key that has this code on the `standard` keypad, or #KBDPANEL_KEY_UNKNOWN. For other
 * models, use kbdpanel_keypad_key(). */
KBDPANEL_API int kbdpanel_key_from_code(uint8_t code);

#ifdef __cplusplus
}
#endif

#endif
