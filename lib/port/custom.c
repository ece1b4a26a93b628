/* Ports that are a struct kbdpanel_transport: the caller's own, and "sim:". */
#include "port/port.h"
#include "sim/sim.h"

enum {
    CUSTOM_POLL_MS = 5
};

/* Brings a simulator up to the real time. Returns as kbdpanel_sim_advance() does. */
static int64_t catch_up(struct kbdp_port *port)
{
    if (!port->sim)
        return -1;
    uint64_t then = port->sim_time;
    port->sim_time = kbdp_os_microseconds();
    return kbdpanel_sim_advance(port->sim, port->sim_time - then);
}

static int custom_open(struct kbdp_port *port)
{
    return port->custom.reopen(port->custom.context);
}

static int custom_read(struct kbdp_port *port, uint8_t *bytes, size_t capacity)
{
    catch_up(port);
    return port->custom.read(port->custom.context, bytes, capacity);
}

static int custom_write(struct kbdp_port *port, const uint8_t *bytes, size_t size)
{
    catch_up(port);
    return port->custom.write(port->custom.context, bytes, size);
}

static void custom_close(struct kbdp_port *port)
{
    if (port->custom.close)
        port->custom.close(port->custom.context);
}

static int custom_timeout(struct kbdp_port *port)
{
    return port->custom.wait && !port->watched ? -1 : CUSTOM_POLL_MS;
}

const struct kbdp_driver kbdp_custom_driver = {
    .open = custom_open,
    .read = custom_read,
    .write = custom_write,
    .close = custom_close,
    .timeout = custom_timeout,
};

static void sim_enter(void *context)
{
    struct kbdp_port *port = context;

    kbdp_enter(&port->panel);
    catch_up(port);
}

static void sim_leave(void *context)
{
    struct kbdp_port *port = context;

    port->panel.stirred = true;
    kbdp_leave(&port->panel);
}

static int sim_prepare(struct kbdp_port *port)
{
    int err = kbdpanel_sim_new(&port->sim, port->name.text);

    if (err)
        return err;
    port->sim->owner = (struct kbdp_sim_owner){sim_enter, sim_leave, port};
    port->sim_time = kbdp_os_microseconds();
    kbdpanel_sim_get_transport(port->sim, &port->custom);
    port->custom.now = NULL;
    port->custom.wait = NULL;
    return 0;
}

static void sim_release(struct kbdp_port *port)
{
    if (port->sim)
        port->sim->owner.context = NULL;
    kbdpanel_sim_free(port->sim);
}

static int sim_timeout(struct kbdp_port *port)
{
    int64_t microseconds = catch_up(port);

    if (port->sim->settings[SIM_UNPLUGGED])
        return 0;
    return microseconds < 0 ? -1 : (int)((microseconds + 999) / 1000);
}

const struct kbdp_driver kbdp_sim_driver = {
    .prepare = sim_prepare,
    .open = custom_open,
    .read = custom_read,
    .write = custom_write,
    .close = custom_close,
    .release = sim_release,
    .timeout = sim_timeout,
};

struct kbdpanel_sim *kbdpanel_get_sim(struct kbdpanel *panel)
{
    return panel && panel->host ? kbdp_port_of(panel)->sim : NULL;
}
