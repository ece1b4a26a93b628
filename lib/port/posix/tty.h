/* Setting up a tty, and finding out whether another program has it. */
#ifndef KBDP_TTY_H
#define KBDP_TTY_H

#include <dirent.h>
#include <termios.h>

#include "base/scan.h"

static inline bool kbdp_tty_is_pty(const char *path)
{
    return kbdp_scan_word(&path, "/dev/pts/") || kbdp_scan_word(&path, "/dev/ttys0"); /* macOS */
}

/* tty.c: raw 8N1 with DTR and RTS up and no stale input. A `baud` of 0 leaves the speed.
 * `line` receives the settings that the tty then has. */
int kbdp_tty_set_up(int fd, uint32_t baud, struct termios *line);
/* If another program has changed those settings, sets them again, discards the input that came
 * under the wrong ones, and returns true. */
bool kbdp_tty_restore(int fd, struct termios *line);
bool kbdp_tty_has_lock_file(const char *path); /* of another process that is still alive */

/* tty_linux.c, or tty_other.c. Each does what the system allows, and cannot fail. */
void kbdp_tty_lower_latency(int fd);
bool kbdp_tty_is_exclusive(int fd);

/* A search for a program that has a tty open and takes no lock. It starts zeroed. */
struct kbdp_tty_search {
    DIR *processes, *descriptors;
    bool holds, serves; /* the process at hand has the tty; it has a pty's master */
};

/* A whole search can take a second, so a call does a few milliseconds of it. Returns
 * KBDPANEL_ERR_BUSY until it has its result: 0 or KBDPANEL_ERR_IN_USE. */
int kbdp_tty_search(struct kbdp_tty_search *search, const char *path);
void kbdp_tty_end_search(struct kbdp_tty_search *search);

#endif
