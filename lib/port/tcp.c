/* Serial device servers. A look-up can block, so the name is resolved once, at the first open. */
#include <stdio.h>

#include "port/port.h"

enum {
    CONNECT_TIMEOUT_US = 3000000
};

static int tcp_prepare(struct kbdp_port *port)
{
    struct addrinfo hints = {.ai_socktype = SOCK_STREAM};
    struct addrinfo *found;
    char service[12];
    int err = kbdp_socket_startup();

    if (err)
        return err;
    snprintf(service, sizeof(service), "%u", (unsigned)port->name.number);
    err = getaddrinfo(port->name.text, service, &hints, &found);
    if (err) {
        kbdp_socket_cleanup();
        return err == EAI_MEMORY ? KBDPANEL_ERR_NO_MEMORY : KBDPANEL_ERR_NOT_FOUND;
    }
    for (struct addrinfo *at = found; at && port->address_count < KBDP_ADDRESSES_MAX;
         at = at->ai_next) {
        memcpy(&port->addresses[port->address_count], at->ai_addr, at->ai_addrlen);
        port->address_sizes[port->address_count++] = (socklen_t)at->ai_addrlen;
    }
    freeaddrinfo(found);
    return 0;
}

static int try_address(struct kbdp_port *port)
{
    const int on = 1;
    int err = 0;

    if (!port->is_socket) {
        port->connect_deadline = kbdp_os_microseconds() + CONNECT_TIMEOUT_US;
        err = kbdp_socket_connect(port, (const struct sockaddr *)&port->addresses[port->address],
                                  port->address_sizes[port->address]);
    }
    if (!err)
        err = kbdp_socket_check(port);
    if (!err)
        setsockopt(port->socket, IPPROTO_TCP, TCP_NODELAY, (const char *)&on, sizeof(on));
    if (err == KBDPANEL_ERR_BUSY && kbdp_os_microseconds() >= port->connect_deadline)
        return KBDPANEL_ERR_CONNECT;
    return err;
}

static int tcp_open(struct kbdp_port *port)
{
    int err;

    while ((err = try_address(port)) && err != KBDPANEL_ERR_BUSY) {
        kbdp_socket_close(port);
        port->address = (port->address + 1) % port->address_count;
        if (!port->address)
            break;
    }
    return err;
}

static void tcp_close(struct kbdp_port *port)
{
    kbdp_socket_close(port);
    port->address = 0;
}

static void tcp_release(struct kbdp_port *port)
{
    kbdp_socket_close(port);
    if (port->address_count)
        kbdp_socket_cleanup();
}

const struct kbdp_driver kbdp_tcp_driver = {
    .prepare = tcp_prepare,
    .open = tcp_open,
    .read = kbdp_socket_read,
    .write = kbdp_socket_write,
    .close = tcp_close,
    .release = tcp_release,
};
