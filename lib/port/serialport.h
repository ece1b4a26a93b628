/* What we ask of libserialport: serialport.c, or no_serialport.c in a build without it. */
#ifndef KBDP_SERIALPORT_H
#define KBDP_SERIALPORT_H

#include "port/name.h"

#define KBDP_IDENTITY_SIZE 256

struct sp_port;

/* Finds the one adapter that a usb: name stands for. */
int kbdp_serial_find(const struct kbdp_name *usb, char *path, size_t capacity);

/* The rest is for POSIX only. */

/* Writes the usb: name of a USB adapter, and nothing for another device. Opens neither. */
int kbdp_serial_identify(const char *path, char identity[KBDP_IDENTITY_SIZE]);

/* Opens and sets up a port. KBDPANEL_ERR_UNSUPPORTED: libserialport does not know the device. */
int kbdp_serial_open(struct sp_port **opened, const char *path, uint32_t baud, int *fd);
void kbdp_serial_close(struct sp_port *serial);

#endif
