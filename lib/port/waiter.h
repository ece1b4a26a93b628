/*
 * Threads. Whichever thread is inside the library runs the state machine for all of them. The
 * first to wait, the leader, sleeps on the port and the wake-up; the others sleep on the monitor.
 * A thread that has stirred the machine rouses them all before it lets go of the lock.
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
};

void kbdp_waiter_unlock(struct kbdp_waiter *waiter, bool wake_sleepers);

/* Sleeps, without the lock, until it is roused or `handle` has input. If `custom` has a wait,
 * that stands in for the handle. Returns false if a signal cut it short. */
bool kbdp_waiter_wait(struct kbdp_waiter *waiter, bool wake_sleepers, intptr_t handle,
                      const struct kbdpanel_transport *custom, int timeout_ms);

/* Lists the wake-up, and `handle` if there is one. Returns how many. */
int kbdp_waiter_handles(const struct kbdp_waiter *waiter, intptr_t handle, intptr_t *handles);

#endif
