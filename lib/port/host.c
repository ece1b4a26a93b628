/*
 * Threads. Whichever thread is inside the library runs the state machine for all of them. The
 * first to wait, the leader, sleeps on the port and the wake-up; the others sleep on the monitor.
 * A thread that has stirred the machine rouses them all before it lets go of the lock.
 */
#include "port/port.h"

/* A caller's own wait cannot be interrupted, so it gets only this long at a time. */
enum {
    CUSTOM_WAIT_MS = 20
};

static void set_wake(struct kbdp_port *port, bool set)
{
    if (port->wake_set != set)
        kbdp_monitor_set_wake(&port->monitor, set);
    port->wake_set = set;
}

static void rouse(struct kbdp_port *port, bool event_loop_too)
{
    if (!port->panel.stirred)
        return;
    port->panel.stirred = false;
    kbdp_monitor_broadcast(&port->monitor);
    if (port->leader || event_loop_too)
        set_wake(port, true);
}

static int list_handles(const struct kbdp_port *port, intptr_t *handles)
{
    handles[0] = kbdp_monitor_wake_handle(&port->monitor);
    handles[1] = port->handle;
    return port->handle == KBDP_NO_HANDLE ? 1 : 2;
}

static void lock(struct kbdpanel *panel)
{
    kbdp_monitor_lock(&kbdp_port_of(panel)->monitor);
}

static void unlock(struct kbdpanel *panel)
{
    struct kbdp_port *port = kbdp_port_of(panel);

    rouse(port, port->watched);
    kbdp_monitor_unlock(&port->monitor);
}

static void lead(struct kbdp_port *port, int timeout_ms)
{
    intptr_t handles[2];
    int count = list_handles(port, handles);
    bool undisturbed = true;

    port->leader = true;
    kbdp_monitor_unlock(&port->monitor);
    if (port->custom.wait)
        port->custom.wait(port->custom.context,
                          timeout_ms < 0 ? CUSTOM_WAIT_MS : KBDP_MIN(timeout_ms, CUSTOM_WAIT_MS));
    else
        undisturbed = kbdp_os_wait(handles, count, timeout_ms);
    kbdp_monitor_lock(&port->monitor);
    port->leader = false;
    port->panel.stirred = true; /* someone else may have to lead now */
    if (!undisturbed && port->panel.polls)
        port->panel.woken = true;
}

static void wait_for_work(struct kbdpanel *panel, int timeout_ms)
{
    struct kbdp_port *port = kbdp_port_of(panel);

    rouse(port, false);
    if (port->leader) {
        if (timeout_ms)
            kbdp_monitor_wait(&port->monitor, timeout_ms);
        return;
    }
    set_wake(port, false);
    if (timeout_ms)
        lead(port, timeout_ms);
}

static int timeout(struct kbdpanel *panel)
{
    struct kbdp_port *port = kbdp_port_of(panel);

    return port->driver->timeout && panel->link.state == KBDP_OPEN ? port->driver->timeout(port)
                                                                   : -1;
}

const struct kbdp_host kbdp_port_host = {lock, unlock, wait_for_work, timeout, kbdp_port_destroy};

int kbdpanel_get_watch(struct kbdpanel *panel, struct kbdpanel_watch *watch)
{
    if (!panel || !watch)
        return KBDPANEL_ERR_ARGUMENT;
    if (!panel->host)
        return KBDPANEL_ERR_UNSUPPORTED;
    struct kbdp_port *port = kbdp_port_of(panel);

    kbdp_enter(panel);
    port->watched = true;
    watch->count = list_handles(port, watch->handles);
    watch->timeout_ms = kbdp_timeout(panel);
    watch->generation = port->generation;
    kbdp_leave(panel);
    return 0;
}
