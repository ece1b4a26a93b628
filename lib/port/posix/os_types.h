#ifndef KBDP_OS_TYPES_H
#define KBDP_OS_TYPES_H

#include <netdb.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <pthread.h>
#include <sys/socket.h>

typedef int kbdp_socket;

struct kbdp_monitor {
    pthread_mutex_t mutex;
    pthread_cond_t changed;
    int wake[2];
};

#endif
