#include "panel/panel.h"

enum {
    REFUSED_WRITE_POLL_MS = 5,
    SHORTEST_REPLY = KBDP_FRAME_OVERHEAD + KBDP_STATUS_SIZE
};

static int prepare_script(struct kbdp_call *call, const uint8_t *steps, size_t size)
{
    struct kbdp_script_totals totals;
    int err = kbdp_script_measure(steps, size, &totals);

    if (err)
        return err;
    if (totals.read_bytes + 2 > KBDPANEL_PAYLOAD_MAX)
        return KBDPANEL_ERR_TOO_LONG;
    call->data[call->size++] = KBDP_SCRIPT_TAG;
    call->data[call->size++] = (uint8_t)size;
    call->wait_ms = (uint8_t)((totals.wait_us + 999) / 1000);
    if (!totals.reads)
        call->reply_size = SHORTEST_REPLY;
    return 0;
}

int kbdp_call_prepare(struct kbdp_call *call, unsigned command, const uint8_t *data, size_t size)
{
    int err = 0;

    if (!data && size)
        return KBDPANEL_ERR_ARGUMENT;
    if (size > KBDPANEL_PAYLOAD_MAX)
        return KBDPANEL_ERR_TOO_LONG;
    *call = (struct kbdp_call){.command = (uint8_t)command, .reply_size = KBDPANEL_FRAME_MAX};
    if (command == KBDPANEL_CMD_SCRIPT)
        err = prepare_script(call, data, size);
    else if (command == KBDPANEL_CMD_ECHO)
        call->reply_size = (uint8_t)(SHORTEST_REPLY + size);
    else if (command != KBDPANEL_CMD_VERSION || size)
        err = KBDPANEL_ERR_ARGUMENT;
    kbdp_copy(call->data + call->size, data, size);
    call->size = (uint8_t)(call->size + size);
    return err;
}

static void complete_first(struct kbdpanel *panel, int result)
{
    struct kbdp_call *call = panel->requests.queue;

    panel->requests.queue = call->next;
    call->result = result;
    call->pending = false;
}

/* Ends the attempt in flight. A call that may be retried stays first in the queue. */
static void land(struct kbdpanel *panel, int result)
{
    struct kbdp_call *call = panel->requests.flying;

    panel->requests.flying = NULL;
    panel->stirred = true;
    panel->upkeep.lull = true;
    if (call == &panel->upkeep.call) {
        kbdp_upkeep_done(panel, result);
    } else if (result == KBDPANEL_ERR_TIMEOUT && call->retries) {
        call->retries--;
        call->result = result;
    } else {
        complete_first(panel, result);
    }
}

void kbdp_request_fail_all(struct kbdpanel *panel, int error)
{
    panel->requests.flying = NULL;
    panel->stirred = true;
    panel->upkeep.error = error;
    while (panel->requests.queue)
        complete_first(panel, error);
}

static uint8_t wire_code(const struct kbdpanel *panel, const struct kbdp_call *call)
{
    if (call->command == KBDPANEL_CMD_ECHO)
        return (uint8_t)panel->settings[KBDP_ECHO_CMD];
    if (call->command == KBDPANEL_CMD_SCRIPT)
        return (uint8_t)panel->settings[KBDP_SCRIPT_CMD];
    return (uint8_t)panel->settings[KBDP_VERSION_CMD];
}

static void launch(struct kbdpanel *panel, struct kbdp_call *call)
{
    struct kbdp_requests *requests = &panel->requests;

    requests->flying = call;
    requests->upkeep_went_last = call == &panel->upkeep.call;
    requests->sequence = requests->next_sequence++;
    requests->code = wire_code(panel, call);
    struct kbdpanel_frame frame = {requests->sequence, requests->code, call->data, call->size};
    requests->size = (uint8_t)kbdpanel_frame_encode(&frame, requests->frame, KBDPANEL_FRAME_MAX);
    requests->written = 0;
    requests->reply_size = call->reply_size;

    uint32_t bits = 10 * ((uint32_t)requests->size + 1 + call->reply_size); /* 1 for the 06 */
    requests->sent_at = panel->now;
    requests->expected_at = panel->now + (bits * 1000 / panel->settings[KBDP_BAUD] + 1);
    requests->deadline = requests->expected_at + call->wait_ms + panel->settings[KBDP_MARGIN];

    /* The caller's script may do anything to the chip. */
    if (call->command == KBDPANEL_CMD_SCRIPT && !requests->upkeep_went_last)
        panel->upkeep.trusted = false;
    kbdp_receive_expect(panel, call);
    panel->stirred = true;
    kbdp_count(panel, KBDPANEL_COUNT_FRAMES_SENT, 1);
    kbdp_count(panel, KBDPANEL_COUNT_RETRIES, call->result != 0);
    kbdp_trace(panel, KBDPANEL_TRACE_SENT, requests->frame, requests->size);
}

