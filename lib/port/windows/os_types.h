#ifndef KBDP_OS_TYPES_H
#define KBDP_OS_TYPES_H

#include <winsock2.h>
#include <ws2tcpip.h>

typedef SOCKET kbdp_socket;

struct kbdp_monitor {
    SRWLOCK mutex;
    CONDITION_VARIABLE changed;
    HANDLE wake;
};

#endif
