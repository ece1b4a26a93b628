/** @file
 * Scripts: the steps that the keypad runs on its display chip's bus.
 */
#ifndef KBDPANEL_SCRIPT_H
#define KBDPANEL_SCRIPT_H

#include <kbdpanel/frame.h>

#ifdef __cplusplus
extern "C" {
#endif

/** The kinds of step; the values are their tags on the wire. */
enum kbdpanel_step_type {
    KBDPANEL_STEP_STB = 0x27,   /**< Sets the strobe line. */
    KBDPANEL_STEP_READ = 0x28,  /**< Reads bytes. */
    KBDPANEL_STEP_WRITE = 0x29, /**< Lowers the strobe line and writes bytes. */
    KBDPANEL_STEP_DELAY = 0x2A  /**< Waits. */
};

/** A script being built, without its `8F len` wrapper. Start from `{0}`. Each function that adds
 * a step returns 0, #KBDPANEL_ERR_RANGE, or #KBDPANEL_ERR_TOO_LONG when the step does not fit. */
struct kbdpanel_script {
    size_t size;                         /**< Bytes used. */
    uint8_t bytes[KBDPANEL_PAYLOAD_MAX]; /**< The steps. */
};

/** Adds a step that sets STB high, which ends a transfer, or low. */
KBDPANEL_API int kbdpanel_script_add_stb(struct kbdpanel_script *script, bool high);

/** Adds a step that writes one byte or more. */
KBDPANEL_API int kbdpanel_script_add_write(struct kbdpanel_script *script, const uint8_t *data,
                                           size_t size);

/** Adds a step that reads 1 to 117 bytes, the most that a reply can carry. */
KBDPANEL_API int kbdpanel_script_add_read(struct kbdpanel_script *script, size_t size);

/** Adds a step that waits 0 to 255 microseconds. */
KBDPANEL_API int kbdpanel_script_add_delay(struct kbdpanel_script *script, unsigned microseconds);

/** One step, as read back. */
struct kbdpanel_step {
    int type;            /**< A #kbdpanel_step_type. */
    unsigned value;      /**< The STB level, the number of bytes, or the microseconds. */
    const uint8_t *data; /**< For a write, its bytes inside the script. */
};

/** Reads the step at `*offset`, which starts at 0, and moves past it.
 * Returns 1, 0 at the end, or #KBDPANEL_ERR_SCRIPT. */
KBDPANEL_API int kbdpanel_script_next(const uint8_t *steps, size_t size, size_t *offset,
                                      struct kbdpanel_step *step);

/** What the keypad answered. */
struct kbdpanel_reply {
    size_t size;                        /**< Bytes of data. */
    uint16_t status;                    /**< The status word; 0 is success. */
    uint8_t data[KBDPANEL_PAYLOAD_MAX]; /**< What followed the status word, untouched. */
};

/** Takes the bytes that a script read out of its reply, joined in order. Accepts `28 n data` for
 * each read, the same inside `8F len`, or `8F n data`. Returns the number of bytes,
 * #KBDPANEL_ERR_REPLY if the reply is none of these, or #KBDPANEL_ERR_TOO_LONG. */
KBDPANEL_API int kbdpanel_script_unpack(const uint8_t *steps, size_t size,
                                        const struct kbdpanel_reply *reply, uint8_t *out,
                                        size_t capacity);

#ifdef __cplusplus
}
#endif

#endif
