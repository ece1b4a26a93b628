#include "base/scan.h"
#include "base/settings.h"

/* Takes a whole word: one that `end`, the next setting or nothing follows. */
static bool scan_whole(const char **text, const char *word, char end)
{
    const char *at = *text;

    if (!kbdp_scan_word(&at, word) || (*at && *at != '&' && *at != end))
        return false;
    *text = at;
    return true;
}

static bool scan_value(const struct kbdp_setting *setting, const char **text, uint32_t *value)
{
    if (!setting->word)
        return kbdp_scan_number(text, setting->base, setting->max, value) && *value >= setting->min;
    for (*value = 0; setting->word((int)*value); ++*value)
        if (scan_whole(text, setting->word((int)*value), '&'))
            return true;
    return false;
}

int kbdp_settings_parse(const struct kbdp_setting *table, const char *text, void *values)
{
    while (text && *text) {
        const struct kbdp_setting *setting = table;

        while (setting->name && !scan_whole(&text, setting->name, '='))
            setting++;
        if (!setting->name)
            return KBDPANEL_ERR_SETTING_NAME;
        if (!kbdp_scan_word(&text, "=") ||
            !scan_value(setting, &text, (void *)((char *)values + setting->offset)) ||
            (*text && !kbdp_scan_word(&text, "&")))
            return KBDPANEL_ERR_SETTING_VALUE;
    }
    return 0;
}
