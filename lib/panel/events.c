/*
 * The queue holds reports as they came. Which keys are down is worked out as they leave it, so
 * what the program is told stays consistent whatever was lost on the way, or in a full queue.
 */
#include "panel/panel.h"

enum {
    KEY_REPORT = 0x80,
    KEY_REPORT_COPY
};
/* Repeats end by themselves, for the up that would end them may have vanished. */
enum {
    FIRST_REPEAT_MS = 500,
    REPEATS_MAX = 100
};

static struct kbdp_record *record_at(struct kbdp_events *events, unsigned index)
{
    return &events->queue[(events->first + index) % KBDP_QUEUE_SIZE];
}

static void push(struct kbdpanel *panel, struct kbdp_record record)
{
    struct kbdp_events *events = &panel->events;

    panel->stirred = true;
    /* The last place is kept for saying so. */
    if (events->count >= KBDP_QUEUE_SIZE - 1)
        record = (struct kbdp_record){KBDPANEL_EVENT_INPUT_LOST, KBDPANEL_ERR_QUEUE_FULL, 0, 0};
    if (record.type == KBDPANEL_EVENT_INPUT_LOST && events->count &&
        record_at(events, events->count - 1U)->error == record.error &&
        record_at(events, events->count - 1U)->type == record.type)
        return;
    *record_at(events, events->count++) = record;
}

static void pop(struct kbdp_events *events)
{
    events->first = (uint16_t)((events->first + 1U) % KBDP_QUEUE_SIZE);
    events->count--;
    events->warned = false;
}

void kbdp_event_add(struct kbdpanel *panel, int type, int error)
{
    push(panel, (struct kbdp_record){(uint8_t)type, (int8_t)error, 0, 0});
}

void kbdp_event_add_key(struct kbdpanel *panel, const struct kbdp_key_report *key, bool copy)
{
    push(panel,
         (struct kbdp_record){copy ? KEY_REPORT_COPY : KEY_REPORT, 0, key->state, key->code});
}

static bool tell(struct kbdpanel *panel, struct kbdpanel_event *event, int type, int error)
{
    struct kbdp_events *events = &panel->events;

    if (type == KBDPANEL_EVENT_ONLINE || type == KBDPANEL_EVENT_OFFLINE) {
        uint8_t presence = type == KBDPANEL_EVENT_ONLINE ? KBDP_ONLINE : KBDP_OFFLINE;

        if (events->told == presence)
            return false;
        events->told = presence;
    }
    if (type == KBDPANEL_EVENT_INPUT_LOST) {
        memset(events->sure, 0, sizeof(events->sure));
        events->hold_at = KBDP_NEVER;
        events->releasing = error != KBDPANEL_ERR_DAMAGED;
    }
    *event = (struct kbdpanel_event){type, KBDPANEL_KEY_UNKNOWN, -1, -1, error, NULL};
    return true;
}

static bool tell_key(struct kbdpanel *panel, struct kbdpanel_event *event, int type, uint8_t code,
                     int state)
{
    struct kbdp_events *events = &panel->events;

    kbdp_set_bit(events->down, code, type != KBDPANEL_EVENT_KEY_UP);
    kbdp_set_bit(events->sure, code, type != KBDPANEL_EVENT_KEY_UP);
    if (type == KBDPANEL_EVENT_KEY_UP && code == events->held_code)
        events->hold_at = KBDP_NEVER;
    *event = (struct kbdpanel_event){type, kbdpanel_key_from_code(code), code, state, 0, NULL};
    return true;
}

static void start_hold(struct kbdpanel *panel, uint8_t code)
{
    struct kbdp_events *events = &panel->events;
    uint32_t long_press = panel->settings[KBDP_LONG_PRESS];

    events->held_code = code;
    events->holds = !long_press;
    events->hold_at = KBDP_NEVER;
    if (long_press || panel->settings[KBDP_REPEAT])
        events->hold_at = panel->now + (long_press ? long_press : FIRST_REPEAT_MS);
}

static bool tell_hold(struct kbdpanel *panel, struct kbdpanel_event *event)
{
    struct kbdp_events *events = &panel->events;
    uint32_t repeat = panel->settings[KBDP_REPEAT];
    int type = events->holds ? KBDPANEL_EVENT_REPEAT : KBDPANEL_EVENT_LONG_PRESS;

    events->hold_at = events->holds++ < REPEATS_MAX && repeat ? panel->now + repeat : KBDP_NEVER;
    return tell_key(panel, event, type, events->held_code, -1);
}

static bool tell_report(struct kbdpanel *panel, struct kbdpanel_event *event,
                        struct kbdp_record report)
{
    struct kbdp_events *events = &panel->events;
    bool down = report.state == panel->settings[KBDP_KEY_DOWN];

    /*
     * Two downs or two ups: a report is missing between them, or this one is a repetition. An up
     * after lost input may belong to a later press than the down that we saw.
     */
    bool expected =
        down ? !kbdp_bit(events->down, report.code) : kbdp_bit(events->sure, report.code);
    if (!expected && !events->warned) {
        events->warned = true;
        if (report.type == KEY_REPORT_COPY)
            pop(events);
        return tell(panel, event, KBDPANEL_EVENT_INPUT_LOST, KBDPANEL_ERR_DAMAGED);
    }
    if (!expected && down)
        return tell_key(panel, event, KBDPANEL_EVENT_KEY_UP, report.code, -1);
    pop(events);
    if (down)
        start_hold(panel, report.code);
    return tell_key(panel, event, down ? KBDPANEL_EVENT_KEY_DOWN : KBDPANEL_EVENT_KEY_UP,
                    report.code, report.state);
}

static bool tell_release(struct kbdpanel *panel, struct kbdpanel_event *event)
{
    for (unsigned code = 0; code <= UINT8_MAX; code++)
        if (kbdp_bit(panel->events.down, (uint8_t)code))
            return tell_key(panel, event, KBDPANEL_EVENT_KEY_UP, (uint8_t)code, -1);
    panel->events.releasing = false;
    return false;
}

static bool has_reply(const struct kbdpanel *panel)
{
    return panel->submitted && !panel->submission.pending;
}

bool kbdp_event_next(struct kbdpanel *panel, struct kbdpanel_event *event)
{
    struct kbdp_events *events = &panel->events;

    if (events->releasing && tell_release(panel, event))
        return true;
    if (has_reply(panel)) {
        panel->submitted = false;
        tell(panel, event, KBDPANEL_EVENT_REPLY, panel->submission.result);
        event->reply = &panel->submission.reply;
        return true;
    }
    while (events->count) {
        struct kbdp_record record = *record_at(events, 0);

        if (record.type >= KEY_REPORT)
            return tell_report(panel, event, record);
        pop(events);
        if (tell(panel, event, record.type, record.error))
            return true;
    }
    /* A full queue may have swallowed the change. */
    if (events->told != panel->link.presence)
        return panel->link.presence == KBDP_ONLINE
                   ? tell(panel, event, KBDPANEL_EVENT_ONLINE, 0)
                   : tell(panel, event, KBDPANEL_EVENT_OFFLINE, KBDPANEL_ERR_DISCONNECTED);
    return panel->now >= events->hold_at && tell_hold(panel, event);
}

uint64_t kbdp_event_deadline(const struct kbdpanel *panel)
{
    const struct kbdp_events *events = &panel->events;
    bool ready = events->count || events->releasing || events->told != panel->link.presence;

    return ready || has_reply(panel) || panel->woken ? 0 : events->hold_at;
}
