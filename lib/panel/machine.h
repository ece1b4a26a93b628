/* The state machine of one keypad: its parts, and machine.c, which alone joins them. */
#ifndef KBDP_MACHINE_H
#define KBDP_MACHINE_H

#include <kbdpanel/panel.h>

#include "display/effects.h"
#include "input/freshness.h"
#include "panel/link.h"
#include "panel/settings.h"
#include "panel/voice.h"

/*
 * What an OS adds. Without one there are no threads, and the transport does the waiting. Each hook
 * gets the transport's context. `wake_sleepers` says that sleeping threads have something to look
 * at.
 */
struct kbdp_host {
    void (*lock)(void *context);
    void (*unlock)(void *context, bool wake_sleepers);
    /* Sleeps without the lock, and returns false after a signal. If the thread is cancelled in a
     * poll's sleep, the host takes that poll off `polls`. */
    bool (*wait)(void *context, bool wake_sleepers, int timeout_ms, bool is_poll);
    int (*timeout)(void *context); /* until the open port wants a look, or -1 */
    void (*destroy)(void *context);
};

struct kbdpanel {
    uint64_t now;
    uint32_t clock; /* the transport's last reading */
    struct kbdpanel_transport transport;
    const struct kbdp_host *host;
    bool redials;       /* silence may mean a dead connection, so reopen */
    bool wake_sleepers; /* something that a sleeping thread may care about has changed */
    bool more_input;    /* the last read left some */
    bool own_call_went_last;
    bool submitted, woken, closing;
    unsigned polls; /* under way */

    const struct kbdp_keypad *keypad; /* the latest known; the upkeep's is null while in doubt */
    bool drawing;                     /* the program has given a picture */
    bool does_not_fit;                /* which this model has too few cells for */
    uint64_t redraw_at;

    struct kbdp_attached_till { /* a till, which has the keys and the glass */
        bool attached;
        bool confirming;    /* events wait, and are no reason to wake */
        bool reports_shown; /* The till waits for KBDP_EVENT_SHOWN. */
        uint8_t phrase;     /* of its latest wish */
        bool has_version;   /* of this connection, in the submission's reply */
        int confirm_error;  /* why the total that is being confirmed must not be charged, or 0 */
        int version_error;  /* of its own request */
        uint32_t serial;    /* of that total's picture */
        uint64_t asked_at, wake_at;
    } till;

    struct kbdp_link link;
    struct kbdp_freshness freshness;
    struct kbdp_voice voice;
    struct kbdp_upkeep upkeep;
    struct kbdp_requests requests;
    struct kbdp_settings settings;
    struct kbdp_effects effects;
    struct kbdp_receiver receiver;
    struct kbdp_events events;

    struct kbdp_call own_call;   /* the panel's own request */
    struct kbdp_call submission; /* kbdpanel_submit()'s */
    struct kbdpanel_reply bad_reply;
    uint64_t counters[KBDPANEL_COUNT_ROUND_TRIP_MAX_MS + 1];
    kbdpanel_event_fn callback;
    kbdpanel_trace_fn trace;
    void *callback_context, *trace_context;
};

void kbdp_start(struct kbdpanel *panel, const struct kbdpanel_transport *transport,
                const struct kbdp_settings *settings);

/* Takes a port that never opened for one that has just gone. */
void kbdp_start_absent(struct kbdpanel *panel);

/* Acts on the `keypad` setting. */
void kbdp_choose_keypad(struct kbdpanel *panel);

/* The `stale` setting, which a till cannot do without. */
uint32_t kbdp_stale_ms(const struct kbdpanel *panel);

/* Makes stale every key pressed before the keypad has confirmed its next picture. */
void kbdp_fence(struct kbdpanel *panel);

/* Notes that the program is here for its keys, and fences if it is late. */
void kbdp_note_poll(struct kbdpanel *panel);

/* As kbdp_panel_confirmation(). */
int kbdp_confirmation_status(const struct kbdpanel *panel);

/* Queues a good phrase, and returns as kbdpanel_say() does. */
int kbdp_add_phrase(struct kbdpanel *panel, enum kbdpanel_phrase phrase);
bool kbdp_has_speech(const struct kbdpanel *panel);

void kbdp_tick(struct kbdpanel *panel);

/* Does all that is due: it listens, and then sends. And says when there will be more. */
void kbdp_listen(struct kbdpanel *panel);
void kbdp_send(struct kbdpanel *panel);
void kbdp_pump(struct kbdpanel *panel);
uint64_t kbdp_deadline(const struct kbdpanel *panel);

/* Starts the work that a public call has made. */
void kbdp_start_work(struct kbdpanel *panel);

/* Wants the picture that the effects give now. */
void kbdp_redraw(struct kbdpanel *panel);

/* Queues a prepared call, which is done when it is no longer pending. */
void kbdp_ask(struct kbdpanel *panel, struct kbdp_call *call);

bool kbdp_next_event(struct kbdpanel *panel, struct kbdpanel_event *event);

/* When a program that rests now must be back for its events. */
uint64_t kbdp_rest(struct kbdpanel *panel);

#endif
