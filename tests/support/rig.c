#include "support/rig.h"

struct rig rig;

uint32_t rig_now(void)
{
    return rig.cable.now(rig.sim) + rig.clock_offset;
}

void rig_inject(struct bytes bytes)
{
    assert_true(rig.input.size + bytes.size <= sizeof(bytes.at));
    memcpy(rig.input.at + rig.input.size, bytes.at, bytes.size);
    rig.input.size += bytes.size;
}

static int rig_read(void *context, uint8_t *bytes, size_t capacity)
{
    while (rig.flood.size && rig.input.size < capacity)
        rig_inject(rig.flood);
    if (rig.flood.size)
        kbdpanel_sim_advance(rig.sim, 1000);
    if (!rig.input.size)
        return rig.cable.read(context, bytes, capacity);

    size_t size = rig.input.size < capacity ? rig.input.size : capacity;
    memcpy(bytes, rig.input.at, size);
    rig.input.size -= size;
    memmove(rig.input.at, rig.input.at + size, rig.input.size);
    return (int)size;
}

static int rig_write(void *context, const uint8_t *bytes, size_t size)
{
    return rig.cable.write(context, bytes, size < rig.write_limit ? size : rig.write_limit);
}

static uint32_t rig_clock(void *context)
{
    (void)context;
    return rig_now();
}

static void rig_wait(void *context, int timeout_ms)
{
    rig.waits++;
    if (rig.on_wait)
        rig.on_wait();
    else if (!rig.input.size || rig.closed)
        rig.cable.wait(context, timeout_ms);
}

static int rig_reopen(void *context)
{
    rig.reopens++;
    int err = rig.reopen_result ? rig.reopen_result : rig.cable.reopen(context);
    rig.closed = err;
    return err;
}

static void rig_close(void *context)
{
    (void)context;
    rig.closes++;
    rig.closed = true;
}

static void rig_trace(void *context, int type, const uint8_t *bytes, size_t size)
{
    (void)context;
    if (type != KBDPANEL_TRACE_SENT)
        return;
    rig.sent++;
    rig.last_sent.size = size;
    memcpy(rig.last_sent.at, bytes, size);
    rig_inject(rig.answer);
    rig.answer.size = 0;
    if (size != 54)
        return;
    if (rig.full_refreshes++ && rig_now() - rig.last_full_at > rig.longest_without_full)
        rig.longest_without_full = rig_now() - rig.last_full_at;
    rig.last_full_at = rig_now();
}

int rig_stop(void **state)
{
    (void)state;
    kbdpanel_close(rig.panel);
    kbdpanel_sim_free(rig.sim);
    memset(&rig, 0, sizeof(rig));
    return 0;
}

void rig_start(const char *sim_settings, const char *settings)
{
    rig_stop(NULL);
    rig.write_limit = SIZE_MAX;
    rig.clock_offset = UINT32_MAX - 1000; /* every test lives through the wrap */
    assert_ok(kbdpanel_sim_new(&rig.sim, sim_settings));
    kbdpanel_sim_get_transport(rig.sim, &rig.cable);

    struct kbdpanel_transport transport = {rig.sim,  rig_read,   rig_write, rig_clock,
                                           rig_wait, rig_reopen, rig_close};
    assert_ok(
        kbdpanel_init(&rig.panel, rig.storage + 1, KBDPANEL_STORAGE_SIZE, &transport, settings));
    kbdpanel_on_event(rig.panel, log_event, &rig.log);
    kbdpanel_on_trace(rig.panel, rig_trace, NULL);
}

void rig_start_online(const char *sim_settings, const char *settings)
{
    rig_start(NULL, settings);
    assert_ok(kbdpanel_echo(rig.panel, NULL, 0));
    rig_run(0);
    assert_log(rig.log, "online");
    rig_sim(sim_settings);
    rig.sent = 0;
}

void rig_run(uint32_t milliseconds)
{
    uint32_t start = rig_now();

    do
        assert_true(kbdpanel_poll(rig.panel, (int)(milliseconds - (rig_now() - start))) >= 0);
    while (rig_now() - start < milliseconds);
}

void rig_sim(const char *settings)
{
    assert_ok(kbdpanel_sim_configure(rig.sim, settings));
}

void rig_show(const char *text)
{
    struct kbdpanel_display display = picture(text);

    assert_ok(kbdpanel_show(rig.panel, &display));
}

struct kbdpanel_sim_view rig_view(void)
{
    struct kbdpanel_sim_view view;

    assert_ok(kbdpanel_sim_look(rig.sim, &view));
    return view;
}

const char *rig_glass(void)
{
    static struct kbdpanel_sim_view view;

    view = rig_view();
    return view.text;
}
