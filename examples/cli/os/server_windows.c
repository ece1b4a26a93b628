/* Windows has no ptys, so the simulator always serves TCP. */
#include <winsock2.h>

#include "os/os.h"
#include "os/server.h"
#include "text/output.h"

static SOCKET listener = INVALID_SOCKET;
static SOCKET peer = INVALID_SOCKET;
static WSAEVENT activity; /* of the listener, and so of each socket that it accepts */

const char *server_open(int tcp, const char *link)
{
    struct sockaddr_in address = {.sin_family = AF_INET,
                                  .sin_port = htons(tcp < 0 ? 0 : (u_short)tcp)};
    int size = sizeof(address);
    WSADATA data;

    if (link) {
        complain(0, "--link needs a pty, which Windows lacks; use --tcp");
        return NULL;
    }
    WSAStartup(MAKEWORD(2, 2), &data);
    address.sin_addr.s_addr = htonl(INADDR_LOOPBACK);
    activity = WSACreateEvent();
    listener = socket(AF_INET, SOCK_STREAM, 0);
    if (bind(listener, (struct sockaddr *)&address, size) || listen(listener, 4) ||
        getsockname(listener, (struct sockaddr *)&address, &size) ||
        WSAEventSelect(listener, activity, FD_ACCEPT | FD_READ | FD_CLOSE)) {
        complain(0, "cannot listen on port %d: %s", tcp, os_error_text(WSAGetLastError()));
        return NULL;
    }
    return text_of("tcp:127.0.0.1:%d", ntohs(address.sin_port));
}

void server_close(void)
{
    WSACleanup();
}

void server_hang_up(void)
{
    if (peer != INVALID_SOCKET)
        closesocket(peer);
    peer = INVALID_SOCKET;
}

void server_watch(struct kbdpanel_watch *watch)
{
    watch->handles[0] = (intptr_t)activity;
    watch->count = 1;
}

size_t server_read(uint8_t *bytes, size_t capacity)
{
    WSAResetEvent(activity);
    SOCKET client = accept(listener, NULL, NULL);
    if (client != INVALID_SOCKET) {
        server_hang_up();
        peer = client;
        setsockopt(peer, IPPROTO_TCP, TCP_NODELAY, (const char *)&(int){1}, sizeof(int));
    }
    int count = peer == INVALID_SOCKET ? 0 : recv(peer, (char *)bytes, (int)capacity, 0);
    if (!count || (count < 0 && WSAGetLastError() != WSAEWOULDBLOCK))
        server_hang_up();
    return count > 0 ? (size_t)count : 0;
}

void server_write(const uint8_t *bytes, size_t size)
{
    if (peer != INVALID_SOCKET)
        send(peer, (const char *)bytes, (int)size, 0);
}
