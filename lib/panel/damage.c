/*
 * Decides whether a run of skipped bytes could have been a key report.
 *
 * It could if it has the start of a frame, or about half a report's length. A run too short for a
 * report that carries the marks of the latest reply was that reply, which is simply asked for
 * again. What slips past this shows up later, as an up with no down.
 */
#include "panel/panel.h"

enum {
    REPORT_SIZE = KBDP_FRAME_OVERHEAD + KBDP_KEY_DATA_SIZE
};

/* A false length holds a reply back until its retry is out, so the number before counts too. */
static bool marks_reply(const struct kbdp_requests *requests, uint32_t tail)
{
    uint8_t age = (uint8_t)(requests->sequence - (tail >> 8));

    if (!requests->reply_size || requests->reply_size >= REPORT_SIZE)
        return false;
    return (tail & 0xFFFFFF) == ((uint32_t)KBDP_STX << 16 | (requests->reply_size - 5U)) ||
           (age <= 1 && (uint8_t)tail == requests->code);
}

/* A final 06 belongs to the reply that follows. */
static unsigned run_size(const struct kbdp_receiver *receiver)
{
    return receiver->damage.size - (unsigned)((receiver->damage.tail & 0xFF) == KBDP_ACK);
}

static void report(struct kbdpanel *panel)
{
    /* Junk as a cable comes or goes is part of that outage. */
    bool outage = panel->link.state != KBDP_OPEN ||
                  (panel->link.presence == KBDP_OFFLINE && !panel->receiver.damage.like_frame);

    if (!panel->receiver.damage.reported && !outage)
        kbdp_event_add(panel, KBDPANEL_EVENT_INPUT_LOST, KBDPANEL_ERR_DAMAGED);
    panel->receiver.damage.reported = true;
    panel->receiver.has_last_key = false;
}

void kbdp_damage_add(struct kbdpanel *panel, const uint8_t *bytes, size_t size)
{
    struct kbdp_receiver *receiver = &panel->receiver;

    for (size_t i = 0; i < size && !receiver->damage.reported; i++) {
        receiver->damage.size++;
        receiver->damage.tail = receiver->damage.tail << 8 | bytes[i];
        if ((receiver->damage.tail & 0xFFFF) == KBDP_STX << 8)
            receiver->damage.like_frame = true;
        if (marks_reply(&panel->requests, receiver->damage.tail))
            receiver->damage.like_reply = true;
        if (run_size(receiver) >= REPORT_SIZE)
            report(panel);
    }
}

void kbdp_damage_end(struct kbdpanel *panel)
{
    struct kbdp_receiver *receiver = &panel->receiver;

    if (!receiver->damage.like_reply &&
        (receiver->damage.like_frame || run_size(receiver) >= REPORT_SIZE / 2))
        report(panel);
    memset(&receiver->damage, 0, sizeof(receiver->damage));
}
