/*
 * Keeps the glass in step with the wanted picture, or sends heartbeats while there is none. Each
 * update is planned afresh and sent once, so a retry always carries the newest picture. While the
 * model is unknown, it asks for the version instead.
 */
#ifndef KBDP_UPKEEP_H
#define KBDP_UPKEEP_H

#include "display/display.h"
#include "panel/request.h"

#define KBDP_DEFAULT_REFRESH_MS 2000

struct kbdp_upkeep_settings {
    uint32_t refresh, full_refresh;
};

struct kbdp_upkeep {
    const struct kbdp_upkeep_settings *settings;
    const struct kbdp_keypad *keypad; /* or null */
    struct kbdp_image wanted, sent;
    bool showing; /* there is a wanted picture */
    bool trusted; /* the glass shows `sent`, or will when the update in flight is confirmed */
    bool urgent;  /* refresh, or probe, without waiting for the period */
    bool busy;    /* There is a period even if the settings have none. */
    bool watched; /* the period is short */
    bool request_just_ended;   /* a request has just ended */
    bool refused;              /* the keypad's refusal has been returned */
    uint8_t failures_in_a_row; /* failures in a row */
    uint8_t refusals;          /* of the version, in a row */
    int error;                 /* of the latest */
    uint32_t failures;
    uint32_t wanted_serial, sent_serial, confirmed_serial;
    uint64_t refreshed_at, paused_until;
};

/* Readies a zeroed upkeep. */
void kbdp_upkeep_init(struct kbdp_upkeep *upkeep, const struct kbdp_upkeep_settings *settings);

void kbdp_upkeep_set_keypad(struct kbdp_upkeep *upkeep, const struct kbdp_keypad *keypad);

/* With no image, the glass is left alone. */
void kbdp_upkeep_want(struct kbdp_upkeep *upkeep, const struct kbdp_image *image);
bool kbdp_upkeep_is_behind(const struct kbdp_upkeep *upkeep);

/* Says whether the picture of that wanted_serial, or a newer one, has been confirmed. */
bool kbdp_upkeep_has_confirmed(const struct kbdp_upkeep *upkeep, uint32_t serial);

/* The update in flight may be healing a restart, so the last confirmation no longer counts. */
void kbdp_upkeep_reconfirm(struct kbdp_upkeep *upkeep);

/* Someone else's script may have done anything to the chip. */
void kbdp_upkeep_note_foreign_script(struct kbdp_upkeep *upkeep);

/* The glass may show anything: a full refresh, or a heartbeat, is due at once. */
void kbdp_upkeep_invalidate(struct kbdp_upkeep *upkeep);

/* The same, with all the retries anew. Returns the serial that its confirmation will have. */
uint32_t kbdp_upkeep_force_refresh(struct kbdp_upkeep *upkeep);

/* A reply does not prove that the picture came whole, or that the keypad has not restarted since.
 * So a picture that money hangs on is watched: sent again four times a second. A busy till
 * has its picture refreshed even with the setting refresh=0. */
void kbdp_upkeep_watch(struct kbdp_upkeep *upkeep, bool busy, bool watched, uint64_t now);

/* The port is down, so that nothing can be confirmed. */
void kbdp_upkeep_cut_off(struct kbdp_upkeep *upkeep, int error);

/* Sends nothing before that time. */
void kbdp_upkeep_pause(struct kbdp_upkeep *upkeep, uint64_t until);

/* Someone's request has ended. */
void kbdp_upkeep_note_request_ended(struct kbdp_upkeep *upkeep, bool answered, uint64_t now);

uint64_t kbdp_upkeep_deadline(const struct kbdp_upkeep *upkeep);

/* Prepares `call` and returns true if something is due. `keys_wait` says that the picture is
 * about to change again. */
bool kbdp_upkeep_plan(struct kbdp_upkeep *upkeep, uint64_t now, bool keys_wait,
                      struct kbdp_call *call);

enum kbdp_upkeep_outcome {
    KBDP_UPKEEP_WORKED,
    KBDP_UPKEEP_ANSWERED, /* the call has the version, or the last of its refusals */
    KBDP_UPKEEP_WILL_RETRY,
    KBDP_UPKEEP_GAVE_UP, /* the retries are */
    KBDP_UPKEEP_REFUSED  /* they are, and by refusals, for the first time since it worked */
};

/* Takes back the planned call, with its result. */
enum kbdp_upkeep_outcome kbdp_upkeep_done(struct kbdp_upkeep *upkeep, const struct kbdp_call *call,
                                          uint32_t retries);

#endif
