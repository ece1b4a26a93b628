#include <arpa/inet.h>
#include <errno.h>
#include <fcntl.h>
#include <netinet/tcp.h>
#include <sys/socket.h>
#include <termios.h>
#include <unistd.h>

#include "os/server.h"
#include "text/output.h"

static int listener = -1;
static int peer = -1; /* the TCP client, or the pty's master */
static const char *made_link;

static const char *open_tcp(int port)
{
    struct sockaddr_in address = {.sin_family = AF_INET, .sin_port = htons((uint16_t)port)};
    socklen_t size = sizeof(address);

    address.sin_addr.s_addr = htonl(INADDR_LOOPBACK);
    listener = socket(AF_INET, SOCK_STREAM, 0);
    setsockopt(listener, SOL_SOCKET, SO_REUSEADDR, &(int){1}, sizeof(int));
    if (bind(listener, (struct sockaddr *)&address, size) < 0 || listen(listener, 4) < 0 ||
        getsockname(listener, (struct sockaddr *)&address, &size) < 0)
        return NULL;
    fcntl(listener, F_SETFL, O_NONBLOCK);
    return text_of("tcp:127.0.0.1:%d", ntohs(address.sin_port));
}

static const char *open_pty(const char *link)
{
    struct termios tty;

    peer = posix_openpt(O_RDWR | O_NOCTTY);
    const char *name = peer < 0 || grantpt(peer) < 0 || unlockpt(peer) < 0 ? NULL : ptsname(peer);
    /* Held open for good, so that the master sees no hang-up between two programs. */
    int slave = name ? open(name, O_RDWR | O_NOCTTY) : -1;
    if (slave < 0 || tcgetattr(slave, &tty) < 0)
        return NULL;
    cfmakeraw(&tty);
    tcsetattr(slave, TCSANOW, &tty);
    fcntl(peer, F_SETFL, O_NONBLOCK);
    if (link && symlink(name, link) < 0)
        return NULL;
    made_link = link;
    return link ? link : name;
}

const char *server_open(int tcp, const char *link)
{
    const char *port = tcp >= 0 ? open_tcp(tcp) : open_pty(link);
    const char *cause = strerror(errno);

    if (!port && tcp >= 0)
        complain(0, "cannot listen on port %d: %s", tcp, cause);
    else if (!port)
        complain(0, "cannot make %s: %s", link ? typed(link) : "a pty", cause);
    return port;
}

void server_close(void)
{
    if (made_link)
        unlink(made_link);
}

void server_hang_up(void)
{
    if (listener < 0 || peer < 0)
        return;
    close(peer);
    peer = -1;
}

void server_watch(struct kbdpanel_watch *watch)
{
    watch->handles[0] = listener;
    watch->handles[1] = peer;
    watch->count = 2;
}

size_t server_read(uint8_t *bytes, size_t capacity)
{
    int client = listener < 0 ? -1 : accept(listener, NULL, NULL);

    if (client >= 0) {
        server_hang_up();
        peer = client;
        fcntl(peer, F_SETFL, O_NONBLOCK);
        setsockopt(peer, IPPROTO_TCP, TCP_NODELAY, &(int){1}, sizeof(int));
    }
    ssize_t count = peer < 0 ? 0 : read(peer, bytes, capacity);
    if (!count || (count < 0 && errno != EAGAIN))
        server_hang_up();
    return count > 0 ? (size_t)count : 0;
}

void server_write(const uint8_t *bytes, size_t size)
{
    if (peer >= 0 && write(peer, bytes, size) < 0 && errno != EAGAIN)
        server_hang_up();
}
