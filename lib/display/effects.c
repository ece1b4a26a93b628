#include "display/effects.h"

enum {
    SCROLL_GAP = 3
};

void kbdp_effects_show(struct kbdp_effects *effects, const struct kbdpanel_display *picture)
{
    effects->base = *picture;
    effects->scroll_ms = 0;
}

void kbdp_effects_blink(struct kbdp_effects *effects, const struct kbdpanel_display *mask,
                        uint32_t phase_ms, uint64_t now)
{
    effects->blink_ms = mask ? phase_ms : 0;
    effects->blink_from = now;
    if (mask)
        effects->blink_mask = *mask;
}

int kbdp_effects_scroll(struct kbdp_effects *effects, const char *text, uint32_t step_ms,
                        uint64_t now)
{
    uint8_t cells[KBDP_SCROLL_MAX];
    int count = kbdp_font_render(text, cells, sizeof(cells));

    if (count < 0)
        return count;
    effects->scroll_is_base = !kbdpanel_display_set_text(&effects->base, text, KBDPANEL_ALIGN_LEFT);
    kbdpanel_display_set_icon(&effects->base, KBDPANEL_ICON_YUAN, false);
    memcpy(effects->scroll, cells, (size_t)count);
    effects->scroll_size = (uint8_t)count;
    effects->scroll_ms = step_ms;
    effects->scroll_from = now;
    return 0;
}

void kbdp_effects_message(struct kbdp_effects *effects, const struct kbdpanel_display *message,
                          uint32_t duration_ms, uint64_t now)
{
    effects->message_until = message ? now + duration_ms : 0;
    if (message)
        effects->message = *message;
}

/* Returns how many periods have passed since `from`, and notes when the next one starts. */
static uint64_t periods(uint64_t from, uint32_t period_ms, uint64_t now, uint64_t *change_at)
{
    uint64_t count = (now - from) / period_ms;

    *change_at = kbdp_earlier(*change_at, from + (count + 1) * period_ms);
    return count;
}

static void draw_scroll(const struct kbdp_effects *effects, int cells, uint64_t steps,
                        struct kbdpanel_display *picture)
{
    unsigned round = effects->scroll_size + (unsigned)SCROLL_GAP;
    unsigned at = (unsigned)(steps % round);

    kbdpanel_display_set_text(picture, "", KBDPANEL_ALIGN_RIGHT);
    for (int cell = KBDPANEL_CELLS - cells; cell < KBDPANEL_CELLS; cell++, at = (at + 1) % round) {
        uint8_t segments = at < effects->scroll_size ? effects->scroll[at] : 0;

        /* The last cell has no point, so a character's point appears one step later. */
        if (cell == KBDPANEL_CELLS - 1)
            segments &= (uint8_t)~KBDPANEL_SEG_POINT;
        kbdpanel_display_set_segments(picture, cell, segments);
    }
}

uint64_t kbdp_effects_draw(const struct kbdp_effects *effects, const struct kbdp_keypad *keypad,
                           uint64_t now, struct kbdpanel_display *picture)
{
    uint64_t change_at = KBDP_NEVER;
    bool fits = kbdp_display_fits(&effects->base, keypad);

    if (now < effects->message_until) {
        *picture = effects->message;
        return effects->message_until;
    }
    *picture = effects->base;
    if (effects->scroll_ms && !(effects->scroll_is_base && fits))
        draw_scroll(effects, keypad->face->cells,
                    periods(effects->scroll_from, effects->scroll_ms, now, &change_at), picture);
    /* A picture that does not fit must not blink, because the part that is left might fit. */
    else if (!fits)
        return change_at;
    if (effects->blink_ms && periods(effects->blink_from, effects->blink_ms, now, &change_at) % 2)
        kbdp_display_hide(picture, &effects->blink_mask);
    return change_at;
}
