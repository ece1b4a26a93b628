/* What the command needs of an OS: os_posix.c, os_windows.c. */
#ifndef CLI_OS_H
#define CLI_OS_H

#include "cli.h"

char **os_start(int *argc, char **argv); /* returns the arguments in UTF-8 */
uint64_t os_microseconds(void);
const char *os_error_text(int error);
FILE *os_open(const char *path, const char *mode);
long os_read(FILE *file, void *bytes, size_t capacity); /* whatever is there; 0 at the end */
bool os_is_terminal(void);                              /* both input and output */
void os_raw_terminal(bool raw);

/* Sleeps on the watch, and perhaps on standard input. True means: now os_read() that. */
bool os_wait(const struct kbdpanel_watch *watch, bool with_input);

void os_catch_signals(void);
bool os_signalled(void);

/* The simulator's end of a pty, or of a loopback TCP port if `tcp` is 0 or more. A new TCP
 * client replaces the last. server_open() returns the port string, or null after complaining. */
const char *server_open(int tcp, const char *link);
void server_close(void);
void server_hang_up(void);
void server_watch(struct kbdpanel_watch *watch);
size_t server_read(uint8_t *bytes, size_t capacity);
void server_write(const uint8_t *bytes,
                  size_t size); /* like a UART, whether or not anyone listens */

#endif
