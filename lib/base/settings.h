/* The "name=value&name=value" form that panels and the simulator share. */
#ifndef KBDP_SETTINGS_H
#define KBDP_SETTINGS_H

#include "base/base.h"

#define KBDP_SETTINGS_MAX 24

struct kbdp_setting {
    char name[13];
    uint8_t base; /* 10, 16, or 0 for one of the schema's words, from index min to max */
    uint16_t min;
    uint32_t max;
};

struct kbdp_schema {
    const struct kbdp_setting *settings;
    size_t count;
    const char *words; /* as for kbdp_list_at() */
};

/* Changes values[], which has one for each setting, only if all of the text is good. */
int kbdp_settings_parse(const struct kbdp_schema *schema, const char *text, uint32_t *values);

#endif
