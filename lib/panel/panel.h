/*
 * The state machine of one keypad. Every kbdp_ function here expects the lock to be held.
 *
 *   receive.c  bytes -> replies, key reports and damage      events.c   the queue, keys held down
 *   request.c  one request in flight, timeouts, retries      upkeep.c   keeping the glass right
 *   link.c     online, offline, reopening                    effect.c   which picture is wanted
 *   loop.c     running all of these, and waiting             command.c  the caller's requests
 */
#ifndef KBDP_PANEL_H
#define KBDP_PANEL_H

#include <kbdpanel/effect.h>

#include "wire/wire.h"

/* Times are milliseconds on a clock that never wraps. */
#define KBDP_NEVER UINT64_MAX

#define KBDP_QUEUE_SIZE 320

enum kbdp_setting_index {
    KBDP_BAUD,
    KBDP_MARGIN,
    KBDP_RETRIES,
    KBDP_REFRESH,
    KBDP_FULL_REFRESH,
    KBDP_RECONNECT,
    KBDP_AWAIT_PORT,
    KBDP_HANDSHAKE,
    KBDP_GAP,
    KBDP_BYTE_TIMEOUT,
    KBDP_LONG_PRESS,
    KBDP_REPEAT,
    KBDP_KEY_DOWN,
    KBDP_VERSION_CMD,
    KBDP_SCRIPT_CMD,
    KBDP_ECHO_CMD,
    KBDP_KEY_CMD,
    KBDP_SETTING_COUNT
};

/*
 * What an OS adds. Without one there are no threads, and the transport does the waiting. Each hook
 * gets the transport's context. `stirred` says that sleeping threads have something to look at.
 */
struct kbdp_host {
    void (*lock)(void *context);
    void (*unlock)(void *context, bool stirred);
    bool (*wait)(void *context, bool stirred, int timeout_ms); /* unlocked; false after a signal */
    int (*timeout)(void *context); /* until the open port wants a look, or -1 */
    void (*destroy)(void *context);
};

struct kbdp_call {
    struct kbdp_call *next;
    uint8_t command; /* an enum kbdpanel_command; the settings give the code on the wire */
    uint8_t size;
    uint8_t reply_size; /* of the longest frame that can answer it */
    uint8_t wait_ms;
    uint8_t retries;
    bool pending;
    int result;
    uint8_t data[KBDPANEL_DATA_MAX];
    struct kbdpanel_reply reply;
};

struct kbdp_requests {
    struct kbdp_call *queue;  /* the callers', oldest first */
    struct kbdp_call *flying; /* the first of those, the upkeep's, or null */
    bool upkeep_went_last;
    uint8_t next_sequence, sequence, code;
    uint8_t size, written, reply_size;
    uint64_t sent_at, expected_at, deadline;
    uint8_t frame[KBDPANEL_FRAME_MAX];
};

struct kbdp_key_report {
    uint8_t sequence, state, code;
};

struct kbdp_receiver {
    uint64_t last_byte_at;
    bool settled; /* the gap after that byte has been acted on */

    struct { /* the damage since the last good frame */
        uint32_t tail;
        uint8_t size;
        bool like_frame, like_reply, reported;
    } damage;

    struct kbdp_key_report last_key;
    bool has_last_key; /* and nothing was damaged since */
    bool keys_as_echo;

    struct kbdp_key_report doubtful;
    uint8_t doubt; /* why that report is held back, if one is */

    uint64_t decoy_until; /* an echo that holds a frame start may be on its way back */
    uint8_t decoy_length; /* the LenL of its reply */
    bool decoy_broken;

    struct kbdpanel_decoder decoder;
    uint8_t short_echo_sent[32]; /* by sequence number: two-byte echoes look like key reports */
    uint8_t short_echo[256][2];
};

struct kbdp_record {
    uint8_t type; /* an enum kbdpanel_event_type, or one of events.c's own */
    int8_t error;
    uint8_t state, code;
};

struct kbdp_events {
    kbdpanel_event_fn callback;
    void *context;
    uint16_t first, count;
    bool warned;    /* the first record's input-lost has been given */
    bool releasing; /* every key that is down is to go up */
    uint8_t holds;  /* events that the held key has given; the long press is the first */
    uint8_t told;   /* the presence that the program last heard of */
    uint8_t held_code;
    uint64_t hold_at;
    uint8_t down[32]; /* by code, as the program knows them */
    uint8_t sure[32]; /* those of them that went down since input was last lost */
    struct kbdp_record queue[KBDP_QUEUE_SIZE];
};

enum kbdp_link_state {
    KBDP_OPEN,
    KBDP_OPENING,
    KBDP_CLOSED,
    KBDP_DEAD
};
enum kbdp_presence {
    KBDP_UNHEARD,
    KBDP_ONLINE,
    KBDP_OFFLINE
};

struct kbdp_link {
    uint8_t state, presence;
    uint8_t timeouts; /* in a row */
    bool stale;       /* no reply yet since reopening, so keys may be old */
    bool redial;      /* silence may mean a dead connection, so reopen */
    uint32_t backoff;
    uint64_t retry_at;
};

