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

void kbdp_waiter_lock(struct kbdp_waiter *waiter)
{
    int cancel_state = kbdp_os_forbid_cancel();

    kbdp_monitor_lock(&waiter->monitor);
    waiter->cancel_state = cancel_state;
}

void kbdp_waiter_unlock(struct kbdp_waiter *waiter, bool wake_sleepers)
{
    int cancel_state = waiter->cancel_state;

    rouse(waiter, wake_sleepers, waiter->watched);
    kbdp_monitor_unlock(&waiter->monitor);
    kbdp_os_restore_cancel(cancel_state);
}

int kbdp_waiter_handles(const struct kbdp_waiter *waiter, intptr_t handle, intptr_t *handles)
{
    handles[0] = kbdp_monitor_wake_handle(&waiter->monitor);
    handles[1] = handle;
    return handle == KBDP_NO_HANDLE ? 1 : 2;
}

struct sleeper {
    struct kbdp_waiter *waiter;
    const struct kbdp_sleep *sleep;
    int cancel_state;
    bool leads;
    bool interrupted; /* by a signal */
};

static void fall_asleep(void *context)
{
    struct sleeper *sleeper = context;
    struct kbdp_waiter *waiter = sleeper->waiter;
    const struct kbdpanel_transport *custom = sleeper->sleep->custom;
    int timeout_ms = sleeper->sleep->timeout_ms;
    intptr_t handles[2];
    int count = kbdp_waiter_handles(waiter, sleeper->sleep->handle, handles);

    if (!sleeper->leads) {
        kbdp_monitor_wait(&waiter->monitor, timeout_ms);
        return;
    }
    waiter->leader = true;
    kbdp_monitor_unlock(&waiter->monitor);
    if (custom->wait)
        custom->wait(custom->context,
                     timeout_ms < 0 ? CUSTOM_WAIT_MS : KBDP_MIN(timeout_ms, CUSTOM_WAIT_MS));
    else
        sleeper->interrupted = !kbdp_os_wait(handles, count, timeout_ms);
}

/* The leader takes the lock again. The monitor has given it back to any other sleeper, even to one
 * that was cancelled. */
static void wake_up(const struct sleeper *sleeper)
{
    struct kbdp_waiter *waiter = sleeper->waiter;

    if (sleeper->leads) {
        kbdp_monitor_lock(&waiter->monitor);
        waiter->leader = false;
        waiter->led = true;
    }
    waiter->cancel_state = sleeper->cancel_state;
}

static void leave_cancelled(void *context)
{
    const struct sleeper *sleeper = context;

    wake_up(sleeper);
    sleeper->sleep->on_cancel(sleeper->sleep->context);
    kbdp_waiter_unlock(sleeper->waiter, false);
}

bool kbdp_waiter_wait(struct kbdp_waiter *waiter, bool wake_sleepers,
                      const struct kbdp_sleep *sleep)
{
    struct sleeper sleeper = {waiter, sleep, waiter->cancel_state, !waiter->leader, false};

    rouse(waiter, wake_sleepers, false);
    if (sleeper.leads)
        set_wake(waiter, false);
    if (!sleep->timeout_ms)
        return true;
    if (sleep->on_cancel)
        kbdp_os_run_cancellable(sleeper.cancel_state, fall_asleep, leave_cancelled, &sleeper);
    else
        fall_asleep(&sleeper);
    wake_up(&sleeper);
    return !sleeper.interrupted;
}
