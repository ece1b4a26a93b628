/*
 * COM ports, through libserialport. Its receive event is armed again only by a read that empties
 * the queue. A line error, or the exit of the thread that armed it, leaves it set with nothing to
 * read. So while it is stuck like that the port is read on a timer, until data arms it again.
 */
#include <libserialport.h>

#include "port/port.h"

enum {
    STUCK_POLL_MS = 10
};

static int find_receive_event(struct kbdp_port *port)
{
    struct sp_event_set *events;

    if (sp_new_event_set(&events) != SP_OK)
        return KBDPANEL_ERR_NO_MEMORY;
    bool found = sp_add_port_events(events, port->serial, SP_EVENT_RX_READY) == SP_OK;
    if (found)
        port->handle = port->receive_event = (intptr_t) * (HANDLE *)events->handles;
    sp_free_event_set(events);
    return found ? 0 : KBDPANEL_ERR_NO_MEMORY;
}

static int device_open(struct kbdp_port *port)
{
    char path[sizeof(port->name.text)];
    const char *name = port->name.text;
    HANDLE native;
    int err = port->name.kind == KBDP_FD ? KBDPANEL_ERR_UNSUPPORTED : 0;

    if (port->name.kind == KBDP_USB) {
        err = kbdp_serial_find(&port->name, path, sizeof(path));
        name = path;
    } else if (!strncmp(name, "\\\\.\\", 4)) {
        name += 4; /* libserialport adds it */
    }
    if (!err)
        err = kbdp_serial_open(port, name, &native);
    if (!err && (err = find_receive_event(port)))
        kbdp_serial_close(port);
    return err;
}

static int device_read(struct kbdp_port *port, uint8_t *bytes, size_t capacity)
{
    /* Ask first: this fails after an unplug, and a read of an empty queue may stay pending. */
    int count = sp_input_waiting(port->serial);

    if (count > 0)
        count = sp_nonblocking_read(port->serial, bytes, KBDP_MIN(capacity, (size_t)count));
    if (count < 0)
        return kbdp_os_failure();

    bool stuck = !count && WaitForSingleObject((HANDLE)port->receive_event, 0) == WAIT_OBJECT_0;
    intptr_t handle = stuck ? KBDP_NO_HANDLE : port->receive_event;
    port->generation += handle != port->handle;
    port->handle = handle;
    return count;
}

static int device_write(struct kbdp_port *port, const uint8_t *bytes, size_t size)
{
    int count = sp_nonblocking_write(port->serial, bytes, size);

    return count < 0 ? kbdp_os_failure() : count;
}

static int device_timeout(struct kbdp_port *port)
{
    return port->handle == KBDP_NO_HANDLE ? STUCK_POLL_MS : -1;
}

const struct kbdp_driver kbdp_device_driver = {
    .open = device_open,
    .read = device_read,
    .write = device_write,
    .close = kbdp_serial_close,
    .timeout = device_timeout,
};
