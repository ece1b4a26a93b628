/* Replaces glibc's allocator for the whole process, so it cannot go with a sanitizer. */
#ifndef TEST_HEAP_H
#define TEST_HEAP_H

#include <stddef.h>

/* Of the calling thread. */
extern _Thread_local struct heap {
    unsigned long calls;
    unsigned long fail_at; /* the call that gets no memory */
    size_t bytes;          /* in use */
} heap;

#endif
