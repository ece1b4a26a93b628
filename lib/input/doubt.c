#include "input/doubt.h"

enum reason {
    NONE,
    MAYBE_LONGER,     /* ends 03 03: it is, if a stray copy of its state or code follows */
    MAYBE_LONGER_ACK, /* that copy may be a request's 06, if the reply is the next to come */
    MAYBE_SHORTER,    /* ends 03 03 02: it is, if that 02 was the next frame's STX */
};

bool kbdp_doubt_hold(struct kbdp_doubt *doubt, struct kbdp_report report, uint8_t lrc)
{
    *doubt = (struct kbdp_doubt){report, NONE};
    if (lrc == KBDP_ETX)
        doubt->reason = MAYBE_LONGER;
    else if (lrc == KBDP_STX && report.code == KBDP_ETX)
        doubt->reason = MAYBE_SHORTER;
    return doubt->reason != NONE;
}

static enum kbdp_doubt_decision settle(struct kbdp_doubt *doubt, bool suspect)
{
    if (doubt->reason == NONE)
        return KBDP_UNDECIDED;
    doubt->reason = NONE;
    return suspect ? KBDP_SUSPECT : KBDP_GENUINE;
}

enum kbdp_doubt_decision kbdp_doubt_frame(struct kbdp_doubt *doubt, bool shares_stx, bool is_reply)
{
    return settle(doubt, (doubt->reason == MAYBE_SHORTER && shares_stx) ||
                             (doubt->reason == MAYBE_LONGER_ACK && !is_reply));
}

enum kbdp_doubt_decision kbdp_doubt_loose_bytes(struct kbdp_doubt *doubt, const uint8_t *bytes,
                                                size_t size, bool due_ack)
{
    bool stray_copy = doubt->reason == MAYBE_LONGER && size == 1 &&
                      (bytes[0] == doubt->report.code || bytes[0] == doubt->report.state);

    if (!stray_copy || !due_ack)
        return settle(doubt, stray_copy || doubt->reason == MAYBE_LONGER_ACK);
    doubt->reason = MAYBE_LONGER_ACK;
    return KBDP_UNDECIDED;
}

enum kbdp_doubt_decision kbdp_doubt_silence(struct kbdp_doubt *doubt, bool reply_due)
{
    bool after_ack = doubt->reason == MAYBE_LONGER_ACK;

    return after_ack && reply_due ? KBDP_UNDECIDED : settle(doubt, after_ack);
}
