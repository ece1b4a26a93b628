/* Setting up a tty, and finding out whether another program has it. */
#ifndef KBDP_TTY_H
#define KBDP_TTY_H

#include "base/base.h"

/* tty.c: raw 8N1 with DTR and RTS up and no stale input. A `baud` of 0 leaves the speed. */
int kbdp_tty_set_up(int fd, uint32_t baud);
bool kbdp_tty_is_pty(const char *path);
bool kbdp_tty_has_lock_file(const char *path); /* of another process that is still alive */

/* tty_linux.c, or tty_other.c. Each does what the system allows, and cannot fail. */
void kbdp_tty_lower_latency(int fd);
bool kbdp_tty_is_exclusive(int fd);
bool kbdp_tty_is_open_elsewhere(const char *path, bool is_pty);

#endif
