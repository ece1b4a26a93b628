/* Testing POS code with no hardware: press the simulator's keys, and read its glass. */
#include <stdio.h>
#include <string.h>

#include <kbdpanel/kbdpanel.h>

int main(void)
{
    static const int keys[] = {KBDPANEL_KEY_5,   KBDPANEL_KEY_TIMES, KBDPANEL_KEY_2,
                               KBDPANEL_KEY_DOT, KBDPANEL_KEY_5,     KBDPANEL_KEY_PAY};
    char version[KBDPANEL_FIRMWARE_TEXT_SIZE] = "";
    struct kbdpanel_sim_view view;
    struct kbdpanel_till *till;
    int64_t fen = 0;
    int got;

    if (kbdpanel_till_open(&till, "sim:", NULL))
        return 1;
    struct kbdpanel *panel = kbdpanel_till_get_panel(till);
    struct kbdpanel_sim *sim = kbdpanel_get_sim(panel);

    kbdpanel_firmware_version(panel, version, sizeof(version));
    for (size_t i = 0; i < sizeof(keys) / sizeof(keys[0]); i++)
        kbdpanel_sim_press(sim, keys[i]);
    while ((got = kbdpanel_till_next(till, 1000, &fen)) > 0 && got != KBDPANEL_TILL_PAY)
        ;
    kbdpanel_sim_look(sim, &view);
    kbdpanel_till_finish(till, KBDPANEL_PAID);
    kbdpanel_till_close(till);

    printf("%s charged %lld fen and shows %s\n", version, (long long)fen, view.text);
    return fen == 1250 && view.yuan && !strcmp(view.text, "12.50") ? 0 : 1;
}
