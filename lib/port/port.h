/* A panel on an OS: the state machine, a lock, and a driver for its kind of port. */
#ifndef KBDP_PORT_H
#define KBDP_PORT_H

#include <kbdpanel/port.h>

#include "panel/panel.h"
#include "port/name.h"
#include "port/os.h"

#define KBDP_ADDRESSES_MAX 4

struct kbdp_port;

/* Functions that fail after an OS call return kbdp_os_failure(). */
struct kbdp_driver {
    int (*prepare)(struct kbdp_port *port); /* once, and may block; optional */
    int (*open)(struct kbdp_port *port);    /* never blocks; KBDPANEL_ERR_BUSY while under way */
    int (*read)(struct kbdp_port *port, uint8_t *bytes, size_t capacity);
    int (*write)(struct kbdp_port *port, const uint8_t *bytes, size_t size);
    void (*close)(struct kbdp_port *port);   /* after an open that succeeded; optional */
    void (*release)(struct kbdp_port *port); /* undoes prepare and an open under way; optional */
    int (*timeout)(struct kbdp_port *port);  /* for input that no handle announces; optional */
};

struct kbdp_port {
    struct kbdpanel panel; /* first, so that the two pointers are one */
    const struct kbdp_driver *driver;
    struct kbdp_name name;
    intptr_t handle; /* announces input while the port is open, or KBDP_NO_HANDLE */
    uint32_t generation;
    int os_error;

    struct kbdp_monitor monitor;
    bool leader;  /* a thread sleeps on the handles; any others sleep on the monitor */
    bool watched; /* an event loop may sleep on them too */
    bool wake_set;

    struct kbdpanel_transport custom; /* the caller's, or the simulator's */
    struct kbdpanel_sim *sim;
    uint64_t sim_time;

    struct sp_port *serial;
    uint32_t usb_id;        /* of the adapter that the name first led to, or 0 */
    intptr_t receive_event; /* on Windows */

    kbdp_socket socket;
    bool is_socket; /* and `socket` is open */
    uint64_t connect_deadline;
    size_t address, address_count;
    socklen_t address_sizes[KBDP_ADDRESSES_MAX];
    struct sockaddr_storage addresses[KBDP_ADDRESSES_MAX];
};

static inline struct kbdp_port *kbdp_port_of(struct kbdpanel *panel)
{
    return (struct kbdp_port *)panel;
}

extern const struct kbdp_host kbdp_port_host;
extern const struct kbdp_driver kbdp_custom_driver, kbdp_sim_driver, kbdp_tcp_driver;
extern const struct kbdp_driver kbdp_device_driver; /* devices, usb: and fd: */

void kbdp_port_destroy(struct kbdpanel *panel);

/* serialport.c, or no_serialport.c */
int kbdp_serial_find(const struct kbdp_name *usb, char *path, size_t capacity);
/* Sets port->serial, and *native to its descriptor or HANDLE. KBDPANEL_ERR_UNSUPPORTED means
 * that libserialport does not know the device. */
int kbdp_serial_open(struct kbdp_port *port, const char *path, void *native);
void kbdp_serial_close(struct kbdp_port *port);

/* socket.c of each OS */
int kbdp_socket_startup(void);
void kbdp_socket_cleanup(void);
int kbdp_socket_connect(struct kbdp_port *port, const struct sockaddr *address, socklen_t size);
int kbdp_socket_check(struct kbdp_port *port); /* 0 once connected, KBDPANEL_ERR_BUSY till then */
int kbdp_socket_read(struct kbdp_port *port, uint8_t *bytes, size_t capacity);
int kbdp_socket_write(struct kbdp_port *port, const uint8_t *bytes, size_t size);
void kbdp_socket_close(struct kbdp_port *port);

#endif
