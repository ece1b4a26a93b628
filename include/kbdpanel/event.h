/** @file
 * What a keypad tells the program.
 */
#ifndef KBDPANEL_EVENT_H
#define KBDPANEL_EVENT_H

#include <kbdpanel/key.h>
#include <kbdpanel/script.h>

#ifdef __cplusplus
extern "C" {
#endif

/** The kinds of event. Ignore those that you do not know: later releases may add some. */
enum kbdpanel_event_type {
    KBDPANEL_EVENT_KEY_DOWN = 1, /**< A key was pressed. Act on this one. */
    KBDPANEL_EVENT_KEY_UP,       /**< A key was released. */
    /** A key press may be missing at this place among the keys. `error` is
     * #KBDPANEL_ERR_DAMAGED, #KBDPANEL_ERR_QUEUE_FULL, #KBDPANEL_ERR_DISCONNECTED, or with the
     * settings `stale` and `keypad` #KBDPANEL_ERR_STALE. */
    KBDPANEL_EVENT_INPUT_LOST,
    KBDPANEL_EVENT_ONLINE,  /**< The keypad was heard, for the first time or again. */
    KBDPANEL_EVENT_OFFLINE, /**< `error` is #KBDPANEL_ERR_TIMEOUT or #KBDPANEL_ERR_DISCONNECTED. */
    /** The keypad keeps refusing the picture, so the glass may be stale. `error` is
     * #KBDPANEL_ERR_STATUS. The library goes on trying. Or it is #KBDPANEL_ERR_NO_FIT: the model
     * turned out to have too few cells for the picture, which is not sent. */
    KBDPANEL_EVENT_SHOW_FAILED,
    KBDPANEL_EVENT_LONG_PRESS, /**< A key has been held for the `long-press` setting. */
    KBDPANEL_EVENT_REPEAT,     /**< A key is still held; at most 100 for one press. */
    KBDPANEL_EVENT_REPLY       /**< The request of kbdpanel_submit() has ended with `error`. */
};

/** An event. It lasts until the callback returns; later releases may add fields at the end. */
struct kbdpanel_event {
    int type; /**< A #kbdpanel_event_type. */
    int key;  /**< A #kbdpanel_key; #KBDPANEL_KEY_UNKNOWN in events that are not about a key. */
    int code; /**< The key's code on the wire, or -1. */
    /** The state byte on the wire, or -1 where no report stands behind the event, as when the
     * library releases the keys of an unplugged keypad. */
    int state;
    int error;                          /**< The cause, where the type names one; else 0. */
    const struct kbdpanel_reply *reply; /**< For #KBDPANEL_EVENT_REPLY; else null. */
};

#ifdef __cplusplus
}
#endif

#endif
