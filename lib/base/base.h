/* All that the freestanding code takes from its surroundings. */
#ifndef KBDP_BASE_H
#define KBDP_BASE_H

#include <kbdpanel/error.h>

#if __STDC_HOSTED__
#include <string.h>
#else
/* <string.h> is not a freestanding header, but compilers require these four even there. */
void *memcpy(void *to, const void *from, size_t size);
void *memmove(void *to, const void *from, size_t size);
void *memset(void *to, int byte, size_t size);
int memcmp(const void *a, const void *b, size_t size);
#endif

#define KBDP_COUNT(array) (sizeof(array) / sizeof((array)[0]))
#define KBDP_MIN(a, b) ((a) < (b) ? (a) : (b))
#define KBDP_MAX(a, b) ((a) > (b) ? (a) : (b))

/* memcpy for a caller's bytes, which may be null when there are none. */
static inline void kbdp_copy(void *to, const void *from, size_t size)
{
    if (size)
        memcpy(to, from, size);
}

#endif
