#include "input/doubt.h"

enum reason {
    NONE,
    /* The frame ends in 03 03, so it may have gained a byte. If it has, its true LRC follows as a
     * stray byte, which is equal to the report's state or code. */
    MAYBE_LONGER,
    /* Such a stray byte has come, but it is 06, and an ACK was due. The report is genuine only if a
     * reply comes next. */
    MAYBE_LONGER_ACK,
    /* The frame ends in 03 03 02, so it may have lost a byte. It has if that 02 turns out to be the
     * STX of the next frame. */
    MAYBE_SHORTER,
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
