/** @file
 * A till: one sale at a time, charged once, and only what the glass shows.
 *
 *     while (got >= 0)
 *         if ((got = kbdpanel_till_next(till, -1, &fen)) == KBDPANEL_TILL_PAY)
 *             kbdpanel_till_finish(till, charge(fen) ? KBDPANEL_PAID : KBDPANEL_FAILED);
 *
 * A till comes from kbdpanel_till_open(), or from kbdpanel_till_init() on any panel. One thread
 * calls kbdpanel_till_next(). If the panel has a lock, any thread may make the other calls, but for
 * kbdpanel_till_close(). Its panel's `keypad` setting defaults to `auto`, and `stale` to 2000.
 */
#ifndef KBDPANEL_TILL_H
#define KBDPANEL_TILL_H

#include <kbdpanel/panel.h>

#ifdef __cplusplus
extern "C" {
#endif

struct kbdpanel_till;

/** Bytes of storage that kbdpanel_till_init() needs, in this and every later release. */
#define KBDPANEL_TILL_STORAGE_SIZE 640

/** Starts a till on a panel, inside the caller's storage, of any alignment. Until it is closed the
 * till has the panel's keys and glass, so kbdpanel_poll(), kbdpanel_show() and the effects return
 * #KBDPANEL_ERR_BUSY, as kbdpanel_submit() does. Returns 0, #KBDPANEL_ERR_ARGUMENT,
 * #KBDPANEL_ERR_NO_MEMORY, or #KBDPANEL_ERR_BUSY for a panel that has a till or is being polled. */
KBDPANEL_API int kbdpanel_till_init(struct kbdpanel_till **till, void *storage, size_t storage_size,
                                    struct kbdpanel *panel);

/** Ends a till, and blanks the glass unless it shows how a sale ended. A till that opened its own
 * panel waits for an online keypad to confirm that, and closes the panel. Otherwise the panel is
 * the caller's again, to flush or poll. No other thread may be using the till. */
KBDPANEL_API void kbdpanel_till_close(struct kbdpanel_till *till);

/** What kbdpanel_till_next() brings, and its `value`, which is 0 where none is named. It is below
 * 0 only for trouble, and then a #kbdpanel_error. Ignore news that you do not know. */
enum kbdpanel_till_news {
    KBDPANEL_TILL_NOTHING, /**< The time is up, or kbdpanel_wake() or a signal interrupted. */
    /** Charge `value` fen, which the keypad has just confirmed that it shows. The sale is pending,
     * and keys edit nothing, until kbdpanel_till_finish(). */
    KBDPANEL_TILL_PAY,
    KBDPANEL_TILL_REFUND, /**< The same for a refund; see kbdpanel_till_allow_refunds(). */
    /** Cancel has ended the offer. For a pending sale it is only a wish: finish that as you can. */
    KBDPANEL_TILL_CANCEL,
    KBDPANEL_TILL_REPLAY,      /**< Replay was pressed. */
    KBDPANEL_TILL_SETTINGS,    /**< Settings was pressed. */
    KBDPANEL_TILL_KEY,         /**< A key with no name was pressed; `value` is its code. */
    KBDPANEL_TILL_ONLINE,      /**< The keypad was heard, for the first time or again. */
    KBDPANEL_TILL_OFFLINE,     /**< Trouble: it is silent or unplugged. */
    KBDPANEL_TILL_INPUT_LOST,  /**< Trouble: a key press may be missing. */
    KBDPANEL_TILL_SHOW_FAILED, /**< Trouble: the glass may be stale. */
    KBDPANEL_TILL_VOID,        /**< Trouble: the entry shows an error, and cannot be paid. */
    /** Trouble: a sale or offer is gone for good, and was not handed over. It was a refund that is
     * not allowed; or the glass did not show the total, and the entry is void until Cancel. */
    KBDPANEL_TILL_DROPPED
};

/** Runs the till until it has news, or for `timeout_ms`: 0 never waits, and -1 waits for ever.
 * Returns a #kbdpanel_till_news and sets `*value`, or returns #KBDPANEL_ERR_ARGUMENT, or
 * #KBDPANEL_ERR_DISCONNECTED for a port that will not be reopened. Keys that wait more than `stale`
 * for this call were typed at a dead glass: they are dropped, and void the entry. */
KBDPANEL_API int kbdpanel_till_next(struct kbdpanel_till *till, int timeout_ms, int64_t *value);

/** How a sale ended. */
enum kbdpanel_outcome {
    KBDPANEL_PAID = 1,  /**< `PAId` or `rEFUndEd` shows for three seconds, or until a key. */
    KBDPANEL_FAILED,    /**< `FAIL` shows until a key. */
    KBDPANEL_CANCELLED, /**< `CAnCEL` shows until a key. */
    /** It was only written down, at once, for something else to settle. The total stays for three
     * seconds, and keys pressed since Pay go to the next sale. Never for a charge of your own. */
    KBDPANEL_RECORDED
};

/** Ends the pending sale with a #kbdpanel_outcome, and does not wait. Keys count again once the
 * glass shows it; an amount that was begun before then is void until Cancel.
 * Returns 0, #KBDPANEL_ERR_ARGUMENT or #KBDPANEL_ERR_NO_SALE. */
KBDPANEL_API int kbdpanel_till_finish(struct kbdpanel_till *till, int outcome);

/** Shows the program's amount in place of the entry or an earlier offer, until the cashier presses
 * Pay, Refund or Cancel. Only a key pressed after the glass shows it counts. Returns 0,
 * #KBDPANEL_ERR_SALE_PENDING, #KBDPANEL_ERR_NOT_POSITIVE, #KBDPANEL_ERR_OVER_LIMIT or
 * #KBDPANEL_ERR_NO_FIT. */
KBDPANEL_API int kbdpanel_till_offer(struct kbdpanel_till *till, int64_t fen);

/** Takes the offer back. Returns 0, #KBDPANEL_ERR_NO_OFFER, or #KBDPANEL_ERR_SALE_PENDING once
 * the cashier has accepted it. */
KBDPANEL_API int kbdpanel_till_withdraw(struct kbdpanel_till *till);

/** With 1, refunds are handed over, and must be finished like sales. Until then the till shows
 * them as failed, so that a program that only charges is never stuck. Returns 0. */
KBDPANEL_API int kbdpanel_till_allow_refunds(struct kbdpanel_till *till, int allowed);

/** Sets the largest total that is typed or offered from now on; 0 leaves only the limit of the
 * glass. Returns 0 or #KBDPANEL_ERR_RANGE. */
KBDPANEL_API int kbdpanel_till_set_limit(struct kbdpanel_till *till, int64_t fen);

/** Lights 0 to 4 signal bars. Returns 0 or #KBDPANEL_ERR_RANGE. */
KBDPANEL_API int kbdpanel_till_set_signal(struct kbdpanel_till *till, int bars);

/** Lights the #kbdpanel_icon G, W, Bluetooth or USB, or with 0 puts it out. The rest are the
 * till's own. Returns 0 or #KBDPANEL_ERR_ARGUMENT. */
KBDPANEL_API int kbdpanel_till_set_icon(struct kbdpanel_till *till, int icon, int lit);

/** Returns the till's panel: for an event loop, a wake-up, the simulator, the voice or a trace. */
KBDPANEL_API struct kbdpanel *kbdpanel_till_get_panel(struct kbdpanel_till *till);

#ifdef __cplusplus
}
#endif

#endif
