/* Testing POS code with no hardware: press the simulator's keys, and read its glass. */
#include <stdio.h>
#include <string.h>

#include <kbdpanel/kbdpanel.h>

struct till {
    struct kbdpanel_entry entry;
    int64_t charged;
};

/* The code under test. */
static void on_event(void *context, struct kbdpanel *panel, const struct kbdpanel_event *event)
{
    struct till *till = context;
    struct kbdpanel_display display = {0};

    if (kbdpanel_entry_feed(&till->entry, event, &till->charged) == KBDPANEL_ACTION_PAY)
        kbdpanel_display_set_amount(&display, till->charged);
    else
        kbdpanel_entry_draw(&till->entry, &display);
    if (event->type != KBDPANEL_EVENT_KEY_UP)
        kbdpanel_show(panel, &display);
}

int main(void)
{
    static const int keys[] = {KBDPANEL_KEY_5,   KBDPANEL_KEY_TIMES, KBDPANEL_KEY_2,
                               KBDPANEL_KEY_DOT, KBDPANEL_KEY_5,     KBDPANEL_KEY_PAY};
    char version[KBDPANEL_FIRMWARE_TEXT_SIZE] = "";
    struct kbdpanel_sim_view view;
    struct till till = {0};
    struct kbdpanel *panel;

    if (kbdpanel_open(&panel, "sim:", NULL))
        return 1;
    kbdpanel_on_event(panel, on_event, &till);
    kbdpanel_firmware_version(panel, version, sizeof(version));
    for (size_t i = 0; i < sizeof(keys) / sizeof(keys[0]); i++)
        kbdpanel_sim_press(kbdpanel_get_sim(panel), keys[i]);
    while (!till.charged && kbdpanel_poll(panel, 1000) > 0)
        ;
    kbdpanel_flush(panel);
    kbdpanel_sim_look(kbdpanel_get_sim(panel), &view);
    kbdpanel_close(panel);

    printf("%s charged %lld fen and shows %s\n", version, (long long)till.charged, view.text);
    return till.charged == 1250 && view.yuan && !strcmp(view.text, "12.50") ? 0 : 1;
}
