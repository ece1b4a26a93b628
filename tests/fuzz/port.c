/* Port strings and settings. Only parsed: nothing is opened. */
#include "fuzz.h"
#include "panel/settings.h"
#include "port/name.h"
#include "sim/sim.h"

static void check_name(const struct kbdp_name *name)
{
    char text[1024];
    struct kbdp_name again;
    const char *settings;
    unsigned number = name->number;

    if (name->kind == KBDP_USB)
        sprintf(text, "usb:%x:%x%s%s", number >> 16, number & 0xFFFF, *name->text ? ":" : "",
                name->text);
    else if (name->kind == KBDP_TCP)
        sprintf(text,
                strpbrk(name->text, ":/ [") && !strchr(name->text, ']') ? "tcp:[%s]:%u"
                                                                        : "tcp:%s:%u",
                name->text, number);
    else if (name->kind == KBDP_FD)
        sprintf(text, "fd:%u", number);
    else
        sprintf(text, name->kind == KBDP_SIM ? "sim:%s" : "%s", name->text);
    if (strlen(text) >= sizeof(name->text))
        return;
    CHECK(!kbdp_name_parse(text, &again, &settings) && !settings);
    CHECK(again.kind == name->kind && again.number == number);
    CHECK(name->kind == KBDP_FD || !strcmp(again.text, name->text));
}

static void check_settings(const char *text)
{
    static struct kbdpanel_sim *sim;
    struct kbdp_settings once;
    struct kbdp_settings twice;
    struct kbdp_bad_setting bad;
    char why[KBDPANEL_WHY_SIZE + 1];
    uint32_t before[SIM_SETTING_COUNT];

    if (!kbdp_settings_resolve(&once, text, NULL, &bad)) {
        CHECK(!kbdp_settings_resolve(&twice, text, text, &bad) &&
              !memcmp(&once, &twice, sizeof(once)));
        CHECK(once.baud >= 300 && once.retries <= 100 && once.events.key_down <= 0xFF);
    }
    CHECK(!kbdpanel_check_port(text, NULL, why, sizeof(why)) == !*why);
    CHECK(strlen(why) < KBDPANEL_WHY_SIZE);
    CHECK(!kbdpanel_check_settings(text, why, sizeof(why)) == !*why);
    CHECK(strlen(why) < KBDPANEL_WHY_SIZE);
    CHECK(sim || !kbdpanel_sim_new(&sim, NULL));
    memcpy(before, sim->settings, sizeof(before));
    if (kbdpanel_sim_configure(sim, text))
        CHECK(!memcmp(before, sim->settings, sizeof(before)));
    CHECK(sim->settings[SIM_CHIP] <= SIM_NT5285 && sim->settings[SIM_READ_FORM] <= SIM_FLAT);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    char *text = as_text(data, size);
    struct kbdp_name name;
    const char *settings;

    if (!kbdp_name_parse(text, &name, &settings))
        check_name(&name);
    check_settings(text);
    free(text);
    return 0;
}
