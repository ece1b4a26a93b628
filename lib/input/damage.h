/*
 * Decides whether a run of skipped bytes could have been a key report.
 *
 * It could if it has the start of a frame, or about half a report's length. A run too short for a
 * report that carries the marks of a reply still to come was that reply, which is simply asked
 * for again. What slips past this shows up later, as an up with no down.
 */
#ifndef KBDP_DAMAGE_H
#define KBDP_DAMAGE_H

#include "wire/wire.h"

/* How to know the reply to the latest request. */
struct kbdp_reply_signature {
    uint8_t sequence, command;
    uint8_t size; /* of the longest frame that can be it; 0 if it has come, or there is none */
};

struct kbdp_damage {
    uint32_t tail;
    uint8_t size;
    bool like_frame, like_reply, reported;
};

/* What a run was. Each run is found to be more than harmless at most once. */
enum kbdp_harm {
    KBDP_HARMLESS,
    KBDP_JUNK, /* long enough for a report, with no frame start */
    KBDP_BROKEN_FRAME
};

enum kbdp_harm kbdp_damage_add(struct kbdp_damage *damage, const uint8_t *bytes, size_t size,
                               const struct kbdp_reply_signature *reply);

/* A good frame, or silence, ends the run. */
enum kbdp_harm kbdp_damage_end(struct kbdp_damage *damage);

#endif
