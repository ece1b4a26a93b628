/* Bytes in; replies, key reports and damage out. Its three parts give the reasons. */
#ifndef KBDP_RECEIVER_H
#define KBDP_RECEIVER_H

#include "input/damage.h"
#include "input/doubt.h"
#include "input/echoes.h"

struct kbdp_receiver_settings {
    uint32_t version_cmd, script_cmd, echo_cmd, key_cmd;
    uint32_t gap, byte_timeout;
};

enum kbdp_finding_type {
    KBDP_FOUND_PIECE,       /* whatever the decoder found and was not sent back to search again */
    KBDP_FOUND_REPLY,       /* the piece answers the request in flight */
    KBDP_FOUND_STRAY_REPLY, /* it answers another */
    KBDP_FOUND_KEYPAD,      /* a key report has come; it is given when there is no doubt of it */
    KBDP_FOUND_KEY,
    KBDP_FOUND_KEY_COPY, /* the same as the report before, with no damage between */
    KBDP_FOUND_LOSS,     /* a report is withheld */
    KBDP_FOUND_JUNK,     /* these two are as in enum kbdp_harm */
    KBDP_FOUND_BROKEN_FRAME
};

struct kbdp_finding {
    enum kbdp_finding_type type;
    const struct kbdpanel_piece *piece; /* for a piece or a reply */
    struct kbdp_report report;          /* for a key or its copy */
};

/* One read may hold many findings, so they go to a function, in order, as a decoder's pieces do. */
typedef void (*kbdp_finding_fn)(void *context, const struct kbdp_finding *finding);

struct kbdp_receiver {
    const struct kbdp_receiver_settings *settings;
    kbdp_finding_fn found;
    void *context;
    uint64_t now, last_byte_at;
    bool gap_has_passed;    /* the gap after the last byte has been acted on */
    bool awaiting;          /* the reply that `reply` describes */
    bool ack_due;           /* no 06 has come since that request */
    bool copy_due;          /* a half-duplex line has yet to return `request` */
    bool voice_was_sent;    /* the voice command may be answered */
    bool withholding_keys;  /* no reply yet on this connection, so keys may be old */
    bool no_loss_since_key; /* nothing was lost since `last_key` */
    struct kbdp_report last_key;
    struct kbdpanel_frame request;
    struct kbdp_reply_signature reply;
    struct kbdp_damage damage;
    struct kbdp_doubt doubt;
    struct kbdpanel_decoder decoder;
    struct kbdp_echoes echoes;
};

/* Readies a zeroed receiver. */
void kbdp_receiver_init(struct kbdp_receiver *receiver,
                        const struct kbdp_receiver_settings *settings, kbdp_finding_fn found,
                        void *context);

/* Awaits the reply to a request, a frame of at most `reply_size` bytes, until told to give up.
 * The request's data must last until the next one. */
void kbdp_receiver_await(struct kbdp_receiver *receiver, const struct kbdpanel_frame *request,
                         uint8_t reply_size, uint64_t now, uint64_t deadline);
void kbdp_receiver_give_up(struct kbdp_receiver *receiver);

/* That request was the voice command: no answer is awaited, and none will be damage. */
void kbdp_receiver_spoke(struct kbdp_receiver *receiver);

/* Withholds keys until the next reply. */
void kbdp_receiver_withhold_keys(struct kbdp_receiver *receiver);

void kbdp_receiver_feed(struct kbdp_receiver *receiver, const uint8_t *bytes, size_t size,
                        uint64_t now);

/* When silence will mean something, and the call that acts on it once it does. */
uint64_t kbdp_receiver_deadline(const struct kbdp_receiver *receiver);
void kbdp_receiver_silence(struct kbdp_receiver *receiver, uint64_t now);

/* No more is coming: settles all that is held. */
void kbdp_receiver_finish(struct kbdp_receiver *receiver, uint64_t now);

#endif
