#include "panel/panel.h"

/* Does all that is due. Input comes first, so that a reply that has arrived is never late. */
void kbdp_pump(struct kbdpanel *panel)
{
    kbdp_link_step(panel);
    kbdp_receive_step(panel);
    kbdp_effect_step(panel);
    kbdp_request_step(panel);
}

/*
 * Starts new work without a read that would find nothing. Reading only once the reply is due also
 * lets a burst of pictures collapse into the newest, however fast the line is.
 */
void kbdp_nudge(struct kbdpanel *panel)
{
    panel->stirred = true;
    if (panel->link.state != KBDP_OPEN ||
        (panel->requests.flying && panel->now >= panel->requests.expected_at))
        kbdp_pump(panel);
    else
        kbdp_request_send(panel);
}

static uint64_t earlier(uint64_t a, uint64_t b)
{
    return KBDP_MIN(a, b);
}

/* Milliseconds until the machine's next deadline or `limit`; -1 for never. */
static int time_left(struct kbdpanel *panel, uint64_t limit)
{
    int port = panel->host && panel->link.state == KBDP_OPEN
                   ? panel->host->timeout(panel->transport.context)
                   : -1;

    if (port >= 0)
        limit = earlier(limit, panel->now + (unsigned)port);
    limit = earlier(limit, kbdp_link_deadline(panel));
    limit = earlier(limit, kbdp_receive_deadline(panel));
    limit = earlier(limit, kbdp_request_deadline(panel));
    limit = earlier(limit, panel->effects.change_at);
    if (limit == KBDP_NEVER)
        return -1;
    return limit <= panel->now ? 0 : (int)(limit - panel->now); /* each came from an int */
}

static void host_wait(struct kbdpanel *panel, int timeout_ms)
{
    bool stirred = panel->stirred;

    panel->stirred = false;
    if (!panel->host->wait(panel->transport.context, stirred, timeout_ms) && panel->polls)
        panel->woken = true;
}

static void wait_and_pump(struct kbdpanel *panel, uint64_t limit)
{
    int timeout_ms = time_left(panel, limit);

    if (panel->host)
        host_wait(panel, timeout_ms);
    else if (timeout_ms && panel->transport.wait)
        panel->transport.wait(panel->transport.context, timeout_ms < 0 ? INT32_MAX : timeout_ms);
    kbdp_tick(panel);
    kbdp_pump(panel);
}

void kbdp_wait_and_pump(struct kbdpanel *panel)
{
    wait_and_pump(panel, KBDP_NEVER);
}

int kbdp_timeout(struct kbdpanel *panel)
{
    return time_left(panel, kbdp_event_deadline(panel));
}

int kbdpanel_timeout(struct kbdpanel *panel)
{
    kbdp_enter(panel);
    int timeout_ms = kbdp_timeout(panel);
    kbdp_leave(panel);
    return timeout_ms;
}

/* The bound lets poll return even if callbacks keep pulling in more keys. */
static int dispatch(struct kbdpanel *panel)
{
    struct kbdpanel_event event;
    struct kbdpanel_reply reply;
    int count = 0;

    for (; count < 2 * KBDP_QUEUE_SIZE && !panel->closing && kbdp_event_next(panel, &event);
         count++) {
        kbdpanel_event_fn callback = panel->events.callback;
        void *context = panel->events.context;

        if (event.reply) { /* the callback may submit again */
            reply = *event.reply;
            event.reply = &reply;
        }
        kbdp_leave(panel);
        if (callback)
            callback(context, panel, &event);
        kbdp_enter(panel);
    }
    return count;
}

int kbdpanel_poll(struct kbdpanel *panel, int timeout_ms)
{
    int result;

    if (!panel)
        return KBDPANEL_ERR_ARGUMENT;
    kbdp_enter(panel);
    uint64_t deadline = timeout_ms < 0 ? KBDP_NEVER : panel->now + (unsigned)timeout_ms;
    panel->polls++;
    kbdp_pump(panel);
    while (!(result = dispatch(panel)) && !panel->woken && !panel->closing) {
        if (panel->link.state == KBDP_DEAD) {
            result = KBDPANEL_ERR_DISCONNECTED;
            break;
        }
        if (panel->now >= deadline)
            break;
        wait_and_pump(panel, earlier(deadline, kbdp_event_deadline(panel)));
    }
    panel->woken = false;
    bool closing = panel->closing;
    panel->polls--;
    /* An event loop asks again after this call, so it needs no wake-up for what has happened. */
    if (panel->host)
        host_wait(panel, 0);
    kbdp_leave(panel);
    if (!closing)
        return result;
    kbdpanel_close(panel);
    return KBDPANEL_ERR_CLOSED;
}

void kbdpanel_wake(struct kbdpanel *panel)
{
    kbdp_enter(panel);
    panel->woken = panel->stirred = true;
    kbdp_leave(panel);
}
