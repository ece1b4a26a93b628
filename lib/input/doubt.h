/*
 * A report of code 03, which is also ETX, can gain or lose a byte and still check out, as another
 * key. Such a frame ends in a telltale way, and is held back until what follows settles the matter.
 */
#ifndef KBDP_DOUBT_H
#define KBDP_DOUBT_H

#include "wire/wire.h"

struct kbdp_doubt {
    struct kbdp_report report; /* the latest that was held */
    uint8_t reason;            /* why it is held, or 0 */
};

enum kbdp_doubt_decision {
    KBDP_UNDECIDED, /* nothing is held, or it still is */
    KBDP_GENUINE,
    KBDP_SUSPECT
};

/* Takes a report and its frame's LRC. Returns true if it must be held. */
bool kbdp_doubt_hold(struct kbdp_doubt *doubt, struct kbdp_report report, uint8_t lrc);

/* Each of these takes what came next. `due_ack` says that it is the first 06 since a request. */
enum kbdp_doubt_decision kbdp_doubt_frame(struct kbdp_doubt *doubt, bool shares_stx, bool is_reply);
enum kbdp_doubt_decision kbdp_doubt_loose_bytes(struct kbdp_doubt *doubt, const uint8_t *bytes,
                                                size_t size, bool due_ack);
enum kbdp_doubt_decision kbdp_doubt_silence(struct kbdp_doubt *doubt, bool reply_due);

#endif
