/* The wanted picture is a function of the time: base, then scroll, then blink, then message. */
#include "display/display.h"
#include "panel/panel.h"

enum {
    SCROLL_GAP = 3
};

/* Returns how many periods have passed since `from`, and notes when the next one starts. */
static uint64_t periods(struct kbdpanel *panel, uint64_t from, uint32_t period_ms)
{
    uint64_t count = (panel->now - from) / period_ms;

    panel->effects.change_at = KBDP_MIN(panel->effects.change_at, from + (count + 1) * period_ms);
    return count;
}

static void draw_scroll(struct kbdpanel *panel, struct kbdpanel_display *picture)
{
    const struct kbdp_effects *effects = &panel->effects;
    unsigned round = effects->scroll_size + (unsigned)SCROLL_GAP;
    unsigned at = (unsigned)(periods(panel, effects->scroll_from, effects->scroll_ms) % round);

    for (int cell = 0; cell < KBDPANEL_CELLS; cell++, at = (at + 1) % round) {
        uint8_t segments = at < effects->scroll_size ? effects->scroll[at] : 0;

        /* The last cell has no point; it appears one step later. */
        if (cell == KBDPANEL_CELLS - 1)
            segments &= (uint8_t)~KBDPANEL_SEG_POINT;
        kbdpanel_display_set_segments(picture, cell, segments);
    }
}

static void compose(struct kbdpanel *panel)
{
    struct kbdp_effects *effects = &panel->effects;
    struct kbdpanel_display picture = effects->base;

    effects->change_at = KBDP_NEVER;
    if (panel->now < effects->message_until) {
        effects->change_at = effects->message_until;
        kbdp_upkeep_want(panel, &effects->message);
        return;
    }
    if (effects->scroll_ms)
        draw_scroll(panel, &picture);
    if (effects->blink_ms && periods(panel, effects->blink_from, effects->blink_ms) % 2)
        for (size_t i = 0; i < sizeof(picture.ram); i++)
            picture.ram[i] &= (uint8_t)~effects->blink_mask.ram[i];
    kbdp_upkeep_want(panel, &picture);
}

void kbdp_effect_step(struct kbdpanel *panel)
{
    if (panel->now >= panel->effects.change_at)
        compose(panel);
}

/* Ends a call that has changed the effects. Stopping one does not start a picture. */
static int publish(struct kbdpanel *panel, bool draws)
{
    if (draws || panel->upkeep.showing)
        compose(panel);
    kbdp_nudge(panel);
    int err = panel->link.state == KBDP_DEAD ? KBDPANEL_ERR_DISCONNECTED : 0;
    kbdp_leave(panel);
    return err;
}

int kbdpanel_show(struct kbdpanel *panel, const struct kbdpanel_display *display)
{
    if (!panel || !display)
        return KBDPANEL_ERR_ARGUMENT;
    kbdp_enter(panel);
    panel->effects.base = *display;
    panel->effects.scroll_ms = 0;
    return publish(panel, true);
}

int kbdpanel_blink(struct kbdpanel *panel, const struct kbdpanel_display *mask, int phase_ms)
{
    if (!panel)
        return KBDPANEL_ERR_ARGUMENT;
    if (mask && phase_ms < 1)
        return KBDPANEL_ERR_RANGE;
    kbdp_enter(panel);
    panel->effects.blink_ms = mask ? (uint32_t)phase_ms : 0;
    panel->effects.blink_from = panel->now;
    if (mask)
        panel->effects.blink_mask = *mask;
    return publish(panel, false);
}

int kbdpanel_scroll(struct kbdpanel *panel, const char *text, int step_ms)
{
    uint8_t cells[KBDPANEL_SCROLL_MAX];

    if (!panel)
        return KBDPANEL_ERR_ARGUMENT;
    if (step_ms < 1)
        return KBDPANEL_ERR_RANGE;
    int count = kbdp_font_render(text, cells, sizeof(cells));
    if (count < 0)
        return count;

    kbdp_enter(panel);
    struct kbdp_effects *effects = &panel->effects;
    bool fits = !kbdpanel_display_set_text(&effects->base, text, KBDPANEL_ALIGN_LEFT);
    kbdpanel_display_set_icon(&effects->base, KBDPANEL_ICON_YUAN, false);
    memcpy(effects->scroll, cells, (size_t)count);
    effects->scroll_size = (uint8_t)count;
    effects->scroll_ms = fits ? 0 : (uint32_t)step_ms;
    effects->scroll_from = panel->now;
    return publish(panel, true);
}

int kbdpanel_show_message(struct kbdpanel *panel, const struct kbdpanel_display *message,
                          int duration_ms)
{
    if (!panel)
        return KBDPANEL_ERR_ARGUMENT;
    if (message && duration_ms < 1)
        return KBDPANEL_ERR_RANGE;
    kbdp_enter(panel);
    panel->effects.message_until = message ? panel->now + (unsigned)duration_ms : 0;
    if (message)
        panel->effects.message = *message;
    return publish(panel, message);
}
