#ifndef KBDP_OS_TYPES_H
#define KBDP_OS_TYPES_H

#include <netdb.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <pthread.h>
#include <stdbool.h>
#include <sys/socket.h>
#include <termios.h>

#include "port/serialport.h"

typedef int kbdp_socket;

struct kbdp_device {
    struct sp_port *serial;   /* if libserialport has opened it */
    struct kbdp_claim *claim; /* an open that is under way, or null */
    struct termios line;      /* a tty's settings, as we left them */
    bool is_socket;
    bool exclusive;                   /* we have set TIOCEXCL */
    char adapter[KBDP_IDENTITY_SIZE]; /* the USB adapter that the name first led to, or "" */
};

struct kbdp_monitor {
    pthread_mutex_t mutex;
    pthread_cond_t changed;
    int wake[2];
};

#endif
