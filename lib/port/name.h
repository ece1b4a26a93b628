/* Port strings. */
#ifndef KBDP_NAME_H
#define KBDP_NAME_H

#include "base/base.h"

enum kbdp_port_kind {
    KBDP_DEVICE,
    KBDP_USB,
    KBDP_TCP,
    KBDP_FD,
    KBDP_SIM
};

struct kbdp_name {
    enum kbdp_port_kind kind;
    uint32_t number; /* the TCP port, the descriptor, or USB vendor << 16 | product */
    char text[512];  /* the path, the host, the USB serial number or the simulator's settings */
};

/* Sets *settings to what follows the "?", or to null. */
int kbdp_name_parse(const char *port, struct kbdp_name *name, const char **settings);

#endif
