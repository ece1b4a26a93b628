/*
 * Keeps the glass in step with the wanted picture, or sends heartbeats while there is none. Each
 * update is planned afresh and sent once, so a retry always carries the newest picture.
 */
#include "display/display.h"
#include "panel/panel.h"

static bool is_behind(const struct kbdp_upkeep *upkeep)
{
    return upkeep->confirmed_serial != upkeep->wanted_serial;
}

void kbdp_upkeep_want(struct kbdpanel *panel, const struct kbdpanel_display *picture)
{
    struct kbdp_upkeep *upkeep = &panel->upkeep;

    if (!upkeep->trusted || !kbdp_display_equal(&upkeep->wanted, picture))
        upkeep->wanted_serial++;
    upkeep->wanted = *picture;
    upkeep->showing = true;
}

void kbdp_upkeep_distrust(struct kbdpanel *panel)
{
    panel->upkeep.trusted = false;
    panel->upkeep.urgent = true;
    panel->upkeep.wanted_serial += panel->upkeep.showing;
}

static uint64_t refresh_deadline(const struct kbdpanel *panel)
{
    uint32_t period = panel->settings[KBDP_REFRESH];

    if (panel->upkeep.urgent)
        return 0;
    return period ? panel->upkeep.refreshed_at + period : KBDP_NEVER;
}

uint64_t kbdp_upkeep_deadline(const struct kbdpanel *panel)
{
    uint64_t due = is_behind(&panel->upkeep) ? 0 : refresh_deadline(panel);

    return KBDP_MAX(due, panel->upkeep.paused_until);
}

/*
 * A refresh that is nearly due goes early. Just after a keystroke has been shown, it is least
 * likely to delay the next one. Failing that, it replaces a partial update that would overrun it.
 */
static bool is_refresh_due(const struct kbdpanel *panel)
{
    uint32_t early = 0;

    if (is_behind(&panel->upkeep))
        early = panel->settings[KBDP_REFRESH] / 16;
    else if (panel->upkeep.lull && !panel->events.count)
        early = panel->settings[KBDP_REFRESH] / 4;
    return panel->now + early >= refresh_deadline(panel);
}

static bool plan_picture(struct kbdpanel *panel, bool refresh)
{
    struct kbdp_upkeep *upkeep = &panel->upkeep;
    struct kbdpanel_script script;

    if (!refresh && upkeep->trusted && kbdp_display_equal(&upkeep->sent, &upkeep->wanted)) {
        upkeep->confirmed_serial = upkeep->wanted_serial;
        return false;
    }
    refresh = refresh || !upkeep->trusted || panel->settings[KBDP_FULL_REFRESH];
    if (kbdp_display_plan(refresh ? NULL : &upkeep->sent, &upkeep->wanted, &script))
        upkeep->refreshed_at = panel->now;
    kbdp_call_prepare(&upkeep->call, KBDPANEL_CMD_SCRIPT, script.bytes, script.size);
    upkeep->sent = upkeep->wanted;
    upkeep->trusted = true;
    return true;
}

bool kbdp_upkeep_plan(struct kbdpanel *panel)
{
    static const uint8_t heartbeat = 0x55;
    struct kbdp_upkeep *upkeep = &panel->upkeep;
    bool refresh = is_refresh_due(panel);

    upkeep->lull = false;
    if (panel->now < upkeep->paused_until || (!refresh && !is_behind(upkeep)))
        return false;
    if (!upkeep->showing)
        kbdp_call_prepare(&upkeep->call, KBDPANEL_CMD_ECHO, &heartbeat, 1);
    else if (!plan_picture(panel, refresh))
        return false;
    upkeep->call.result = upkeep->streak ? upkeep->error : 0;
    upkeep->sent_serial = upkeep->wanted_serial;
    upkeep->urgent = false;
    return true;
}

void kbdp_upkeep_done(struct kbdpanel *panel, int result)
{
    struct kbdp_upkeep *upkeep = &panel->upkeep;
    uint32_t retries = panel->settings[KBDP_RETRIES];

    /* A heartbeat asks only for a sign of life. */
    if (!result || (upkeep->call.command == KBDPANEL_CMD_ECHO && result != KBDPANEL_ERR_TIMEOUT)) {
        upkeep->confirmed_serial = upkeep->sent_serial;
        upkeep->streak = 0;
        upkeep->refused = false;
        panel->link.backoff = 0;
        return;
    }
    upkeep->error = result;
    upkeep->failures++;
    kbdp_upkeep_distrust(panel);
    if (upkeep->streak < retries) {
        upkeep->streak++;
        return;
    }
    upkeep->paused_until = kbdp_link_back_off(panel);
    if (result == KBDPANEL_ERR_STATUS && !upkeep->refused) {
        upkeep->refused = true;
        kbdp_event_add(panel, KBDPANEL_EVENT_SHOW_FAILED, result);
    }
}

int kbdpanel_flush(struct kbdpanel *panel)
{
    int err = 0;

    if (!panel)
        return KBDPANEL_ERR_ARGUMENT;
    kbdp_enter(panel);
    struct kbdp_upkeep *upkeep = &panel->upkeep;
    kbdp_effect_step(panel);
    kbdp_nudge(panel);
    /* A refresh under way may be healing a restart, so the last confirmation no longer counts. */
    if (panel->requests.flying == &upkeep->call && upkeep->showing && !is_behind(upkeep))
        upkeep->sent_serial = ++upkeep->wanted_serial;
    uint32_t serial = upkeep->wanted_serial;
    uint32_t failures = upkeep->failures;
    while (!err && upkeep->confirmed_serial - serial > INT32_MAX) {
        if (panel->link.state >= KBDP_CLOSED ||
            upkeep->failures - failures > panel->settings[KBDP_RETRIES])
            err = upkeep->error;
        else
            kbdp_wait_and_pump(panel);
    }
    kbdp_leave(panel);
    return err;
}

bool kbdpanel_is_flushed(struct kbdpanel *panel)
{
    kbdp_enter(panel);
    bool flushed = !is_behind(&panel->upkeep);
    kbdp_leave(panel);
    return flushed;
}
