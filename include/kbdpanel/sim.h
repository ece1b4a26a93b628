/** @file
 * A simulated keypad, for testing a program without hardware. There are two ways to get one:
 *
 * - Open the port `sim:`, and call kbdpanel_get_sim(). That keypad runs in real time, and any
 *   thread may use it.
 * - Call kbdpanel_sim_new(). That keypad has its own clock, which moves only when you or a panel
 *   move it. Only one thread may use it.
 */
#ifndef KBDPANEL_SIM_H
#define KBDPANEL_SIM_H

#include <kbdpanel/keypad.h>
#include <kbdpanel/text.h>
#include <kbdpanel/transport.h>

#ifdef __cplusplus
extern "C" {
#endif

struct kbdpanel_sim;

/** Makes a keypad that has just been switched on, so its display is dark and its RAM is random.
 * kbdpanel_sim_configure() lists the settings. Returns 0, #KBDPANEL_ERR_SETTING_NAME,
 * #KBDPANEL_ERR_SETTING_VALUE or #KBDPANEL_ERR_NO_MEMORY. */
KBDPANEL_API int kbdpanel_sim_new(struct kbdpanel_sim **sim, const char *settings);

/** Frees a keypad from kbdpanel_sim_new(). It does nothing for null, or for a keypad that belongs
 * to a panel. */
KBDPANEL_API void kbdpanel_sim_free(struct kbdpanel_sim *sim);

/** Changes settings, which are given as `name=value&name=value`. If one of them is bad, none is
 * changed. Null changes nothing. Codes are in hex.
 *
 * | Setting | Default | Meaning |
 * |---|---|---|
 * | `keypad` | `standard` | The name of the model. Changing it also sets the firmware version. |
 * | `voice-reply` | 0 | With 1, the keypad replies to the voice command. |
 * | `baud` | 0 | The speed of the line. With 0, bytes take no time. |
 * | `ack` | 1 | With 0, the keypad sends no 06 before a reply. |
 * | `ack-pause` | 0 | The ms from the 06 until the request runs. Keys can come in that time. |
 * | `check-lrc` | 1 | With 0, a request with a bad LRC is run. Real keypads probably do that. |
 * | `count-keys` | 1 | With 0, every key report has the sequence number 16 (hex). |
 * | `key-cmd`, `version-cmd`, `script-cmd` | A3, 1A, 1C | The command codes. |
 * | `key-down` | 01 | The state byte for a key press. A release is 00, or 01 if this is 00. |
 * | `scan` | 0 | With 1, the chip is left in read mode between scripts. |
 * | `read-form` | `bare` | `bare` is `28 n data`, `nested` adds `8F len`, `flat` is `8F n data`. |
 * | `chip` | `tm1721` | The chip that runs the scripts. It may also be `tm1649` or `nt5285`. |
 * | `mute` | 0 | With 1, the cable is cut. No bytes pass, and no error is reported. |
 * | `cut` | `none` | With `to-keypad` or `from-keypad`, only that direction is cut. |
 * | `half-duplex` | 0 | With 1, each request comes back to the host, as on some adapters. |
 * | `unplugged` | 0 | With 1, the adapter is unplugged, so reads and writes fail. |
 * | `seed` | 1 | The seed for the random faults and the random RAM. |
 * | `drop`, `flip` | 0 | One byte in N, in each direction, is lost or is damaged. |
 * | `insert` | 0 | One byte in N, in each direction, gets a stray byte beside it. |
 * | `lose`, `repeat` | 0 | One frame in N is not sent, or is sent twice. |
 * | `delay` | 0 | One frame in N is sent up to 600 ms late. |
 * | `split` | 0 | One frame in N has a pause of up to 150 ms inside it. |
 * | `status` | 0 | One request in N is refused with the status 0001. |
 * | `restart` | 0 | The keypad restarts after one request in N. |
 *
 * For the settings from `drop` onwards, N is the value, and 0 means never.
 *
 * Returns 0, #KBDPANEL_ERR_SETTING_NAME or #KBDPANEL_ERR_SETTING_VALUE. */
KBDPANEL_API int kbdpanel_sim_configure(struct kbdpanel_sim *sim, const char *settings);

/** Checks a simulator's settings, in the same way as kbdpanel_check_settings() checks a panel's. */
KBDPANEL_API int kbdpanel_sim_check_settings(const char *settings, char *why, size_t capacity);

/** Presses and releases a #kbdpanel_key. Returns 0, #KBDPANEL_ERR_ARGUMENT,
 * #KBDPANEL_ERR_UNSUPPORTED if the model does not have that key, or #KBDPANEL_ERR_QUEUE_FULL if
 * about 700 presses are already waiting to be read. */
KBDPANEL_API int kbdpanel_sim_press(struct kbdpanel_sim *sim, int key);

/** Presses a key and holds it down, or releases it. It returns the same codes as
 * kbdpanel_sim_press(). */
KBDPANEL_API int kbdpanel_sim_set_key(struct kbdpanel_sim *sim, int key, bool down);

/** Presses or releases the key with this code, even if the model has no such key. */
KBDPANEL_API int kbdpanel_sim_set_code(struct kbdpanel_sim *sim, uint8_t code, bool down);

/** Returns the name of the key that has this code on the model, or null if there is no such key.
 * The name is one from kbdpanel_key_name(), or `list`, `face`, `fn1`, `fn2` or `fn3`. The string
 * is static. */
KBDPANEL_API const char *kbdpanel_sim_key_cap(struct kbdpanel_sim *sim, uint8_t code);

/** Cuts the keypad's power for a moment. It starts again with a dark display, and does not tell the
 * host. */
KBDPANEL_API void kbdpanel_sim_restart(struct kbdpanel_sim *sim);

/** Sets the firmware version. The default is the model's own, such as `KBD_V1.02`. Returns 0 or
 * #KBDPANEL_ERR_TOO_LONG. */
KBDPANEL_API int kbdpanel_sim_set_version(struct kbdpanel_sim *sim, const char *version);

/** Sets the values that scripts read from the chip: up to 5 key bytes, and the TM1721's switch
 * byte. Returns 0 or #KBDPANEL_ERR_TOO_LONG. */
KBDPANEL_API int kbdpanel_sim_set_inputs(struct kbdpanel_sim *sim, const uint8_t *scan, size_t size,
                                         uint8_t switches);

/** What a person would see on the keypad, and the contents of its chip's registers. */
struct kbdpanel_sim_view {
    /** The text in the cells, such as "128.50", without blank cells at either end. A shape that is
     * both a digit and a letter is given as the digit, so "Err LoSt" becomes "Err Lo5t". A shape
     * that is neither is given as `?`. */
    char text[24];
    /** The lit segments of each cell, as a sum of #kbdpanel_segment values. A keypad with eight
     * cells uses the last eight. */
    uint8_t cells[10];
    uint8_t signal;     /**< How many signal bars are lit. */
    uint8_t bars;       /**< Which bars are lit. Bit 0 is the weakest. */
    bool g;             /**< G is lit. */
    bool w;             /**< W is lit. */
    bool yuan;          /**< The yuan icon is lit. */
    bool on;            /**< The display is on. If it is off, all the fields above are blank. */
    uint8_t level;      /**< The contrast or brightness, 0 to 7. */
    uint8_t mode;       /**< The chip's last mode command. */
    uint8_t ram[16];    /**< The chip's display RAM. */
    uint8_t pwm[4];     /**< The chip's PWM registers. */
    uint32_t faults;    /**< How many faults have been simulated so far. */
    uint16_t icons;     /**< Bit n is set if the #kbdpanel_icon n is lit. */
    uint16_t has_icons; /**< Bit n is set if this display has the #kbdpanel_icon n. */
    uint8_t keypad;     /**< The model, as a #kbdpanel_keypad. */
    uint8_t cell_count; /**< How many cells the display has. */
    bool has_bars;      /**< The display has signal bars. */
    bool speaks_keys;   /**< The keypad has a voice, and is set to speak each key. */
    uint32_t spoken;    /**< How many phrases the keypad has said so far. */
    uint8_t phrases[4]; /**< The last four #kbdpanel_phrase values, newest first. */
};

/** Fills in `view` with what the keypad shows now. Returns 0 or #KBDPANEL_ERR_ARGUMENT. */
KBDPANEL_API int kbdpanel_sim_look(struct kbdpanel_sim *sim, struct kbdpanel_sim_view *view);

/** Copies only the view's `text`. It is for languages that cannot easily use the structure. Returns
 * 0, #KBDPANEL_ERR_ARGUMENT or #KBDPANEL_ERR_TOO_LONG. */
KBDPANEL_API int kbdpanel_sim_text(struct kbdpanel_sim *sim, char *text, size_t capacity);

/** Sets a callback that gets each frame that the keypad accepts, and each frame that it sends. A
 * frame that is sent is traced before any simulated fault changes it. */
KBDPANEL_API void kbdpanel_sim_on_trace(struct kbdpanel_sim *sim, kbdpanel_trace_fn callback,
                                        void *context);

/** Fills in a transport that connects a panel to a keypad from kbdpanel_sim_new(). The transport's
 * `wait` does not sleep, but moves the keypad's clock forward. So a test can simulate an hour in a
 * moment. */
KBDPANEL_API void kbdpanel_sim_get_transport(struct kbdpanel_sim *sim,
                                             struct kbdpanel_transport *transport);

/** Moves the clock of a keypad from kbdpanel_sim_new() forward. Pass 0 to get only the return
 * value. Returns the microseconds until the next byte is transferred, 0 if a byte is waiting to be
 * read, or -1 if the keypad is idle. */
KBDPANEL_API int64_t kbdpanel_sim_advance(struct kbdpanel_sim *sim, uint64_t microseconds);

#ifdef __cplusplus
}
#endif

#endif