struct kbdp_upkeep {
    struct kbdpanel_display wanted, sent;
    bool showing;   /* there is a wanted picture */
    bool trusted;   /* the glass shows `sent`, or will when the update in flight is confirmed */
    bool urgent;    /* refresh, or probe, without waiting for the period */
    bool lull;      /* a request has just ended */
    bool refused;   /* the program has been told that updates fail */
    uint8_t streak; /* failures in a row */
    int error;
    uint32_t failures;
    uint32_t wanted_serial, sent_serial, confirmed_serial;
    uint64_t refreshed_at, paused_until;
    struct kbdp_call call;
};

struct kbdp_effects {
    struct kbdpanel_display base, message, blink_mask;
    uint32_t blink_ms, scroll_ms; /* 0 when off */
    uint64_t blink_from, scroll_from, message_until, change_at;
    uint8_t scroll_size;
    uint8_t scroll[KBDPANEL_SCROLL_MAX];
};

/* Small, busy fields come first here and above: short offsets make short code on a Cortex-M0. */
struct kbdpanel {
    uint64_t now;
    bool stirred; /* something that a sleeping thread may care about has changed */
    bool woken, closing, more_input, submitted;
    struct kbdp_link link;
    const struct kbdp_host *host;
    unsigned polls; /* under way */
    uint32_t clock; /* the transport's last reading */
    uint32_t settings[KBDP_SETTING_COUNT];
    struct kbdpanel_transport transport;
    kbdpanel_trace_fn trace;
    void *trace_context;
    struct kbdp_requests requests;
    struct kbdp_upkeep upkeep;
    struct kbdp_effects effects;
    struct kbdp_receiver receiver;
    struct kbdp_events events;
    uint64_t counters[KBDPANEL_COUNT_ROUND_TRIP_MAX_MS + 1];
    struct kbdp_call submission;
    struct kbdpanel_reply bad_reply;
};

static inline bool kbdp_bit(const uint8_t *set, uint8_t index)
{
    return set[index / 8] >> index % 8 & 1;
}

static inline void kbdp_set_bit(uint8_t *set, uint8_t index, bool value)
{
    if (kbdp_bit(set, index) != value)
        set[index / 8] ^= (uint8_t)(1 << index % 8);
}

/* panel.c */
void kbdp_panel_start(struct kbdpanel *panel, const struct kbdpanel_transport *transport,
                      const uint32_t *settings);
void kbdp_enter(struct kbdpanel *panel); /* locks, and reads the clock */
void kbdp_leave(struct kbdpanel *panel);
void kbdp_tick(struct kbdpanel *panel);
void kbdp_count(struct kbdpanel *panel, enum kbdpanel_counter counter, size_t amount);
void kbdp_trace(const struct kbdpanel *panel, int type, const uint8_t *bytes, size_t size);

/* settings.c: the defaults, then `first`, then `second`. */
int kbdp_settings_resolve(uint32_t *settings, const char *first, const char *second);

/* loop.c */
void kbdp_pump(struct kbdpanel *panel);
void kbdp_nudge(struct kbdpanel *panel);
void kbdp_wait_and_pump(struct kbdpanel *panel);
int kbdp_timeout(struct kbdpanel *panel);

/* Each part has a _step(), which does what is due, and a _deadline(), which says when next. */

void kbdp_receive_start(struct kbdpanel *panel);
void kbdp_receive_step(struct kbdpanel *panel);
uint64_t kbdp_receive_deadline(const struct kbdpanel *panel);
void kbdp_receive_expect(struct kbdpanel *panel, const struct kbdp_call *call);
void kbdp_receive_end(struct kbdpanel *panel);

/* damage.c */
void kbdp_damage_add(struct kbdpanel *panel, const uint8_t *bytes, size_t size);
void kbdp_damage_end(struct kbdpanel *panel);

int kbdp_call_prepare(struct kbdp_call *call, unsigned command, const uint8_t *data, size_t size);
void kbdp_request_add(struct kbdpanel *panel, struct kbdp_call *call);
void kbdp_request_send(struct kbdpanel *panel);
void kbdp_request_step(struct kbdpanel *panel);
uint64_t kbdp_request_deadline(const struct kbdpanel *panel);
void kbdp_request_answer(struct kbdpanel *panel, const struct kbdpanel_frame *frame);
void kbdp_request_fail_all(struct kbdpanel *panel, int error);

void kbdp_link_step(struct kbdpanel *panel);
uint64_t kbdp_link_deadline(const struct kbdpanel *panel);
void kbdp_link_heard(struct kbdpanel *panel);
void kbdp_link_timed_out(struct kbdpanel *panel);
void kbdp_link_drop(struct kbdpanel *panel, int error);
uint64_t kbdp_link_back_off(struct kbdpanel *panel);

void kbdp_upkeep_want(struct kbdpanel *panel, const struct kbdpanel_display *picture);
bool kbdp_upkeep_plan(struct kbdpanel *panel); /* true if upkeep.call is to be sent now */
void kbdp_upkeep_done(struct kbdpanel *panel, int result);
void kbdp_upkeep_distrust(struct kbdpanel *panel);
uint64_t kbdp_upkeep_deadline(const struct kbdpanel *panel);

void kbdp_effect_step(struct kbdpanel *panel);

void kbdp_event_add(struct kbdpanel *panel, int type, int error);
void kbdp_event_add_key(struct kbdpanel *panel, const struct kbdp_key_report *key, bool copy);
bool kbdp_event_next(struct kbdpanel *panel, struct kbdpanel_event *event);
uint64_t kbdp_event_deadline(const struct kbdpanel *panel);

#endif
