/* Calls, their queue, and the one request in flight. */
#ifndef KBDP_REQUEST_H
#define KBDP_REQUEST_H

#include "wire/wire.h"

struct kbdp_call {
    struct kbdp_call *next;
    uint8_t command; /* an enum kbdpanel_command; the settings give the code on the wire */
    uint8_t size;
    uint8_t reply_size; /* of the longest frame that can answer it */
    uint8_t wait_ms;
    uint8_t retries;
    bool pending; /* in the queue */
    int result;   /* of the latest try */
    uint8_t data[KBDPANEL_DATA_MAX];
    struct kbdpanel_reply reply;
};

struct kbdp_requests {
    struct kbdp_call *queue;     /* oldest first */
    struct kbdp_call *in_flight; /* the first of those, one that never queued, or null */
    uint8_t next_sequence;
    uint8_t size, written;
    uint64_t sent_at, expected_at, deadline;
    uint8_t frame[KBDPANEL_FRAME_MAX];
};

/* Checks and copies a version, echo or script request. */
int kbdp_call_prepare(struct kbdp_call *call, unsigned command, const uint8_t *data, size_t size);

/* Keeps the reply in the call, and returns the result that it stands for. */
int kbdp_call_answer(struct kbdp_call *call, const struct kbdpanel_frame *reply);

void kbdp_requests_add(struct kbdp_requests *requests, struct kbdp_call *call);

/* Starts a try under the next sequence number. Returns its frame, which is yet to be written. */
struct kbdpanel_frame kbdp_requests_start_try(struct kbdp_requests *requests,
                                              struct kbdp_call *call, uint8_t code, uint64_t now,
                                              uint32_t baud, uint32_t margin);
void kbdp_requests_wrote(struct kbdp_requests *requests, size_t count);

/* Ends the try in flight. A queued call that timed out stays first while it has retries. */
void kbdp_requests_end_try(struct kbdp_requests *requests, int result);
void kbdp_requests_fail_all(struct kbdp_requests *requests, int error);

bool kbdp_requests_expired(const struct kbdp_requests *requests, uint64_t now);

/* When the request in flight next needs a look. */
uint64_t kbdp_requests_deadline(const struct kbdp_requests *requests, uint64_t now);

#endif
