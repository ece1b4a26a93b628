/** @file
 * One keypad: its picture, its keys and its commands.
 *
 * A panel comes from kbdpanel_open(), or from kbdpanel_init() on a board with no OS. With the
 * former, every function but kbdpanel_close() may be called from any thread at any time. None may
 * be called from a signal handler.
 */
#ifndef KBDPANEL_PANEL_H
#define KBDPANEL_PANEL_H

#include <kbdpanel/bus.h>
#include <kbdpanel/display.h>
#include <kbdpanel/event.h>
#include <kbdpanel/keypad.h>
#include <kbdpanel/transport.h>

#ifdef __cplusplus
extern "C" {
#endif

struct kbdpanel;

/** Bytes of storage that kbdpanel_init() needs, in this and every later release. */
#define KBDPANEL_STORAGE_SIZE 4096

/** Starts a panel inside the caller's storage, of any alignment, with no heap and no lock. The
 * link is taken to be open; `transport` is copied. `settings` is as for kbdpanel_configure().
 * Returns 0, a settings error, #KBDPANEL_ERR_ARGUMENT, or #KBDPANEL_ERR_NO_MEMORY. */
KBDPANEL_API int kbdpanel_init(struct kbdpanel **panel, void *storage, size_t storage_size,
                               const struct kbdpanel_transport *transport, const char *settings);

/** Closes the port and frees the panel; null is allowed. It sends nothing and waits for no reply,
 * so kbdpanel_flush() first; a driver may take 30 s to drain stuck output. No other thread may be
 * using the panel. From a callback it takes effect as kbdpanel_poll() returns #KBDPANEL_ERR_CLOSED.
 */
KBDPANEL_API void kbdpanel_close(struct kbdpanel *panel);

/** Changes settings, all or none, given as `name=value&name=value`; null changes nothing.
 * Times are in milliseconds, codes in hex.
 *
 * | Setting | Default | Meaning |
 * |---|---|---|
 * | `keypad` | `standard` | A #kbdpanel_keypad by name. `auto` asks at each connection. |
 * | `keys` | | Changes single keys of the model: `0D:pay,1E:refund,0C:unknown`. |
 * | `speak-keys` | see below | 1 or 0 tells a keypad with a voice whether to speak its keys. |
 * | `labels` | 0 | 1 makes a till show a label beside its total, as in `PAId 128.50`. |
 * | `stale` | 0 | Drops keys whose poll is later than this. 0 keeps them, but not in a till. |
 * | `baud` | 9600 | The line's speed. Fixed once open. |
 * | `margin` | 250 | Added to the wire time of a request and its reply to give the timeout. |
 * | `retries` | 2 | Further tries after a timeout. If they all time out, the keypad is offline. |
 * | `refresh` | 2000 | The longest time between full refreshes or heartbeats; 0 for none. |
 * | `full-refresh` | 0 | 1 makes every update a full refresh. |
 * | `reconnect` | 1 | 0 leaves a port that has gone away closed. |
 * | `await-port` | 0 | 1 opens a missing or refusing port as if it had just been unplugged. |
 * | `handshake` | 0 | 1 takes keys as stale until the first reply, as after a reconnect. |
 * | `gap` | 40 | The silence after which frames behind a false start are delivered. |
 * | `byte-timeout` | 1000 | The silence after which half a frame is given up. |
 * | `long-press` | 0 | The hold before #KBDPANEL_EVENT_LONG_PRESS; 0 for none. |
 * | `repeat` | 0 | The time between repeats, after `long-press` or else 500; 0 for none. |
 * | `key-down` | 01 | The state byte that means down. |
 * | `version-cmd`, `script-cmd`, `echo-cmd`, `key-cmd` | 1A, 1C, 16, A3 | The command codes. |
 *
 * Every phrase also tells the keypad whether to speak its keys, and no keypad reports how it is
 * set. So without `speak-keys`, the first phrase turns key speech on, as it is on a new keypad. To
 * keep the keys silent, give `speak-keys=0` each time that you open the port.
 *
 * With `refresh=0`, a till is silent only while it is idle: between sales, with nothing typed.
 *
 * Returns 0, #KBDPANEL_ERR_SETTING_NAME or #KBDPANEL_ERR_SETTING_VALUE. */
KBDPANEL_API int kbdpanel_configure(struct kbdpanel *panel, const char *settings);

/** Returns what kbdpanel_init() would for these settings, and writes to `why` a sentence that names
 * the bad one and says what is allowed, or "". See #KBDPANEL_WHY_SIZE; a longer one is cut. */
KBDPANEL_API int kbdpanel_check_settings(const char *settings, char *why, size_t capacity);

/** Returns the #kbdpanel_keypad, or #KBDPANEL_ERR_BUSY while `keypad=auto` does not know it yet.
 * Until then keys come as lost input, and pictures wait; kbdpanel_flush() waits for it too. */
KBDPANEL_API int kbdpanel_get_keypad(struct kbdpanel *panel);

/** Takes an event. It runs only inside kbdpanel_poll(), with no lock held, and may call
 * anything in the library. */
typedef void (*kbdpanel_event_fn)(void *context, struct kbdpanel *panel,
                                  const struct kbdpanel_event *event);

/** Sets the one callback for all events, which come in order. With null they are dropped. */
KBDPANEL_API void kbdpanel_on_event(struct kbdpanel *panel, kbdpanel_event_fn callback,
                                    void *context);

/** Does the panel's work (keys, updates, refreshes, effects, reconnects) until there are events,
 * `timeout_ms` has passed, or kbdpanel_wake() or a signal interrupts. 0 never waits; -1 waits for
 * ever. Call it from one thread. Returns the number of events. A pulled cable is an event, not an
 * error: #KBDPANEL_ERR_DISCONNECTED comes only for a port that will not be reopened. */
KBDPANEL_API int kbdpanel_poll(struct kbdpanel *panel, int timeout_ms);

/** Makes the current kbdpanel_poll() return, or else the next. */
KBDPANEL_API void kbdpanel_wake(struct kbdpanel *panel);

/** Returns the milliseconds until kbdpanel_poll() has work even if no input comes, or -1 for
 * never. Ask again before each wait. */
KBDPANEL_API int kbdpanel_timeout(struct kbdpanel *panel);

/** Copies the picture, starts sending it and returns 0 without waiting. The newest picture wins.
 * kbdpanel_poll() or kbdpanel_flush() does the rest, and an offline keypad gets it on its return.
 * Returns #KBDPANEL_ERR_NO_FIT for a picture that needs more cells than the model has, and
 * #KBDPANEL_ERR_DISCONNECTED only for a port that will not be reopened. */
KBDPANEL_API int kbdpanel_show(struct kbdpanel *panel, const struct kbdpanel_display *display);

/** Waits until the keypad has confirmed the picture of this moment, or a newer one, and any
 * refresh that is due, and until phrases have been sent. While a message shows, that is the
 * picture. Returns 0, #KBDPANEL_ERR_NO_FIT if the model turned out to have too few cells, or
 * #KBDPANEL_ERR_TIMEOUT, #KBDPANEL_ERR_STATUS or #KBDPANEL_ERR_DISCONNECTED once the retries are
 * spent. The picture stays wanted either way. */
KBDPANEL_API int kbdpanel_flush(struct kbdpanel *panel);

/** Says, without waiting, whether the keypad has confirmed the current picture. */
KBDPANEL_API bool kbdpanel_is_flushed(struct kbdpanel *panel);

/** Has the keypad say a phrase, without waiting. It is sent once, and never confirmed. Returns 0,
 * #KBDPANEL_ERR_UNSUPPORTED for a model with no voice, #KBDPANEL_ERR_DISCONNECTED, or
 * #KBDPANEL_ERR_BUSY while the model is unknown or eight phrases wait. */
KBDPANEL_API int kbdpanel_say(struct kbdpanel *panel, enum kbdpanel_phrase phrase);

/** Says whether the keypad has been heard and has not gone offline since. */
KBDPANEL_API bool kbdpanel_is_online(struct kbdpanel *panel);

#define KBDPANEL_FIRMWARE_TEXT_SIZE 120 /**< Holds any firmware version and its terminator. */

/** Waits for the firmware version, such as `KBD_V1.02`. The bytes are the device's own, so escape
 * them before printing. Returns 0, #KBDPANEL_ERR_TOO_LONG, #KBDPANEL_ERR_TIMEOUT,
 * #KBDPANEL_ERR_STATUS or #KBDPANEL_ERR_DISCONNECTED. */
KBDPANEL_API int kbdpanel_firmware_version(struct kbdpanel *panel, char *text, size_t capacity);

/** Sends up to #KBDPANEL_PAYLOAD_MAX bytes and waits for them to come back. Returns as
 * kbdpanel_firmware_version() does, or #KBDPANEL_ERR_REPLY if other bytes came. */
KBDPANEL_API int kbdpanel_echo(struct kbdpanel *panel, const uint8_t *data, size_t size);

/** Options of a request. */
enum kbdpanel_flag {
    KBDPANEL_MAY_RETRY = 1 /**< Running this script twice does no harm. */
};

/** Runs script steps, given without `8F len`, and waits. It is sent once unless `flags` has
 * #KBDPANEL_MAY_RETRY. `reply` may be null; kbdpanel_script_unpack() reads it. If a picture has
 * been shown, the next refresh paints over what the script drew. Returns as
 * kbdpanel_firmware_version() does, or #KBDPANEL_ERR_SCRIPT. */
KBDPANEL_API int kbdpanel_run_script(struct kbdpanel *panel, const uint8_t *steps, size_t size,
                                     unsigned flags, struct kbdpanel_reply *reply);

/** Starts a version, echo or script request without waiting. `data` is nothing, the payload or
 * the steps, and is copied. After 0, exactly one #KBDPANEL_EVENT_REPLY follows; until it does,
 * this returns #KBDPANEL_ERR_BUSY. Bad input is refused as in the waiting calls. */
KBDPANEL_API int kbdpanel_submit(struct kbdpanel *panel, enum kbdpanel_command command,
                                 const uint8_t *data, size_t size, unsigned flags);

/** Copies the status word and data behind the panel's latest #KBDPANEL_ERR_STATUS or
 * #KBDPANEL_ERR_REPLY; all zero if there was none. Returns 0 or #KBDPANEL_ERR_ARGUMENT. */
KBDPANEL_API int kbdpanel_last_bad_reply(struct kbdpanel *panel, struct kbdpanel_reply *reply);

/** Makes a bus of the keypad's script pass-through. Chip calls on it wait as
 * kbdpanel_run_script() does. Returns 0 or #KBDPANEL_ERR_ARGUMENT. */
KBDPANEL_API int kbdpanel_bus_init_keypad(struct kbdpanel_bus *bus, struct kbdpanel *panel);

/** What a panel counts from the time it is opened. */
enum kbdpanel_counter {
    KBDPANEL_COUNT_FRAMES_SENT,      /**< Requests, retries included. */
    KBDPANEL_COUNT_FRAMES_RECEIVED,  /**< Replies and key reports. */
    KBDPANEL_COUNT_BYTES_SENT,       /**< Bytes that the port took. */
    KBDPANEL_COUNT_BYTES_RECEIVED,   /**< Bytes that the port gave. */
    KBDPANEL_COUNT_RETRIES,          /**< Requests that repeated a failed one. */
    KBDPANEL_COUNT_TIMEOUTS,         /**< Requests that got no reply in time. */
    KBDPANEL_COUNT_BAD_LRCS,         /**< Frames that were right but for the LRC. */
    KBDPANEL_COUNT_BYTES_SKIPPED,    /**< Noise; the optional 06 is none. */
    KBDPANEL_COUNT_STRAY_REPLIES,    /**< Late, repeated and foreign replies. */
    KBDPANEL_COUNT_RECONNECTS,       /**< Times the port was opened again. */
    KBDPANEL_COUNT_ROUND_TRIP_MS,    /**< The latest round trip. */
    KBDPANEL_COUNT_ROUND_TRIP_MAX_MS /**< The longest round trip. */
};

/** Returns a counter; 0 for one that this release does not know. */
KBDPANEL_API uint64_t kbdpanel_count(struct kbdpanel *panel, enum kbdpanel_counter counter);

/** Sets the trace callback; null removes it. */
KBDPANEL_API void kbdpanel_on_trace(struct kbdpanel *panel, kbdpanel_trace_fn callback,
                                    void *context);

#ifdef __cplusplus
}
#endif

#endif
