#include "panel/panel.h"

/* The cap keeps a returning keypad's wait for its picture well inside 3 s. */
enum {
    BACKOFF_FIRST_MS = 50,
    BACKOFF_MAX_MS = 1000,
    OPENING_POLL_MS = 10
};

uint64_t kbdp_link_back_off(struct kbdpanel *panel)
{
    struct kbdp_link *link = &panel->link;

    link->backoff = link->backoff ? KBDP_MIN(2 * link->backoff, BACKOFF_MAX_MS) : BACKOFF_FIRST_MS;
    return panel->now + link->backoff;
}

void kbdp_link_heard(struct kbdpanel *panel)
{
    if (panel->link.presence == KBDP_ONLINE)
        return;
    panel->link.presence = KBDP_ONLINE;
    panel->link.timeouts = 0;
    panel->upkeep.paused_until = 0;
    kbdp_event_add(panel, KBDPANEL_EVENT_ONLINE, 0);
}

static void go_offline(struct kbdpanel *panel, int error)
{
    panel->link.timeouts = 0;
    kbdp_upkeep_distrust(panel);
    if (panel->link.presence == KBDP_OFFLINE)
        return;
    panel->link.presence = KBDP_OFFLINE;
    kbdp_event_add(panel, KBDPANEL_EVENT_INPUT_LOST, KBDPANEL_ERR_DISCONNECTED);
    kbdp_event_add(panel, KBDPANEL_EVENT_OFFLINE, error);
}

/* Closes at once: an adapter that is plugged back while its old name is held gets a new one. */
void kbdp_link_drop(struct kbdpanel *panel, int error)
{
    bool reopens = panel->transport.reopen && panel->settings[KBDP_RECONNECT];

    if (panel->link.state == KBDP_OPEN && panel->transport.close)
        panel->transport.close(panel->transport.context);
    panel->link.state = reopens ? KBDP_CLOSED : KBDP_DEAD;
    panel->link.retry_at = kbdp_link_back_off(panel);
    kbdp_receive_end(panel);
    go_offline(panel, error);
    kbdp_request_fail_all(panel, error);
}

void kbdp_link_timed_out(struct kbdpanel *panel)
{
    if (panel->link.timeouts++ < panel->settings[KBDP_RETRIES])
        return;
    if (panel->link.redial && panel->settings[KBDP_RECONNECT])
        kbdp_link_drop(panel, KBDPANEL_ERR_TIMEOUT);
    else
        go_offline(panel, KBDPANEL_ERR_TIMEOUT);
}

uint64_t kbdp_link_deadline(const struct kbdpanel *panel)
{
    bool down = panel->link.state == KBDP_CLOSED || panel->link.state == KBDP_OPENING;

    return down ? panel->link.retry_at : KBDP_NEVER;
}

void kbdp_link_step(struct kbdpanel *panel)
{
    struct kbdp_link *link = &panel->link;

    if (panel->now < kbdp_link_deadline(panel))
        return;
    int err = panel->transport.reopen(panel->transport.context);
    kbdp_tick(panel);
    panel->stirred = true;
    if (err == KBDPANEL_ERR_BUSY) {
        link->state = KBDP_OPENING;
        link->retry_at = panel->now + OPENING_POLL_MS;
    } else if (err) {
        link->state = KBDP_CLOSED;
        link->retry_at = kbdp_link_back_off(panel);
        kbdp_request_fail_all(panel, KBDPANEL_ERR_DISCONNECTED);
    } else {
        link->state = KBDP_OPEN;
        link->stale = true;
        panel->upkeep.paused_until = 0;
        kbdp_count(panel, KBDPANEL_COUNT_RECONNECTS, 1);
    }
}
