/* The port "sim:": a simulator in real time, under the panel's lock. */
#include "port/port.h"
#include "sim/sim.h"

/* Brings the simulator up to the real time. Returns as kbdpanel_sim_advance() does. */
static int64_t catch_up(struct kbdp_port *port)
{
    uint64_t then = port->sim_time;
    port->sim_time = kbdp_os_microseconds();
    return kbdpanel_sim_advance(port->sim, port->sim_time - then);
}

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
    port->custom.now = NULL; /* the real clock, and real sleep */
    port->custom.wait = NULL;
    return 0;
}

static int sim_open(struct kbdp_port *port)
{
    return port->custom.reopen(port->sim);
}

static int sim_read(struct kbdp_port *port, uint8_t *bytes, size_t capacity)
{
    catch_up(port);
    return port->custom.read(port->sim, bytes, capacity);
}

static int sim_write(struct kbdp_port *port, const uint8_t *bytes, size_t size)
{
    catch_up(port);
    return port->custom.write(port->sim, bytes, size);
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
    .open = sim_open,
    .read = sim_read,
    .write = sim_write,
    .release = sim_release,
    .timeout = sim_timeout,
};

struct kbdpanel_sim *kbdpanel_get_sim(struct kbdpanel *panel)
{
    return panel && panel->host ? kbdp_port_of(panel)->sim : NULL;
}
