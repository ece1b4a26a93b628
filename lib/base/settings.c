#include "base/scan.h"
#include "base/settings.h"

static bool ends_item(char c)
{
    return c == '\0' || c == '&';
}

static bool scan_value(const struct kbdp_schema *schema, const struct kbdp_setting *setting,
                       const char **text, uint32_t *value)
{
    if (setting->base)
        return kbdp_scan_number(text, setting->base, setting->max, value) && *value >= setting->min;
    for (*value = setting->min; *value <= setting->max; ++*value)
        if (kbdp_scan_word(text, kbdp_list_at(schema->words, (int)*value)))
            return true;
    return false;
}

static int scan_item(const struct kbdp_schema *schema, const char **text, uint32_t *values)
{
    for (size_t i = 0; i < schema->count; i++) {
        const char *at = *text;

        if (!kbdp_scan_word(&at, schema->settings[i].name) || (*at != '=' && !ends_item(*at)))
            continue;
        if (*at++ != '=' || !scan_value(schema, &schema->settings[i], &at, &values[i]) ||
            !ends_item(*at))
            return KBDPANEL_ERR_SETTING_VALUE;
        *text = at;
        return 0;
    }
    return KBDPANEL_ERR_SETTING_NAME;
}

int kbdp_settings_parse(const struct kbdp_schema *schema, const char *text, uint32_t *values)
{
    uint32_t next[KBDP_SETTINGS_MAX];
    size_t size = schema->count * sizeof(*values);

    memcpy(next, values, size);
    while (text && *text) {
        int err = scan_item(schema, &text, next);

        if (err)
            return err;
        kbdp_scan_word(&text, "&");
    }
    memcpy(values, next, size);
    return 0;
}
