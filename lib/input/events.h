/*
 * Key reports and news in; ordered events out. The queue holds reports as they came. Which keys are
 * down is worked out as they leave it, so what the program is told stays consistent whatever was
 * lost on the way, or in a full queue.
 */
#ifndef KBDP_EVENTS_H
#define KBDP_EVENTS_H

#include <kbdpanel/event.h>

#include "wire/wire.h"

#define KBDP_QUEUE_SIZE 320

struct kbdp_events_settings {
    uint32_t key_down, long_press, repeat;
};

struct kbdp_record {
    uint8_t type; /* an enum kbdpanel_event_type, or one of events.c's own */
    int8_t error; /* in a key report, KBDPANEL_ERR_STALE or 0 */
    uint8_t state, code;
};

struct kbdp_events {
    const struct kbdp_events_settings *settings;
    uint16_t first, count;
    bool told_missing_report; /* the first record's input-lost has been given */
    bool told_stale;          /* stale keys have been told of, and no fresh one since */
    bool feeds_till;          /* See kbdp_events_feed_till(). */
    bool releasing;           /* every key that is down is to go up */
    uint8_t presence;         /* the latest online or offline that was added */
    uint8_t told_presence;    /* and that was given */
    uint8_t hold_count;       /* events that the held key has given; the long press is the first */
    uint8_t held_code;
    uint64_t hold_at;
    uint8_t down[32];            /* by code, as the program knows them */
    uint8_t down_since_loss[32]; /* those of them that went down since input was last lost */
    struct kbdp_record queue[KBDP_QUEUE_SIZE];
};

/* Readies a zeroed queue. */
void kbdp_events_init(struct kbdp_events *events, const struct kbdp_events_settings *settings);

void kbdp_events_add(struct kbdp_events *events, int type, int error);
void kbdp_events_add_key(struct kbdp_events *events, struct kbdp_report report, bool copy,
                         bool stale);

/* Makes every key in the queue stale. */
void kbdp_events_make_stale(struct kbdp_events *events);

/* A till gets each stale key, with KBDPANEL_ERR_STALE, and it gets the private events. A program's
 * callback gets stale keys as lost input, and never gets a private event. */
void kbdp_events_feed_till(struct kbdp_events *events, bool feeds_till);

/* These look ahead: for a press; and, before the first, for a release whose press never came. */
bool kbdp_events_have_press(const struct kbdp_events *events);
bool kbdp_events_is_press_missing(const struct kbdp_events *events);

/* Gives the next event, if there is one. A key has its code, and no name. A reply that is ready
 * needs no place in the queue, and goes first. */
bool kbdp_events_next(struct kbdp_events *events, uint64_t now, bool reply_ready,
                      struct kbdpanel_event *event);
uint64_t kbdp_events_deadline(const struct kbdp_events *events);

#endif
