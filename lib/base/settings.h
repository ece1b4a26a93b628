/* The "name=value&name=value" form that panels and the simulator share. */
#ifndef KBDP_SETTINGS_H
#define KBDP_SETTINGS_H

#include "base/base.h"

/* One setting, whose value is a uint32_t at `offset` in its owner's struct. */
struct kbdp_setting {
    const char *name; /* null ends a table */
    uint16_t offset;
    uint8_t base; /* 10 or 16 for a number */
    uint32_t min, max;
    const char *(*word)(int value); /* for a choice: each value's word from 0 on, then null */
};

/* Applies settings until one is bad, so the caller works on a copy. */
int kbdp_settings_parse(const struct kbdp_setting *table, const char *text, void *values);

#endif
