#include "base/settings.h"
#include "panel/panel.h"

#define HOUR_MS 3600000

static const struct kbdp_setting table[KBDP_SETTING_COUNT] = {
    [KBDP_BAUD] = {"baud", 10, 300, 921600},
    [KBDP_MARGIN] = {"margin", 10, 1, HOUR_MS},
    [KBDP_RETRIES] = {"retries", 10, 0, 100},
    [KBDP_REFRESH] = {"refresh", 10, 0, HOUR_MS},
    [KBDP_FULL_REFRESH] = {"full-refresh", 10, 0, 1},
    [KBDP_RECONNECT] = {"reconnect", 10, 0, 1},
    [KBDP_AWAIT_PORT] = {"await-port", 10, 0, 1},
    [KBDP_HANDSHAKE] = {"handshake", 10, 0, 1},
    [KBDP_GAP] = {"gap", 10, 1, HOUR_MS},
    [KBDP_BYTE_TIMEOUT] = {"byte-timeout", 10, 1, HOUR_MS},
    [KBDP_LONG_PRESS] = {"long-press", 10, 0, HOUR_MS},
    [KBDP_REPEAT] = {"repeat", 10, 0, HOUR_MS},
    [KBDP_KEY_DOWN] = {"key-down", 16, 0, 0xFF},
    [KBDP_VERSION_CMD] = {"version-cmd", 16, 0, 0xFF},
    [KBDP_SCRIPT_CMD] = {"script-cmd", 16, 0, 0xFF},
    [KBDP_ECHO_CMD] = {"echo-cmd", 16, 0, 0xFF},
    [KBDP_KEY_CMD] = {"key-cmd", 16, 0, 0xFF},
};

static const uint32_t defaults[KBDP_SETTING_COUNT] = {
    [KBDP_BAUD] = 9600,
    [KBDP_MARGIN] = 250,
    [KBDP_RETRIES] = 2,
    [KBDP_REFRESH] = 2000,
    [KBDP_RECONNECT] = 1,
    [KBDP_GAP] = 40,
    [KBDP_BYTE_TIMEOUT] = 1000,
    [KBDP_KEY_DOWN] = 0x01,
    [KBDP_VERSION_CMD] = KBDPANEL_CMD_VERSION,
    [KBDP_SCRIPT_CMD] = KBDPANEL_CMD_SCRIPT,
    [KBDP_ECHO_CMD] = KBDPANEL_CMD_ECHO,
    [KBDP_KEY_CMD] = KBDPANEL_CMD_KEY,
};

_Static_assert(KBDP_SETTING_COUNT <= KBDP_SETTINGS_MAX, "raise KBDP_SETTINGS_MAX");

static int apply(uint32_t *settings, const char *text)
{
    static const struct kbdp_schema schema = {table, KBDP_SETTING_COUNT, NULL};
    int err = kbdp_settings_parse(&schema, text, settings);

    /* A reply that shared a code with key reports could pass for one. Echoes are provided for. */
    if (!err && (settings[KBDP_VERSION_CMD] == settings[KBDP_KEY_CMD] ||
                 settings[KBDP_VERSION_CMD] == settings[KBDP_ECHO_CMD] ||
                 settings[KBDP_SCRIPT_CMD] == settings[KBDP_KEY_CMD] ||
                 settings[KBDP_SCRIPT_CMD] == settings[KBDP_ECHO_CMD]))
        return KBDPANEL_ERR_SETTING_VALUE;
    return err;
}

int kbdp_settings_resolve(uint32_t *settings, const char *first, const char *second)
{
    memcpy(settings, defaults, sizeof(defaults));
    int err = apply(settings, first);
    return err ? err : apply(settings, second);
}

int kbdpanel_configure(struct kbdpanel *panel, const char *settings)
{
    uint32_t next[KBDP_SETTING_COUNT];

    if (!panel)
        return KBDPANEL_ERR_ARGUMENT;
    kbdp_enter(panel);
    memcpy(next, panel->settings, sizeof(next));
    int err = apply(next, settings);
    if (!err && next[KBDP_BAUD] != panel->settings[KBDP_BAUD])
        err = KBDPANEL_ERR_SETTING_VALUE;
    if (!err)
        memcpy(panel->settings, next, sizeof(next));
    panel->stirred = true;
    kbdp_leave(panel);
    return err;
}
