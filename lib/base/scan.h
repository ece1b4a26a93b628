/* Reading text without a C library or a locale. */
#ifndef KBDP_SCAN_H
#define KBDP_SCAN_H

#include "base/base.h"

/* Each of these moves *text past what it takes, and not at all when it fails. */

/* Returns the next code point, 0 at the end, or KBDPANEL_ERR_UTF8. */
int32_t kbdp_scan_utf8(const char **text);
bool kbdp_scan_word(const char **text, const char *word);
/* The same, only if `end`, an ampersand or nothing follows. */
bool kbdp_scan_whole(const char **text, const char *word, char end);
bool kbdp_scan_number(const char **text, uint32_t base, uint32_t max, uint32_t *value);

#endif
