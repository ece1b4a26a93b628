/* Stands in for tty_linux.c on other systems. */
#include "port/posix/tty.h"

void kbdp_tty_lower_latency(int fd)
{
    (void)fd;
}

bool kbdp_tty_is_exclusive(int fd)
{
    (void)fd;
    return false;
}

bool kbdp_tty_is_open_elsewhere(const char *path, bool is_pty)
{
    (void)path;
    (void)is_pty;
    return false;
}
