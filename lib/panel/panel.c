/* The handle: its life, its lock, its clock and its plain accessors. */
#include "panel/panel.h"

_Static_assert(sizeof(struct kbdpanel) + _Alignof(struct kbdpanel) <= KBDPANEL_STORAGE_SIZE,
               "the storage size is a promise to built programs");

void kbdp_tick(struct kbdpanel *panel)
{
    uint32_t clock = panel->transport.now(panel->transport.context);

    panel->now += clock - panel->clock;
    panel->clock = clock;
}

void kbdp_enter(struct kbdpanel *panel)
{
    if (panel->host)
        panel->host->lock(panel->transport.context);
    kbdp_tick(panel);
}

void kbdp_leave(struct kbdpanel *panel)
{
    bool stirred = panel->stirred;

    panel->stirred = false;
    if (panel->host)
        panel->host->unlock(panel->transport.context, stirred);
}

void kbdp_trace(const struct kbdpanel *panel, int type, const uint8_t *bytes, size_t size)
{
    if (panel->trace)
        panel->trace(panel->trace_context, type, bytes, size);
}

void kbdp_count(struct kbdpanel *panel, enum kbdpanel_counter counter, size_t amount)
{
    panel->counters[counter] += amount;
}

void kbdp_panel_start(struct kbdpanel *panel, const struct kbdpanel_transport *transport,
                      const uint32_t *settings)
{
    memset(panel, 0, sizeof(*panel));
    memcpy(panel->settings, settings, sizeof(panel->settings));
    panel->transport = *transport;
    panel->clock = transport->now(transport->context);
    panel->link.stale = panel->upkeep.urgent = settings[KBDP_HANDSHAKE];
    panel->effects.change_at = KBDP_NEVER;
    panel->events.hold_at = KBDP_NEVER;
    kbdp_receive_start(panel);
}

int kbdpanel_init(struct kbdpanel **panel, void *storage, size_t storage_size,
                  const struct kbdpanel_transport *transport, const char *settings)
{
    uint32_t values[KBDP_SETTING_COUNT];

    if (!panel || !storage || !transport || !transport->read || !transport->write ||
        !transport->now)
        return KBDPANEL_ERR_ARGUMENT;
    if (storage_size < KBDPANEL_STORAGE_SIZE)
        return KBDPANEL_ERR_NO_MEMORY;
    int err = kbdp_settings_resolve(values, settings, NULL);
    if (err)
        return err;

    *panel = (void *)((uint8_t *)storage + (0 - (uintptr_t)storage) % _Alignof(struct kbdpanel));
    kbdp_panel_start(*panel, transport, values);
    return 0;
}

void kbdpanel_close(struct kbdpanel *panel)
{
    if (!panel)
        return;
    kbdp_enter(panel);
    panel->closing = true;
    bool in_callback = panel->polls;
    kbdp_leave(panel);
    if (in_callback)
        return;

    if (panel->link.state == KBDP_OPEN && panel->transport.close)
        panel->transport.close(panel->transport.context);
    if (panel->host)
        panel->host->destroy(panel->transport.context);
}

void kbdpanel_on_event(struct kbdpanel *panel, kbdpanel_event_fn callback, void *context)
{
    kbdp_enter(panel);
    panel->events.callback = callback;
    panel->events.context = context;
    kbdp_leave(panel);
}

void kbdpanel_on_trace(struct kbdpanel *panel, kbdpanel_trace_fn callback, void *context)
{
    kbdp_enter(panel);
    panel->trace = callback;
    panel->trace_context = context;
    kbdp_leave(panel);
}

uint64_t kbdpanel_count(struct kbdpanel *panel, enum kbdpanel_counter counter)
{
    kbdp_enter(panel);
    uint64_t count = (unsigned)counter < KBDP_COUNT(panel->counters) ? panel->counters[counter] : 0;
    kbdp_leave(panel);
    return count;
}

bool kbdpanel_is_online(struct kbdpanel *panel)
{
    kbdp_enter(panel);
    bool online = panel->link.presence == KBDP_ONLINE;
    kbdp_leave(panel);
    return online;
}
