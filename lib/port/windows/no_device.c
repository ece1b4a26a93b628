/* Stands in for device.c in a build without libserialport. */
#include "port/port.h"

static int refuse(struct kbdp_port *port)
{
    (void)port;
    return KBDPANEL_ERR_UNSUPPORTED;
}

const struct kbdp_driver kbdp_device_driver = {.open = refuse};
