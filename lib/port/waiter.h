/*
 * Threads. Whichever thread is inside the library runs the state machine for all of them. The
 * first to wait, the leader, sleeps on the port and the wake-up; the others sleep on the monitor.
 * A thread that has given the machine work wakes them all before it lets go of the lock.
 *
 * A thread cannot be cancelled while it has the lock, nor in a wait that does not allow it.
 */
#ifndef KBDP_WAITER_H
#define KBDP_WAITER_H

#include <kbdpanel/transport.h>

#include "port/os.h"

struct kbdp_waiter {
    struct kbdp_monitor monitor;
    bool leader;  /* a thread sleeps on the handles */
    bool led;     /* one has just stopped, so another may have to lead */
    bool watched; /* an event loop may sleep on the handles too */
    bool wake_set;
    int cancel_state; /* of the thread that has the lock, from before it took it */
};

/* One thread's sleep. */
struct kbdp_sleep {
    intptr_t handle;                         /* input on it ends the sleep */
    const struct kbdpanel_transport *custom; /* if it has a wait, that stands in for the handle */
    int timeout_ms;
    /* With this, the thread may be cancelled in its sleep. It is then called, with the lock. */
    void (*on_cancel)(void *context);
    void *context;
};

void kbdp_waiter_lock(struct kbdp_waiter *waiter);
void kbdp_waiter_unlock(struct kbdp_waiter *waiter, bool wake_sleepers);

/* Sleeps without the lock, until it is woken. Returns false if a signal cut it short. */
bool kbdp_waiter_wait(struct kbdp_waiter *waiter, bool wake_sleepers,
                      const struct kbdp_sleep *sleep);

/* Lists the wake-up, and `handle` if there is one. Returns how many. */
int kbdp_waiter_handles(const struct kbdp_waiter *waiter, intptr_t handle, intptr_t *handles);

#endif
