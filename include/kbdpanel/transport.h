/** @file
 * The caller's own way to the keypad, and a tap on what passes.
 */
#ifndef KBDPANEL_TRANSPORT_H
#define KBDPANEL_TRANSPORT_H

#include <kbdpanel/error.h>

#ifdef __cplusplus
extern "C" {
#endif

/** A byte stream and a clock. The library calls these with the panel locked (`wait` excepted),
 * so they must not call back into it. Only `wait` may block. */
struct kbdpanel_transport {
    void *context; /**< Passed to each function. */
    /** Returns the number of bytes read, 0 if there are none, or below 0 if the link is gone. */
    int (*read)(void *context, uint8_t *bytes, size_t capacity);
    /** Returns the number of bytes taken, which may be 0, or below 0 if the link is gone. */
    int (*write)(void *context, const uint8_t *bytes, size_t size);
    /** Returns milliseconds that only count up, and may wrap.
     * Optional for kbdpanel_open_transport(). */
    uint32_t (*now)(void *context);
    /** Optional: sleeps until there is input, for at most that long; returning early is fine. */
    void (*wait)(void *context, int timeout_ms);
    /** Optional: opens the link again after it has gone, and discards old input. Returns 0,
     * #KBDPANEL_ERR_BUSY to be called again shortly, or another error. */
    int (*reopen)(void *context);
    /** Optional: called once when an open link has gone, or the panel closes. */
    void (*close)(void *context);
};

/** What a trace shows, from the side that is being traced. */
enum kbdpanel_trace_type {
    KBDPANEL_TRACE_SENT,     /**< A frame, as sending begins. */
    KBDPANEL_TRACE_RECEIVED, /**< A frame, or the 06 before one. */
    KBDPANEL_TRACE_SKIPPED   /**< Received bytes that make no sense. */
};

/** Takes traced bytes and their #kbdpanel_trace_type. It is part of the transport: it runs at
 * once, in whichever call moves the bytes, with the lock held, and must not call the library. */
typedef void (*kbdpanel_trace_fn)(void *context, int type, const uint8_t *bytes, size_t size);

#ifdef __cplusplus
}
#endif

#endif
