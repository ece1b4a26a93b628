#include "input/damage.h"

enum {
    REPORT_SIZE = KBDP_FRAME_OVERHEAD + KBDP_KEY_DATA_SIZE
};

/* Says whether `tail` ends in the reply's first three bytes, or in its sequence number and command.
 * The previous sequence number counts too, because a false length byte can keep a reply in the
 * decoder until the request has been sent again. */
static bool matches_reply(const struct kbdp_reply_signature *reply, uint32_t tail)
{
    uint8_t age = (uint8_t)(reply->sequence - (tail >> 8));

    if (!reply->size || reply->size >= REPORT_SIZE)
        return false;
    return (tail & 0xFFFFFF) == ((uint32_t)KBDP_STX << 16 | (reply->size - 5U)) ||
           (age <= 1 && (uint8_t)tail == reply->command);
}

/* A 06 at the end of the run is not counted, because it is the ACK of the next request. But a 06
 * that follows ETX stands in the place of an LRC, so it is counted. */
static unsigned run_size(const struct kbdp_damage *damage)
{
    bool ack = (uint8_t)damage->tail == KBDP_ACK && (uint8_t)(damage->tail >> 8) != KBDP_ETX;

    return damage->size - (unsigned)ack;
}

static enum kbdp_harm harm_of(const struct kbdp_damage *damage)
{
    return damage->like_frame ? KBDP_BROKEN_FRAME : KBDP_JUNK;
}

enum kbdp_harm kbdp_damage_add(struct kbdp_damage *damage, const uint8_t *bytes, size_t size,
                               const struct kbdp_reply_signature *reply)
{
    for (size_t i = 0; i < size && !damage->reported; i++) {
        damage->size++;
        damage->tail = damage->tail << 8 | bytes[i];
        if ((damage->tail & 0xFFFF) == KBDP_STX << 8)
            damage->like_frame = true;
        if (matches_reply(reply, damage->tail))
            damage->like_reply = true;
        if (run_size(damage) >= REPORT_SIZE) {
            damage->reported = true;
            return harm_of(damage);
        }
    }
    return KBDP_HARMLESS;
}

enum kbdp_harm kbdp_damage_end(struct kbdp_damage *damage)
{
    bool like_report = damage->like_frame || run_size(damage) >= REPORT_SIZE / 2;
    enum kbdp_harm harm =
        like_report && !damage->like_reply && !damage->reported ? harm_of(damage) : KBDP_HARMLESS;

    *damage = (struct kbdp_damage){0};
    return harm;
}
