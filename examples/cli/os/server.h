/* The simulator's end of a pty, or of a loopback TCP port. A new TCP client replaces the last. */
#ifndef CLI_SERVER_H
#define CLI_SERVER_H

#include "common.h"

/* On TCP if `tcp` is 0 or more. Returns the port string, or null after complaining. */
const char *server_open(int tcp, const char *link);
void server_close(void);
void server_hang_up(void);
void server_watch(struct kbdpanel_watch *watch);
size_t server_read(uint8_t *bytes, size_t capacity);
void server_write(const uint8_t *bytes,
                  size_t size); /* like a UART, whether or not anyone listens */

#endif
