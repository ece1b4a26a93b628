#include <dirent.h>
#include <fcntl.h>
#include <limits.h>
#include <linux/serial.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "port/posix/tty.h"

/* An FTDI adapter then holds short input for 1 ms instead of 16. */
void kbdp_tty_lower_latency(int fd)
{
    struct serial_struct serial = {0};

    if (ioctl(fd, TIOCGSERIAL, &serial) < 0)
        return;
    serial.flags |= (int)ASYNC_LOW_LATENCY;
    ioctl(fd, TIOCSSERIAL, &serial);
}

/* The kernel lets root open a tty that another program has made exclusive. */
bool kbdp_tty_is_exclusive(int fd)
{
    int exclusive = 0;

    return !ioctl(fd, TIOCGEXCL, &exclusive) && exclusive;
}

/* In a container, the same path may be another device. */
static bool is_same_file(int folder, const char *name, const char *path)
{
    struct stat theirs;
    struct stat ours;

    return !fstatat(folder, name, &theirs, 0) && !stat(path, &ours) &&
           theirs.st_dev == ours.st_dev && theirs.st_ino == ours.st_ino;
}

/* A process that has a pty's master too is the far end, such as the simulator or socat. */
static bool uses(long process, const char *path, bool is_pty)
{
    char text[PATH_MAX];
    bool holds = false;
    bool serves = false;

    snprintf(text, sizeof(text), "/proc/%ld/fd", process);
    DIR *descriptors = opendir(text);
    if (!descriptors)
        return false;
    for (const struct dirent *entry; (entry = readdir(descriptors));) {
        /* Names first: stat() can hang on another program's network file. */
        ssize_t size = readlinkat(dirfd(descriptors), entry->d_name, text, sizeof(text) - 1);

        text[KBDP_MAX(size, 0)] = '\0';
        holds |= !strcmp(text, path) && is_same_file(dirfd(descriptors), entry->d_name, path);
        serves |= !strcmp(text, "/dev/ptmx") || !strcmp(text, "/dev/pts/ptmx");
    }
    closedir(descriptors);
    return holds && !(is_pty && serves);
}

/* Our own number as /proc has it, which in a PID namespace may not be getpid(). */
static long own_process(void)
{
    char text[16] = "";

    return readlink("/proc/self", text, sizeof(text) - 1) > 0 ? strtol(text, NULL, 10) : 0;
}

/* For programs that take no lock. Only root sees the processes of other users. */
bool kbdp_tty_is_open_elsewhere(const char *path, bool is_pty)
{
    long self = own_process();
    bool found = false;
    DIR *processes = opendir("/proc");

    if (!processes)
        return false;
    for (const struct dirent *entry; !found && (entry = readdir(processes));) {
        long process = strtol(entry->d_name, NULL, 10);

        found = process && process != self && uses(process, path, is_pty);
    }
    closedir(processes);
    return found;
}
