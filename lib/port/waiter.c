#include "port/waiter.h"

/* A caller's own wait cannot be interrupted, so it gets only this long at a time. */
enum {
    CUSTOM_WAIT_MS = 20
};

static void set_wake(struct kbdp_waiter *waiter, bool set)
{
    if (waiter->wake_set != set)
        kbdp_monitor_set_wake(&waiter->monitor, set);
    waiter->wake_set = set;
}

static void rouse(struct kbdp_waiter *waiter, bool wake_sleepers, bool event_loop_too)
{
    if (!wake_sleepers && !waiter->led)
        return;
    waiter->led = false;
    kbdp_monitor_broadcast(&waiter->monitor);
    if (waiter->leader || event_loop_too)
        set_wake(waiter, true);
}

void kbdp_waiter_unlock(struct kbdp_waiter *waiter, bool wake_sleepers)
{
    rouse(waiter, wake_sleepers, waiter->watched);
    kbdp_monitor_unlock(&waiter->monitor);
}

int kbdp_waiter_handles(const struct kbdp_waiter *waiter, intptr_t handle, intptr_t *handles)
{
    handles[0] = kbdp_monitor_wake_handle(&waiter->monitor);
    handles[1] = handle;
    return handle == KBDP_NO_HANDLE ? 1 : 2;
}

static bool lead(struct kbdp_waiter *waiter, intptr_t handle,
                 const struct kbdpanel_transport *custom, int timeout_ms)
{
    intptr_t handles[2];
    int count = kbdp_waiter_handles(waiter, handle, handles);
    bool undisturbed = true;

    waiter->leader = true;
    kbdp_monitor_unlock(&waiter->monitor);
    if (custom->wait)
        custom->wait(custom->context,
                     timeout_ms < 0 ? CUSTOM_WAIT_MS : KBDP_MIN(timeout_ms, CUSTOM_WAIT_MS));
    else
        undisturbed = kbdp_os_wait(handles, count, timeout_ms);
    kbdp_monitor_lock(&waiter->monitor);
    waiter->leader = false;
    waiter->led = true;
    return undisturbed;
}

bool kbdp_waiter_wait(struct kbdp_waiter *waiter, bool wake_sleepers, intptr_t handle,
                      const struct kbdpanel_transport *custom, int timeout_ms)
{
    rouse(waiter, wake_sleepers, false);
    if (waiter->leader) {
        if (timeout_ms)
            kbdp_monitor_wait(&waiter->monitor, timeout_ms);
        return true;
    }
    set_wake(waiter, false);
    return !timeout_ms || lead(waiter, handle, custom, timeout_ms);
}
