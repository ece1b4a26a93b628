/* A simulated keypad on a thread of its own, behind a pty or a loopback TCP port. */
#ifndef TEST_PEER_H
#define TEST_PEER_H

#include <pthread.h>

#include <kbdpanel/kbdpanel.h>

struct peer {
    char port[64];
    int fd;       /* the pty's master, or the TCP client */
    int slave;    /* held open; -1 for TCP */
    int listener; /* -1 for a pty */
    unsigned accepted;
    int wake[2];
    bool stopping;
    uint64_t time;
    struct kbdpanel_sim *sim;
    pthread_mutex_t mutex;
    pthread_t thread;
};

uint64_t microseconds_now(void);

/* Each of these aborts if the OS refuses. */
int open_pty(char *name, size_t capacity);      /* returns the master; the slave is as it comes */
int open_listener(char *port, size_t capacity); /* on loopback */
void peer_start(struct peer *peer, bool tcp, const char *settings);
void peer_stop(struct peer *peer);

/* Between these, the caller may use the simulator and the descriptors. */
struct kbdpanel_sim *peer_lock(struct peer *peer);
void peer_unlock(struct peer *peer);

void peer_press(struct peer *peer, int key);
struct kbdpanel_sim_view peer_look(struct peer *peer);

#endif
