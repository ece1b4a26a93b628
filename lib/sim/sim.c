/* The simulator's controls. */
#include <stdlib.h>

#include "base/settings.h"
#include "sim/sim.h"

static const struct kbdp_setting table[SIM_SETTING_COUNT] = {
    [SIM_BAUD] = {"baud", 10, 0, 921600},
    [SIM_ACK] = {"ack", 10, 0, 1},
    [SIM_KEY_CMD] = {"key-cmd", 16, 0, 0xFF},
    [SIM_VERSION_CMD] = {"version-cmd", 16, 0, 0xFF},
    [SIM_SCRIPT_CMD] = {"script-cmd", 16, 0, 0xFF},
    [SIM_KEY_DOWN] = {"key-down", 16, 0, 0xFF},
    [SIM_SCAN] = {"scan", 10, 0, 1},
    [SIM_READ_FORM] = {"read-form", 0, SIM_BARE, SIM_FLAT},
    [SIM_CHIP] = {"chip", 0, SIM_TM1721, SIM_NT5285},
    [SIM_MUTE] = {"mute", 10, 0, 1},
    [SIM_UNPLUGGED] = {"unplugged", 10, 0, 1},
    [SIM_SEED] = {"seed", 10, 0, UINT32_MAX},
    [SIM_DROP] = {"drop", 10, 0, UINT32_MAX},
    [SIM_FLIP] = {"flip", 10, 0, UINT32_MAX},
    [SIM_INSERT] = {"insert", 10, 0, UINT32_MAX},
    [SIM_LOSE] = {"lose", 10, 0, UINT32_MAX},
    [SIM_REPEAT] = {"repeat", 10, 0, UINT32_MAX},
    [SIM_DELAY] = {"delay", 10, 0, UINT32_MAX},
    [SIM_SPLIT] = {"split", 10, 0, UINT32_MAX},
    [SIM_STATUS] = {"status", 10, 0, UINT32_MAX},
    [SIM_RESTART] = {"restart", 10, 0, UINT32_MAX},
};

static const struct kbdp_schema schema = {table, SIM_SETTING_COUNT,
                                          "tm1721\0tm1649\0nt5285\0bare\0nested\0flat\0"};

_Static_assert(SIM_SETTING_COUNT <= KBDP_SETTINGS_MAX, "raise KBDP_SETTINGS_MAX");

static void enter(const struct kbdpanel_sim *sim)
{
    if (sim->owner.enter)
        sim->owner.enter(sim->owner.context);
}

static int leave(const struct kbdpanel_sim *sim, int result)
{
    if (sim->owner.leave)
        sim->owner.leave(sim->owner.context);
    return result;
}

int kbdpanel_sim_new(struct kbdpanel_sim **sim, const char *settings)
{
    if (!sim)
        return KBDPANEL_ERR_ARGUMENT;
    struct kbdpanel_sim *made = calloc(1, sizeof(*made));
    if (!made)
        return KBDPANEL_ERR_NO_MEMORY;

    made->to_keypad.slots = made->to_keypad_slots;
    made->to_keypad.capacity = KBDP_COUNT(made->to_keypad_slots);
    made->to_host.slots = made->to_host_slots;
    made->to_host.capacity = KBDP_COUNT(made->to_host_slots);
    kbdpanel_sim_set_version(made, "KBD_V1.02");
    kbdpanel_sim_configure(
        made, "ack=1&key-cmd=A3&version-cmd=1A&script-cmd=1C&key-down=01&read-form=bare&seed=1");
    int err = kbdpanel_sim_configure(made, settings);
    if (err) {
        free(made);
        return err;
    }
    kbdp_sim_boot(made);
    *sim = made;
    return 0;
}

void kbdpanel_sim_free(struct kbdpanel_sim *sim)
{
    if (sim && !sim->owner.context)
        free(sim);
}

int kbdpanel_sim_configure(struct kbdpanel_sim *sim, const char *settings)
{
    if (!sim)
        return KBDPANEL_ERR_ARGUMENT;
    enter(sim);
    uint32_t seed = sim->settings[SIM_SEED];
    int err = kbdp_settings_parse(&schema, settings, sim->settings);
    if (sim->settings[SIM_SEED] != seed)
        sim->random = sim->settings[SIM_SEED];
    return leave(sim, err);
}

static int report(struct kbdpanel_sim *sim, int key, bool down, bool up)
{
    if (!sim || key < 0 || key >= KBDPANEL_KEY_COUNT)
        return KBDPANEL_ERR_ARGUMENT;
    enter(sim);
    if (!kbdp_sim_can_send(sim, (size_t)2 * KBDPANEL_FRAME_MAX))
        return leave(sim, KBDPANEL_ERR_QUEUE_FULL);
    if (down)
        kbdp_sim_report_key(sim, key, true);
    if (up)
        kbdp_sim_report_key(sim, key, false);
    return leave(sim, 0);
}

int kbdpanel_sim_press(struct kbdpanel_sim *sim, int key)
{
    return report(sim, key, true, true);
}

int kbdpanel_sim_set_key(struct kbdpanel_sim *sim, int key, bool down)
{
    return report(sim, key, down, !down);
}

void kbdpanel_sim_restart(struct kbdpanel_sim *sim)
{
    enter(sim);
    kbdp_sim_boot(sim);
    leave(sim, 0);
}

int kbdpanel_sim_set_version(struct kbdpanel_sim *sim, const char *version)
{
    if (!sim || !version)
        return KBDPANEL_ERR_ARGUMENT;
    size_t size = strlen(version);
    if (size > sizeof(sim->version))
        return KBDPANEL_ERR_TOO_LONG;
    enter(sim);
    kbdp_copy(sim->version, version, size);
    sim->version_size = (uint8_t)size;
    return leave(sim, 0);
}

int kbdpanel_sim_set_inputs(struct kbdpanel_sim *sim, const uint8_t *scan, size_t size,
                            uint8_t switches)
{
    if (!sim || (!scan && size))
        return KBDPANEL_ERR_ARGUMENT;
    if (size > sizeof(sim->chip.scan))
        return KBDPANEL_ERR_TOO_LONG;
    enter(sim);
    memset(sim->chip.scan, 0, sizeof(sim->chip.scan));
    kbdp_copy(sim->chip.scan, scan, size);
    sim->chip.switches = switches;
    return leave(sim, 0);
}

int kbdpanel_sim_look(struct kbdpanel_sim *sim, struct kbdpanel_sim_view *view)
{
    if (!sim || !view)
        return KBDPANEL_ERR_ARGUMENT;
    enter(sim);
    kbdp_sim_view(sim, view);
    return leave(sim, 0);
}

void kbdpanel_sim_on_trace(struct kbdpanel_sim *sim, kbdpanel_trace_fn callback, void *context)
{
    enter(sim);
    sim->trace = callback;
    sim->trace_context = context;
    leave(sim, 0);
}
