/*
 * Serial devices and open descriptors. libserialport opens and sets up real ports; what it refuses
 * (ptys, ttys without modem lines) is set up through termios. Either way the I/O is done on the
 * descriptor, for libserialport cannot tell an unplug from silence.
 */
#include <fcntl.h>
#include <limits.h>
#include <stdlib.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <termios.h>
#include <unistd.h>

#include "port/posix/descriptor.h"

#ifdef TIOCGEXCL
/* The kernel lets root open a tty that another program has made exclusive. We decline. */
static bool is_exclusive(int fd)
{
    int exclusive = 0;

    return !ioctl(fd, TIOCGEXCL, &exclusive) && exclusive;
}
#else
#define is_exclusive(fd) false
#endif

static bool set_speed(struct termios *tty, uint32_t baud)
{
    static const uint32_t speeds[][2] = {
        {300, B300},     {600, B600},       {1200, B1200},     {2400, B2400},
        {4800, B4800},   {9600, B9600},     {19200, B19200},   {38400, B38400},
        {57600, B57600}, {115200, B115200}, {230400, B230400},
    };

    for (size_t i = 0; i < KBDP_COUNT(speeds); i++)
        if (speeds[i][0] == baud)
            return !cfsetspeed(tty, speeds[i][1]);
    return false;
}

/* Also after libserialport, which leaves an inherited CRTSCTS on. */
static int make_raw(const struct kbdp_port *port, int fd)
{
    struct termios tty;

    if (tcgetattr(fd, &tty) < 0)
        return kbdp_os_failure();
    tty.c_iflag = tty.c_oflag = tty.c_lflag = 0;
    tty.c_cflag &= ~(tcflag_t)(CSIZE | PARENB | CSTOPB | CRTSCTS | HUPCL);
    tty.c_cflag |= CS8 | CLOCAL | CREAD;
    tty.c_cc[VMIN] = 1;
    tty.c_cc[VTIME] = 0;
    if (!port->serial && !set_speed(&tty, port->baud))
        return KBDPANEL_ERR_SETTING_VALUE;
    if (tcsetattr(fd, TCSANOW, &tty) < 0 || tcflush(fd, TCIFLUSH) < 0)
        return kbdp_os_failure();
    return 0;
}

static int lock(int fd)
{
    return flock(fd, LOCK_EX | LOCK_NB) < 0 ? kbdp_os_failure() : 0;
}

/* Replaces *fd with libserialport's own descriptor, if it knows the device. */
static int hand_over(struct kbdp_port *port, const char *path, int *fd)
{
    int lines;
    int native;

    if (ioctl(*fd, TIOCMGET, &lines) < 0)
        return 0;
    flock(*fd, LOCK_UN); /* 0.1.2 takes the lock itself */
    int err = kbdp_serial_open(port, path, &native);
    if (err == KBDPANEL_ERR_UNSUPPORTED && !port->usb_id)
        return lock(*fd);
    if (err)
        return err;
    close(*fd);
    *fd = native;
    fcntl(*fd, F_SETFD, FD_CLOEXEC);
    err = lock(*fd);
    /* Not for ptys: there the flag would outlive a killed process. */
    if (!err)
        ioctl(*fd, TIOCEXCL);
    return err;
}

/* Takes the lock before anything is changed, so that an owner's settings stay as they are. */
static int open_named(struct kbdp_port *port, int *fd)
{
    char path[PATH_MAX];
    int err = 0;

    if (port->name.kind == KBDP_USB)
        err = kbdp_serial_find(&port->name, path, sizeof(path));
    else if (!realpath(port->name.text, path))
        err = kbdp_os_failure();
    if (err)
        return err;

    *fd = open(path, O_RDWR | O_NONBLOCK | O_NOCTTY | O_CLOEXEC);
    if (*fd < 0)
        return kbdp_os_failure();
    if (!isatty(*fd))
        return KBDPANEL_ERR_NOT_SERIAL;
    err = is_exclusive(*fd) ? KBDPANEL_ERR_IN_USE : lock(*fd);
    return err ? err : hand_over(port, path, fd);
}

static int open_descriptor(struct kbdp_port *port, int *fd)
{
    struct stat status;

    *fd = fcntl((int)port->name.number, F_DUPFD_CLOEXEC, 0);
    if (*fd < 0 || fstat(*fd, &status) < 0)
        return kbdp_os_failure();
    port->is_socket = S_ISSOCK(status.st_mode);
    if (!port->is_socket && !isatty(*fd))
        return KBDPANEL_ERR_NOT_SERIAL;
    fcntl(*fd, F_SETFL, fcntl(*fd, F_GETFL) | O_NONBLOCK);
    return 0;
}

static void close_descriptor(struct kbdp_port *port, int fd)
{
    if (port->serial)
        kbdp_serial_close(port);
    else if (fd >= 0)
        close(fd);
}

static int device_open(struct kbdp_port *port)
{
    int fd = -1;
    int err = port->name.kind == KBDP_FD ? open_descriptor(port, &fd) : open_named(port, &fd);

    if (!err && !port->is_socket)
        err = make_raw(port, fd);
    if (err)
        close_descriptor(port, fd);
    else
        port->handle = fd;
    return err;
}

static int device_write(struct kbdp_port *port, const uint8_t *bytes, size_t size)
{
    if (port->is_socket)
        return kbdp_socket_write(port, bytes, size);
    return kbdp_transferred(write((int)port->handle, bytes, size));
}

static void device_close(struct kbdp_port *port)
{
    if (port->serial)
        ioctl((int)port->handle, TIOCNXCL);
    close_descriptor(port, (int)port->handle);
}

const struct kbdp_driver kbdp_device_driver = {
    .open = device_open,
    .read = kbdp_socket_read,
    .write = device_write,
    .close = device_close,
};
