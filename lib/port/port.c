/* Opening and closing, and a driver seen as the state machine's transport. */
#include <stdlib.h>

#include "port/port.h"

enum {
    CONNECTING_POLL_MS = 2
};

int *kbdp_os_kept_error(void)
{
    static _Thread_local int error;

    return &error;
}

/* Not every failure has an OS error, so an older one must not be left lying about. */
static struct kbdp_port *begin(void *context)
{
    *kbdp_os_kept_error() = 0;
    return context;
}

static int note(struct kbdp_port *port, int result)
{
    if (result < 0 && result != KBDPANEL_ERR_BUSY)
        port->os_error = *kbdp_os_kept_error();
    return result;
}

static int port_read(void *context, uint8_t *bytes, size_t capacity)
{
    struct kbdp_port *port = begin(context);

    return note(port, port->driver->read(port, bytes, capacity));
}

static int port_write(void *context, const uint8_t *bytes, size_t size)
{
    struct kbdp_port *port = begin(context);

    return note(port, port->driver->write(port, bytes, size));
}

static uint32_t port_now(void *context)
{
    const struct kbdp_port *port = context;

    if (port->custom.now)
        return port->custom.now(port->custom.context);
    return (uint32_t)(kbdp_os_microseconds() / 1000);
}

static void port_close(void *context)
{
    struct kbdp_port *port = context;

    if (port->driver->close)
        port->driver->close(port);
    port->handle = KBDP_NO_HANDLE;
    port->generation++;
}

static int port_reopen(void *context)
{
    struct kbdp_port *port = begin(context);
    int err = port->driver->open(port);

    port->generation += !err;
    return note(port, err);
}

void kbdp_port_destroy(struct kbdpanel *panel)
{
    struct kbdp_port *port = kbdp_port_of(panel);

    if (port->driver->release)
        port->driver->release(port);
    kbdp_monitor_destroy(&port->monitor);
    free(port);
}

/* The one wait for a connection; the driver bounds it. */
static int first_open(struct kbdp_port *port)
{
    int err = port->driver->prepare ? port->driver->prepare(port) : 0;
    intptr_t wake = kbdp_monitor_wake_handle(&port->monitor);

    if (err || port->driver == &kbdp_custom_driver)
        return err;
    while ((err = port->driver->open(port)) == KBDPANEL_ERR_BUSY)
        kbdp_os_wait(&wake, 1, CONNECTING_POLL_MS);
    if ((err != KBDPANEL_ERR_NOT_FOUND && err != KBDPANEL_ERR_CONNECT) ||
        !port->panel.settings[KBDP_AWAIT_PORT] || !port->panel.transport.reopen)
        return err;
    note(port, err);
    port->panel.link.state = KBDP_CLOSED;
    kbdp_link_drop(&port->panel, KBDPANEL_ERR_DISCONNECTED);
    return 0;
}

/* Opens either a port string or a transport. */
static int open_panel(struct kbdpanel **panel, const char *text,
                      const struct kbdpanel_transport *custom, const char *settings)
{
    static const struct kbdp_driver *const drivers[] = {
        [KBDP_DEVICE] = &kbdp_device_driver, [KBDP_USB] = &kbdp_device_driver,
        [KBDP_FD] = &kbdp_device_driver,     [KBDP_TCP] = &kbdp_tcp_driver,
        [KBDP_SIM] = &kbdp_sim_driver,
    };
    uint32_t values[KBDP_SETTING_COUNT];
    struct kbdp_name name = {0};
    const char *overrides = NULL;

    *kbdp_os_kept_error() = 0;
    int err = text ? kbdp_name_parse(text, &name, &overrides) : 0;
    if (!err)
        err = kbdp_settings_resolve(values, settings, overrides);
    if (err)
        return err;
    struct kbdp_port *port = calloc(1, sizeof(*port));
    if (!port)
        return KBDPANEL_ERR_NO_MEMORY;
    err = kbdp_monitor_init(&port->monitor);
    if (err) {
        free(port);
        return err;
    }

    bool reopens = custom ? custom->reopen != NULL : name.kind != KBDP_FD;
    struct kbdpanel_transport transport = {
        port, port_read, port_write, port_now, NULL, reopens ? port_reopen : NULL, port_close,
    };
    if (custom)
        port->custom = *custom;
    port->driver = custom ? &kbdp_custom_driver : drivers[name.kind];
    port->name = name;
    port->handle = KBDP_NO_HANDLE;
    kbdp_panel_start(&port->panel, &transport, values);
    port->panel.host = &kbdp_port_host;
    port->panel.link.redial = name.kind == KBDP_TCP;

    err = first_open(port);
    if (err) {
        kbdp_port_destroy(&port->panel);
        return err;
    }
    *panel = &port->panel;
    return 0;
}

int kbdpanel_open(struct kbdpanel **panel, const char *port, const char *settings)
{
    return panel && port ? open_panel(panel, port, NULL, settings) : KBDPANEL_ERR_ARGUMENT;
}

int kbdpanel_open_transport(struct kbdpanel **panel, const struct kbdpanel_transport *transport,
                            const char *settings)
{
    if (!panel || !transport || !transport->read || !transport->write)
        return KBDPANEL_ERR_ARGUMENT;
    return open_panel(panel, NULL, transport, settings);
}

int kbdpanel_os_error(struct kbdpanel *panel)
{
    if (!panel)
        return *kbdp_os_kept_error();
    kbdp_enter(panel);
    int error = panel->host ? kbdp_port_of(panel)->os_error : 0;
    kbdp_leave(panel);
    return error;
}

const char *kbdpanel_library_version(void)
{
    return KBDP_VERSION;
}