void kbdp_request_send(struct kbdpanel *panel)
{
    struct kbdp_requests *requests = &panel->requests;

    if (panel->link.state != KBDP_OPEN)
        return;
    if (!requests->flying) {
        /* The glass goes first, but takes turns with waiting callers. */
        if (!(requests->queue && requests->upkeep_went_last) && kbdp_upkeep_plan(panel))
            launch(panel, &panel->upkeep.call);
        else if (requests->queue)
            launch(panel, requests->queue);
        else
            return;
    }

    size_t left = (size_t)requests->size - requests->written;
    if (!left)
        return;
    int count =
        panel->transport.write(panel->transport.context, requests->frame + requests->written, left);
    if (count < 0 || (size_t)count > left) {
        kbdp_link_drop(panel, KBDPANEL_ERR_DISCONNECTED);
        return;
    }
    requests->written = (uint8_t)(requests->written + count);
    kbdp_count(panel, KBDPANEL_COUNT_BYTES_SENT, (unsigned)count);
}

void kbdp_request_add(struct kbdpanel *panel, struct kbdp_call *call)
{
    struct kbdp_call **last = &panel->requests.queue;

    while (*last)
        last = &(*last)->next;
    *last = call;
    call->pending = true;
    kbdp_nudge(panel);
    if (panel->link.state >= KBDP_CLOSED)
        kbdp_request_fail_all(panel, KBDPANEL_ERR_DISCONNECTED);
}

void kbdp_request_step(struct kbdpanel *panel)
{
    if (panel->requests.flying && panel->now >= panel->requests.deadline) {
        kbdp_count(panel, KBDPANEL_COUNT_TIMEOUTS, 1);
        land(panel, KBDPANEL_ERR_TIMEOUT);
        kbdp_link_timed_out(panel);
    }
    kbdp_request_send(panel);
}

uint64_t kbdp_request_deadline(const struct kbdpanel *panel)
{
    const struct kbdp_requests *requests = &panel->requests;

    if (!requests->flying)
        return panel->link.state == KBDP_OPEN ? kbdp_upkeep_deadline(panel) : KBDP_NEVER;
    if (requests->written < requests->size)
        return KBDP_MIN(requests->deadline, panel->now + REFUSED_WRITE_POLL_MS);
    return requests->deadline;
}

void kbdp_request_answer(struct kbdpanel *panel, const struct kbdpanel_frame *frame)
{
    struct kbdp_call *call = panel->requests.flying;
    struct kbdpanel_reply *reply = &call->reply;
    uint64_t round_trip = panel->now - panel->requests.sent_at;
    int result = 0;

    panel->counters[KBDPANEL_COUNT_ROUND_TRIP_MS] = round_trip;
    if (round_trip > panel->counters[KBDPANEL_COUNT_ROUND_TRIP_MAX_MS])
        panel->counters[KBDPANEL_COUNT_ROUND_TRIP_MAX_MS] = round_trip;

    reply->status = (uint16_t)(frame->data[0] << 8 | frame->data[1]);
    reply->size = frame->size - KBDP_STATUS_SIZE;
    memcpy(reply->data, frame->data + KBDP_STATUS_SIZE, reply->size);
    if (reply->status)
        result = KBDPANEL_ERR_STATUS;
    else if (call->command == KBDPANEL_CMD_ECHO &&
             (reply->size != call->size || memcmp(reply->data, call->data, call->size) != 0))
        result = KBDPANEL_ERR_REPLY;
    if (result)
        panel->bad_reply = *reply;

    panel->link.stale = false;
    panel->link.timeouts = 0;
    kbdp_link_heard(panel);
    if (!panel->upkeep.showing) { /* any reply is as good as a heartbeat */
        panel->upkeep.refreshed_at = panel->now;
        panel->upkeep.urgent = false;
    }
    land(panel, result);
}
