/* Stands in for serialport.c in a build without libserialport. */
#include "port/port.h"

int kbdpanel_list_ports(kbdpanel_port_fn callback, void *context)
{
    (void)context;
    return callback ? KBDPANEL_ERR_UNSUPPORTED : KBDPANEL_ERR_ARGUMENT;
}

/* NOLINTNEXTLINE(readability-non-const-parameter): serialport.c writes it */
int kbdp_serial_find(const struct kbdp_name *usb, char *path, size_t capacity)
{
    (void)usb;
    (void)path;
    (void)capacity;
    return KBDPANEL_ERR_UNSUPPORTED;
}

int kbdp_serial_open(struct kbdp_port *port, const char *path, void *native)
{
    (void)port;
    (void)path;
    (void)native;
    return KBDPANEL_ERR_UNSUPPORTED;
}

void kbdp_serial_close(struct kbdp_port *port)
{
    (void)port;
}
