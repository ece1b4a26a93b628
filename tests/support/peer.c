#include <arpa/inet.h>
#include <fcntl.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <termios.h>
#include <time.h>
#include <unistd.h>

#include "support/peer.h"

static void require(bool condition, const char *what)
{
    if (condition)
        return;
    perror(what);
    abort();
}

uint64_t microseconds_now(void)
{
    struct timespec now;

    clock_gettime(CLOCK_MONOTONIC, &now);
    return (uint64_t)now.tv_sec * 1000000 + (uint64_t)now.tv_nsec / 1000;
}

int open_pty(char *name, size_t capacity)
{
    int master = posix_openpt(O_RDWR | O_NOCTTY | O_CLOEXEC);

    require(master >= 0 && !grantpt(master) && !unlockpt(master) &&
                !ptsname_r(master, name, capacity),
            "pty");
    return master;
}

int open_listener(char *port, size_t capacity)
{
    struct sockaddr_in address = {.sin_family = AF_INET, .sin_addr = {htonl(INADDR_LOOPBACK)}};
    socklen_t size = sizeof(address);
    int listener = socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0);

    require(!bind(listener, (struct sockaddr *)&address, size) && !listen(listener, 16) &&
                !getsockname(listener, (struct sockaddr *)&address, &size),
            "listen");
    snprintf(port, capacity, "tcp:127.0.0.1:%d", ntohs(address.sin_port));
    return listener;
}

struct kbdpanel_sim *peer_lock(struct peer *peer)
{
    pthread_mutex_lock(&peer->mutex);
    uint64_t then = peer->time;
    peer->time = microseconds_now();
    kbdpanel_sim_advance(peer->sim, peer->time - then);
    return peer->sim;
}

void peer_unlock(struct peer *peer)
{
    pthread_mutex_unlock(&peer->mutex);
    require(write(peer->wake[1], "", 1) == 1, "wake");
}

static void carry(struct peer *peer, const struct pollfd *ready)
{
    struct kbdpanel_transport cable;
    uint8_t bytes[256];
    ssize_t count = 0;

    kbdpanel_sim_get_transport(peer->sim, &cable);
    if (ready[0].revents)
        require(read(peer->wake[0], bytes, sizeof(bytes)) > 0, "wake");
    if (ready[1].revents && (count = read(peer->fd, bytes, sizeof(bytes))) > 0)
        cable.write(cable.context, bytes, (size_t)count);
    if ((ready[1].revents && count <= 0) || ready[2].revents) {
        if (peer->fd >= 0)
            close(peer->fd);
        peer->fd = ready[2].revents ? accept(peer->listener, NULL, NULL) : -1;
        peer->accepted += peer->fd >= 0;
        setsockopt(peer->fd, IPPROTO_TCP, TCP_NODELAY, &(int){1}, sizeof(int));
    }
    while ((count = cable.read(cable.context, bytes, sizeof(bytes))) > 0) {
        if (peer->listener < 0)
            require(write(peer->fd, bytes, (size_t)count) == count, "write");
        else
            send(peer->fd, bytes, (size_t)count, MSG_NOSIGNAL);
    }
}

static void *serve(void *context)
{
    struct peer *peer = context;
    struct pollfd watched[] = {
        {peer->wake[0], POLLIN, 0}, {-1, POLLIN, 0}, {peer->listener, POLLIN, 0}};

    for (;;) {
        struct kbdpanel_sim *sim = peer_lock(peer);
        bool stopping = peer->stopping;

        carry(peer, watched);
        watched[1].fd = peer->fd;
        int64_t next = kbdpanel_sim_advance(sim, 0);
        pthread_mutex_unlock(&peer->mutex);
        if (stopping)
            return NULL;
        ppoll(watched, 3,
              next < 0 ? NULL : &(struct timespec){next / 1000000, next % 1000000 * 1000}, NULL);
    }
}

void peer_start(struct peer *peer, bool tcp, const char *settings)
{
    struct termios tty;

    *peer = (struct peer){.fd = -1, .slave = -1, .listener = -1, .time = microseconds_now()};
    if (tcp) {
        peer->listener = open_listener(peer->port, sizeof(peer->port));
    } else {
        peer->fd = open_pty(peer->port, sizeof(peer->port));
        peer->slave = open(peer->port, O_RDWR | O_NOCTTY | O_CLOEXEC);
        require(!tcgetattr(peer->slave, &tty), "slave");
        cfmakeraw(&tty);
        tcsetattr(peer->slave, TCSANOW, &tty);
    }
    require(!kbdpanel_sim_new(&peer->sim, settings) && !pipe2(peer->wake, O_CLOEXEC) &&
                !pthread_mutex_init(&peer->mutex, NULL) &&
                !pthread_create(&peer->thread, NULL, serve, peer),
            "peer");
}

void peer_stop(struct peer *peer)
{
    peer_lock(peer);
    peer->stopping = true;
    peer_unlock(peer);
    pthread_join(peer->thread, NULL);

    const int fds[] = {peer->fd, peer->slave, peer->listener, peer->wake[0], peer->wake[1]};
    for (size_t i = 0; i < sizeof(fds) / sizeof(fds[0]); i++)
        if (fds[i] >= 0)
            close(fds[i]);
    pthread_mutex_destroy(&peer->mutex);
    kbdpanel_sim_free(peer->sim);
}

void peer_press(struct peer *peer, int key)
{
    require(!kbdpanel_sim_press(peer_lock(peer), key), "press");
    peer_unlock(peer);
}

struct kbdpanel_sim_view peer_look(struct peer *peer)
{
    struct kbdpanel_sim_view view;

    kbdpanel_sim_look(peer_lock(peer), &view);
    peer_unlock(peer);
    return view;
}
